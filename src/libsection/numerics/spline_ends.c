#include "numerics/spline_ends.h"

#include <gsl/gsl_poly.h>

enum { STENCIL = 5 };

/* The spline that is zero at all knots and has slope 1 at the end, by the distance from that end.
 */
static bool fit_unit_slope(sx_spline *unit, const sx_spline *spline, int axis, sx_axis_end end,
                           sx_problem *problem)
{
  const int count = spline->count[axis];
  const double *knot = spline->knot[axis], slope = 1;
  sx_grid grid;
  if (!sx_grid_create(&grid, (int[]){count, 1, 1}, NULL, problem)) return false;
  for (int i = 0; i < count; i++)
    grid.knot[0][i] =
        end == SX_AXIS_START ? knot[i] - knot[0] : knot[count - 1] - knot[count - 1 - i];
  const bool fitted = sx_spline_fit(unit, &grid, 0, &slope, problem);
  sx_grid_free(&grid);
  return fitted;
}

/* The quartic's slope at the end, as weights of the coefficients that lie next to it. */
static void weigh_slope(const sx_spline *unit, double weight[STENCIL + 3])
{
  const double length = unit->knot[0][1];
  double place[STENCIL];
  for (int i = 0; i < STENCIL; i++) place[i] = unit->knot[0][i] / length;
  for (int i = 0; i < STENCIL; i++) {
    double value[STENCIL] = {0}, divided[STENCIL], taylor[STENCIL], work[STENCIL];
    value[i] = 1;
    gsl_poly_dd_init(divided, place, value, STENCIL);
    gsl_poly_dd_taylor(taylor, 0, divided, place, STENCIL, work);
    const sx_spline_basis basis = sx_spline_locate(unit, 0, unit->knot[0][i]);
    for (int k = 0; k < basis.count; k++)
      weight[basis.first + k] += taylor[1] / length * basis.value[k];
  }
}

bool sx_spline_open_end(sx_spline *spline, int axis, sx_axis_end end, sx_problem *problem)
{
  sx_spline unit;
  if (!fit_unit_slope(&unit, spline, axis, end, problem)) return false;
  double weight[STENCIL + 3] = {0};
  weigh_slope(&unit, weight);

  /* The unit spline falls almost fourfold with each knot. */
  const int count = spline->count[axis] + 2, reach = count < 32 ? count : 32;
  const ptrdiff_t stride = (ptrdiff_t)spline->stride[axis];
  const ptrdiff_t step = end == SX_AXIS_START ? stride : -stride;
  const size_t size = sx_spline_size(spline);
  for (size_t start = 0; start < size; start += stride * count)
    for (ptrdiff_t line = 0; line < stride; line++) {
      double *first = spline->coefficient + start + line + (step < 0 ? (count - 1) * stride : 0);
      double slope = 0;
      for (int k = 1; k < STENCIL + 2; k++) slope += weight[k] * (first[k * step] - first[0]);
      for (int k = 0; k < reach; k++) first[k * step] += slope * unit.coefficient[k];
    }
  sx_spline_free(&unit);
  return true;
}
