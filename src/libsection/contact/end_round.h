/* The contact of round sections with a round fibre, where either is near a face. It has the
 * polynomials of contact/side_round.h. They also hold past an end, since an end piece is straight.
 */
#ifndef SECTION_END_ROUND_H
#define SECTION_END_ROUND_H

#include "contact/round_fields.h"
#include "contact/side_round.h"
#include "contact/simd/face_lanes.h"

typedef struct {
  const sx_interaction *with;
  const batch *lanes;
  round_sum round;
  face_lanes faces;
  depth_slope by_faces;
  sx_real least_gap;
} end_sum;

typedef struct {
  round_section round;
  hand_over step[2];
  section_state state;
  depth_factor own;
} end_section;

/* Returns whether any lane counts. */
SX_INLINE bool place_end_section(end_section *section, const end_sum *sum, const sx_real rate[2],
                                 sx_real t, sx_mask in_run)
{
  const sx_real *length = sum->lanes->to.length;
  section_state *state = &section->state;
  section->own = find_own_weight(state, sum->with->law->zone[sum->with->from], sum->faces.depth[0],
                                 sum->lanes->from.length, t);
  if (!sx_set_lanes(in_run & sx_less(sx_all(0), section->own.value))) return false;
  place_round_section(&section->round, &sum->round, t);
  for (int i = 0; i < 2; i++)
    section->step[i] = hand_over_at(sx_pick(sx_less(sx_all(0), sum->faces.open[i]), sx_all(1),
                                            section->round.within[i] * rate[i]));
  const sx_real share = section->step[0].value + section->step[1].value;
  const sx_real along =
      (length[1] - length[0]) / 4 + section->round.at.foot * (length[0] + length[1]) / 2;
  state->across[0] = section->round.squared;
  state->across[1] = sx_all(0);
  state->thinning = section->round.at.thinning;
  state->depth[0] = sum->faces.depth[1][0] + along;
  state->depth[1] = sum->faces.depth[1][1] - along;
  const sx_mask in_reach =
      is_in_range(sum->with, TAIL, state->across[0], sx_max(-state->depth[0], sx_all(0)));
  const sx_mask counts = in_run & in_reach & sx_less(sx_all(0), sx_abs(share) * section->own.value);
  state->live = sx_pick(counts, sx_all(1), sx_all(0));
  return sx_set_lanes(counts);
}

SX_INLINE void add_end_section(end_sum *sum, const end_section *section,
                               const weighed_energy *found, const sx_real rate[2], double weight)
{
  const round_section *round = &section->round;
  const section_energy *field = &found->field;
  const sx_real *length = sum->lanes->to.length, live = weight * section->state.live;
  const sx_real factor = live * parabola_at(sum->round.speed, round->t) *
                         (section->step[0].value + section->step[1].value) * round->at.thinning;
  const sx_real by_along = pull_depths(&sum->by_faces, found, factor, round->t);
  for (int i = 0; i < 2; i++)
    sum->round.by_target.length[i] += by_along * (round->at.foot / 2 + (i ? 0.25 : -0.25));
  const round_energy energy = {field->value, field->by_across[0], field->by_thinning,
                               by_along * (length[0] + length[1]) / 2};
  add_round_section(&sum->round, round, energy, section->step, rate, live);
}

SX_INLINE void sum_end_run(end_sum *sum, const section_run *run, const sx_tally *tally)
{
  const sx_interaction *with = sum->with;
  const double step = 1.0 / with->sections[with->from];
  sx_real rate[2];
  find_rates(&sum->round.way.target, sx_blend(with->sections[1 - with->from]), rate);
  for (int n = 0; n < run->longest;) {
    end_section section[MOST_STATES];
    int size = 0;
    for (; n < run->longest && size < MOST_STATES; n++)
      if (place_end_section(&section[size], sum, rate, run->first + n * step,
                            sx_less(sx_all(n), run->count)))
        size++;
    section_state *states[MOST_STATES];
    for (int k = 0; k < size; k++) {
      states[k] = &section[k].state;
      states[k]->side = round_side(with->law, states[k]->across[0]);
    }
    look_up_round_fields(states, size, with);
    for (int k = 0; k < size; k++) {
      const weighed_energy energy =
          energy_near_faces(with, states[k], section[k].own, sum->faces.bend.factor);
      add_end_section(sum, &section[k], &energy, rate, with->strength * step);
    }
    for (int k = 0; k < size; k++) lower_gap(&sum->least_gap, with, states[k], tally);
  }
}

SX_INLINE void end_round_batch(const kernel_call *call, const batch *lanes, const void *constants,
                               int *load)
{
  (void)constants;
  const sx_interaction *with = call->interaction;
  end_sum sum;
  sum.with = with;
  sum.lanes = lanes;
  pair_shape shape;
  facing *way = &sum.round.way;
  find_pair_shape(&shape, lanes);
  start_facing(way, &shape, 0);
  screen_distance(&way->line, &way->view, shape.products.piece[0].own, &way->target);
  load_faces(&sum.faces, call, lanes);
  sx_real blend[2];
  find_blends(&way->target, lanes->to.length, sx_blend(with->sections[1 - with->from]), blend);
  const sx_end_zone *zone = with->law->zone;
  const window planes = on_body(
      up_to_end(way, sum.faces.open[0], with->law->reach - zone[1 - with->from].radius, blend),
      sum.faces.depth[0], lanes->from.length, zone[with->from].radius);
  const section_run run =
      sections_in(within_reach(planes, &way->line, sx_all(with->law->reach * with->law->reach)),
                  with->sections[with->from], filled_lanes(lanes));
  if (!takes_run(call, lanes, &run, load)) return;
  prefetch_gradients(call, lanes);

  start_round_sum(&sum.round, &shape.products.piece[0], 0);
  find_plug_bend(&sum.faces.bend, with, lanes);
  depth_slope *by = &sum.by_faces;
  for (int i = 0; i < 2; i++) by->depth[0][i] = by->depth[1][i] = by->source_length[i] = sx_all(0);
  by->plug_factor = sx_all(0);
  sum.least_gap = sx_all(INFINITY);
  sum_end_run(&sum, &run, call->tally);
  piece_slope slope[2];
  for (int i = 0; i < 4; i++) slope[i / 2].depth[i % 2] = by->depth[i / 2][i % 2];
  pair_products by_products;
  clear_products(&by_products);
  for (int i = 0; i < 2; i++) by_products.piece[0].length[i] = by->source_length[i];
  const sx_real energy = pull_round_sum(&by_products, &sum.round, &shape, 0);
  pull_pair_shape(&shape, lanes, &by_products, slope);
  pull_plug_bend(&sum.faces.bend, lanes, by->plug_factor, slope);
  record(call, lanes, slope, energy);
  if (wants_details(call->tally) ||
      sx_set_lanes(sx_less(sum.least_gap, sx_all(call->tally->least_gap))))
    record_details(call, lanes, slope, &(sx_lanes){sum.least_gap});
}

static void end_round(const sx_interaction *interaction, const sx_pieces *pieces,
                      const sx_pair *pairs, size_t count, sx_tally *tally)
{
  for_each_batch(&(kernel_call){interaction, pieces, tally, 1, 1}, pairs, count, end_round_batch,
                 NULL);
}

#endif
