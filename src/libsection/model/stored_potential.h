/* The point-pair potential as a table keeps it: samples, joined by polynomials. */
#ifndef SECTION_STORED_POTENTIAL_H
#define SECTION_STORED_POTENTIAL_H

#include "model/potential.h"
#include "numerics/grid.h"

/* A panel is the polynomial in the squared distance through this many intervals between samples. */
enum { SX_PANEL_DEGREE = 7 };
/* This many times its reach away, a potential is its slowest power alone. */
enum { SX_TAIL_START = 8 };

typedef struct {
  sx_grid samples; /* energies by distance. Inside the first, the energy stays as it is there */
  bool faded;      /* it goes on past the last sample as a power of the distance; else it is zero */
  double knee;     /* as in sx_potential */
  bool estimated;  /* from the grids of a table that did not keep it */

  /* Set by sx_stored_potential_prepare. */
  int panel_count;
  struct sx_panel *panel;
  double tail_power; /* of the squared distance */
} sx_stored_potential;

/* Samples `factor` times the potential from `core` to its range, or else to the start of its tail,
 * and prepares the result. The caller frees it, also on failure. */
bool sx_stored_potential_sample(sx_stored_potential *stored, const sx_potential *potential,
                                double factor, double core, double reach, sx_problem *problem);
/* The samples must ascend from a positive distance, and fill whole panels. */
bool sx_stored_potential_prepare(sx_stored_potential *stored, sx_problem *problem);
void sx_stored_potential_free(sx_stored_potential *stored);

/* The result points into `stored`. */
sx_potential sx_stored_potential_view(const sx_stored_potential *stored);

#endif
