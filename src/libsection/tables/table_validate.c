#include "tables/table_validate.h"

#include <math.h>
#include <string.h>

/* The widest span of lengths, from the core to the largest size or the cut-off. */
static const double MOST_ROUND_SPAN = 1e8, MOST_RECT_SPAN = 1e6;
/* Within these bounds no product in a spline overflows. They leave room for every unit system. */
static const double LEAST_LENGTH = 1e-20, MOST_LENGTH = 1e20, MOST_VALUE = 1e150;

const char *sx_grid_name(sx_grid_role role)
{
  static const char *const names[SX_GRIDS] = {"side", "moment", "rim", "end", "potential"};
  return names[role];
}

sx_grid *sx_table_grid(const sx_table *table, sx_grid_role role)
{
  const sx_grid *const grids[SX_GRIDS] = {&table->side, &table->moment, &table->rim, &table->end,
                                          &table->potential.samples};
  return (sx_grid *)grids[role];
}

static bool is_rect(const sx_table *table)
{
  return table->shape[0].kind == SX_RECT || table->shape[1].kind == SX_RECT;
}

bool sx_table_has_grid(const sx_table *table, sx_grid_role role)
{
  if (role == SX_POTENTIAL) return !table->potential.estimated;
  return !sx_table_has_particle(table) && (role != SX_MOMENT || !is_rect(table));
}

bool sx_table_uses_axis(const sx_table *table, sx_grid_role role, int axis)
{
  if (role == SX_POTENTIAL) return axis == 0;
  return axis == 0 || (axis == 1 ? is_rect(table) : role == SX_END);
}

static bool is_positive(double value)
{
  return value > 0 && isfinite(value);
}

static bool is_possible(const sx_shape *shape)
{
  if (shape->kind == SX_POINT)
    return shape->half[0] == 0 && shape->half[1] == 0 && shape->inner == 0 && shape->density == 1;
  if (!is_positive(shape->half[0]) || !is_positive(shape->half[1])) return false;
  if (shape->kind != SX_RECT && shape->half[0] != shape->half[1]) return false;
  return shape->inner == 0 || ((shape->kind == SX_DISK || shape->kind == SX_SPHERE) &&
                               shape->inner > 0 && shape->inner < shape->half[0]);
}

bool sx_check_shapes(const sx_shape shape[2], sx_problem *problem)
{
  for (int i = 0; i < 2; i++) {
    if (shape[i].kind == SX_NO_SHAPE || !is_positive(shape[i].density))
      return sx_fail(problem, "each section needs a shape and a density");
    if (!is_possible(&shape[i])) return sx_fail(problem, "a section has impossible sizes");
  }
  return (shape[0].kind == SX_RECT) == (shape[1].kind == SX_RECT) || sx_is_particle(&shape[0]) ||
         sx_is_particle(&shape[1]) ||
         sx_fail(problem, "there is no law between a round section and a rectangle");
}

/* A point has no size to resolve. */
static double least_half(const sx_shape *shape)
{
  return shape->kind == SX_POINT ? INFINITY : fmin(shape->half[0], shape->half[1]);
}

bool sx_check_lengths(const sx_table *table, sx_problem *problem)
{
  if (!(table->cutoff > 2 * table->core) || !isfinite(table->cutoff))
    return sx_fail(problem, "the cut-off %g is too short for this potential; use more than %g",
                   table->cutoff, 2 * table->core);
  const double most = is_rect(table) ? MOST_RECT_SPAN : MOST_ROUND_SPAN;
  const double longest =
      fmax(table->cutoff, fmax(sx_touch(table->shape, 0), sx_touch(table->shape, 1)));
  if (longest > most * table->core)
    return sx_fail(problem,
                   "the sizes and the cut-off reach %g, more than %g times the least gap %g that "
                   "this potential needs; check the units, or shorten the cut-off",
                   longest, most, table->core);
  if (fmin(least_half(&table->shape[0]), least_half(&table->shape[1])) < longest / most)
    return sx_fail(problem,
                   "a section is over %g times smaller than the other or the cut-off; "
                   "check the units",
                   most);
  return (table->core >= LEAST_LENGTH && longest <= MOST_LENGTH) ||
         sx_fail(problem, "lengths must lie between %g and %g; check the units", LEAST_LENGTH,
                 MOST_LENGTH);
}

bool sx_check_potential(const sx_table *table, sx_problem *problem)
{
  const double knee = table->potential.knee;
  if (table->potential.estimated && sx_table_has_particle(table))
    return sx_fail(problem, "format version 1 has no particles");
  return knee == 0 || (knee > table->core && knee < table->cutoff) ||
         sx_fail(problem, "the knee must be 0, or lie between the core and the cut-off");
}

/* The moment lives on the knots of the side, and the end on those of the rim. */
static bool shares_knots(sx_grid_role role, int axis)
{
  return role == SX_MOMENT || (role == SX_END && axis < 2);
}

bool sx_check_counts(const sx_table *table, sx_grid_role role, const double count[SX_AXES],
                     sx_problem *problem)
{
  const char *name = sx_grid_name(role);
  for (int axis = 0; axis < SX_AXES; axis++) {
    const bool twin = shares_knots(role, axis), used = sx_table_uses_axis(table, role, axis);
    const int least = twin ? sx_table_grid(table, role - 1)->count[axis] : used ? 4 : 1;
    const int most = twin || !used ? least : SX_MOST_KNOTS;
    if (count[axis] >= least && count[axis] <= most && count[axis] == floor(count[axis])) continue;
    if (least == most)
      return sx_fail(problem, "the count on axis %d of grid %s must be %d, not %g", axis + 1, name,
                     least, count[axis]);
    return sx_fail(problem, "axis %d of grid %s must have %d to %d knots, not %g", axis + 1, name,
                   least, most, count[axis]);
  }
  if (role == SX_POTENTIAL && (int)count[0] % SX_PANEL_DEGREE != 1)
    return sx_fail(problem, "grid %s must have one knot more than a multiple of %d, not %g", name,
                   SX_PANEL_DEGREE, count[0]);
  return count[0] * count[1] * count[2] <= SX_MOST_GRID_VALUES ||
         sx_fail(problem, "grid %s has more than the limit of %d values", name,
                 SX_MOST_GRID_VALUES);
}

static double first_knot(const sx_table *table, sx_grid_role role, int axis)
{
  if (axis == 2) return 0;
  const bool from_core = role == SX_POTENTIAL || (role == SX_SIDE && !is_rect(table));
  return from_core ? table->core : -sx_touch(table->shape, axis);
}

static double last_knot(const sx_table *table, sx_grid_role role)
{
  if (role != SX_POTENTIAL || !table->potential.faded) return table->cutoff;
  return SX_TAIL_START * sx_table_span(table);
}

/* Nearer knots would let an interpolant overflow. */
static double least_step(const sx_grid *grid, sx_grid_role role, int axis, int at)
{
  const double *knot = grid->knot[axis];
  if (role != SX_POTENTIAL) return 1e-12 * (knot[grid->count[axis] - 1] - knot[0]);
  const double *panel = knot + (at - 1) / SX_PANEL_DEGREE * SX_PANEL_DEGREE;
  return fmax(1e-3 * (panel[SX_PANEL_DEGREE] - panel[0]), 1e-12 * panel[0]);
}

bool sx_check_knots(const sx_table *table, sx_grid_role role, int axis, sx_problem *problem)
{
  const sx_grid *grid = sx_table_grid(table, role);
  const char *name = sx_grid_name(role);
  const double *knot = grid->knot[axis];
  const int count = grid->count[axis];
  if (shares_knots(role, axis))
    return memcmp(knot, sx_table_grid(table, role - 1)->knot[axis], count * sizeof *knot) == 0 ||
           sx_fail(problem, "the knots of grid %s differ from those of the grid before it", name);
  const double first = first_knot(table, role, axis), last = last_knot(table, role);
  if (!(fabs(knot[0] - first) <= 1e-12 * fabs(first) &&
        fabs(knot[count - 1] - last) <= 1e-12 * last))
    return sx_fail(problem,
                   "the knots of grid %s run from %.15g to %.15g, but the shapes, core and cut-off "
                   "call for %.15g to %.15g",
                   name, knot[0], knot[count - 1], first, last);
  for (int at = 1; at < count; at++)
    if (!(knot[at] - knot[at - 1] > least_step(grid, role, axis, at)))
      return sx_fail(problem, "knot %d of grid %s does not lie beyond the one before it", at + 1,
                     name);
  return knot[count - 3] >= table->core ||
         sx_fail(problem, "grid %s has too few knots between the core and the cut-off", name);
}

bool sx_value_is_valid(double value)
{
  return fabs(value) < MOST_VALUE;
}

bool sx_values_are_valid(const sx_grid *grid)
{
  for (size_t at = 0; at < sx_grid_size(grid); at++)
    if (!sx_value_is_valid(grid->value[at])) return false;
  return true;
}
