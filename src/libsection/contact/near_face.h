/* The sum over sections in general: for ribbons, for particles, and near the target's faces. It has
 * the energy of contact/side_round.h where both apply. The numbers are those of docs/kernel.md. */
#ifndef SECTION_NEAR_FACE_H
#define SECTION_NEAR_FACE_H

#include "contact/face_field.h"
#include "contact/side.h"
#include "contact/simd/items.h"
#include "geometry/frame.h"

typedef struct {
  target_shape shape;
  sx_vector origin, heading, bend;
  sx_real length[2], depth[2], factor;
  sx_real open[2]; /* 1 where it has a face in place of a neighbour */
  sx_real unused[3];
} general_target;

/* Ribbons alone need the last two rows. */
typedef struct {
  target_slope shape;
  sx_vector position;
  sx_real depth[2], energy, unused[3];
  sx_vector heading, bend;
  sx_real also_unused[2];
} general_slope;

enum { GENERAL_ROWS = ROWS_OF(general_target), SLOPE_ROWS = ROWS_OF(general_slope) };
_Static_assert(sizeof(general_target) % (4 * sizeof(sx_real)) == 0 &&
                   sizeof(general_slope) % (4 * sizeof(sx_real)) == 0,
               "records are whole rows");

SX_INLINE void place_general_targets(sx_number *records, const kernel_call *call, const sx_tile *tile,
                                     const tile_sources *sources, int first)
{
  target_lanes lanes;
  general_target target;
  load_target_lanes(&lanes, call, tile, first);
  start_target(&target.shape, &lanes.bonds);
  target.origin = find_origins(&lanes, sources);
  const sx_centre_line line = sx_centre_line_of(target.origin, lanes.bonds.bond[0], lanes.bonds.bond[1]);
  target.heading = line.heading;
  target.bend = line.bend;
  target.unused[0] = target.unused[1] = target.unused[2] = target.factor =
      rest_factor(call, lanes.index, &lanes.bonds);
  for (int face = 0; face < 2; face++) {
    sx_lanes depth, open;
    for (int lane = 0; lane < SX_LANES; lane++) {
      const int i = lanes.index[lane];
      const bool closed = first + lane < tile->size.targets && tile->target[first + lane].closed;
      depth.lane[lane] = sx_depth_of(call->pieces, i, face);
      open.lane[lane] = !closed && call->pieces->faces[i] & SX_BACK_FACE << face;
    }
    target.length[face] = lanes.bonds.length[face];
    target.depth[face] = depth.real;
    target.open[face] = open.real;
  }
  store_lanes(records + 4L * GENERAL_ROWS * first, &target, GENERAL_ROWS);
}

SX_INLINE void pull_general_targets(const sx_number *slopes, const kernel_call *call,
                                    const sx_tile *tile, int first)
{
  target_lanes lanes;
  target_shape shape;
  general_slope by;
  load_target_lanes(&lanes, call, tile, first);
  start_target(&shape, &lanes.bonds);
  load_lanes(slopes + 4L * SLOPE_ROWS * first, &by, SLOPE_ROWS);
  pull_rest_factor(&by.shape, call, &lanes.bonds, by.energy);
  sx_bead_slope slope =
      finish_target(&shape, &lanes.bonds, &by.shape, sx_scale(sx_all(-1), by.position));
  const sx_bead_slope line = sx_line_bead_slope(&(sx_centre_line){by.position, by.heading, by.bend});
  slope.before = sx_plus(slope.before, line.before);
  slope.after = sx_plus(slope.after, line.after);
  add_gradient(call, lanes.index, slope, by.depth, by.energy / 2);
}

/* What is the same for all items of one sum. The flags are constants in each copy of the loop. */
typedef struct {
  const sx_interaction *with;
  sx_sum sum;
  double per_blend;
  bool rect, has_faces;
} general_sum;

/* A vector of items on its way to the law, with all that the gradient needs. */
typedef struct {
  sx_item item[ITEMS];
  bool any_open;
  sx_real within[2], share, weight;
  hand_over step[2];
  sx_vector position, drawn; /* `drawn` is drawn back to the plane of a face that it has passed */
  sx_ramp past[2];
  sx_real drawn_within[2];
  side_place at;
  sx_rect_frame frame;
  section_state state;
  section_energy energy;
} general_items;

/* Returns whether any section counts. */
SX_INLINE bool share_items(general_items *items, const item_context *context, general_sum sum)
{
  const item_rows rows = rows_of_items(context, items->item);
  general_target target;
  load_targets(&rows, &target, GENERAL_ROWS);
  items->position = load_positions(context, items->item, &rows, target.origin);
  items->any_open = sum.has_faces && sx_set_lanes(sx_less(sx_all(0), target.open[0] + target.open[1]));
  SX_UNROLL for (int i = 0; i < 2; i++)
  {
    items->within[i] = within_plane(&target.shape, i, items->position);
    const sx_real place = items->within[i] * target.shape.span * target.shape.per_bond[i] * sum.per_blend;
    items->step[i] = hand_over_at(
        sum.has_faces ? sx_pick(sx_less(sx_all(0), target.open[i]), sx_all(1), place) : place);
  }
  items->share = items->step[0].value + items->step[1].value;
  items->weight = load_weights(&rows);
  const sx_mask counts = sx_less(sx_all(0), sx_abs(items->share * items->weight));
  items->state.live = sx_pick(counts, sx_all(1), sx_all(0));
  return sx_set_lanes(counts);
}

/* (11): past a face, the fibre's line goes on straight. Returns how far, towards the front. */
SX_INLINE sx_real draw_back(general_items *items, const target_shape *shape, const sx_real open[2],
                            double ease)
{
  SX_UNROLL for (int i = 0; i < 2; i++)
  {
    const sx_real past = open[i] * sx_max(-items->within[i] * shape->span, sx_all(0));
    const sx_real slope = sx_min(past * (1 / ease), sx_all(1));
    items->past[i] = (sx_ramp){slope * (past - slope * (ease / 2)), slope};
    items->drawn =
        sx_add_scaled(items->drawn, (i ? -1.0 : 1.0) * items->past[i].value, shape->normal[i]);
  }
  SX_UNROLL for (int i = 0; i < 2; i++) items->drawn_within[i] = within_plane(shape, i, items->drawn);
  return items->past[1].value - items->past[0].value;
}

SX_INLINE void place_items(general_items *items, const item_context *context, general_sum sum)
{
  const item_rows rows = rows_of_items(context, items->item);
  general_target target;
  load_targets(&rows, &target, GENERAL_ROWS);
  const sx_real *length = target.length;
  section_state *state = &items->state;
  sx_real along = (length[1] - length[0]) / 4;
  items->drawn = items->position;
  SX_UNROLL for (int i = 0; i < 2; i++) items->drawn_within[i] = items->within[i];
  if (sum.has_faces && items->any_open)
    along += draw_back(items, &target.shape, target.open, sum.with->law->spacing);
  items->at = place_beside(items->drawn_within[0], items->drawn_within[1]);
  const sx_real foot = items->at.foot;
  along += foot * (length[0] + length[1]) / 2;
  state->thinning = items->at.thinning;
  state->depth[0] = target.depth[0] + along;
  state->depth[1] = target.depth[1] - along;
  if (!sum.rect) {
    state->across[0] = sx_dot(items->drawn, items->drawn) + target.shape.corner +
                       squared_shortfall(&target.shape.arc, &items->at);
    state->across[1] = sx_all(0);
    return;
  }
  const sx_centre_line line = {sx_scale(sx_all(-0.5), target.bend), target.heading, target.bend};
  items->frame = sx_rect_frame_of(sx_minus(items->drawn, sx_line_position(&line, foot)),
                                  sx_line_tangent(&line, foot),
                                  SX_LEAST_SPEED_SQUARED * length[0] * length[1],
                                  sx_vector_of(sum.with->axis));
  SX_UNROLL for (int i = 0; i < 2; i++) state->across[i] = sx_abs(items->frame.distance[i]);
}

/* From derivatives by how far `point` is within each plane, in lengths. Returns that by `point`. */
SX_INLINE sx_vector pull_within(const target_shape *shape, sx_vector point,
                                const sx_real by_within[2], sx_vector by_point, target_slope *by)
{
  SX_UNROLL for (int i = 0; i < 2; i++)
  {
    const sx_real by_along = i ? -by_within[i] : by_within[i];
    by->inset[i] += by_within[i];
    by->normal[i] = sx_add_scaled(by->normal[i], by_along, point);
    by_point = sx_add_scaled(by_point, by_along, shape->normal[i]);
  }
  return by_point;
}

/* Through the distances across the target. Sets the derivative by the drawn position. */
SX_INLINE place_slope pull_across(const general_items *items, const general_target *target,
                                  bool rect, sx_real factor, general_slope *by)
{
  const sx_real *by_across = items->energy.by_across, zero = sx_all(0), foot = items->at.foot;
  if (!rect) {
    by->shape.corner = factor * by_across[0];
    by->position = sx_scale(2 * by->shape.corner, items->drawn);
    return pull_shortfall(&target->shape.arc, &items->at, by->shape.corner, &by->shape.arc);
  }
  const sx_frame_slope frame =
      sx_rect_frame_slope(&items->frame, factor * by_across[0], factor * by_across[1]);
  by->shape.corner = by->shape.arc.chord = by->shape.arc.skew = by->shape.arc.bow = zero;
  by->position = frame.by_vector;
  by->heading = sx_add_scaled(frame.by_tangent, -foot, frame.by_vector);
  by->bend = sx_add_scaled(sx_scale(2 * foot, frame.by_tangent), 0.25 - foot * foot, frame.by_vector);
  return (place_slope){zero, zero, zero, 2 * sx_dot(frame.by_tangent, target->bend)};
}

SX_INLINE void add_items(const general_items *items, const item_context *context, general_sum sum)
{
  const item_rows rows = rows_of_items(context, items->item);
  general_target target;
  load_targets(&rows, &target, GENERAL_ROWS);
  const target_shape *shape = &target.shape;
  const section_energy *energy = &items->energy;
  const sx_real zero = sx_all(0), strength = sum.with->strength * target.factor;
  const sx_real thinning = items->at.thinning, length = strength * items->weight;
  const sx_real factor = length * items->share * thinning;
  general_slope by;
  by.unused[0] = by.unused[1] = by.unused[2] = by.also_unused[0] = by.also_unused[1] = zero;
  by.energy = factor * energy->value;
  SX_UNROLL for (int i = 0; i < 2; i++) by.depth[i] = sum.has_faces ? factor * energy->by_depth[i] : zero;
  const sx_real by_along = by.depth[0] - by.depth[1];

  place_slope by_place = pull_across(items, &target, sum.rect, factor, &by);
  by_place.thinning = length * items->share * energy->value + factor * energy->by_thinning;
  by_place.foot += by_along * (target.length[0] + target.length[1]) / 2;
  sx_real by_drawn[2], by_raw[2];
  pull_place(&items->at, by_place, by_drawn);
  by.shape.log_span = -by_drawn[0] * items->drawn_within[0] - by_drawn[1] * items->drawn_within[1];
  SX_UNROLL for (int i = 0; i < 2; i++)
  {
    const sx_real by_step = length * thinning * energy->value * items->step[i].slope * shape->per_bond[i];
    by.shape.length[i] =
        by_along * (items->at.foot / 2 + (i ? 0.25 : -0.25)) - by_step * items->step[i].place;
    by.shape.inset[i] = zero;
    by.shape.normal[i] = sx_xyz(zero, zero, zero);
    by_drawn[i] *= shape->per_span;
    by_raw[i] = by_step * sum.per_blend;
  }
  if (sum.has_faces && items->any_open) {
    by.position = pull_within(shape, items->drawn, by_drawn, by.position, &by.shape);
    SX_UNROLL for (int i = 0; i < 2; i++)
    {
      const double sign = i ? -1 : 1;
      by_raw[i] -= items->past[i].slope * sign * (sx_dot(by.position, shape->normal[i]) - by_along);
      by.shape.normal[i] = sx_add_scaled(by.shape.normal[i], sign * items->past[i].value, by.position);
    }
  } else {
    SX_UNROLL for (int i = 0; i < 2; i++) by_raw[i] += by_drawn[i];
  }
  by.position = pull_within(shape, items->position, by_raw, by.position, &by.shape);
  add_item_slopes(context, items->item, by.position,
                  strength * items->share * thinning * energy->value, &by,
                  sum.rect ? SLOPE_ROWS : SLOPE_ROWS - 2);
}

SX_INLINE void note_gaps(const general_items *items, const item_context *context, general_sum sum)
{
  const section_state *state = &items->state;
  const sx_tally *tally = context->call->tally;
  const sx_real gap = sx_pick(sx_less(sx_all(0), state->live),
                              surface_gap(sum.with->law, sum.with->from, state->across,
                                          sx_min(state->depth[0], state->depth[1])),
                              sx_all(INFINITY));
  if (tally->gap || sx_set_lanes(sx_less(gap, sx_all(tally->least_gap))))
    tally_gaps(context, items->item, &(sx_lanes){gap});
}

SX_INLINE void sum_items(const item_context *context, general_sum sum)
{
  enum { GENERAL_GROUP = 8 };
  const sx_item *list = context->tile->item[sum.sum];
  const int count = context->tile->size.items[sum.sum];
  general_items items[GENERAL_GROUP];
  for (int next = 0; next < count;) {
    int size = 0;
    for (; next < count && size < GENERAL_GROUP; next += ITEMS) {
      SX_UNROLL for (int n = 0; n < ITEMS; n++) items[size].item[n] = item_at(list, next + n, count);
      size += share_items(&items[size], context, sum);
    }
    for (int k = 0; k < size; k++) place_items(&items[k], context, sum);
    for (int k = 0; k < size; k++)
      find_energy(&items[k].energy, sum.with, sum.sum, sum.has_faces, &items[k].state);
    for (int k = 0; k < size; k++) add_items(&items[k], context, sum);
    for (int k = 0; sum.sum == SX_FINE_SUM && k < size; k++) note_gaps(&items[k], context, sum);
    context->call->tally->sections += (long long)size * SX_LANES;
  }
}

static void any_sections(const sx_interaction *with, const sx_pieces *pieces, const sx_tile *tile,
                         sx_tally *tally)
{
  const kernel_call call = {with, pieces, tally, 1, 1};
  tile_sources sources;
  _Alignas(64) double records[4 * GENERAL_ROWS * SX_TILE_TARGETS], slopes[4 * SLOPE_ROWS * SX_TILE_TARGETS];
  const int targets = (tile->size.targets + SX_LANES - 1) / SX_LANES * SX_LANES;
  place_sources(&sources, &call, tile);
  for (int first = 0; first < targets; first += SX_LANES)
    place_general_targets(records, &call, tile, &sources, first);
  memset(slopes, 0, sizeof *slopes * 4 * SLOPE_ROWS * targets);

  const item_context context = {&call, tile, &sources, records, slopes, GENERAL_ROWS, SLOPE_ROWS};
  for (sx_sum n = 0; n < SX_SUMS; n++) {
    const double per_blend = 1 / sx_target_blend(with, n);
    if (with->law->family == SX_ROUND)
      sum_items(&context, (general_sum){with, n, per_blend, false, true});
    else if (with->kind == SX_SIDE_CONTACT)
      sum_items(&context, (general_sum){with, n, per_blend, true, false});
    else
      sum_items(&context, (general_sum){with, n, per_blend, true, true});
  }

  for (int first = 0; first < targets; first += SX_LANES)
    pull_general_targets(slopes, &call, tile, first);
  pull_sources(&sources, &call, tile);
}

#endif
