/* The law of round sections beside an endless fibre, as the kernel reads it. */
#ifndef SECTION_ROUND_SIDE_H
#define SECTION_ROUND_SIDE_H

#include "tables/table.h"

/* The far part of a law is summed over sections this many times as far apart. */
enum { SX_ROUND_CELL = 8, SX_COARSENING = 6 };

/* Cells in scale * (distance^2 - origin), from 1 to `last`, with one more at each end. A cell holds
 * two cubics: the energy per length, and its correction for curvature. */
typedef struct {
  double origin, scale, last, reach_squared;
  int octave_bits;
  double *cells;
  float *single; /* the same, over `energy_unit` */
} sx_round_table;

/* At wide gaps a law changes slowly. So it is split, where that pays and costs no accuracy, into a
 * short-ranged part and a smooth one. */
enum { SX_WHOLE, SX_NEAR, SX_FAR, SX_LAW_PARTS };

typedef struct {
  sx_round_table part[SX_LAW_PARTS]; /* the last two have no cells if it is not split */
  double energy_unit;
  size_t bytes;
} sx_round_side;

/* `spacing` is that of the sections, which resolve gaps down to `gap`. Free it after a failure. */
bool sx_round_side_prepare(sx_round_side *law, const sx_table *table, double gap, double spacing,
                           sx_problem *problem);
void sx_round_side_free(sx_round_side *law);

#endif
