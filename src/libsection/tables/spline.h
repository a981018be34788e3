/* Tensor cubic B-splines that interpolate a grid, with continuous second derivatives. */
#ifndef SECTION_SPLINE_H
#define SECTION_SPLINE_H

#include "tables/grid.h"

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

/* `place` is clamped to the axis. */
sx_spline_basis sx_spline_locate(const sx_spline *spline, int axis, double place);
/* The same basis, set to evaluate the derivative along its axis. */
sx_spline_basis sx_spline_derive(sx_spline_basis basis);

typedef struct {
  double value, slope[SX_AXES];
} sx_spline_point;

sx_spline_point sx_spline_evaluate(const sx_spline *spline, const sx_spline_basis *first,
                                   const sx_spline_basis *second, const sx_spline_basis *third);

#endif
