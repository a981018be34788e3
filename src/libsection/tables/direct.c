#include "tables/direct.h"

#include "numerics/gauss.h"
#include "tables/offsets.h"

#include <gsl/gsl_sort.h>
#include <math.h>

enum { CORNERS = 5 };

/* The approximate laws, with lengths in gaps to keep high powers within range. */
static double approximate_law(const sx_recipe *recipe, double gap, double offset)
{
  const sx_shape *shape = recipe->shape;
  const sx_powers *powers = recipe->powers;
  double sum = 0;
  for (int term = 0; term < powers->count; term++) {
    section_result law;
    if (section_disk_disk(recipe->form, (int)powers->exponent[term], 1, offset / gap,
                          shape[0].half[0] / gap, shape[1].half[0] / gap, &law) == 0)
      sum += law.value * powers->strength[term] * pow(powers->length / gap, powers->exponent[term]);
  }
  return sum * (gap * gap * shape[0].density) * (gap * gap * shape[1].density);
}

void sx_direct_along(const sx_direct *direct, double gap, double lateral, double start,
                     sx_offset_rule *rule)
{
  const sx_potential *potential = &direct->recipe->potential;
  const sx_gauss_rule gauss = sx_gauss(6);
  const bool faded = !isfinite(potential->range);
  const double reach = faded ? direct->cutoff : potential->range;
  const double across = faded ? gap : lateral;
  const double stop = sqrt(fmax((reach - across) * (reach + across), 0));
  const double knee = faded ? (1 - SX_FADE_WIDTH) * reach : potential->knee;
  const double fade_start = sqrt(fmax((knee - across) * (knee + across), 0));
  rule->count = 0;
  for (double to = start; to < stop;) {
    const double from = to;
    to = fmin(from + fmin(0.4 * (from + lateral), reach / 8) / sqrt(direct->fineness), stop);
    if (from < fade_start) to = fmin(to, fade_start);
    for (int node = 0; node < gauss.count; node++) {
      const double offset = from + (to - from) * sx_node(gauss, node);
      const double fade = faded ? sx_fade(sqrt(offset * offset + across * across), reach) : 1;
      rule->offset[rule->count] = offset;
      rule->weight[rule->count++] = (to - from) * sx_weight(gauss, node) * fade;
    }
  }
}

/* The integral along the fibre, for one point pair or for a whole approximate law. */
static double along(const sx_direct *direct, double gap, double lateral)
{
  const sx_recipe *recipe = direct->recipe;
  const sx_potential *potential = &recipe->potential;
  sx_offset_rule rule;
  sx_direct_along(direct, gap, lateral, 0, &rule);
  double sum = 0;
  for (int node = 0; node < rule.count; node++) {
    const double offset = rule.offset[node];
    sum += rule.weight[node] *
           (recipe->form == SECTION_EXACT
                ? potential->energy(potential->context, lateral * lateral + offset * offset)
                : approximate_law(recipe, gap, offset));
  }
  return 2 * sum;
}

/* The overlap of two sides against the distance along them: a trapezoid, folded at zero. */
typedef struct {
  double centres, touch, top, corner[CORNERS];
} trapezoid;

static trapezoid overlap_of(const sx_shape shape[2], int side, double gap)
{
  const double first = shape[0].half[side], second = shape[1].half[side];
  const double touch = first + second, flush = fabs(first - second), centres = touch + gap;
  return (trapezoid){centres,
                     touch,
                     2 * fmin(first, second),
                     {0, fabs(gap), fabs(centres - flush), centres + flush, centres + touch}};
}

static double overlap_at(const trapezoid *side, double distance)
{
  double sum = 0;
  for (int sign = -1; sign <= 1; sign += 2) {
    const double ramp = side->touch - fabs(side->centres + sign * distance);
    sum += ramp < 0 ? 0 : ramp < side->top ? ramp : side->top;
  }
  return sum;
}

/* The point pairs of two rectangles, per distance across the fibre. */
static double pairs_at(const trapezoid side[2], double distance)
{
  double angle[2 * CORNERS], sum = 0;
  for (int i = 0; i < CORNERS; i++) {
    angle[i] = acos(fmin(side[0].corner[i] / distance, 1));
    angle[CORNERS + i] = asin(fmin(side[1].corner[i] / distance, 1));
  }
  gsl_sort(angle, 1, 2 * CORNERS);
  const sx_gauss_rule rule = sx_gauss(8);
  for (int i = 1; i < 2 * CORNERS; i++) {
    const double width = angle[i] - angle[i - 1];
    for (int node = 0; node < rule.count && width > 0; node++) {
      const double at = angle[i - 1] + width * sx_node(rule, node);
      sum += width * sx_weight(rule, node) * overlap_at(&side[0], distance * cos(at)) *
             overlap_at(&side[1], distance * sin(at));
    }
  }
  return distance * sum;
}

/* The nodes crowd towards both ends, where the number of pairs or a cut potential has a root. */
static void add_rect_panel(sx_ring_pairs *pairs, const trapezoid side[2], double densities,
                           double from, double to)
{
  const sx_gauss_rule rule = sx_gauss(12);
  for (int node = 0; node < rule.count; node++) {
    const double t = sx_node(rule, node), distance = from + (to - from) * t * t * (3 - 2 * t);
    pairs->distance[pairs->count] = distance;
    pairs->amount[pairs->count++] = 6 * (to - from) * sx_weight(rule, node) * t * (1 - t) *
                                    pairs_at(side, distance) * densities;
  }
}

static double rect_gap(const double gap[2])
{
  return hypot(fmax(gap[0], 0), fmax(gap[1], 0));
}

static void sample_rectangles(const sx_direct *direct, const double gap[2], sx_ring_pairs *pairs)
{
  const sx_shape *shape = direct->recipe->shape;
  const sx_potential *potential = &direct->recipe->potential;
  const trapezoid side[2] = {overlap_of(shape, 0, gap[0]), overlap_of(shape, 1, gap[1])};
  double corner[CORNERS * CORNERS], from = rect_gap(gap);
  for (int i = 0; i < CORNERS * CORNERS; i++)
    corner[i] = hypot(side[0].corner[i / CORNERS], side[1].corner[i % CORNERS]);
  gsl_sort(corner, 1, CORNERS * CORNERS);
  pairs->count = 0;
  for (int i = 0; i < CORNERS * CORNERS; i++) {
    const double stop = fmin(corner[i], potential->range);
    while (from < stop) {
      const double next = from < potential->knee ? fmin(potential->knee, stop) : stop;
      const double to = fmin(from + 0.4 * fmax(from, direct->core) / sqrt(direct->fineness), next);
      add_rect_panel(pairs, side, shape[0].density * shape[1].density, from, to);
      from = to;
    }
  }
}

void sx_direct_across(const sx_direct *direct, const double gap[2], sx_ring_pairs *pairs)
{
  if (direct->recipe->shape[0].kind == SX_RECT)
    sample_rectangles(direct, gap, pairs);
  else
    sx_ring_pairs_sample(pairs, &direct->overlap, gap[0], direct->core, &direct->recipe->potential,
                         2 * direct->fineness);
}

bool sx_direct_create(sx_direct *direct, const sx_recipe *recipe, const sx_table *table,
                      double fineness, sx_problem *problem)
{
  const double zero = sx_potential_zero(&recipe->potential, 2.5 * table->cutoff);
  fineness = fmax(fineness, sx_potential_steepness(&recipe->potential, zero));
  *direct = (sx_direct){
      .recipe = recipe, .cutoff = table->cutoff, .core = table->core, .fineness = fineness};
  return recipe->shape[0].kind == SX_RECT ||
         sx_ring_overlap_create(&direct->overlap, recipe->shape, problem);
}

void sx_direct_free(sx_direct *direct)
{
  sx_ring_overlap_free(&direct->overlap);
}

double sx_direct_parallel(const sx_direct *direct, const double gap[2])
{
  const double apart = direct->recipe->shape[0].kind == SX_RECT ? rect_gap(gap) : gap[0];
  if (direct->recipe->form != SECTION_EXACT) return along(direct, apart, apart);
  sx_ring_pairs pairs;
  sx_direct_across(direct, gap, &pairs);
  double sum = 0;
  for (int node = 0; node < pairs.count; node++)
    sum += pairs.amount[node] * along(direct, apart, pairs.distance[node]);
  return sum;
}
