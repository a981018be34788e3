/* The sum over sections in general: for ribbons, for particles, and near a face. It has the energy
 * of contact/side_round.h where both apply. The numbers are those of docs/kernel.md. */
#ifndef SECTION_NEAR_FACE_H
#define SECTION_NEAR_FACE_H

#include "contact/section_energy.h"
#include "contact/simd/screen.h"
#include "geometry/frame.h"

/* Derivatives by the members of general_sum. */
typedef struct {
  source_polynomial source;
  target_slope target;
  sx_centre_line line; /* of the target, for ribbons */
  sx_real depth[2][2], source_length[2];
} general_slope;

typedef struct {
  const sx_interaction *with;
  const batch *lanes;
  source_polynomial source;
  target_shape target;
  sx_centre_line line;
  sx_real depth[2][2]; /* of the source's bead and of the target's */
  sx_real open[2];     /* 1 where the target has a face in place of a neighbour */
  bool any_open, with_faces;
  general_slope by;
  sx_real least_gap;
} general_sum;

SX_INLINE void load_depths(general_sum *sum, const sx_pieces *pieces)
{
  const double far = 1e30 * sum->with->law->touch[0];
  sx_lanes depth[2][2], open[2];
  for (int lane = 0; lane < SX_LANES; lane++) {
    const int both[2] = {sum->lanes->source[lane], sum->lanes->target[lane]};
    const bool own = sum->lanes->pairs[lane < sum->lanes->filled ? lane : 0].marks & SX_OWN;
    for (int face = 0; face < 2; face++) {
      for (int i = 0; i < 2; i++)
        depth[i][face].lane[lane] = sum->with_faces && pieces->faces[both[i]] & SX_BACK_NEAR << face
                                        ? pieces->depths[both[i]].behind[face]
                                        : far;
      open[face].lane[lane] =
          sum->with_faces && !own && pieces->faces[both[1]] & SX_BACK_FACE << face;
    }
  }
  for (int face = 0; face < 2; face++) {
    sum->open[face] = open[face].real;
    for (int i = 0; i < 2; i++) sum->depth[i][face] = depth[i][face].real;
  }
  sum->any_open = sx_set_lanes(sx_less(sx_all(0), sum->open[0] + sum->open[1]));
}

/* One section on its way from the source to the law, with all that the gradient needs. */
typedef struct {
  sx_real t, within[2], share;
  hand_over step[2];
  sx_vector position, drawn; /* `drawn` is drawn back to the plane of a face that it has passed */
  sx_ramp past[2];
  sx_real drawn_within[2];
  side_place at;
  sx_rect_frame frame;
  section_state state;
} general_section;

SX_INLINE void find_share(general_section *section, const general_sum *sum, const sx_real rate[2])
{
  const sx_vector *power = sum->source.position;
  section->position =
      sx_add_scaled(power[0], section->t, sx_add_scaled(power[1], section->t, power[2]));
  for (int i = 0; i < 2; i++) {
    section->within[i] = within_plane(&sum->target, i, section->position);
    section->step[i] = hand_over_at(
        sx_pick(sx_less(sx_all(0), sum->open[i]), sx_all(1), section->within[i] * rate[i]));
  }
  section->share = section->step[0].value + section->step[1].value;
}

/* (11): past a face, the fibre's line goes on straight. */
SX_INLINE void draw_back(general_section *section, const general_sum *sum)
{
  const double ease = sum->with->law->spacing;
  section->drawn = section->position;
  for (int i = 0; i < 2; i++) {
    section->past[i] = (sx_ramp){sx_all(0), sx_all(0)};
    if (!sum->any_open) continue;
    const sx_real past = sum->open[i] * sx_max(-section->within[i] * sum->target.span, sx_all(0));
    const sx_real slope = sx_min(past * (1 / ease), sx_all(1));
    section->past[i] = (sx_ramp){slope * (past - slope * (ease / 2)), slope};
    section->drawn = sx_add_scaled(section->drawn, (i ? -1.0 : 1.0) * section->past[i].value,
                                   sum->target.normal[i]);
  }
  for (int i = 0; i < 2; i++)
    section->drawn_within[i] =
        sum->any_open ? within_plane(&sum->target, i, section->drawn) : section->within[i];
}

SX_INLINE void find_state(general_section *section, const general_sum *sum)
{
  const sx_real *length = sum->lanes->to.length;
  section_state *state = &section->state;
  draw_back(section, sum);
  section->at = place_beside(section->drawn_within[0], section->drawn_within[1]);
  const sx_real foot = section->at.foot;
  const sx_real along = (length[1] - length[0]) / 4 + foot * (length[0] + length[1]) / 2 +
                        section->past[1].value - section->past[0].value;
  state->thinning = section->at.thinning;
  state->depth[0] = sum->depth[1][0] + along;
  state->depth[1] = sum->depth[1][1] - along;
  if (sum->with->law->family == SX_ROUND) {
    state->across[0] = sx_dot(section->drawn, section->drawn) + sum->target.corner +
                       squared_shortfall(&sum->target, &section->at);
    state->across[1] = sx_all(0);
    return;
  }
  section->frame = sx_rect_frame_of(sx_minus(section->drawn, sx_line_position(&sum->line, foot)),
                                    sx_line_tangent(&sum->line, foot),
                                    SX_LEAST_SPEED_SQUARED * length[0] * length[1],
                                    sx_vector_of(sum->with->axis));
  for (int i = 0; i < 2; i++) state->across[i] = sx_abs(section->frame.distance[i]);
}

/* From derivatives by how far `point` is within each plane, in lengths. Returns that by `point`. */
SX_INLINE sx_vector pull_within(general_sum *sum, sx_vector point, const sx_real by_within[2],
                                sx_vector by_point)
{
  for (int i = 0; i < 2; i++) {
    const sx_real by_along = i ? -by_within[i] : by_within[i];
    sum->by.target.inset[i] += by_within[i];
    sum->by.target.normal[i] = sx_add_scaled(sum->by.target.normal[i], by_along, point);
    by_point = sx_add_scaled(by_point, by_along, sum->target.normal[i]);
  }
  return by_point;
}

/* Returns the derivative by the drawn position. */
SX_INLINE sx_vector pull_state(general_sum *sum, const general_section *section,
                               const sx_real by_across[2], sx_real by_thinning, sx_real by_along)
{
  const side_place *at = &section->at;
  target_slope *by = &sum->by.target;
  place_slope by_place = {sx_all(0), sx_all(0), sx_all(0), sx_all(0)};
  sx_vector by_drawn;
  if (sum->with->law->family == SX_ROUND) {
    by_place = pull_shortfall(&sum->target, at, by_across[0], by);
    by->corner += by_across[0];
    by_drawn = sx_scale(2 * by_across[0], section->drawn);
  } else {
    const sx_frame_slope frame = sx_rect_frame_slope(&section->frame, by_across[0], by_across[1]);
    sx_line_pull_tangent(&sum->by.line, at->foot, frame.by_tangent);
    sx_line_pull_position(&sum->by.line, at->foot, sx_scale(sx_all(-1), frame.by_vector));
    by_place.foot = 2 * sx_dot(frame.by_tangent, sum->line.bend);
    by_drawn = frame.by_vector;
  }
  by_place.thinning = by_thinning;
  by_place.foot += by_along * (sum->lanes->to.length[0] + sum->lanes->to.length[1]) / 2;
  sx_real by_within[2];
  pull_place(at, by_place, by_within);
  for (int i = 0; i < 2; i++) {
    by->length[i] += by_along * (at->foot / 2 + (i ? 0.25 : -0.25));
    by->log_span -= by_within[i] * section->drawn_within[i];
    by_within[i] *= sum->target.per_span;
  }
  return pull_within(sum, section->drawn, by_within, by_drawn);
}

SX_INLINE void add_section(general_sum *sum, const general_section *section,
                           const weighed_energy *energy, const sx_real rate[2], sx_real weight)
{
  const section_energy *field = &energy->field;
  general_slope *by = &sum->by;
  const sx_real t = section->t, square = t * t, thinning = section->at.thinning;
  const sx_real length = weight * parabola_at(sum->source.speed, t);
  const sx_real factor = length * section->share * thinning;
  pull_parabola(by->source.speed, t, square, weight * section->share * thinning * field->value);
  for (int face = 0; face < 2; face++) {
    by->depth[0][face] += factor * energy->by_own_depth[face];
    by->depth[1][face] += factor * field->by_depth[face];
  }
  const sx_real by_own = factor * (energy->by_own_depth[0] - energy->by_own_depth[1]);
  by->source_length[0] -= by_own * (t - 0.5) * (t - 0.5) / 2;
  by->source_length[1] += by_own * (t + 0.5) * (t + 0.5) / 2;

  const sx_real by_along = factor * (field->by_depth[0] - field->by_depth[1]);
  const sx_real by_across[2] = {factor * field->by_across[0], factor * field->by_across[1]};
  const sx_vector by_drawn =
      pull_state(sum, section, by_across,
                 length * section->share * field->value + factor * field->by_thinning, by_along);
  sx_real by_within[2];
  for (int i = 0; i < 2; i++) {
    const sx_real by_step = length * thinning * field->value * section->step[i].slope;
    by_within[i] = by_step * rate[i] * sum->target.per_span;
    by->target.length[i] -= by_step * section->step[i].place * sum->target.per_bond[i];
    if (!sum->any_open) continue;
    const double sign = i ? -1 : 1;
    by_within[i] -=
        section->past[i].slope * sign * (sx_dot(by_drawn, sum->target.normal[i]) - by_along);
    by->target.normal[i] =
        sx_add_scaled(by->target.normal[i], sign * section->past[i].value, by_drawn);
  }
  const sx_vector by_position = pull_within(sum, section->position, by_within, by_drawn);
  const sx_real power[3] = {sx_all(1), t, square};
  for (int k = 0; k < 3; k++)
    by->source.position[k] = sx_add_scaled(by->source.position[k], power[k], by_position);
}

/* The section's weight on its own fibre, at the fine level or the coarse one. */
SX_INLINE depth_factor find_own_weight(general_section *section, const general_sum *sum,
                                       bool coarse)
{
  const sx_real t = section->t, *length = sum->lanes->from.length;
  const sx_real along = (length[1] * (t + 0.5) * (t + 0.5) - length[0] * (t - 0.5) * (t - 0.5)) / 2;
  sx_real *depth = section->state.own_depth;
  depth[0] = sum->depth[0][0] + along;
  depth[1] = sum->depth[0][1] - along;
  const sx_end_zone zone = sum->with->law->zone[sum->with->from];
  if (!sx_set_lanes(sx_less(sx_min(depth[0], depth[1]), sx_all(sx_longest_stub(zone)))))
    return (depth_factor){sx_all(1), {sx_all(0), sx_all(0)}};
  return coarse ? coarse_weight(zone, depth) : body_weight(zone, depth);
}

static void sum_level(general_sum *sum, const section_run *run, const int sections[2], bool coarse)
{
  const sx_interaction *with = sum->with;
  const sx_real blends = sum->target.span * (1 / sx_blend(sections[1]));
  const sx_real rate[2] = {blends * sum->target.per_bond[0], blends * sum->target.per_bond[1]};
  for (int n = 0; n < run->longest; n++) {
    general_section section;
    section.t = run->first + (double)n / sections[0];
    find_share(&section, sum, rate);
    const depth_factor own = find_own_weight(&section, sum, coarse);
    const sx_mask counts =
        sx_less(sx_all(n), run->count) & sx_less(sx_all(0), sx_abs(section.share) * own.value);
    if (!sx_set_lanes(counts)) continue;
    const sx_real live = sx_pick(counts, sx_all(1), sx_all(0));
    find_state(&section, sum);
    const section_state *state = &section.state;
    const weighed_energy energy =
        coarse ? coarse_energy(with, state) : fine_energy(with, state, own, live);
    add_section(sum, &section, &energy, rate, live * (with->strength / sections[0]));
    if (coarse) continue;
    const sx_real gap =
        surface_gap(with->law, with->from, state->across, sx_min(state->depth[0], state->depth[1]));
    sum->least_gap = sx_pick(counts, sx_min(gap, sum->least_gap), sum->least_gap);
  }
}

/* Past an open plane the target takes every section, so only the other plane can drop any. */
SX_INLINE window general_window(const general_sum *sum, const screen *line, int target_sections)
{
  const double reach = sum->with->law->reach;
  const sx_real scale = sx_blend(target_sections) * sum->target.per_span;
  const sx_real blend[2] = {scale * sum->lanes->to.length[0], scale * sum->lanes->to.length[1]};
  const window closed = within_reach(between_planes(line, blend), line, sx_all(reach * reach));
  sx_real high = sx_all(1);
  for (int i = 0; i < 2; i++) {
    const sx_real *within = line->within[i];
    const sx_real most = within[0] + sx_abs(within[1]) / 2 + sx_abs(within[2]) / 4 + blend[i];
    high = sx_pick(sx_less(most * (1 - sum->open[i]), sx_all(0)), sx_all(-2), high);
  }
  const sx_mask open = sx_less(sx_all(0), sum->open[0] + sum->open[1]);
  return (window){sx_pick(open, sx_all(-1), closed.low), sx_pick(open, high, closed.high)};
}

SX_INLINE void finish_general_sum(const general_sum *sum, const kernel_call *call)
{
  const general_slope *by = &sum->by;
  const batch *lanes = sum->lanes;
  sx_real energy = sx_all(0);
  for (int k = 0; k < 3; k++) energy += by->source.speed[k] * sum->source.speed[k];
  piece_slope slope[2] = {{source_slope(&lanes->from, &sum->source, &by->source, by->source_length),
                           {by->depth[0][0], by->depth[0][1]}},
                          {finish_target(&sum->target, &lanes->to, &by->target,
                                         sx_scale(sx_all(-1), by->source.position[0])),
                           {by->depth[1][0], by->depth[1][1]}}};
  if (sum->with->kind == SX_PARTICLE_CONTACT)
    slope[0].line.before = slope[0].line.after = sx_xyz(sx_all(0), sx_all(0), sx_all(0));
  /* The line's bead lies half its bend before the origin. */
  const sx_bead_slope line = sx_line_bead_slope(&(sx_centre_line){
      by->line.bead, by->line.heading, sx_add_scaled(by->line.bend, sx_all(-0.5), by->line.bead)});
  slope[1].line.before = sx_plus(slope[1].line.before, line.before);
  slope[1].line.after = sx_plus(slope[1].line.after, line.after);
  record(call, lanes, slope, energy);
  if (wants_details(call->tally) ||
      sx_set_lanes(sx_less(sum->least_gap, sx_all(call->tally->least_gap))))
    record_details(call, lanes, slope, &(sx_lanes){sum->least_gap});
}

SX_INLINE void general_batch(const kernel_call *call, const batch *lanes, const void *constants,
                             sx_load *load)
{
  (void)constants;
  const sx_interaction *with = call->interaction;
  const bool particle = with->kind == SX_PARTICLE_CONTACT;
  general_sum sum;
  sum.with = with;
  sum.lanes = lanes;
  sum.with_faces = with->kind != SX_SIDE_CONTACT;
  start_source(&sum.source, lanes);
  start_target(&sum.target, &lanes->to);
  load_depths(&sum, call->pieces);
  screen line;
  screen_planes(&line, &sum.source, &sum.target);
  screen_distance(&line, &sum.source, &sum.target, &lanes->to);

  const int levels = sx_is_split(with->law, with->sections) ? 2 : 1;
  int sections[2][2] = {
      {particle ? 1 : with->sections[with->from], with->sections[1 - with->from]}};
  for (int i = 0; i < 2; i++) sections[1][i] = sx_coarse_sections(sections[0][i]);
  section_run run[2] = {{.longest = 0}, {.longest = 0}};
  for (int n = 0; n < levels; n++)
    run[n] = sections_in(general_window(&sum, &line, sections[n][1]), sections[n][0],
                         filled_lanes(lanes));
  if (load) write_loads(load, lanes, run[0].count, run[1].count);
  if (load || run[0].longest + run[1].longest == 0) return;
  call->tally->sections += (long long)SX_LANES * (run[0].longest + run[1].longest);

  if (particle) {
    sum.source.speed[0] = sx_all(1);
    sum.source.speed[2] = sx_all(0);
  }
  sum.line =
      sx_centre_line_of(sx_scale(sx_all(0.25), sx_minus(lanes->to.bond[0], lanes->to.bond[1])),
                        lanes->to.bond[0], lanes->to.bond[1]);
  memset(&sum.by, 0, sizeof sum.by);
  sum.least_gap = sx_all(INFINITY);
  for (int n = 0; n < levels; n++) sum_level(&sum, &run[n], sections[n], n);
  finish_general_sum(&sum, call);
}

static void any_sections(const sx_interaction *interaction, const sx_pieces *pieces,
                         const sx_pair *pairs, size_t count, sx_tally *tally)
{
  for_each_batch(&(kernel_call){interaction, pieces, tally, 1, 1}, pairs, count, general_batch,
                 NULL);
}

#endif
