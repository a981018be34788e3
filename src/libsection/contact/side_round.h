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
  source_polynomial source;
  target_shape target;
  screen line;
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
  for (int i = 0; i < 2; i++) section->within[i] = parabola_at(sum->line.within[i], t);
  section->at = place_beside(section->within[0], section->within[1]);
  section->squared = power[0] + t * (power[1] + t * parabola_at(power + 2, t)) +
                     squared_shortfall(&sum->target, &section->at);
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
  const sx_real speed = parabola_at(sum->source.speed, t), length = speed * share;
  const sx_real thinned = at->thinning * energy.value;
  const sx_real by_squared = length * at->thinning * energy.by_squared;
  pull_parabola(sum->by_speed, t, square, share * thinned);
  pull_parabola(sum->by_squared, t, square, by_squared);
  sum->by_squared[3] += (square * by_squared) * t;
  sum->by_squared[4] += (square * by_squared) * square;

  place_slope by_place = pull_shortfall(&sum->target, at, by_squared, &sum->by_target);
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
  find_rates(&sum->target, rule->blend, rate);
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

/* Member by member: for a whole struct, compilers pick a slow string instruction. */
SX_INLINE void start_round_sum(round_sum *sum)
{
  const sx_vector *p = sum->source.position;
  sum->squared[0] = sx_dot(p[0], p[0]) + sum->target.corner;
  sum->squared[1] = 2 * sx_dot(p[0], p[1]);
  sum->squared[2] = 2 * sx_dot(p[0], p[2]) + sx_dot(p[1], p[1]);
  sum->squared[3] = 2 * sx_dot(p[1], p[2]);
  sum->squared[4] = sx_dot(p[2], p[2]);
  const sx_real zero = sx_all(0);
  target_slope *by = &sum->by_target;
  SX_UNROLL for (int k = 0; k < 5; k++) sum->by_squared[k] = zero;
  SX_UNROLL for (int k = 0; k < 3; k++) sum->by_within[0][k] = sum->by_within[1][k] =
      sum->by_speed[k] = zero;
  by->chord = by->skew = by->bow = by->log_rate[0] = by->log_rate[1] = zero;
  by->log_span = by->length[0] = by->length[1] = zero;
  sum->least_squared = sx_all(INFINITY);
}

/* From the polynomials' coefficients back to the vectors that they were made of. Returns the
 * energy. */
SX_INLINE sx_real finish_round_sum(round_sum *sum, const batch *lanes,
                                   const sx_real by_source_length[2], piece_slope slope[2])
{
  const sx_vector *p = sum->source.position;
  const target_shape *target = &sum->target;
  target_slope *by = &sum->by_target;
  source_polynomial by_source;
  sx_real by_along[2][3], energy = sx_all(0);
  SX_UNROLL for (int k = 0; k < 3; k++)
  {
    const sx_real *by_power = sum->by_squared + k;
    by_along[0][k] = sum->by_within[0][k] * target->per_span;
    by_along[1][k] = -sum->by_within[1][k] * target->per_span;
    by->log_span -= sum->by_within[0][k] * sum->line.within[0][k] +
                    sum->by_within[1][k] * sum->line.within[1][k];
    sx_vector vector = sx_scale(2 * by_power[0], p[0]);
    for (int j = 1; j < 3; j++) vector = sx_add_scaled(vector, 2 * by_power[j], p[j]);
    for (int i = 0; i < 2; i++) vector = sx_add_scaled(vector, by_along[i][k], target->normal[i]);
    by_source.position[k] = vector;
    by_source.speed[k] = sum->by_speed[k];
    energy += sum->by_speed[k] * sum->source.speed[k];
  }
  SX_UNROLL for (int i = 0; i < 2; i++)
  {
    by->inset[i] = i ? -by_along[1][0] : by_along[0][0];
    by->normal[i] = sx_add_scaled(
        sx_add_scaled(sx_scale(by_along[i][0], p[0]), by_along[i][1], p[1]), by_along[i][2], p[2]);
  }
  by->corner = sum->by_squared[0];
  slope[0].line = source_slope(&lanes->from, &sum->source, &by_source, by_source_length);
  slope[1].line =
      finish_target(target, &lanes->to, by, sx_scale(sx_all(-1), by_source.position[0]));
  return energy;
}

SX_INLINE void finish_side_sum(round_sum *sum, const kernel_call *call, const batch *lanes)
{
  const sx_real none[2] = {sx_all(0), sx_all(0)};
  piece_slope slope[2];
  slope[0].depth[0] = slope[0].depth[1] = slope[1].depth[0] = slope[1].depth[1] = none[0];
  record(call, lanes, slope, finish_round_sum(sum, lanes, none, slope));
  const double touch = call->interaction->law->touch[0] / call->length_unit;
  const double least = touch + call->tally->least_gap / call->length_unit;
  if (wants_details(call->tally) ||
      sx_set_lanes(sx_less(sum->least_squared, sx_all(least * least))))
    record_details(call, lanes, slope,
                   &(sx_lanes){sx_sqrt(sx_max(sum->least_squared, sx_all(0))) - sx_all(touch)});
}

SX_INLINE void screen_round_sum(round_sum *sum, const batch *lanes)
{
  start_source(&sum->source, lanes);
  start_target(&sum->target, &lanes->to);
  screen_planes(&sum->line, &sum->source, &sum->target);
}

SX_INLINE void side_round_batch(const kernel_call *call, const batch *lanes, const void *constants,
                                int *load)
{
  const side_rule *rule = constants;
  round_sum sum;
  screen_round_sum(&sum, lanes);
  sx_real blend[2];
  find_blends(&sum.target, &lanes->to, rule->blend, blend);
  const window planes = between_planes(&sum.line, blend);
  /* Many pairs are listed only for the skin. */
  if (!load && !any_on_piece(planes, rule->sections)) return;
  screen_distance(&sum.line, &sum.source, &sum.target, &lanes->to);
  const section_run run = sections_in(within_reach(planes, &sum.line, sx_all(rule->reach_squared)),
                                      rule->sections, filled_lanes(lanes));
  if (!takes_run(call, lanes, &run, load)) return;
  start_round_sum(&sum);
  sum_round_run(&sum, rule, &run);
  finish_side_sum(&sum, call, lanes);
}

static void side_round(const sx_interaction *interaction, const sx_pieces *pieces,
                       const sx_pair *pairs, size_t count, sx_tally *tally)
{
  const sx_fibre_law *law = interaction->law;
  const bool single = sizeof(sx_number) == sizeof(float);
  const double length = single ? law->touch[0] : 1;
  const double energy = single ? law->round.energy_unit * length * interaction->strength : 1;
  const kernel_call call = {interaction, pieces, tally, length, energy};
  const int from = interaction->from, sections = interaction->sections[from];
  const side_rule rule = {
      round_view_of(&law->round, length),
      sections,
      (sx_number)(1.0 / sections),
      (sx_number)sx_blend(interaction->sections[1 - from]),
      (sx_number)((single ? 1 : interaction->strength) * law->share[from] / sections),
      (sx_number)(law->reach * law->reach / (length * length))};
  for_each_batch(&call, pairs, count, side_round_batch, &rule);
}

#endif
