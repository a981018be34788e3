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
                                 bool coarse, sx_real t, sx_mask in_run)
{
  const sx_real *length = sum->lanes->to.length;
  section_state *state = &section->state;
  section->own = find_own_weight(state, sum->with->law->zone[sum->with->from], coarse,
                                 sum->faces.depth[0], sum->lanes->from.length, t);
  if (!sx_set_lanes(in_run & sx_less(sx_all(0), section->own.value))) return false;
  place_round_section(&section->round, &sum->round, t);
  for (int i = 0; i < 2; i++)
    section->step[i] = hand_over_at(sx_pick(sx_less(sx_all(0), sum->faces.open[i]), sx_all(1),
                                            section->round.within[i] * rate[i]));
  const sx_real share = section->step[0].value + section->step[1].value;
  const sx_mask in_reach =
      sx_less(section->round.squared, sx_all(sum->with->law->reach * sum->with->law->reach));
  section->state.live =
      sx_pick(in_run & in_reach & sx_less(sx_all(0), sx_abs(share) * section->own.value), sx_all(1),
              sx_all(0));
  const sx_real along =
      (length[1] - length[0]) / 4 + section->round.at.foot * (length[0] + length[1]) / 2;
  state->across[0] = section->round.squared;
  state->across[1] = sx_all(0);
  state->thinning = section->round.at.thinning;
  state->depth[0] = sum->faces.depth[1][0] + along;
  state->depth[1] = sum->faces.depth[1][1] - along;
  return sx_set_lanes(sx_less(sx_all(0), state->live));
}

SX_INLINE void add_end_section(end_sum *sum, const end_section *section,
                               const weighed_energy *found, const sx_real rate[2], double weight)
{
  const round_section *round = &section->round;
  const section_energy *field = &found->field;
  const sx_real *length = sum->lanes->to.length, live = weight * section->state.live;
  const sx_real factor = live * parabola_at(sum->round.source.speed, round->t) *
                         (section->step[0].value + section->step[1].value) * round->at.thinning;
  const sx_real by_along = pull_depths(&sum->by_faces, found, factor, round->t);
  for (int i = 0; i < 2; i++)
    sum->round.by_target.length[i] += by_along * (round->at.foot / 2 + (i ? 0.25 : -0.25));
  const round_energy energy = {field->value, field->by_across[0], field->by_thinning,
                               by_along * (length[0] + length[1]) / 2};
  add_round_section(&sum->round, round, energy, section->step, rate, live);
}

SX_INLINE void sum_end_level(end_sum *sum, const section_run *run, const int sections[2],
                             bool coarse, const sx_tally *tally)
{
  const sx_interaction *with = sum->with;
  const double step = 1.0 / sections[0];
  sx_real rate[2];
  find_rates(&sum->round.target, sx_blend(sections[1]), rate);
  for (int n = 0; n < run->longest;) {
    end_section section[MOST_STATES];
    int size = 0;
    for (; n < run->longest && size < MOST_STATES; n++)
      if (place_end_section(&section[size], sum, rate, coarse, run->first + n * step,
                            sx_less(sx_all(n), run->count)))
        size++;
    section_state *states[MOST_STATES];
    for (int k = 0; k < size; k++) look_up_side(states[k] = &section[k].state, with, coarse);
    if (!coarse) look_up_round_fields(states, size, with);
    for (int k = 0; k < size; k++) {
      const weighed_energy energy =
          coarse ? coarse_energy(with, states[k]) : fine_energy(with, states[k], section[k].own);
      add_end_section(sum, &section[k], &energy, rate, with->strength * step);
    }
    for (int k = 0; !coarse && k < size; k++) lower_gap(&sum->least_gap, with, states[k], tally);
  }
}

SX_INLINE void end_round_batch(const kernel_call *call, const batch *lanes, const void *constants,
                               sx_load *load)
{
  (void)constants;
  const sx_interaction *with = call->interaction;
  end_sum sum;
  sum.with = with;
  sum.lanes = lanes;
  screen_round_sum(&sum.round, lanes);
  load_faces(&sum.faces, call, lanes);
  const int levels = sx_is_split(with->law, with->sections) ? 2 : 1;
  int sections[2][2] = {{with->sections[with->from], with->sections[1 - with->from]}};
  for (int i = 0; i < 2; i++) sections[1][i] = sx_coarse_sections(sections[0][i]);
  section_run run[2];
  run[1].count = sx_all(0);
  run[1].longest = 0;
  for (int n = 0; n < levels; n++) {
    const sx_real scale = sx_blend(sections[n][1]) * sum.round.target.per_span;
    const sx_real blend[2] = {scale * lanes->to.length[0], scale * lanes->to.length[1]};
    const window planes =
        past_faces(between_planes(&sum.round.line, blend), &sum.round.line, sum.faces.open, blend);
    run[n] = sections_in(
        within_reach(planes, &sum.round.line, sx_all(with->law->reach * with->law->reach)),
        sections[n][0], filled_lanes(lanes));
  }
  if (load) write_loads(load, lanes, run[0].count, run[1].count);
  if (load || run[0].longest + run[1].longest == 0) return;
  call->tally->sections += (long long)SX_LANES * (run[0].longest + run[1].longest);

  start_round_sum(&sum.round);
  depth_slope *by = &sum.by_faces;
  for (int i = 0; i < 2; i++) by->depth[0][i] = by->depth[1][i] = by->source_length[i] = sx_all(0);
  sum.least_gap = sx_all(INFINITY);
  for (int n = 0; n < levels; n++) sum_end_level(&sum, &run[n], sections[n], n, call->tally);
  piece_slope slope[2];
  for (int i = 0; i < 4; i++) slope[i / 2].depth[i % 2] = by->depth[i / 2][i % 2];
  finish_round_sum(&sum.round, call, lanes, by->source_length, slope);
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
