#include "tables/particle_law.h"

#include "tables/graded_table.h"
#include "tables/radial_field.h"
#include "tables/table_validate.h"
#include "tables/tolerance.h"

#include <stdlib.h>

/* One axis is cheap, so it is finer than those of a face. */
static const double FINER = 50;

typedef struct {
  const sx_field_recipe *recipe;
  sx_radial_field pair;
  sx_law_scale scale;
} two_particles;

static double energy_at_gap(void *context, double gap)
{
  const two_particles *two = context;
  const sx_potential *potential = &two->recipe->potential;
  gap = fmin(gap, two->recipe->cutoff * (1 - 1e-14));
  const double energy =
      two->pair.radius > 0
          ? sx_radial_field_by_excess(&two->pair, sx_excess_at_gap(two->pair.radius, gap))
          : potential->energy(potential->context, gap * gap);
  return energy * sx_recipe_fade(two->recipe, gap);
}

static void probe(void *context, double excess, double middle, double *value, double *allowed)
{
  (void)middle;
  const two_particles *two = context;
  const double gap = sx_gap_at_excess(two->pair.radius, excess);
  *value = energy_at_gap(context, gap);
  *allowed = sx_allowed_error(two->scale, gap, *value) / FINER;
}

static bool fill(sx_particle_law *law, two_particles *two, sx_problem *problem)
{
  const double touch = two->pair.radius;
  sx_graded_axis *axis = &law->axis;
  two->scale = sx_law_scale_of(energy_at_gap, two, two->recipe);
  law->touch_squared = touch * touch;
  *axis = sx_plain_axis(-law->touch_squared, sx_excess_at_gap(touch, two->recipe->core),
                        sx_excess_at_gap(touch, two->recipe->cutoff));
  if (!sx_graded_axis_divide(axis, &(sx_probes){1, probe, two}, 0, NULL, problem)) return false;
  const size_t knots = axis->cells + 1;
  double *curve = law->curve = calloc(2 * knots, sizeof *curve);
  if (!curve) return sx_fail(problem, "out of memory for a table");
  law->bytes = 2 * knots * sizeof *curve + sx_graded_axis_bytes(axis);
  for (int i = 1; i < axis->cells; i++)
    curve[2 * i] = energy_at_gap(two, sx_gap_at_excess(touch, sx_graded_knot(axis, i)));
  sx_graded_curve_fit(axis, curve, 2);
  if (touch > 0 || !isfinite(two->recipe->potential.range))
    curve[2 * axis->cells - 2] = curve[2 * axis->cells - 1] = 0;
  sx_graded_curve_extend(axis, curve, 2);
  return sx_value_is_valid(curve[2]) ||
         sx_fail(problem, "the energy overflows; check the potential's coefficients and units");
}

bool sx_particle_law_prepare(sx_particle_law *law, const sx_field_recipe *recipe,
                             sx_problem *problem)
{
  memset(law, 0, sizeof *law);
  two_particles two = {.recipe = recipe};
  sx_radial_field source;
  if (!sx_radial_field_prepare(&source, recipe, problem)) return false;
  const bool done =
      sx_radial_field_of_pair(&two.pair, &source, recipe, problem) && fill(law, &two, problem);
  sx_radial_field_free(&source);
  sx_radial_field_free(&two.pair);
  if (!done) sx_particle_law_free(law);
  return done;
}

void sx_particle_law_free(sx_particle_law *law)
{
  sx_graded_axis_free(&law->axis);
  free(law->curve);
  law->curve = NULL;
}
