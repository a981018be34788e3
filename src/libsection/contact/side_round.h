/* The contact of round sections with the side of a round fibre, far from its faces. This is the
 * inner loop of most runs. The numbers are those of docs/kernel.md. */
#ifndef SECTION_SIDE_ROUND_H
#define SECTION_SIDE_ROUND_H

#include "contact/side.h"
#include "contact/simd/items.h"
#include "tables/look_up_round.h"

/* Items go through each stage in groups: the processor then overlaps their long chains of
 * dependent steps, and what they leave for the next stage still fits the first-level cache. */
enum { GROUP = 16 };

/* How far a point is within the plane, in spans (4), is `inset` + point . `normal`. */
typedef struct {
  sx_vector normal;
  sx_real inset;
} scaled_plane;

/* A target as its items read it. As a slope it holds the derivatives by these, but for three: that
 * by the sections' positions, the energy for the factor, and those by the rates' logarithms. */
typedef struct {
  sx_vector origin;
  sx_real corner;
  scaled_plane plane[2];
  arc_terms arc;
  sx_real factor;
  sx_real rate[2], unused[2]; /* spans in each bond */
} round_target;

enum { ROUND_ROWS = ROWS_OF(round_target) };

SX_INLINE void place_round_targets(sx_number *records, const kernel_call *call, const sx_tile *tile,
                                   const tile_sources *sources, int first)
{
  target_lanes lanes;
  target_shape shape;
  load_target_lanes(&lanes, call, tile, first);
  start_target(&shape, &lanes.bonds);
  const sx_real per_span = shape.per_span;
  const round_target target = {
      find_origins(&lanes, sources),
      shape.corner,
      {{sx_scale(per_span, shape.normal[0]), per_span * shape.inset[0]},
       {sx_scale(-per_span, shape.normal[1]), per_span * shape.inset[1]}},
      shape.arc,
      rest_factor(call, lanes.index, &lanes.bonds),
      {shape.span * shape.per_bond[0], shape.span * shape.per_bond[1]},
      {per_span, per_span}};
  store_lanes(records + 4L * ROUND_ROWS * first, &target, ROUND_ROWS);
}

SX_INLINE void pull_round_targets(const sx_number *slopes, const kernel_call *call,
                                  const sx_tile *tile, int first)
{
  target_lanes lanes;
  target_shape shape;
  round_target sum;
  load_target_lanes(&lanes, call, tile, first);
  start_target(&shape, &lanes.bonds);
  load_lanes(slopes + 4L * ROUND_ROWS * first, &sum, ROUND_ROWS);
  target_slope by;
  by.corner = sum.corner;
  by.arc = sum.arc;
  by.log_span = sx_all(0);
  SX_UNROLL for (int i = 0; i < 2; i++)
  {
    by.normal[i] = sx_scale(i ? -shape.per_span : shape.per_span, sum.plane[i].normal);
    by.inset[i] = shape.per_span * sum.plane[i].inset;
    by.log_span +=
        sum.rate[i] - sx_dot(by.normal[i], shape.normal[i]) - by.inset[i] * shape.inset[i];
    by.length[i] = -sum.rate[i] * shape.per_bond[i];
  }
  pull_rest_factor(&by, call, &lanes.bonds, sum.factor);
  add_gradient(call, lanes.index,
               finish_target(&shape, &lanes.bonds, &by, sx_scale(sx_all(-1), sum.origin)),
               (sx_real[]){sx_all(0), sx_all(0)}, sum.factor / 2);
}

/* One sum's part of the law. */
typedef struct {
  round_view table;
  sx_real per_blend, strength;
} round_sum;

/* A vector of items on its way through the stages. */
typedef struct {
  sx_item item[ITEMS];
  sx_vector position;
  sx_real within[2], corners;
  hand_over step[2];
  side_place at;
  sx_real squared;
  round_cell cell;
  round_entry entry;
} round_items;

/* Returns whether any section has a share. */
SX_INLINE bool share_round_items(round_items *items, const item_context *context,
                                 const round_sum *sum)
{
  const item_rows rows = rows_of_items(context, items->item);
  round_target target;
  load_targets(&rows, &target, ROUND_ROWS);
  const sx_vector p = items->position = load_positions(context, items->item, &rows, target.origin);
  items->corners = target.corner + p.x * p.x + p.y * p.y + p.z * p.z;
  SX_UNROLL for (int i = 0; i < 2; i++)
  {
    const sx_vector normal = target.plane[i].normal;
    items->within[i] = target.plane[i].inset + p.x * normal.x + p.y * normal.y + p.z * normal.z;
    items->step[i] = hand_over_at(items->within[i] * (target.rate[i] * sum->per_blend));
  }
  return sx_set_lanes(sx_less(sx_all(0), sx_abs(items->step[0].value + items->step[1].value)));
}

SX_INLINE void place_round_items(round_items *items, const item_context *context,
                                 const round_sum *sum)
{
  const item_rows rows = rows_of_items(context, items->item);
  round_target target;
  load_targets(&rows, &target, ROUND_ROWS);
  items->at = place_beside(items->within[0], items->within[1]);
  items->squared = items->corners + squared_shortfall(&target.arc, &items->at);
  find_round_cell(&sum->table, items->squared, &items->cell);
}

/* `least` is the squared distance below which the tally wants to hear of a section. */
SX_INLINE void add_round_items(const round_items *items, const item_context *context,
                               const round_sum *sum, sx_real *least)
{
  const item_rows rows = rows_of_items(context, items->item);
  round_target target, by;
  load_targets(&rows, &target, ROUND_ROWS);
  const round_entry *entry = &items->entry;
  const sx_real thinning = items->at.thinning, share = items->step[0].value + items->step[1].value;
  const sx_real factor = sum->strength * target.factor, weight = factor * load_weights(&rows);

  /* (10): the near side of a bent fibre is thinned more or less than its centre line. */
  const sx_real energy = entry->value[ENERGY] + (1 - thinning) * entry->value[MOMENT];
  const sx_real slope = entry->slope[ENERGY] + (1 - thinning) * entry->slope[MOMENT];
  const sx_real length = weight * share, thinned = thinning * energy, by_share = weight * thinned;
  by.factor = share * by_share;
  by.corner = length * thinning * slope;
  place_slope by_place = pull_shortfall(&target.arc, &items->at, by.corner, &by.arc);
  by_place.thinning = length * (energy - thinning * entry->value[MOMENT]);
  sx_real by_within[2];
  pull_place(&items->at, by_place, by_within);
  by.origin = sx_scale(2 * by.corner, items->position);
  SX_UNROLL for (int i = 0; i < 2; i++)
  {
    const sx_real by_step = by_share * items->step[i].slope;
    by.unused[i] = by.rate[i] = by_step * items->step[i].place;
    by.plane[i].inset = by_within[i] + by_step * (target.rate[i] * sum->per_blend);
    by.plane[i].normal = sx_scale(by.plane[i].inset, items->position);
    by.origin = sx_add_scaled(by.origin, by.plane[i].inset, target.plane[i].normal);
  }
  add_item_slopes(context, items->item, by.origin, factor * share * thinned, &by, ROUND_ROWS);

  if (__builtin_expect(!sx_set_lanes(sx_less(items->squared, *least)), 1)) return;
  const kernel_call *call = context->call;
  const double touch = call->interaction->law->touch[0] * call->per_length;
  const sx_real gap = sx_sqrt(sx_max(items->squared, sx_all(0))) - sx_all(touch);
  const sx_mask counts = sx_less(sx_all(0), sx_abs(length)) & sx_less(items->squared, *least);
  if (!sx_set_lanes(counts)) return;
  tally_gaps(context, items->item, &(sx_lanes){sx_pick(counts, gap, sx_all(INFINITY))});
  const double distance = touch + call->tally->least_gap * call->per_length;
  if (!call->tally->gap) *least = sx_all(distance * distance);
}

SX_INLINE void sum_round_items(const item_context *context, const round_sum *sum,
                               const sx_item *list, int count, sx_real *least)
{
  round_items items[GROUP];
  for (int next = 0; next < count;) {
    int size = 0;
    for (const int stop = next + GROUP * ITEMS; next < count && next < stop; next += ITEMS) {
      SX_UNROLL for (int n = 0; n < ITEMS; n++) items[size].item[n] = item_at(list, next + n, count);
      size += share_round_items(&items[size], context, sum);
    }
    for (int k = 0; k < size; k++) place_round_items(&items[k], context, sum);
    for (int k = 0; k < size; k++) look_up_round(&sum->table, &items[k].cell, &items[k].entry);
    for (int k = 0; k < size; k++) add_round_items(&items[k], context, sum, least);
    context->call->tally->sections += (long long)size * SX_LANES;
  }
}

static void side_round(const sx_interaction *with, const sx_pieces *pieces, const sx_tile *tile,
                       sx_tally *tally)
{
  const sx_fibre_law *law = with->law;
  const double length = SX_IN_SINGLE ? law->touch[0] : 1;
  const double energy = SX_IN_SINGLE ? law->round.energy_unit * length * with->strength : 1;
  const kernel_call call = {with, pieces, tally, 1 / length, energy};
  tile_sources sources;
  _Alignas(64) sx_number records[4 * ROUND_ROWS * SX_TILE_TARGETS], slopes[4 * ROUND_ROWS * SX_TILE_TARGETS];
  const int targets = (tile->size.targets + SX_LANES - 1) / SX_LANES * SX_LANES;
  place_sources(&sources, &call, tile);
  for (int first = 0; first < targets; first += SX_LANES) {
    prefetch_targets(&call, tile, first + 2 * SX_LANES, false);
    place_round_targets(records, &call, tile, &sources, first);
  }
  memset(slopes, 0, sizeof *slopes * 4 * ROUND_ROWS * targets);

  const item_context context = {&call, tile, &sources, records, slopes, ROUND_ROWS, ROUND_ROWS};
  const double distance = (law->touch[0] + (tally->gap ? INFINITY : tally->least_gap)) / length;
  sx_real least = sx_all(distance * distance);
  for (sx_sum n = 0; n < SX_SUMS; n++) {
    if (!tile->size.items[n]) continue;
    const round_sum sum = {round_view_of(&law->round.part[sx_part_in(with, n)], length),
                           sx_all(1 / sx_target_blend(with, n)),
                           sx_all((SX_IN_SINGLE ? 1 : with->strength) * law->share[with->from])};
    sum_round_items(&context, &sum, tile->item[n], tile->size.items[n], &least);
  }

  for (int first = 0; first < targets; first += SX_LANES) {
    prefetch_targets(&call, tile, first + 2 * SX_LANES, true);
    pull_round_targets(slopes, &call, tile, first);
  }
  pull_sources(&sources, &call, tile);
}

#endif
