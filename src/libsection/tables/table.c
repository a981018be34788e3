#include "tables/table.h"

#include "tables/fill.h"
#include "tables/knots.h"

#include <math.h>
#include <string.h>

/* The widest span of lengths, from the core to the largest size or the cut-off. */
static const double MOST_ROUND_SPAN = 1e8, MOST_RECT_SPAN = 1e6;

static double touch(const sx_table *table, int side)
{
  return table->shape[0].half[side] + table->shape[1].half[side];
}

/* Solid fibres rest about 0.6 of the potential's zero apart. At a quarter of that, repulsion is
 * thousands of times the adhesion. Without a zero, the core is as small as the table affords. */
static double choose_core(const sx_table *table, const sx_potential *potential)
{
  const double zero = sx_potential_zero(potential, table->cutoff);
  const bool rect = table->shape[0].kind == SX_RECT;
  const double size = fmin(touch(table, 0), touch(table, 1));
  const double fallback = fmin((rect ? 1e-3 : 1e-4) * size, 4e-3 * table->cutoff);
  return fmax(zero > 0 ? 0.15 * zero : fallback, potential->innermost);
}

static bool check_recipe(const sx_table *table, const sx_recipe *recipe, sx_problem *problem)
{
  const bool rect = table->shape[0].kind == SX_RECT;
  for (int i = 0; i < 2; i++) {
    const sx_shape *shape = &table->shape[i];
    if (shape->kind == SX_NO_SHAPE || shape->density <= 0)
      return sx_fail(problem, "each section needs a shape and a density");
    if ((shape->kind == SX_RECT) != rect)
      return sx_fail(problem, "there is no law between a round section and a rectangle");
    if (recipe->form != SECTION_EXACT && (shape->kind != SX_DISK || shape->inner > 0))
      return sx_fail(problem, "law app and law issip are for solid disks; use law exact");
  }
  if (!(table->cutoff > 2 * table->core) || !isfinite(table->cutoff))
    return sx_fail(problem, "the cut-off %g is too short for this potential; use more than %g",
                   table->cutoff, 2 * table->core);
  const double most = rect ? MOST_RECT_SPAN : MOST_ROUND_SPAN;
  const double longest = fmax(table->cutoff, fmax(touch(table, 0), touch(table, 1)));
  if (longest > most * table->core)
    return sx_fail(problem,
                   "the sizes and the cut-off reach %g, more than %g times the least gap %g that "
                   "this potential needs; check the units, or shorten the cut-off",
                   longest, most, table->core);
  if (fmin(fmin(table->shape[0].half[0], table->shape[0].half[1]),
           fmin(table->shape[1].half[0], table->shape[1].half[1])) < longest / most)
    return sx_fail(problem,
                   "a section is over %g times smaller than the other or the cut-off; "
                   "check the units",
                   most);
  return true;
}

static bool is_finite(const sx_grid *grid)
{
  for (size_t at = 0; at < sx_grid_size(grid); at++)
    if (!(fabs(grid->value[at]) < 1e200)) return false;
  return true;
}

static bool fill(sx_table *table, const sx_recipe *recipe, sx_problem *problem)
{
  const double fade_end = isfinite(recipe->potential.range) ? 0 : table->cutoff;
  double border[SX_SIDE_INTERVALS + 1];
  for (int i = 0; i <= SX_SIDE_INTERVALS; i++) border[i] = table->cutoff * i / SX_SIDE_INTERVALS;
  const sx_offsets side = {SX_SIDE_INTERVALS, border, table->core, fade_end};
  const sx_offsets end = {table->end.count[2] - 1, table->end.knot[2], table->core, fade_end};
  const bool rect = table->shape[0].kind == SX_RECT;
  if (!(rect ? sx_fill_rect : sx_fill_round)(table, recipe, &side, &end, problem)) return false;
  if (is_finite(&table->side) && is_finite(&table->end)) return true;
  return sx_fail(problem, "the energy overflows; check the potential's coefficients and units");
}

bool sx_table_build(sx_table *table, const sx_recipe *recipe, sx_problem *problem)
{
  memset(table, 0, sizeof *table);
  memcpy(table->shape, recipe->shape, sizeof table->shape);
  table->cutoff = isfinite(recipe->potential.range) ? recipe->potential.range : recipe->cutoff;
  table->core = choose_core(table, &recipe->potential);
  if (check_recipe(table, recipe, problem) && sx_knots_lay_out(table, problem) &&
      fill(table, recipe, problem))
    return true;
  sx_table_free(table);
  return false;
}

void sx_table_free(sx_table *table)
{
  sx_grid_free(&table->side);
  sx_grid_free(&table->moment);
  sx_grid_free(&table->end);
  sx_grid_free(&table->rim);
}
