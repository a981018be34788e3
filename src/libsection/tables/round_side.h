/* The law of round sections beside an endless fibre, as the kernel reads it. */
#ifndef SECTION_ROUND_SIDE_H
#define SECTION_ROUND_SIDE_H

#include "tables/table.h"

enum { SX_ROUND_CELL = 8, SX_ROUND_OCTAVE_BITS = 9 };

/* Cells in scale * (distance^2 - origin), from 1 to `last`, with one more at each end. A cell holds
 * two cubics: the energy per length, and its correction for curvature. */
typedef struct {
  double origin, scale, last;
  double *cells;
  float *single; /* the same, over `energy_unit` */
  double energy_unit;
  size_t bytes;
} sx_round_table;

/* The energy at `gap` becomes the unit. Free it after a failure. */
bool sx_round_side_prepare(sx_round_table *law, const sx_table *table, double gap,
                           sx_problem *problem);
void sx_round_side_free(sx_round_table *law);

#endif
