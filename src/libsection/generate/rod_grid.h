/* Finds whether a short, straight stretch of fibre comes too close to those stored so far. */
#ifndef SECTION_ROD_GRID_H
#define SECTION_ROD_GRID_H

#include "geometry/box.h"
#include "model/shape.h"
#include "numerics/dynamic_array.h"

typedef struct {
  sx_vector middle, half; /* it runs from middle - half to middle + half */
  int fibre;
} sx_rod;

typedef struct {
  /* Set these before sx_rod_grid_start. Rods have rounded ends; rectangular ones lie flat. */
  sx_box box; /* orthogonal, and around all rods where it is not periodic */
  sx_shape shape;
  double gap;
  sx_vector most_half; /* no rod's `half` is larger, component by component */

  int cells[3];
  int *newest; /* by cell */
  sx_array rods;
} sx_rod_grid;

bool sx_rod_grid_start(sx_rod_grid *grid, double expected_rods, sx_problem *problem);
void sx_rod_grid_free(sx_rod_grid *grid);

/* Tests against other fibres, and against periodic images of the rod's own. */
bool sx_rod_grid_touches(const sx_rod_grid *grid, const sx_rod *rod);
bool sx_rod_grid_add(sx_rod_grid *grid, const sx_rod *rod, sx_problem *problem);
/* Removes all but the first `count` rods. */
void sx_rod_grid_keep(sx_rod_grid *grid, size_t count);

#endif
