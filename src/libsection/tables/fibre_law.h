/* A table, turned into what the kernel reads. */
#ifndef SECTION_FIBRE_LAW_H
#define SECTION_FIBRE_LAW_H

#include "numerics/spline.h"
#include "tables/knots.h"

enum { SX_ROUND_OCTAVE_BITS = 9, SX_ROUND_CELL = 8, SX_RECT_NODE = 4 };

typedef struct {
  sx_family family;
  int gap_count;       /* across the fibre: one between round sections, two between rectangles */
  double touch[2];     /* distances between centres at which the outlines touch */
  double share[2];     /* of the energy, for the sum over the sections of each shape */
  double cutoff, core; /* as in the table */
  double side_reach;   /* no energy at a greater distance from the centre line */
  double reach;        /* nor at this distance from a piece, ends included */
  double rest_gap;     /* the narrowest at which parallel fibres can rest; 0 if none */
  double spacing;      /* of sections, for a smooth sum down to the rest gap */
  bool repels;         /* whether overlapping fibres are pushed apart */

  /* Round: cells in scale * (distance^2 - touch^2), from 1 to `last`, with one more at each end.
   * A cell holds two cubics: the energy per length, and its correction for curvature. */
  double scale, last;
  /* Rectangles: nodes with the energy per length, both its slopes and its mixed derivative. */
  sx_octave_axis axis[2];
  int row_nodes;
  double *side;

  sx_spline end;
  size_t bytes;
} sx_fibre_law;

/* The law keeps nothing of `table`. On failure nothing is left to free. */
bool sx_fibre_law_prepare(sx_fibre_law *law, const sx_table *table, sx_problem *problem);
void sx_fibre_law_free(sx_fibre_law *law);

/* The energy per length of parallel endless fibres as the kernel has it, and its slopes by the
 * gaps. Round sections have only the first gap. */
sx_spline_point sx_fibre_law_parallel(const sx_fibre_law *law, const double gap[2]);

/* By how much the normal force on fibres that cross at right angles, `gap` apart, swings as they
 * slide, with sections this far apart. It is a share of the sum of the sections' forces' sizes. */
double sx_crossing_ripple(const sx_fibre_law *law, double gap, double spacing);

#endif
