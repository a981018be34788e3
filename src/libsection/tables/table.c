#include "tables/table.h"

#include "model/overlap_core.h"
#include "tables/fill.h"
#include "tables/knots.h"
#include "tables/table_validate.h"

#include <math.h>
#include <string.h>

static bool check_recipe(const sx_table *table, const sx_recipe *recipe, sx_problem *problem)
{
  if (!sx_check_shapes(table->shape, problem)) return false;
  for (int i = 0; i < 2 && recipe->form != SECTION_EXACT && !sx_table_has_particle(table); i++)
    if (table->shape[i].kind != SX_DISK || table->shape[i].inner > 0)
      return sx_fail(problem, "law app and law issip are for solid disks; use law exact");
  return sx_check_lengths(table, problem);
}

static bool fill(sx_table *table, const sx_recipe *recipe, double steepness, double fineness,
                 sx_problem *problem)
{
  const double fade_end = isfinite(recipe->potential.range) ? 0 : table->cutoff;
  const bool rect = table->shape[0].kind == SX_RECT;
  /* The fade is a quadratic on each of these. */
  enum { MOST_INTERVALS = 32 };
  const int intervals = fade_end == 0 ? 3 : rect ? 8 : MOST_INTERVALS;
  double border[MOST_INTERVALS + 1];
  for (int i = 0; i <= intervals; i++) border[i] = table->cutoff * i / intervals;
  const sx_gauss_rule rule = sx_gauss(SX_OFFSET_NODES);
  const sx_offsets side = {intervals, border, table->core, fade_end, fineness, rule};
  const sx_offsets end = {
      table->end.count[2] - 1, table->end.knot[2], table->core, fade_end, steepness, rule};
  return (rect ? sx_fill_rect : sx_fill_round)(table, recipe, &side, &end, problem);
}

static bool check_energies(const sx_table *table, sx_problem *problem)
{
  for (sx_grid_role role = 0; role < SX_GRIDS; role++)
    if (!sx_values_are_valid(sx_table_grid(table, role)))
      return sx_fail(problem, "the energy overflows; check the potential's coefficients and units");
  return true;
}

double sx_table_span(const sx_table *table)
{
  return table->cutoff + sx_shape_diameter(&table->shape[0]) + sx_shape_diameter(&table->shape[1]);
}

bool sx_table_keep_potential(sx_table *table, const sx_potential *potential, sx_problem *problem)
{
  const sx_shape *shape = table->shape;
  return sx_stored_potential_sample(&table->potential, potential,
                                    shape[0].density * shape[1].density, table->core,
                                    sx_table_span(table), problem);
}

sx_potential sx_table_potential(const sx_table *table)
{
  return sx_stored_potential_view(&table->potential);
}

bool sx_table_build_finer(sx_table *table, const sx_recipe *recipe, double fineness,
                          sx_problem *problem)
{
  memset(table, 0, sizeof *table);
  memcpy(table->shape, recipe->shape, sizeof table->shape);
  table->cutoff = isfinite(recipe->potential.range) ? recipe->potential.range : recipe->cutoff;
  /* Fibres rest closer than the zero, so a useful cut-off may be shorter than it. */
  const double zero = sx_potential_zero(&recipe->potential, 2.5 * table->cutoff);
  const double steepness = sx_potential_steepness(&recipe->potential, zero);
  table->core = sx_core_between(table->shape, &recipe->potential, zero, table->cutoff);
  fineness = fmin(fineness * steepness, SX_MOST_FINENESS);
  if (check_recipe(table, recipe, problem) &&
      sx_table_keep_potential(table, &recipe->potential, problem) &&
      (sx_table_has_particle(table) ||
       (sx_knots_lay_out(table, zero > 0 ? steepness : 0, fineness, problem) &&
        fill(table, recipe, steepness, fineness, problem))) &&
      check_energies(table, problem))
    return true;
  sx_table_free(table);
  return false;
}

bool sx_table_build(sx_table *table, const sx_recipe *recipe, sx_problem *problem)
{
  return sx_table_build_finer(table, recipe, 1, problem);
}

void sx_table_free(sx_table *table)
{
  sx_grid_free(&table->side);
  sx_grid_free(&table->moment);
  sx_grid_free(&table->end);
  sx_grid_free(&table->rim);
  sx_stored_potential_free(&table->potential);
}
