/* Where the tables of an sx_rect_end are sampled. */
#include "tables/rect_end_fill.h"

#include <gsl/gsl_math.h>

/* A spline's ripple from the overlap falls only fourfold with each cell, so the potential stops
 * rising at this many times its depth. Under LJ that is at 1.7 cores, where the law is over 1,000
 * times its own depth. */
static const double HIGHEST_WALL = 5e7;

static double find_cap(const sx_potential *potential, double zero, double core)
{
  const double well = fabs(potential->energy(potential->context, 1.1 * zero * zero));
  double cap = core;
  while (well > 0 && cap < 0.8 * zero &&
         potential->energy(potential->context, cap * cap) > HIGHEST_WALL * well)
    cap *= 1.01;
  return cap;
}

/* The power with which the potential falls at the core. */
static double power_at(const sx_potential *potential, double core)
{
  return log2(fabs(potential->energy(potential->context, core * core) /
                   potential->energy(potential->context, 4 * core * core)));
}

/* Cells away from contact are `thinning` times their usual length. Those outside decide the
 * accuracy, so they thin last. */
static sx_rect_plan plan_thinned(const sx_field_recipe *recipe, double thinning)
{
  const sx_potential *potential = &recipe->potential;
  const double core = recipe->core, cutoff = recipe->cutoff, outer = fmax(thinning / 2, 1);
  const double zero = sx_potential_zero(potential, 2.5 * cutoff);
  const double steepness = sx_potential_steepness(potential, zero), root = sqrt(steepness);
  const double scale = zero > 0 ? fmin(core, 0.15 * zero) : core; /* the core under LJ */
  const double first = 0.16 * scale / steepness * fmin(outer, 1.25);
  /* The longer the cut-off, the less is left of a law with a well where it fades. */
  const double longest = cutoff / 16 * (1 + cutoff / (60 * scale));
  sx_rect_plan plan = {.recipe = recipe,
                       .steepness = steepness,
                       .cap = zero > 0 ? find_cap(potential, zero, core) : core,
                       .reach =
                           isfinite(potential->range) ? potential->range : SX_PUCK_REACH * cutoff,
                       .inside = {2.5 * root * first, 0.3 * thinning, INFINITY, 0},
                       .outside = {first, 0.25 * outer, longest, 5.5 * scale}};
  plan.panels = (sx_cell_rule){scale / root, 0.45 / root, plan.reach / 6, 5 * scale};
  if (zero > 0) return plan;

  /* Without a depth to cap by, the law must fall more slowly than the ripple at every scale. */
  const double power = fmin(fmax(power_at(potential, core), 7), SX_HIGHEST_POWER);
  plan.outside = (sx_cell_rule){first, 1.25 / power, cutoff / 16, 0};
  if (power > 7) plan.cap = 2 * core;
  return plan;
}

sx_rect_plan sx_rect_plan_for(const sx_field_recipe *recipe)
{
  return plan_thinned(recipe, 1);
}

static sx_cell_rule inside_of(const sx_rect_plan *plan, double length)
{
  sx_cell_rule rule = plan->inside;
  rule.longest = fmax(length / 6, rule.first / 2);
  return rule;
}

/* Beside a source, a field changes over an angle of about sqrt(gap / radius). */
sx_cell_rule sx_angle_rule(const sx_rect_plan *plan)
{
  const double radius = plan->recipe->source.half[0];
  const double angle = sqrt(plan->outside.first / (radius + 4 * plan->recipe->core));
  return (sx_cell_rule){fmin(0.25 * angle, 0.03), 0.6 * plan->inside.rate, 0.06, 0};
}

/* These tables are small, and a particle can rest nearer than a ribbon. So their cells are finer.
 */
sx_knot_list sx_radius_axis(const sx_rect_plan *plan, double beyond)
{
  const sx_shape *source = &plan->recipe->source;
  sx_cell_rule inside = inside_of(plan, source->half[0]), outside = plan->outside;
  inside.rate /= 2;
  outside.first *= sx_is_particle(source) ? 0.4 : 0.8;
  if (sx_is_particle(source)) {
    outside.rate /= 2;
    if (!isfinite(plan->recipe->potential.range)) outside.longest = INFINITY;
  }
  return sx_knots_of_intervals(source->half[0], 0, beyond, &inside, &outside);
}

static void lay_offsets(sx_puck_axes *axes, const sx_rect_plan *plan)
{
  const sx_field_recipe *recipe = plan->recipe;
  const double radius = recipe->source.half[0], touch = radius + recipe->target.half[0];
  const double half = recipe->onset / 2, rate = plan->inside.rate;
  /* The excess's curvature jumps where the last puck becomes the nearest. */
  const sx_cell_rule joint = {half / 20, 2 * rate, half / 6, 0};
  sx_knot_list *axis = &axes->excess_offset;
  sx_knots_extend(axis, half, NULL, &joint);
  sx_knots_extend(axis, half + touch + recipe->cutoff,
                  &(sx_cell_rule){half / 20, 1.2 * rate, INFINITY, 0}, NULL);

  /* The onset blunts the wall that the last puck meets. */
  for (int on_body = 0; on_body < 2; on_body++) {
    const double touches = on_body ? 2 * half + touch : half + radius;
    const sx_cell_rule inside = {half / 3, 0.8 * rate, touches / 8, 0};
    const sx_cell_rule outside = {2.5 * plan->outside.first,
                                  (plan->outside.bend > 0 ? 2 : 1.5) * plan->outside.rate,
                                  2 * plan->outside.longest, 0.8 * plan->outside.bend};
    axis = on_body ? &axes->body_offset : &axes->face_offset;
    sx_knots_extend(axis, touches, &inside, &inside);
    /* A few tiny cells keep the ripple of the overlap from passing. */
    const double tiny = outside.first / 30;
    sx_knots_extend(axis, touches + 4 * tiny, &(sx_cell_rule){tiny, 0, tiny, 0}, NULL);
    sx_knots_extend(axis, touches + recipe->cutoff, &outside, NULL);
  }
}

static void lay_axes(sx_puck_axes *axes, const sx_rect_plan *plan)
{
  const sx_field_recipe *recipe = plan->recipe;
  const double *source = recipe->source.half, *target = recipe->target.half;
  *axes = (sx_puck_axes){0};
  for (int side = 0; side < 2; side++) {
    const sx_cell_rule inside = inside_of(plan, source[side] + target[side]);
    *(side ? &axes->height : &axes->width) =
        sx_knots_of_intervals(source[side], target[side], recipe->cutoff, &inside, &plan->outside);
  }
  axes->radius = sx_radius_axis(plan, plan->reach);
  const sx_cell_rule angle = sx_angle_rule(plan);
  sx_knots_extend(&axes->angle, M_SQRT2 - 1, &angle, NULL);
  lay_offsets(axes, plan);
}

static double count_values(const sx_puck_axes *axes)
{
  const double offsets =
      axes->excess_offset.cells + axes->face_offset.cells + axes->body_offset.cells;
  return axes->height.cells *
         (axes->width.cells * offsets + axes->radius.cells * axes->angle.cells);
}

void sx_puck_axes_lay_out(sx_puck_axes *axes, const sx_field_recipe *recipe)
{
  for (int step = 0; step <= 8; step++) {
    const sx_rect_plan plan = plan_thinned(recipe, 1 + 0.25 * step);
    lay_axes(axes, &plan);
    if (count_values(axes) <= 0.75e6 * gsl_pow_2(plan.steepness)) break;
  }
}

bool sx_grid_on_axes(sx_grid *grid, const sx_knot_list *first, const sx_knot_list *second,
                     const sx_knot_list *third, sx_problem *problem)
{
  const sx_knot_list *axis[SX_AXES] = {first, second, third};
  int count[SX_AXES];
  double *knot[SX_AXES];
  for (int i = 0; i < SX_AXES; i++) {
    count[i] = axis[i] ? axis[i]->cells + 1 : 1;
    knot[i] = axis[i] ? (double *)axis[i]->knot : NULL;
  }
  return sx_grid_create(grid, count, knot, problem);
}
