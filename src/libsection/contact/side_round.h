/* The contact of round sections with the side of a round fibre, far from any face. This is the
 * inner loop of most runs. Along the source, all that a section needs of the geometry is three
 * polynomials in t, so the loop has no vectors in space. */
#ifndef SECTION_SIDE_ROUND_H
#define SECTION_SIDE_ROUND_H

#include "contact/simd/screen.h"
#include "tables/look_up_round.h"

/* Sections go through each stage in groups: the processor then overlaps their long chains of
 * dependent steps, and what they leave for the next stage still fits the first-level cache. */
enum { GROUP = 8 };

/* What all batches of one call share. */
typedef struct {
  round_view table;
  int sections;
  sx_number step, blend, weight, reach_squared;
} side_rule;

typedef struct {
  facing way;
  sx_real speed[3];
  sx_real squared[5]; /* the mean squared distance from the chord's ends, by powers of t */

  sx_real by_squared[5], by_within[2][3], by_speed[3], least_squared;
  target_slope by_target;
} round_sum;

typedef struct {
  side_place at;
  sx_real t, within[2], squared;
  round_cell cell;
} round_section;

SX_INLINE void place_round_section(round_section *section, const round_sum *sum, sx_real t)
{
  const sx_real *power = sum->squared;
  section->t = t;
  for (int i = 0; i < 2; i++) section->within[i] = parabola_at(sum->way.line.within[i], t);
  section->at = place_beside(section->within[0], section->within[1]);
  section->squared = power[0] + t * (power[1] + t * parabola_at(power + 2, t)) +
                     squared_shortfall(&sum->way.target, &section->at);
}

/* A section's energy per length, and its derivatives. That by the foot is at fixed distance. */
typedef struct {
  sx_real value, by_squared, by_thinning, by_foot;
} round_energy;

SX_INLINE void add_round_section(round_sum *sum, const round_section *section, round_energy energy,
                                 const hand_over step[2], const sx_real rate[2], sx_real weight)
{
  const side_place *at = &section->at;
  const sx_real t = section->t, square = t * t, share = weight * (step[0].value + step[1].value);
  const sx_real speed = parabola_at(sum->speed, t), length = speed * share;
  const sx_real thinned = at->thinning * energy.value;
  const sx_real by_squared = length * at->thinning * energy.by_squared;
  pull_parabola(sum->by_speed, t, square, share * thinned);
  pull_parabola(sum->by_squared, t, square, by_squared);
  sum->by_squared[3] += (square * by_squared) * t;
  sum->by_squared[4] += (square * by_squared) * square;

  place_slope by_place = pull_shortfall(&sum->way.target, at, by_squared, &sum->by_target);
  by_place.thinning = length * (energy.value + at->thinning * energy.by_thinning);
  by_place.foot += energy.by_foot;
  sx_real by_within[2];
  pull_place(at, by_place, by_within);
  SX_UNROLL for (int i = 0; i < 2; i++)
  {
    const sx_real by_step = weight * speed * thinned * step[i].slope;
    sum->by_target.log_rate[i] += by_step * step[i].place;
    pull_parabola(sum->by_within[i], t, square, by_within[i] + by_step * rate[i]);
  }
}

SX_INLINE void add_side_section(round_sum *sum, const round_section *section,
                                const round_entry *entry, const sx_real rate[2], sx_real weight)
{
  const hand_over step[2] = {hand_over_at(section->within[0] * rate[0]),
                             hand_over_at(section->within[1] * rate[1])};
  sum->least_squared = sx_pick(sx_less(sx_all(0), sx_abs(weight * (step[0].value + step[1].value))),
                               sx_min(section->squared, sum->least_squared), sum->least_squared);
  /* (10): the near side of a bent fibre is thinned more or less than its centre line. */
  const sx_real loss = 1 - section->at.thinning;
  const round_energy energy = {entry->value[ENERGY] + loss * entry->value[MOMENT],
                               entry->slope[ENERGY] + loss * entry->slope[MOMENT],
                               -entry->value[MOMENT], -sx_all(0)};
  add_round_section(sum, section, energy, step, rate, weight);
}

SX_INLINE void sum_round_run(round_sum *sum, const side_rule *rule, const section_run *run)
{
  sx_real rate[2];
  find_rates(&sum->way.target, rule->blend, rate);
  const sx_real last = run->first + (run->count - sx_all(0.5)) * rule->step;
  sx_real t = run->first;
  for (int left = run->longest; left > 0; left -= GROUP) {
    const int size = left < GROUP ? left : GROUP;
    round_section section[GROUP];
    round_entry entry[GROUP];
    for (int k = 0; k < size; k++, t += rule->step) {
      place_round_section(&section[k], sum, t);
      find_round_cell(&rule->table, section[k].squared, &section[k].cell);
    }
    for (int k = 0; k < size; k++) look_up_round(&rule->table, &section[k].cell, &entry[k]);
    for (int k = 0; k < size; k++)
      add_side_section(sum, &section[k], &entry[k], rate,
                       sx_pick(sx_less(section[k].t, last), sx_all(rule->weight), sx_all(0)));
  }
}

/* Squared distances count from `origin`: the sooner that is taken off, the less is rounded. */
SX_INLINE void start_round_sum(round_sum *sum, const piece_products *source, sx_number origin)
{
  const source_view *view = &sum->way.view;
  find_speed(sum->speed, source);
  sum->squared[0] = (view->squared - origin) + sum->way.target.corner;
  sum->squared[1] = 2 * view->own[HEADING];
  sum->squared[2] = 2 * view->own[BEND] + source->own[0];
  sum->squared[3] = 2 * source->own[1];
  sum->squared[4] = source->own[2];
  const sx_real zero = sx_all(0);
  target_slope *by = &sum->by_target;
  SX_UNROLL for (int k = 0; k < 5; k++) sum->by_squared[k] = zero;
  SX_UNROLL for (int k = 0; k < 3; k++) sum->by_within[0][k] = sum->by_within[1][k] =
      sum->by_speed[k] = zero;
  by->chord = by->skew = by->bow = by->log_rate[0] = by->log_rate[1] = zero;
  by->log_span = by->length[0] = by->length[1] = zero;
}

/* From the polynomials' coefficients back to the products that they were made of. Returns the
 * energy. */
SX_INLINE sx_real pull_round_sum(pair_products *by_products, round_sum *sum,
                                 const pair_shape *shape, int from)
{
  const target_shape *target = &sum->way.target;
  const sx_real *by_squared = sum->by_squared;
  target_slope *by = &sum->by_target;
  sx_real by_along[2][3];
  SX_UNROLL for (int i = 0; i < 2; i++)
  {
    const sx_real *within = sum->way.line.within[i], *by_within = sum->by_within[i];
    const sx_real by_scale =
        by_within[0] * within[0] + by_within[1] * within[1] + by_within[2] * within[2];
    SX_UNROLL for (int k = 0; k < 3; k++) by_along[i][k] =
        by_within[k] * (target->per_span * target->per_bond[i]);
    by->inset[i] = by_within[0] * target->per_span;
    by->log_span -= by_scale;
    by->length[i] += (by->inset[i] * target->inset[i] - by_scale) * target->per_bond[i];
  }
  by->corner = by_squared[0];
  pull_target(by_products, shape, 1 - from, target, by);
  source_view by_view;
  by_view.squared = by_squared[0];
  SX_UNROLL for (int i = 0; i < 2; i++) by_view.own[i] = 2 * by_squared[1 + i];
  SX_UNROLL for (int k = 0; k < 3; k++)
  {
    by_view.onto[HEADING][k] = by_along[0][k] - by_along[1][k];
    by_view.onto[BEND][k] = -by_along[0][k] - by_along[1][k];
  }
  pull_view(by_products, by_view, from);
  piece_products *source = &by_products->piece[from];
  source->own[0] += by_squared[2];
  source->own[1] += 2 * by_squared[3];
  source->own[2] += by_squared[4];
  return pull_speed(source, sum->speed, sum->by_speed);
}

/* Returns whether the piece `from` has sections to sum. */
SX_INLINE bool find_side_run(section_run *run, facing *way, const kernel_call *call,
                             const batch *lanes, const pair_shape *shape, const side_rule *rule,
                             int from, int *load)
{
  start_facing(way, shape, from);
  sx_real blend[2];
  find_blends(&way->target, shape->products.piece[1 - from].length, rule->blend, blend);
  const window planes = between_planes(&way->line, blend);
  /* Many pairs are listed only for the skin. */
  if (!any_on_piece(planes, rule->sections)) return false;
  screen_distance(&way->line, &way->view, shape->products.piece[from].own, &way->target);
  *run = sections_in(within_reach(planes, &way->line, sx_all(rule->reach_squared)), rule->sections,
                     filled_lanes(lanes));
  return takes_run(call, lanes, run, load);
}

SX_INLINE void side_round_batch(const kernel_call *call, const batch *lanes, const void *constants,
                                int *load)
{
  const side_rule *rules = constants;
  const int ways = sx_ways(call->interaction->kind);
  pair_shape shape;
  pair_products by;
  round_sum sum;
  sx_real energy = sx_all(0);
  sx_vector recorded = sx_xyz(energy, energy, energy);
  bool any = false;
  find_pair_shape(&shape, lanes);
  sum.least_squared = sx_all(INFINITY);
  for (int from = 0; from < ways; from++) {
    section_run run;
    if (!find_side_run(&run, &sum.way, call, lanes, &shape, &rules[from], from, load)) continue;
    if (!any) prefetch_gradients(call, lanes), clear_products(&by);
    any = true;
    start_round_sum(&sum, &shape.products.piece[from], rules->table.origin);
    sum_round_run(&sum, &rules[from], &run);
    const sx_real of_way = pull_round_sum(&by, &sum, &shape, from);
    energy += of_way;
    if (!lanes->outcome || ways == 1) continue;
    const sx_vector so_far = pull_apart(&shape, lanes, &by);
    record_outcomes(call, lanes, from, from ? sx_minus(recorded, so_far) : so_far, of_way);
    recorded = so_far;
  }
  if (!any) return;

  sum.least_squared += rules->table.origin;
  piece_slope slope[2];
  slope[0].depth[0] = slope[0].depth[1] = slope[1].depth[0] = slope[1].depth[1] = sx_all(0);
  pull_pair_shape(&shape, lanes, &by, slope);
  record(call, lanes, slope, energy);
  const double touch = call->interaction->law->touch[0] / call->length_unit;
  const double least = touch + call->tally->least_gap / call->length_unit;
  if (wants_details(call->tally) || sx_set_lanes(sx_less(sum.least_squared, sx_all(least * least))))
    record_details(call, lanes, slope,
                   &(sx_lanes){sx_sqrt(sx_max(sum.least_squared, sx_all(0))) - sx_all(touch)});
}

static void side_round(const sx_interaction *interaction, const sx_pieces *pieces,
                       const sx_pair *pairs, size_t count, sx_tally *tally)
{
  const sx_fibre_law *law = interaction->law;
  const bool single = sizeof(sx_number) == sizeof(float);
  const double length = single ? law->touch[0] : 1;
  const double energy = single ? law->round.energy_unit * length * interaction->strength : 1;
  const kernel_call call = {interaction, pieces, tally, length, energy};
  side_rule rules[2];
  for (int way = 0; way < 2; way++) {
    const int from = interaction->from ^ way, sections = interaction->sections[from];
    rules[way] =
        (side_rule){round_view_of(&law->round, length),
                    sections,
                    (sx_number)(1.0 / sections),
                    (sx_number)sx_blend(interaction->sections[1 - from]),
                    (sx_number)((single ? 1 : interaction->strength) * law->share[from] / sections),
                    (sx_number)(law->reach * law->reach / (length * length))};
  }
  for_each_batch(&call, pairs, count, side_round_batch, rules);
}

#endif
