#include "tables/direct.h"

#include "numerics/gauss.h"
#include "tables/offsets.h"
#include "tables/ring_pairs.h"

#include <gsl/gsl_sort.h>
#include <math.h>

enum { CORNERS = 5 };

typedef struct {
  const sx_recipe *recipe;
  double gap;      /* between the outlines */
  double fade_end; /* 0 for no fade */
  double fineness;
} line_problem;

/* The approximate laws, with lengths in gaps to keep high powers within range. */
static double approximate_law(const line_problem *line, double offset)
{
  const sx_shape *shape = line->recipe->shape;
  const sx_powers *powers = line->recipe->powers;
  const double gap = line->gap;
  double sum = 0;
  for (int term = 0; term < powers->count; term++) {
    section_result law;
    if (section_disk_disk(line->recipe->form, (int)powers->exponent[term], 1, offset / gap,
                          shape[0].half[0] / gap, shape[1].half[0] / gap, &law) == 0)
      sum += law.value * powers->strength[term] * pow(powers->length / gap, powers->exponent[term]);
  }
  return sum * (gap * gap * shape[0].density) * (gap * gap * shape[1].density);
}

/* The integral along the fibre, for one point pair or for a whole approximate law. */
static double along(const line_problem *line, double lateral)
{
  const sx_potential *potential = &line->recipe->potential;
  const sx_gauss_rule rule = sx_gauss(6);
  const bool faded = line->fade_end > 0;
  const double reach = faded ? line->fade_end : potential->range;
  const double across = faded ? line->gap : lateral;
  const double stop = sqrt(fmax((reach - across) * (reach + across), 0));
  const double knee = faded ? (1 - SX_FADE_WIDTH) * reach : potential->knee;
  const double fade_start = sqrt(fmax((knee - across) * (knee + across), 0));
  double sum = 0, to = 0;
  while (to < stop) {
    const double from = to;
    to = fmin(from + fmin(0.4 * (from + lateral), reach / 8) / sqrt(line->fineness), stop);
    if (from < fade_start) to = fmin(to, fade_start);
    for (int node = 0; node < rule.count; node++) {
      const double offset = from + (to - from) * sx_node(rule, node);
      double energy =
          line->recipe->form == SECTION_EXACT
              ? potential->energy(potential->context, lateral * lateral + offset * offset)
              : approximate_law(line, offset);
      if (faded) energy *= sx_fade(sqrt(offset * offset + across * across), reach);
      sum += (to - from) * sx_weight(rule, node) * energy;
    }
  }
  return 2 * sum;
}

static double round_sections(const line_problem *line, const sx_direct *direct)
{
  const sx_recipe *recipe = line->recipe;
  sx_ring_pairs pairs;
  sx_ring_pairs_sample(&pairs, &direct->overlap, line->gap, direct->core, &recipe->potential,
                       2 * line->fineness);
  double sum = 0;
  for (int node = 0; node < pairs.count; node++)
    sum += pairs.amount[node] * along(line, pairs.distance[node]);
  return sum;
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
static double rect_panel(const line_problem *line, const trapezoid side[2], double from, double to)
{
  const sx_gauss_rule rule = sx_gauss(12);
  double sum = 0;
  for (int node = 0; node < rule.count; node++) {
    const double t = sx_node(rule, node), distance = from + (to - from) * t * t * (3 - 2 * t);
    sum += sx_weight(rule, node) * t * (1 - t) * pairs_at(side, distance) * along(line, distance);
  }
  return 6 * (to - from) * sum;
}

static double rectangles(const line_problem *line, const double gap[2])
{
  const sx_shape *shape = line->recipe->shape;
  const trapezoid side[2] = {overlap_of(shape, 0, gap[0]), overlap_of(shape, 1, gap[1])};
  double corner[CORNERS * CORNERS], sum = 0, from = line->gap;
  for (int i = 0; i < CORNERS * CORNERS; i++)
    corner[i] = hypot(side[0].corner[i / CORNERS], side[1].corner[i % CORNERS]);
  gsl_sort(corner, 1, CORNERS * CORNERS);
  for (int i = 0; i < CORNERS * CORNERS; i++) {
    const double stop = fmin(corner[i], line->recipe->potential.range);
    while (from < stop) {
      const double next =
          from < line->recipe->potential.knee ? fmin(line->recipe->potential.knee, stop) : stop;
      const double to = fmin(from + 0.4 * from / sqrt(line->fineness), next);
      sum += rect_panel(line, side, from, to);
      from = to;
    }
  }
  return sum * shape[0].density * shape[1].density;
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
  const sx_recipe *recipe = direct->recipe;
  const bool rect = recipe->shape[0].kind == SX_RECT;
  const line_problem line = {recipe, hypot(fmax(gap[0], 0), rect ? fmax(gap[1], 0) : 0),
                             isfinite(recipe->potential.range) ? 0 : direct->cutoff,
                             direct->fineness};
  if (recipe->form != SECTION_EXACT) return along(&line, line.gap);
  return rect ? rectangles(&line, gap) : round_sections(&line, direct);
}
