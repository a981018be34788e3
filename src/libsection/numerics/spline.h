/* Tensor cubic B-splines that interpolate a grid, with continuous second derivatives. */
#ifndef SECTION_SPLINE_H
#define SECTION_SPLINE_H

#include "numerics/grid.h"

#include <string.h>

/* The four basis functions that live on a cell, as cubics in the distance from its start. */
typedef struct {
  double power[4][4];
} sx_spline_cell;

typedef struct {
  int count[SX_AXES]; /* knots; a used axis has two more coefficients */
  double *knot[SX_AXES];
  sx_spline_cell *cell[SX_AXES];
  double *coefficient;
  size_t stride[SX_AXES];
} sx_spline;

/* The basis functions of one axis at one place. */
typedef struct {
  int first, count;
  double value[4], slope[4];
} sx_spline_basis;

/* Slopes are zero at both ends of every axis, but for the start of `sloped_axis`, where
 * `start_slope` gives one for each line of the grid along that axis. */
bool sx_spline_fit(sx_spline *spline, const sx_grid *grid, int sloped_axis,
                   const double *start_slope, sx_problem *problem);
void sx_spline_free(sx_spline *spline);

/* Inline, since filling a table calls these for every node. */

/* `place` is clamped to the axis. */
static inline sx_spline_basis sx_spline_locate(const sx_spline *spline, int axis, double place)
{
  const int cells = spline->count[axis] - 1;
  if (cells == 0) return (sx_spline_basis){0, 1, {1}, {0}};
  const double *knot = spline->knot[axis];
  place = place > knot[cells] ? knot[cells] : place > knot[0] ? place : knot[0];
  int cell = 0;
  for (int span = cells; span > 1; span -= span / 2)
    cell += knot[cell + span / 2] <= place ? span / 2 : 0;

  const double x = place - knot[cell];
  const sx_spline_cell *cubic = &spline->cell[axis][cell];
  sx_spline_basis basis = {cell, 4, {0}, {0}};
  for (int i = 0; i < 4; i++) {
    const double linear = cubic->power[1][i], square = cubic->power[2][i] * x;
    const double cube = cubic->power[3][i] * x * x;
    basis.value[i] = cubic->power[0][i] + x * (linear + square + cube);
    basis.slope[i] = linear + 2 * square + 3 * cube;
  }
  return basis;
}

/* The same basis, set to evaluate the derivative along its axis. */
static inline sx_spline_basis sx_spline_derive(sx_spline_basis basis)
{
  memcpy(basis.value, basis.slope, sizeof basis.value);
  return basis;
}

typedef struct {
  double value, slope[SX_AXES];
} sx_spline_point;

static inline sx_spline_point sx_spline_evaluate(const sx_spline *spline,
                                                 const sx_spline_basis *first,
                                                 const sx_spline_basis *second,
                                                 const sx_spline_basis *third)
{
  sx_spline_point point = {0, {0, 0, 0}};
  for (int i = 0; i < first->count; i++)
    for (int j = 0; j < second->count; j++) {
      const double *line = spline->coefficient + (first->first + i) * spline->stride[0] +
                           (second->first + j) * spline->stride[1] + third->first;
      double value = line[0], slope = 0;
      if (third->count > 1) {
        value *= third->value[0];
        value += third->value[1] * line[1] + third->value[2] * line[2] + third->value[3] * line[3];
        slope = third->slope[0] * line[0] + third->slope[1] * line[1] + third->slope[2] * line[2] +
                third->slope[3] * line[3];
      }
      const double weight = first->value[i] * second->value[j];
      point.value += weight * value;
      point.slope[0] += first->slope[i] * second->value[j] * value;
      point.slope[1] += first->value[i] * second->slope[j] * value;
      point.slope[2] += weight * slope;
    }
  return point;
}

#endif
