/* Where the tables of an sx_rect_end are sampled. */
#include "tables/rect_end_fill.h"

#include <gsl/gsl_math.h>

/* Cells away from contact are `thinning` times their usual length. */
static sx_rect_plan plan_thinned(const sx_field_recipe *recipe, double thinning)
{
  const sx_potential *potential = &recipe->potential;
  const double core = recipe->core, cutoff = recipe->cutoff;
  const double zero = sx_potential_zero(potential, 2.5 * cutoff);
  const double steepness = sx_potential_steepness(potential, zero);
  sx_rect_plan plan = {.recipe = recipe, .steepness = zero > 0 ? steepness : 0};
  plan.reach = isfinite(potential->range) ? potential->range : SX_PUCK_REACH * cutoff;
  const double first = 0.12 * core / steepness * fmin(thinning, 1.25);
  plan.inside = (sx_grading){2 * first, 0.3 * thinning, INFINITY, 0};
  plan.outside = (sx_grading){first, 0.22 * fmin(thinning, 1.5), cutoff / 16, 4 * core / sqrt(steepness)};
  if (zero == 0) plan.outside = (sx_grading){2 * first, 0.15 * fmin(thinning, 2), cutoff / 16, 0};
  plan.panels = (sx_grading){core / steepness, 0.45 / sqrt(steepness), plan.reach / 6, 0};
  return plan;
}

sx_rect_plan sx_rect_plan_for(const sx_field_recipe *recipe)
{
  return plan_thinned(recipe, 1);
}

/* At least four cells, whose first is `first` of `length`. */
static sx_grading inside_of(const sx_rect_plan *plan, double length)
{
  sx_grading rule = plan->inside;
  rule.longest = length / 6;
  return rule;
}

/* Beside a source of this radius, a field changes over an angle of about sqrt(gap / radius). */
sx_grading sx_angle_grading(const sx_rect_plan *plan, double radius)
{
  const double angle = sqrt(plan->outside.first / (radius + 4 * plan->recipe->core));
  return (sx_grading){fmin(0.25 * angle, 0.03), 0.6 * plan->inside.rate, 0.06, 0};
}

static void lay_offsets(sx_puck_axes *axes, const sx_rect_plan *plan)
{
  const sx_field_recipe *recipe = plan->recipe;
  const double radius = recipe->source.half[0], touch = radius + recipe->target.half[0];
  const double half = recipe->onset / 2, rate = plan->inside.rate;
  /* The excess's curvature jumps where the last puck becomes the nearest. */
  const sx_grading joint = {half / 30, 1.5 * rate, half / 7, 0};
  sx_graded_axis *axis = &axes->excess_offset;
  sx_axis_extend(axis, half, NULL, &joint);
  sx_axis_extend(axis, half + touch + recipe->cutoff, &(sx_grading){half / 30, rate, INFINITY, 0},
                 NULL);

  /* The onset blunts the wall that the last puck meets. */
  for (int on_body = 0; on_body < 2; on_body++) {
    const double touches = on_body ? 2 * half + touch : half + radius;
    const sx_grading inside = {half / 5, 0.6 * rate, touches / 8, 0};
    const sx_grading outside = {3 * plan->outside.first, rate, recipe->cutoff / 8, 0};
    axis = on_body ? &axes->body_offset : &axes->face_offset;
    sx_axis_extend(axis, touches, &inside, &inside);
    sx_axis_extend(axis, touches + recipe->cutoff, &outside, NULL);
  }
}

static void lay_axes(sx_puck_axes *axes, const sx_rect_plan *plan)
{
  const sx_field_recipe *recipe = plan->recipe;
  const double *source = recipe->source.half, *target = recipe->target.half;
  *axes = (sx_puck_axes){0};
  for (int side = 0; side < 2; side++) {
    const sx_grading inside = inside_of(plan, source[side] + target[side]);
    *(side ? &axes->height : &axes->width) =
        sx_axis_of_intervals(source[side], target[side], recipe->cutoff, &inside, &plan->outside);
  }
  sx_grading inside = inside_of(plan, source[0]);
  inside.rate /= 2;
  axes->radius = sx_axis_of_intervals(source[0], 0, plan->reach, &inside, &plan->outside);
  const sx_grading angle = sx_angle_grading(plan, source[0]);
  sx_axis_extend(&axes->angle, M_SQRT2 - 1, &angle, NULL);
  lay_offsets(axes, plan);
}

static double count_values(const sx_puck_axes *axes)
{
  const double offsets = axes->excess_offset.cells + axes->face_offset.cells + axes->body_offset.cells;
  return axes->height.cells * (axes->width.cells * offsets + axes->radius.cells * axes->angle.cells);
}

void sx_puck_axes_lay_out(sx_puck_axes *axes, const sx_field_recipe *recipe)
{
  const double most_values = 1.2e6;
  for (int step = 0; step <= 8; step++) {
    const sx_rect_plan plan = plan_thinned(recipe, 1 + 0.25 * step);
    lay_axes(axes, &plan);
    if (count_values(axes) <= most_values) break;
  }
}

bool sx_grid_on_axes(sx_grid *grid, const sx_graded_axis *first, const sx_graded_axis *second,
                     const sx_graded_axis *third, sx_problem *problem)
{
  const sx_graded_axis *axis[SX_AXES] = {first, second, third};
  int count[SX_AXES];
  double *knot[SX_AXES];
  for (int i = 0; i < SX_AXES; i++) {
    count[i] = axis[i] ? axis[i]->cells + 1 : 1;
    knot[i] = axis[i] ? (double *)axis[i]->knot : NULL;
  }
  return sx_grid_create(grid, count, knot, problem);
}
