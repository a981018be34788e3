/* The sum over sections in general: for ribbons, for particles, and at a change of shape. It has
 * the energy of the quicker kinds where those apply. The numbers are those of docs/kernel.md. */
#ifndef SECTION_ANY_SECTIONS_H
#define SECTION_ANY_SECTIONS_H

#include "contact/simd/face_lanes.h"
#include "geometry/frame.h"

/* Derivatives by the members of general_sum. */
typedef struct {
  sx_vector position[3], normal[2];
  sx_real speed[3];
  target_slope target;
  sx_centre_line line; /* of the target, for ribbons */
  depth_slope faces;
} general_slope;

typedef struct {
  const sx_interaction *with;
  const batch *lanes;
  const sx_tally *tally;
  sx_vector
      position[3]; /* of the source (1), from the middle of the target's chord, by powers of t */
  sx_vector normal[2]; /* of the bounding planes, along the bonds */
  sx_real speed[3];
  target_shape target;
  sx_centre_line line;
  face_lanes faces;
  general_slope by;
  sx_real least_gap;
} general_sum;

/* Each copy of the loop over sections has these as constants. */
typedef struct {
  bool rect, has_faces;
} loop_kind;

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
  depth_factor own;
} general_section;

/* (4): how far a point lies within each plane, in spans. */
SX_INLINE sx_real within_plane(const general_sum *sum, int plane, sx_vector point)
{
  const sx_real along = sx_dot(point, sum->normal[plane]);
  return (sum->target.inset[plane] + (plane ? -along : along)) * sum->target.per_span;
}

SX_INLINE void find_share(general_section *section, const general_sum *sum, const sx_real rate[2])
{
  const sx_vector *power = sum->position;
  section->position =
      sx_add_scaled(power[0], section->t, sx_add_scaled(power[1], section->t, power[2]));
  for (int i = 0; i < 2; i++) {
    section->within[i] = within_plane(sum, i, section->position);
    section->step[i] = hand_over_at(
        sx_pick(sx_less(sx_all(0), sum->faces.open[i]), sx_all(1), section->within[i] * rate[i]));
  }
  section->share = section->step[0].value + section->step[1].value;
}

/* (11): past a face, the fibre's line goes on straight. */
SX_INLINE void draw_back(general_section *section, const general_sum *sum, bool any_open)
{
  const double ease = sum->with->law->spacing;
  section->drawn = section->position;
  for (int i = 0; i < 2; i++) {
    section->past[i] = (sx_ramp){sx_all(0), sx_all(0)};
    if (!any_open) continue;
    const sx_real past =
        sum->faces.open[i] * sx_max(-section->within[i] * sum->target.span, sx_all(0));
    const sx_real slope = sx_min(past * (1 / ease), sx_all(1));
    section->past[i] = (sx_ramp){slope * (past - slope * (ease / 2)), slope};
    section->drawn =
        sx_add_scaled(section->drawn, (i ? -1.0 : 1.0) * section->past[i].value, sum->normal[i]);
  }
  for (int i = 0; i < 2; i++)
    section->drawn_within[i] = any_open ? within_plane(sum, i, section->drawn) : section->within[i];
}

SX_INLINE void find_state(general_section *section, const general_sum *sum, loop_kind kind)
{
  const sx_real *length = sum->lanes->to.length;
  section_state *state = &section->state;
  draw_back(section, sum, kind.has_faces && sum->faces.any_open);
  section->at = place_beside(section->drawn_within[0], section->drawn_within[1]);
  const sx_real foot = section->at.foot;
  const sx_real along = (length[1] - length[0]) / 4 + foot * (length[0] + length[1]) / 2 +
                        section->past[1].value - section->past[0].value;
  state->thinning = section->at.thinning;
  state->depth[0] = sum->faces.depth[1][0] + along;
  state->depth[1] = sum->faces.depth[1][1] - along;
  if (!kind.rect) {
    state->across[0] = sx_dot(section->drawn, section->drawn) + sum->target.corner +
                       squared_shortfall(&sum->target, &section->at);
    state->across[1] = sx_all(0);
  }
}

SX_INLINE void find_frame(general_section *section, const general_sum *sum)
{
  const sx_real *length = sum->lanes->to.length, foot = section->at.foot;
  section_state *state = &section->state;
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
    sum->by.normal[i] = sx_add_scaled(sum->by.normal[i], by_along, point);
    by_point = sx_add_scaled(by_point, by_along, sum->normal[i]);
  }
  return by_point;
}

/* Returns the derivative by the drawn position. */
SX_INLINE sx_vector pull_state(general_sum *sum, loop_kind kind, const general_section *section,
                               const sx_real by_across[2], sx_real by_thinning, sx_real by_along)
{
  const side_place *at = &section->at;
  target_slope *by = &sum->by.target;
  place_slope by_place = {sx_all(0), sx_all(0), sx_all(0), sx_all(0)};
  sx_vector by_drawn;
  if (!kind.rect) {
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
  if (kind.has_faces)
    by_place.foot += by_along * (sum->lanes->to.length[0] + sum->lanes->to.length[1]) / 2;
  sx_real by_within[2];
  pull_place(at, by_place, by_within);
  for (int i = 0; i < 2; i++) {
    if (kind.has_faces) by->length[i] += by_along * (at->foot / 2 + (i ? 0.25 : -0.25));
    by->log_span -= by_within[i] * section->drawn_within[i];
    by_within[i] *= sum->target.per_span;
  }
  return pull_within(sum, section->drawn, by_within, by_drawn);
}

SX_INLINE void add_section(general_sum *sum, loop_kind kind, const general_section *section,
                           const weighed_energy *energy, const sx_real rate[2], sx_real weight)
{
  const section_energy *field = &energy->field;
  general_slope *by = &sum->by;
  const sx_real t = section->t, square = t * t, thinning = section->at.thinning;
  const sx_real length = weight * parabola_at(sum->speed, t);
  const sx_real factor = length * section->share * thinning;
  pull_parabola(by->speed, t, square, weight * section->share * thinning * field->value);
  const sx_real by_along = kind.has_faces ? pull_depths(&by->faces, energy, factor, t) : sx_all(0);
  const sx_real by_across[2] = {factor * field->by_across[0], factor * field->by_across[1]};
  const sx_vector by_drawn =
      pull_state(sum, kind, section, by_across,
                 length * section->share * field->value + factor * field->by_thinning, by_along);
  sx_real by_within[2];
  for (int i = 0; i < 2; i++) {
    const sx_real by_step = length * thinning * field->value * section->step[i].slope;
    by_within[i] = by_step * rate[i] * sum->target.per_span;
    by->target.length[i] -= by_step * section->step[i].place * sum->target.per_bond[i];
    if (!kind.has_faces || !sum->faces.any_open) continue;
    const double sign = i ? -1 : 1;
    by_within[i] -= section->past[i].slope * sign * (sx_dot(by_drawn, sum->normal[i]) - by_along);
    by->normal[i] = sx_add_scaled(by->normal[i], sign * section->past[i].value, by_drawn);
  }
  const sx_vector by_position = pull_within(sum, section->position, by_within, by_drawn);
  const sx_real power[3] = {sx_all(1), t, square};
  for (int k = 0; k < 3; k++)
    by->position[k] = sx_add_scaled(by->position[k], power[k], by_position);
}

/* Returns whether any lane counts. */
SX_INLINE bool place_section(general_section *section, const general_sum *sum, loop_kind kind,
                             const sx_real rate[2], sx_mask in_run)
{
  const sx_interaction *with = sum->with;
  find_share(section, sum, rate);
  section->own = kind.has_faces
                     ? find_own_weight(&section->state, with->law->zone[with->from],
                                       sum->faces.depth[0], sum->lanes->from.length, section->t)
                     : (depth_factor){sx_all(1), {sx_all(0), sx_all(0)}};
  const sx_mask counts = in_run & sx_less(sx_all(0), sx_abs(section->share) * section->own.value);
  if (!sx_set_lanes(counts)) return false;
  section->state.live = sx_pick(counts, sx_all(1), sx_all(0));
  find_state(section, sum, kind);
  return true;
}

SX_INLINE weighed_energy energy_of(general_section *section, const general_sum *sum, loop_kind kind)
{
  const sx_interaction *with = sum->with;
  section_state *state = &section->state;
  if (kind.has_faces) {
    look_up_odd_fields(state, with);
    return energy_near_faces(with, state, section->own, sum->faces.bend.factor);
  }
  const sx_real zero = sx_all(0), share = sx_all(with->law->share[with->from]);
  const side_entry *side = &state->side;
  return (weighed_energy){
      {share * side->energy, {share * side->slope[0], share * side->slope[1]}, {zero, zero}, zero},
      {zero, zero},
      zero};
}

SX_INLINE void sum_run(general_sum *sum, loop_kind kind, const section_run *run, int sections)
{
  enum { SECTIONS_AT_ONCE = 8 };
  const sx_interaction *with = sum->with;
  const double step = 1.0 / sections;
  sx_real rate[2];
  find_rates(&sum->target, sx_blend(with->sections[1 - with->from]), rate);
  for (int n = 0; n < run->longest;) {
    general_section section[SECTIONS_AT_ONCE];
    int size = 0;
    for (; n < run->longest && size < SECTIONS_AT_ONCE; n++) {
      section[size].t = run->first + n * step;
      if (place_section(&section[size], sum, kind, rate, sx_less(sx_all(n), run->count))) size++;
    }
    for (int k = 0; kind.rect && k < size; k++) find_frame(&section[k], sum);
    for (int k = 0; k < size; k++)
      if (kind.has_faces)
        section[k].state.side = whole_side(with->law, with->from, section[k].state.across);
      else
        section[k].state.side = ribbon_side(with->law, section[k].state.across);
    for (int k = 0; k < size; k++) {
      const section_state *state = &section[k].state;
      const weighed_energy energy = energy_of(&section[k], sum, kind);
      add_section(sum, kind, &section[k], &energy, rate, state->live * (with->strength * step));
      lower_gap(&sum->least_gap, with, state, sum->tally);
    }
  }
}

static void sum_any_run(general_sum *sum, const section_run *run, int sections)
{
  if (sum->with->law->family == SX_ROUND)
    sum_run(sum, (loop_kind){false, true}, run, sections);
  else if (sum->with->kind == SX_SIDE_CONTACT)
    sum_run(sum, (loop_kind){true, false}, run, sections);
  else
    sum_run(sum, (loop_kind){true, true}, run, sections);
}

SX_INLINE window general_window(const general_sum *sum, const screen *line)
{
  const sx_interaction *with = sum->with;
  const double reach = with->law->reach;
  sx_real blend[2];
  find_blends(&sum->target, sum->lanes->to.length, sx_blend(with->sections[1 - with->from]), blend);
  const window closed = within_reach(between_planes(line, blend), line, sx_all(reach * reach));
  if (with->kind == SX_SIDE_CONTACT) return closed;
  const window open = past_faces(closed, line, sum->faces.open, blend);
  if (with->kind == SX_PARTICLE_CONTACT) return open;
  return on_body(open, sum->faces.depth[0], sum->lanes->from.length,
                 with->law->zone[with->from].radius);
}

SX_INLINE void start_general_sum(general_sum *sum, const pair_shape *shape)
{
  const batch *lanes = sum->lanes;
  const sx_vector *source = shape->arm[0], *target = shape->arm[1];
  sum->line = (sx_centre_line){sx_scale(sx_all(-0.5), target[BEND]), target[HEADING], target[BEND]};
  sum->position[0] =
      sx_add_scaled(sx_plus(lanes->apart, sum->line.bead), sx_all(0.25), source[BEND]);
  for (int i = 0; i < 2; i++) {
    sum->position[1 + i] = source[i];
    sum->normal[i] = sx_scale(sum->target.per_bond[i], lanes->to.bond[i]);
  }
  find_speed(sum->speed, &shape->products.piece[0]);
  if (sum->with->kind == SX_PARTICLE_CONTACT) sum->speed[0] = sx_all(1), sum->speed[2] = sx_all(0);
  if (sum->with->kind != SX_SIDE_CONTACT) find_plug_bend(&sum->faces.bend, sum->with, lanes);
  memset(&sum->by, 0, sizeof sum->by);
  sum->least_gap = sx_all(INFINITY);
}

SX_INLINE void add_line_slope(sx_bead_slope *sum, sx_centre_line by_line)
{
  const sx_bead_slope term = sx_line_bead_slope(&by_line);
  sum->before = sx_plus(sum->before, term.before);
  sum->after = sx_plus(sum->after, term.after);
}

SX_INLINE void finish_general_sum(const general_sum *sum, const pair_shape *shape,
                                  const kernel_call *call)
{
  const general_slope *by = &sum->by;
  const batch *lanes = sum->lanes;
  pair_products by_products;
  piece_slope slope[2];
  clear_products(&by_products);
  for (int i = 0; i < 2; i++) by_products.piece[0].length[i] = by->faces.source_length[i];
  for (int i = 0; i < 4; i++) slope[i / 2].depth[i % 2] = by->faces.depth[i / 2][i % 2];
  const sx_real energy = pull_speed(&by_products.piece[0], sum->speed, by->speed);
  pull_target(&by_products, shape, 1, &sum->target, &by->target);
  pull_pair_shape(shape, lanes, &by_products, slope);
  const sx_vector by_middle = slope[0].line.bead = by->position[0];
  add_line_slope(&slope[0].line,
                 (sx_centre_line){by_middle, by->position[1],
                                  sx_add_scaled(by->position[2], sx_all(0.25), by_middle)});
  /* The target's bead lies half its bend before the origin. */
  add_line_slope(&slope[1].line,
                 (sx_centre_line){by_middle, by->line.heading,
                                  sx_add_scaled(by->line.bend, sx_all(-0.5),
                                                sx_plus(by->line.bead, by_middle))});
  for (int i = 0; i < 2; i++) {
    sx_vector *by_bond = i ? &slope[1].line.after : &slope[1].line.before;
    *by_bond = sx_add_scaled(*by_bond, sum->target.per_bond[i],
                             sx_normal_part(by->normal[i], sum->normal[i]));
  }
  if (sum->with->kind == SX_PARTICLE_CONTACT)
    slope[0].line.before = slope[0].line.after = sx_xyz(sx_all(0), sx_all(0), sx_all(0));
  if (sum->with->law->ball_excess > 0)
    pull_plug_bend(&sum->faces.bend, lanes, by->faces.plug_factor, slope);
  record(call, lanes, slope, energy);
  if (wants_details(call->tally) ||
      sx_set_lanes(sx_less(sum->least_gap, sx_all(call->tally->least_gap))))
    record_details(call, lanes, slope, &(sx_lanes){sum->least_gap});
}

SX_INLINE void general_batch(const kernel_call *call, const batch *lanes, const void *constants,
                             int *load)
{
  (void)constants;
  const sx_interaction *with = call->interaction;
  const bool particle = with->kind == SX_PARTICLE_CONTACT;
  general_sum sum;
  sum.with = with;
  sum.lanes = lanes;
  sum.tally = call->tally;
  pair_shape shape;
  facing way;
  find_pair_shape(&shape, lanes);
  start_facing(&way, &shape, 0);
  screen_distance(&way.line, &way.view, shape.products.piece[0].own, &way.target);
  sum.target = way.target;
  if (with->kind == SX_SIDE_CONTACT)
    no_faces(&sum.faces);
  else
    load_faces(&sum.faces, call, lanes);

  const int sections = particle ? 1 : with->sections[with->from];
  const section_run run =
      sections_in(general_window(&sum, &way.line), sections, filled_lanes(lanes));
  if (!takes_run(call, lanes, &run, load)) return;
  prefetch_gradients(call, lanes);

  start_general_sum(&sum, &shape);
  sum_any_run(&sum, &run, sections);
  finish_general_sum(&sum, &shape, call);
}

static void any_sections(const sx_interaction *interaction, const sx_pieces *pieces,
                         const sx_pair *pairs, size_t count, sx_tally *tally)
{
  for_each_batch(&(kernel_call){interaction, pieces, tally, 1, 1}, pairs, count, general_batch,
                 NULL);
}

#endif
