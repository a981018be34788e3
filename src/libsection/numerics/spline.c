#include "numerics/spline.h"

#include <stdlib.h>
#include <string.h>

static int coefficients(int knots)
{
  return knots > 1 ? knots + 2 : 1;
}

static double clamped_knot(const double *knot, int count, int index)
{
  return knot[index < 0 ? 0 : index >= count ? count - 1 : index];
}

/* The Cox-de Boor recursion, carried out on polynomials. */
static sx_spline_cell cell_basis(const double *knot, int count, int cell)
{
  sx_spline_cell lower = {{{1}}};
  for (int degree = 1; degree <= 3; degree++) {
    sx_spline_cell raised = {{{0}}};
    for (int function = 0; function < degree; function++) {
      const double start = clamped_knot(knot, count, cell - degree + 1 + function) - knot[cell];
      const double end = clamped_knot(knot, count, cell + 1 + function) - knot[cell];
      for (int power = 0; power < degree; power++) {
        const double share = lower.power[power][function] / (end - start);
        raised.power[power][function] += end * share;
        raised.power[power + 1][function] -= share;
        raised.power[power][function + 1] -= start * share;
        raised.power[power + 1][function + 1] += share;
      }
    }
    lower = raised;
  }
  return lower;
}

/* Turns a line of (start slope, values, end slope) into coefficients. The two at each end follow
 * from value and slope; the rest solve a tridiagonal system. GSL's tridiagonal solver allocates
 * for each line and aborts if it cannot; its banded one takes 1.6 times this whole fit. */
static void solve_line(const sx_spline *spline, int axis, double *line, double *upper)
{
  const int count = spline->count[axis];
  const ptrdiff_t step = (ptrdiff_t)spline->stride[axis];
  const double *knot = spline->knot[axis];
  const double start_slope = line[0];
  line[0] = line[step];
  line[step] += start_slope * (knot[1] - knot[0]) / 3;
  line[(count + 1) * step] = line[count * step];
  upper[0] = 0;
  for (int row = 1; row < count - 1; row++) {
    const double *at_knot = spline->cell[axis][row].power[0];
    const double pivot = 1 / (at_knot[1] - at_knot[0] * upper[row - 1]);
    upper[row] = at_knot[2] * pivot;
    line[(row + 1) * step] = (line[(row + 1) * step] - at_knot[0] * line[row * step]) * pivot;
  }
  for (int row = count - 2; row > 0; row--)
    line[(row + 1) * step] -= upper[row] * line[(row + 2) * step];
}

static void copy_samples(sx_spline *spline, const sx_grid *grid, int sloped_axis,
                         const double *start_slope)
{
  const double *value = grid->value;
  int at[SX_AXES];
  for (at[0] = 0; at[0] < grid->count[0]; at[0]++)
    for (at[1] = 0; at[1] < grid->count[1]; at[1]++)
      for (at[2] = 0; at[2] < grid->count[2]; at[2]++) {
        double *slot = spline->coefficient;
        for (int axis = 0; axis < SX_AXES; axis++)
          if (grid->count[axis] > 1) slot += (at[axis] + 1) * spline->stride[axis];
        *slot = *value++;
        if (start_slope && at[sloped_axis] == 0)
          *(slot - spline->stride[sloped_axis]) = *start_slope++;
      }
}

static bool allocate(sx_spline *spline, const sx_grid *grid, size_t *size)
{
  memset(spline, 0, sizeof *spline);
  *size = 1;
  for (int axis = SX_AXES - 1; axis >= 0; axis--) {
    const int count = spline->count[axis] = grid->count[axis];
    spline->stride[axis] = *size;
    *size *= coefficients(count);
    spline->knot[axis] = malloc(count * sizeof(double));
    spline->cell[axis] = calloc(count, sizeof(sx_spline_cell));
    if (!spline->knot[axis] || !spline->cell[axis]) return false;
    memcpy(spline->knot[axis], grid->knot[axis], count * sizeof(double));
    for (int cell = 0; cell < count - 1; cell++)
      spline->cell[axis][cell] = cell_basis(grid->knot[axis], count, cell);
  }
  spline->coefficient = calloc(*size, sizeof(double));
  return spline->coefficient;
}

bool sx_spline_fit(sx_spline *spline, const sx_grid *grid, int sloped_axis,
                   const double *start_slope, sx_problem *problem)
{
  size_t size;
  if (!allocate(spline, grid, &size)) {
    sx_spline_free(spline);
    return sx_fail(problem, "out of memory for a table");
  }
  copy_samples(spline, grid, sloped_axis, start_slope);
  double upper[SX_MOST_KNOTS] = {0};
  for (int axis = 0; axis < SX_AXES; axis++) {
    if (spline->count[axis] == 1) continue;
    const size_t block = spline->stride[axis] * coefficients(spline->count[axis]);
    for (size_t start = 0; start < size; start += block)
      for (size_t line = 0; line < spline->stride[axis]; line++)
        solve_line(spline, axis, spline->coefficient + start + line, upper);
  }
  return true;
}

void sx_spline_free(sx_spline *spline)
{
  for (int axis = 0; axis < SX_AXES; axis++) {
    free(spline->knot[axis]);
    free(spline->cell[axis]);
  }
  free(spline->coefficient);
  memset(spline, 0, sizeof *spline);
}
