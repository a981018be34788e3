/* Finds a spline's cells without a search, which would take half of a look-up's time. */
#ifndef SECTION_SPLINE_INDEX_H
#define SECTION_SPLINE_INDEX_H

#include "numerics/spline.h"

#include <stdint.h>

/* Each axis starts at 0 and is cut into equal bins, shorter than its cells if they are not many. */
typedef struct {
  double per_bin[SX_AXES];
  uint16_t *cell[SX_AXES]; /* the cell at each border of a bin */
  size_t bytes;
} sx_spline_index;

typedef struct {
  sx_spline spline;
  sx_spline_index index;
} sx_indexed_spline;

/* Indexes a fitted spline, or one that is all zeros. */
bool sx_spline_index_build(sx_indexed_spline *table, sx_problem *problem);
void sx_indexed_spline_free(sx_indexed_spline *table);

static inline double sx_last_knot(const sx_indexed_spline *table, int axis)
{
  return table->spline.knot[axis][table->spline.count[axis] - 1];
}

static inline int sx_find_cell(const sx_indexed_spline *table, int axis, double place)
{
  const double *knot = table->spline.knot[axis];
  const uint16_t *border = table->index.cell[axis] + (int)(place * table->index.per_bin[axis]);
  int cell = border[0], last = border[1];
  while (last - cell > 1) {
    const int middle = (cell + last) / 2;
    *(knot[middle] <= place ? &cell : &last) = middle;
  }
  return knot[last] <= place ? last : cell;
}

#endif
