#include "numerics/grid.h"

#include <stdlib.h>
#include <string.h>

size_t sx_grid_size(const sx_grid *grid)
{
  return (size_t)grid->count[0] * grid->count[1] * grid->count[2];
}

bool sx_grid_create(sx_grid *grid, const int count[SX_AXES], double *const *knot,
                    sx_problem *problem)
{
  bool complete = true;
  for (int axis = 0; axis < SX_AXES; axis++) {
    grid->count[axis] = count[axis];
    grid->knot[axis] = calloc(count[axis], sizeof(double));
    if (!grid->knot[axis])
      complete = false;
    else if (knot && knot[axis])
      memcpy(grid->knot[axis], knot[axis], count[axis] * sizeof(double));
  }
  grid->value = calloc(sx_grid_size(grid), sizeof(double));
  if (complete && grid->value) return true;
  sx_grid_free(grid);
  return sx_fail(problem, "out of memory for a table");
}

void sx_grid_free(sx_grid *grid)
{
  for (int axis = 0; axis < SX_AXES; axis++) free(grid->knot[axis]);
  free(grid->value);
  memset(grid, 0, sizeof *grid);
}
