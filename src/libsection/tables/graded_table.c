#include "tables/graded_table.h"

#include "tables/table_validate.h"

#include <stdlib.h>

enum { MOST_KNOTS = SX_AXIS_MOST_CELLS + 3 };

/* The inner slopes of a spline between two knots whose slopes are set. GSL's splines take no end
 * slopes, and its tridiagonal solvers allocate, and so may call the error handler. */
static void solve_slopes(const sx_graded_axis *axis, int first, int last, const double *value,
                         double *slope)
{
  double upper[MOST_KNOTS];
  upper[first] = 0;
  for (int i = first + 1; i < last; i++) {
    const double left = axis->cell[i - 1][SX_CELL_PER_WIDTH];
    const double right = axis->cell[i][SX_CELL_PER_WIDTH], share = left / (left + right);
    const double secants =
        share * left * (value[i] - value[i - 1]) + (1 - share) * right * (value[i + 1] - value[i]);
    const double pivot = 1 / (2 - share * upper[i - 1]);
    upper[i] = (1 - share) * pivot;
    slope[i] = (3 * secants - share * slope[i - 1]) * pivot;
  }
  for (int i = last - 1; i > first; i--) slope[i] -= upper[i] * slope[i + 1];
}

/* Of the polynomial through up to five knots, from `end` towards `other`. */
static double end_slope(const sx_graded_axis *axis, int end, int other, const double *value)
{
  enum { MOST = 5 };
  const int count = abs(other - end) < MOST ? abs(other - end) + 1 : MOST;
  const int step = other > end ? 1 : -1;
  const double start = sx_graded_knot(axis, end), unit = sx_graded_knot(axis, end + step) - start;
  double place[MOST], sample[MOST], divided[MOST], taylor[MOST], work[MOST];
  for (int i = 0; i < count; i++) {
    place[i] = (sx_graded_knot(axis, end + step * i) - start) / unit;
    sample[i] = value[end + step * i];
  }
  gsl_poly_dd_init(divided, place, sample, count);
  gsl_poly_dd_taylor(taylor, 0, divided, place, count, work);
  return taylor[1] / unit;
}

void sx_graded_curve_fit(const sx_graded_axis *axis, double *value, int stride)
{
  const int first = axis->joint[0], last = axis->joint[axis->joints - 1];
  double packed[MOST_KNOTS] = {0}, slope[MOST_KNOTS] = {0};
  for (int i = first; i <= last; i++) packed[i] = value[i * stride];
  slope[first] = end_slope(axis, first, last, packed);
  slope[last] = end_slope(axis, last, first, packed);
  solve_slopes(axis, first, last, packed, slope);
  for (int i = first; i <= last; i++) value[i * stride + 1] = slope[i];
}

/* A cell's length over its width. */
static double stretch(const double *cell, double radius)
{
  return (cell[SX_CELL_LENGTH] + cell[SX_CELL_TURN] * radius) * cell[SX_CELL_PER_WIDTH];
}

/* The slope per length at a joint, from two more samples in the longer cell beside it. */
static double joint_slope(const sx_graded_axis *axis, const sx_surface *surface, double row,
                          int joint, const double *value)
{
  const int knot = axis->joint[joint];
  const double radius = surface->centre + row;
  const double *before = axis->cell[knot > 0 ? knot - 1 : 0], *after = axis->cell[knot];
  const bool forwards = joint == 0 || (joint < axis->joints - 1 &&
                                       stretch(after, radius) * before[SX_CELL_PER_WIDTH] >
                                           stretch(before, radius) * after[SX_CELL_PER_WIDTH]);
  const double *cell = forwards ? after : before;
  const double step = (forwards ? 1 : -1) / (24 * cell[SX_CELL_PER_WIDTH]);
  const double near = surface->value(surface->context, row, after[SX_CELL_START] + step);
  const double far = surface->value(surface->context, row, after[SX_CELL_START] + 2 * step);
  return (4 * near - far - 3 * value[knot]) / (2 * step) / stretch(cell, radius);
}

static void fill_row(const sx_graded_table *table, const sx_surface *surface, int row)
{
  const sx_graded_axis *axis = &table->columns;
  const double place = sx_graded_knot(&table->rows, row);
  double value[MOST_KNOTS] = {0}, slope[MOST_KNOTS];
  for (int i = axis->joint[0]; i <= axis->joint[axis->joints - 1]; i++)
    value[i] = surface->value(surface->context, place, sx_graded_knot(axis, i));
  double at_joint = joint_slope(axis, surface, place, 0, value);
  for (int joint = 1; joint < axis->joints; joint++) {
    const int first = axis->joint[joint - 1], last = axis->joint[joint];
    const double factor = stretch(axis->cell[first], surface->centre + place);
    slope[first] = at_joint * factor;
    at_joint = joint_slope(axis, surface, place, joint, value);
    slope[last] = at_joint * factor;
    solve_slopes(axis, first, last, value, slope);
    for (int i = first; i <= last; i++) {
      sx_table_node(table, row, i)[SX_NODE_VALUE] = value[i];
      sx_table_node(table, row, i)[SX_NODE_BY_COLUMN] = slope[i] / factor;
    }
  }
}

static size_t node_count(const sx_graded_table *table)
{
  return (size_t)(table->rows.cells + 1) * (table->columns.cells + 1);
}

bool sx_graded_table_allocate(sx_graded_table *table, sx_problem *problem)
{
  const size_t bytes = node_count(table) * sizeof *table->node;
  table->node = aligned_alloc(sizeof *table->node, bytes);
  if (!table->node) return sx_fail(problem, "out of memory for a table");
  memset(table->node, 0, bytes);
  return true;
}

bool sx_graded_table_fill(sx_graded_table *table, const sx_surface *surface, sx_problem *problem)
{
  if (!sx_graded_table_allocate(table, problem)) return false;
  const int last = table->rows.cells - 1;
  for (int row = 1; row <= last; row++) fill_row(table, surface, row);
  for (int column = 0; column <= table->columns.cells; column++) {
    double *line = sx_table_node(table, 0, column);
    sx_graded_curve_fit(&table->rows, line + SX_NODE_VALUE, SX_NODE_SIZE);
    sx_graded_curve_fit(&table->rows, line + SX_NODE_BY_COLUMN, SX_NODE_SIZE);
    memset(sx_table_node(table, last, column), 0, sizeof *table->node);
  }
  for (size_t i = 0; i < node_count(table); i++)
    if (!sx_value_is_valid(table->node[i][SX_NODE_VALUE]))
      return sx_fail(problem, "the energy overflows; check the potential's coefficients and units");
  return true;
}

void sx_graded_table_free(sx_graded_table *table)
{
  sx_graded_axis_free(&table->rows);
  sx_graded_axis_free(&table->columns);
  free(table->node);
  table->node = NULL;
}

size_t sx_graded_table_bytes(const sx_graded_table *table)
{
  return (table->node ? node_count(table) * sizeof *table->node : 0) +
         sx_graded_axis_bytes(&table->rows) + sx_graded_axis_bytes(&table->columns);
}
