#include "tables/wall_law.h"

#include "model/overlap_core.h"
#include "numerics/gauss.h"

#include <math.h>
#include <stdlib.h>

/* The largest ratio of a section's size to the core, past which gaps drown in rounding. */
#define WIDEST_RATIO 1e10
/* A plate's energy for exponent 3 is a logarithm: the mean of two powers this far either side. */
#define NEAR_THREE 1e-4

/* Adds the energy of a profile with one extent over a half-space, times `weight`. */
static void add_half_space(const sx_wall_law *law, double depth, double extent_squared,
                           double weight, sx_wall_value *sum)
{
  const double inverse = 1 / (depth * depth - extent_squared);
  const double closeness = law->stretch * extent_squared * inverse;
  const double place = log(1 + closeness), log_depth = log(depth / law->cutoff);
  double value = 0, by_place = 0, by_log_depth = 0;
  for (int term = 0; term < law->terms; term++) {
    const sx_profile_panel *panels = law->panels + (size_t)term * law->panel_count;
    double slope;
    const double log_factor = sx_profile_read(panels, law->panel_count, place, &slope);
    const double energy = weight * law->sign[term] *
                          exp(law->log_strength[term] + log_factor - law->power[term] * log_depth);
    value += energy;
    by_place += energy * slope;
    by_log_depth -= energy * law->power[term];
  }
  const double by_closeness = by_place / (1 + closeness);
  sum->value += value;
  sum->by_height += by_log_depth / depth - 2 * by_closeness * closeness * (depth * inverse);
  sum->by_extent_squared[0] += by_closeness * (law->stretch + closeness) * inverse;
}

static sx_wall_value one_extent(const sx_wall_law *law, double height, double extent_squared)
{
  sx_wall_value sum = {0, 0, {0, 0}};
  add_half_space(law, height, extent_squared, 1, &sum);
  if (law->thickness > 0) add_half_space(law, height + law->thickness, extent_squared, -1, &sum);
  return sum;
}

/* The mean of the longer extent's law over the shorter extent. In the logarithm of the gap it is
 * close to an exponential, which the rule is sized to integrate to rounding. */
static sx_wall_value two_extents(const sx_wall_law *law, double height, double long_squared,
                                 double shorter)
{
  const double gap = height - sqrt(long_squared) - shorter, span = log1p(2 * shorter / gap);
  const double growth = (law->highest_power + 2) * span / 2;
  const int panels = 1 + (int)(growth / 30);
  const sx_gauss_rule rule = sx_gauss(4 + (int)(3.5 * sqrt(growth / panels)));
  sx_wall_value sum = {0, 0, {0, 0}};
  for (int i = 0; i < panels * rule.count; i++) {
    const int panel = i / rule.count, node = i % rule.count;
    const double rise = gap * expm1(span * (panel + sx_node(rule, node)) / panels);
    const double weight = sx_weight(rule, node) * span * (gap + rise) / (2 * shorter * panels);
    const sx_wall_value slice = one_extent(law, height - shorter + rise, long_squared);
    sum.value += weight * slice.value;
    sum.by_height += weight * slice.by_height;
    sum.by_extent_squared[0] += weight * slice.by_extent_squared[0];
    sum.by_extent_squared[1] += weight * slice.by_height * (rise / shorter - 1) / (2 * shorter);
  }
  return sum;
}

static sx_wall_value plain_energy(const sx_wall_law *law, double height, const double squared[2])
{
  const int longer = squared[1] > squared[0];
  const double shorter = sqrt(squared[!longer]);
  const sx_wall_value sum = height + shorter == height
                                ? one_extent(law, height, squared[longer])
                                : two_extents(law, height, squared[longer], shorter);
  return (sx_wall_value){
      sum.value, sum.by_height, {sum.by_extent_squared[longer], sum.by_extent_squared[!longer]}};
}

/* How far one side reaches towards the wall, and the slope of that by the squared extent. */
static inline double reach_of(double squared, double rounding, double *slope)
{
  if (squared >= rounding * rounding) {
    const double extent = sqrt(squared);
    *slope = 0.5 / extent;
    return extent;
  }
  const double x = squared / (rounding * rounding);
  *slope = (15 - x * (20 - 9 * x)) / (8 * rounding);
  return rounding * x * (15 - x * (10 - 3 * x)) / 8;
}

sx_wall_value sx_wall_gap(const sx_wall_law *law, const sx_wall_section *section)
{
  double slope[2];
  const double first = reach_of(section->extent_squared[0], law->rounding[0], &slope[0]);
  const double second = reach_of(section->extent_squared[1], law->rounding[1], &slope[1]);
  return (sx_wall_value){section->height - first - second, 1, {-slope[0], -slope[1]}};
}

/* Adds the derivatives of something that depends on the section through its gap. */
static void add_through_gap(sx_wall_value *energy, double by_gap, const sx_wall_value *gap)
{
  energy->by_height += by_gap;
  for (int side = 0; side < 2; side++)
    energy->by_extent_squared[side] += by_gap * gap->by_extent_squared[side];
}

/* The section is lifted smoothly to no less than 3/4 of the core, and pays for the lift. */
static sx_wall_value core_energy(const sx_wall_law *law, const sx_wall_section *section,
                                 const sx_wall_value *gap)
{
  const double width = law->core / 2, rate = fmin((law->core - gap->value) / width, 1);
  const double lift = rate < 1 ? rate * rate * width / 2 : law->core - gap->value - width / 2;
  const sx_wall_section grounded = {0, {section->extent_squared[0], section->extent_squared[1]}};
  const double lifted_gap = rate < 1 ? gap->value + lift : law->core - width / 2;
  sx_wall_value energy =
      plain_energy(law, lifted_gap - sx_wall_gap(law, &grounded).value, section->extent_squared);
  /* The force rises to twice its start: LAMMPS's line search gives up on one that is constant. */
  const double size = law->shape.half[0], slant = hypot(size, lift);
  const double force = law->core_force * (1 + lift / slant);
  energy.value += law->core_force * (lift + lift * lift / (slant + size));
  add_through_gap(&energy, -rate * (energy.by_height + force), gap);
  return energy;
}

sx_wall_value sx_wall_energy(const sx_wall_law *law, const sx_wall_section *section,
                             const sx_wall_value *gap)
{
  if (!(gap->value < law->cutoff)) return (sx_wall_value){0, 0, {0, 0}};
  if (gap->value < law->core) return core_energy(law, section, gap);
  const sx_wall_value plain = plain_energy(law, section->height, section->extent_squared);
  const double width = SX_FADE_WIDTH * law->cutoff, left = (law->cutoff - gap->value) / width;
  if (left >= 1) return plain;
  const double fade = sx_fade(gap->value, law->cutoff), hump = left * (1 - left);
  sx_wall_value faded = {fade * plain.value,
                         fade * plain.by_height,
                         {fade * plain.by_extent_squared[0], fade * plain.by_extent_squared[1]}};
  add_through_gap(&faded, -30 * hump * hump / width * plain.value, gap);
  return faded;
}

bool sx_wall_check_powers(const sx_powers *powers, double thickness, sx_problem *problem)
{
  for (int term = 0; term < powers->count; term++)
    if (powers->exponent[term] <= (thickness > 0 ? 2 : 3))
      return sx_fail(problem,
                     "power M must exceed 3 for a half-space and 2 for a plate, or the energy is "
                     "infinite; it is %g",
                     powers->exponent[term]);
  return true;
}

/* A point at depth d over a half-space of r^-m has the energy 2 pi d^(3-m) / ((m - 2)(m - 3)). */
static void add_term(sx_wall_law *law, double exponent, double strength, double log_scale)
{
  const double factor = 2 * M_PI / ((exponent - 2) * (exponent - 3));
  law->power[law->terms] = exponent - 3;
  law->sign[law->terms] = copysign(1, strength * factor);
  law->log_strength[law->terms++] = log(fabs(strength)) + log(fabs(factor)) + log_scale;
  law->highest_power = fmax(law->highest_power, exponent - 3);
}

static void set_terms(sx_wall_law *law, const sx_powers *powers)
{
  for (int term = 0; term < powers->count; term++) {
    const double exponent = powers->exponent[term], strength = powers->strength[term];
    const double log_scale = exponent * log(powers->length / law->cutoff) +
                             log(law->shape.density * sx_shape_area(&law->shape)) +
                             3 * log(law->cutoff);
    if (exponent != 3)
      add_term(law, exponent, strength, log_scale);
    else
      for (int sign = -1; sign <= 1; sign += 2)
        add_term(law, 3 + sign * NEAR_THREE, strength / 2, log_scale);
  }
}

static bool fill_profiles(sx_wall_law *law, sx_problem *problem)
{
  const double ratio = hypot(law->shape.half[0], law->shape.half[1]) / law->core;
  if (!(ratio < WIDEST_RATIO))
    return sx_fail(problem, "the section is too large for this potential and cutoff; check the "
                            "units");
  law->stretch = 1 + law->highest_power * law->highest_power / 4;
  law->panel_count = 1 + (int)log1p(2 * law->stretch * ratio);
  law->panels = malloc(((size_t)law->terms * law->panel_count + 1) * sizeof *law->panels);
  if (!law->panels) return sx_fail(problem, "out of memory for a table");
  for (int term = 0; term < law->terms; term++)
    sx_profile_fill(law->panels + (size_t)term * law->panel_count, law->panel_count, &law->shape,
                    law->power[term], law->stretch);
  return true;
}

bool sx_wall_law_prepare(sx_wall_law *law, const sx_wall_recipe *recipe, sx_problem *problem)
{
  *law = (sx_wall_law){
      .shape = recipe->shape, .cutoff = recipe->cutoff, .thickness = recipe->thickness};
  if (!sx_wall_check_powers(&recipe->powers, recipe->thickness, problem)) return false;
  set_terms(law, &recipe->powers);
  const sx_potential potential = sx_powers_potential(&recipe->powers);
  law->core = sx_core_at_wall(&law->shape, &potential, law->cutoff);
  for (int side = 0; side < 2; side++)
    law->rounding[side] = fmin(law->core, law->shape.half[side] / 2);
  if (!fill_profiles(law, problem)) return false;

  const double half = fmin(law->shape.half[0], law->shape.half[1]);
  law->core_force = -one_extent(law, half + law->core, half * half).by_height;
  law->repels = law->core_force > 0;
  const double steepest = one_extent(law, law->core / 4, 0).by_height;
  if (isfinite(steepest) && isfinite(law->core_force)) return true;
  sx_wall_law_free(law);
  return sx_fail(problem, "the energy overflows; check the potential's coefficients and units");
}

void sx_wall_law_free(sx_wall_law *law)
{
  free(law->panels);
  law->panels = NULL;
}
