#include "numerics/spline_index.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_BINS = 4096 };

static bool index_axis(sx_spline_index *index, int axis, const double *knot, int cells)
{
  double shortest = knot[cells];
  for (int i = 0; i < cells; i++) shortest = fmin(shortest, knot[i + 1] - knot[i]);
  const int bins = (int)fmin(knot[cells] / shortest + 1, MOST_BINS);
  const double per_bin = index->per_bin[axis] = bins / knot[cells];
  index->bytes += (bins + 2) * sizeof(uint16_t);
  index->cell[axis] = malloc((bins + 2) * sizeof(uint16_t));
  for (int bin = 0, cell = 0; index->cell[axis] && bin < bins + 2; bin++) {
    while (cell < cells - 1 && knot[cell + 1] * per_bin < bin) cell++;
    index->cell[axis][bin] = cell;
  }
  return index->cell[axis];
}

bool sx_spline_index_build(sx_indexed_spline *table, sx_problem *problem)
{
  const sx_spline *spline = &table->spline;
  for (int axis = 0; axis < SX_AXES; axis++)
    if (spline->count[axis] > 1 &&
        !index_axis(&table->index, axis, spline->knot[axis], spline->count[axis] - 1))
      return sx_fail(problem, "out of memory for a table");
  return true;
}

void sx_indexed_spline_free(sx_indexed_spline *table)
{
  sx_spline_free(&table->spline);
  for (int axis = 0; axis < SX_AXES; axis++) free(table->index.cell[axis]);
  memset(&table->index, 0, sizeof table->index);
}
