/* Finds whether a short, straight stretch of fibre comes too close to those stored so far. */
#ifndef SECTION_ROD_GRID_H
#define SECTION_ROD_GRID_H

#include "geometry/box.h"
#include "model/shape.h"
#include "numerics/dynamic_array.h"

typedef struct {
  sx_vector middle, half; /* it runs from middle - half to middle + half */
  int fibre, kind;
} sx_rod;

typedef struct {
  /* Set these before sx_rod_grid_start. Rods have rounded ends; rectangular ones lie flat. */
  sx_box box;             /* orthogonal, and around the rods where it is not periodic */
  const sx_shape *shapes; /* by kind */
  int kinds;
  double gap;
  sx_vector most_half; /* no rod's `half` is larger, component by component */

  const sx_shape *widest;
  int cells[3];
  int *newest; /* by cell */
  sx_array rods;
} sx_rod_grid;

bool sx_rod_grid_start(sx_rod_grid *grid, double expected_rods, sx_problem *problem);
void sx_rod_grid_free(sx_rod_grid *grid);

/* Calls `found` for each stored rod within the gap, with its number in the order of storing and the
 * box edges by which it must be moved. Stops, and returns true, as soon as `found` does. */
typedef bool sx_rod_found(void *context, const sx_rod *other, int number, const int image[3]);
bool sx_rod_grid_search(const sx_rod_grid *grid, const sx_rod *rod, sx_rod_found *found,
                        void *context);
/* Tests against other fibres, and against periodic images of the rod's own. */
bool sx_rod_grid_touches(const sx_rod_grid *grid, const sx_rod *rod);
bool sx_rod_grid_add(sx_rod_grid *grid, const sx_rod *rod, sx_problem *problem);
/* Removes all but the first `count` rods. */
void sx_rod_grid_keep(sx_rod_grid *grid, size_t count);

/* The shortest step from the segment -a to a to the segment apart - b to apart + b. `along` gets
 * its place on each, from -1 to 1. */
SX_INLINE sx_vector sx_between_segments(sx_vector apart, sx_vector a, sx_vector b, double along[2])
{
  const sx_vector normal = sx_cross(a, b);
  const double skew = sx_dot(normal, normal);
  const double s = skew > 0 ? sx_min(sx_max(sx_dot(sx_cross(apart, b), normal) / skew, -1), 1) : 0;
  along[1] = sx_min(sx_max(-sx_dot(sx_add_scaled(apart, -s, a), b) / sx_dot(b, b), -1), 1);
  const sx_vector on_b = sx_add_scaled(apart, along[1], b);
  along[0] = sx_min(sx_max(sx_dot(on_b, a) / sx_dot(a, a), -1), 1);
  return sx_add_scaled(on_b, -along[0], a);
}

#endif
