/* Samples of a function on a tensor grid of up to three axes. */
#ifndef SECTION_GRID_H
#define SECTION_GRID_H

#include "problem.h"

#include <stddef.h>

enum { SX_AXES = 3, SX_MOST_KNOTS = 4096 };

/* An unused axis has one knot. A used one has at least four, ascending. */
typedef struct {
  int count[SX_AXES];
  double *knot[SX_AXES];
  double *value; /* the last axis runs fastest */
} sx_grid;

size_t sx_grid_size(const sx_grid *grid);
/* Allocates zeroed values, and knots copied from `knot` (zeros for a NULL list or entry). */
bool sx_grid_create(sx_grid *grid, const int count[SX_AXES], double *const *knot,
                    sx_problem *problem);
void sx_grid_free(sx_grid *grid);

#endif
