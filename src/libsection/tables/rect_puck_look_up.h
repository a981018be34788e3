/* A puck's fields, as rect_end.h defines them, with one place in each lane. */
#ifndef SECTION_RECT_PUCK_LOOK_UP_H
#define SECTION_RECT_PUCK_LOOK_UP_H

#include "numerics/spline_lanes.h"
#include "tables/rect_puck.h"

/* A table's field at the start of its second axis, with the slope along its first as by_across. */
SX_INLINE sx_field puck_on_face(const sx_indexed_spline *table, sx_real distance,
                                const sx_lane_basis *height)
{
  const sx_lane_basis first = sx_lane_basis_at(table, 0, distance);
  const sx_lane_point point = sx_lanes_on_face(&table->spline, &first, height);
  return (sx_field){point.value, {point.slope[0], point.slope[2]}, sx_all(0)};
}

SX_INLINE sx_field puck_corner(const sx_rect_end *law, sx_real x, sx_real z,
                               const sx_lane_basis *height)
{
  const sx_real distance = sx_sqrt(x * x + z * z);
  const sx_mask in_reach = sx_less(distance, sx_all(sx_last_knot(&law->corner, 0)));
  if (!sx_set_lanes(in_reach)) return SX_NO_FIELD;
  const sx_corner_place place = sx_corner_place_at(x, z, distance, law->core);
  const sx_lane_basis radial = sx_lane_basis_at(&law->corner, 0, distance);
  const sx_lane_basis angular = sx_lane_basis_at(&law->corner, 1, place.sum - 1);
  const sx_lane_point point = sx_lanes_inside(&law->corner.spline, &radial, &angular, height);
  sx_real slope[2];
  sx_corner_slopes(&place, point.slope[0], point.slope[1], slope);
  return sx_pick_field(in_reach, (sx_field){point.value, {slope[0], point.slope[2]}, slope[1]},
                       SX_NO_FIELD);
}

/* The near quadrant's field, reflected where the puck is behind its edge. */
SX_INLINE sx_field puck_reflected(const sx_rect_end *law, sx_field corner, sx_real outside,
                                  sx_real offset, const sx_lane_basis *height)
{
  const sx_mask behind = sx_less(outside, sx_all(0));
  if (!sx_set_lanes(behind)) return corner;
  const sx_field on_edge = puck_on_face(&law->corner, offset, height);
  const sx_field reflected = {2 * on_edge.value - corner.value,
                              {corner.by_across[0], 2 * on_edge.by_across[1] - corner.by_across[1]},
                              2 * on_edge.by_across[0] - corner.by_offset};
  return sx_pick_field(behind, reflected, corner);
}

static inline sx_field sx_puck_tail(const sx_rect_end *law, const sx_real across[2], sx_real offset)
{
  const sx_field in_plane = sx_gap_from_face(law, across[0], offset);
  const sx_field gap = sx_add_height_gap(law, in_plane, across[1]);
  if (!sx_within_cutoff(law, gap)) return SX_NO_FIELD;
  const sx_lane_basis height = sx_lane_basis_at(&law->corner, 2, across[1]);
  const sx_real outside = across[0] - law->target[0];
  sx_field tail = puck_corner(law, sx_abs(outside), offset, &height);
  tail = puck_reflected(law, tail, outside, offset, &height);
  tail = sx_field_sum(tail, -1, puck_corner(law, across[0] + law->target[0], offset, &height));
  if (law->mend.spline.coefficient) {
    const sx_field share = sx_mend_share(law, across[0], offset, in_plane);
    tail = sx_field_sum(tail, 1,
                        sx_field_product(puck_on_face(&law->mend, across[0], &height), share));
  }
  return sx_faded(law, tail, gap, law->fade_width);
}

static inline sx_field sx_puck_edge(const sx_rect_end *law, const sx_real across[2])
{
  const sx_field gap =
      sx_add_height_gap(law, sx_gap_from_face(law, across[0], sx_all(0)), across[1]);
  if (!sx_within_cutoff(law, gap)) return SX_NO_FIELD;
  const sx_lane_basis height = sx_lane_basis_at(&law->corner, 2, across[1]);
  const sx_real outside = across[0] - law->target[0];
  sx_field tail = puck_on_face(&law->corner, sx_abs(outside), &height);
  tail = puck_reflected(law, tail, outside, sx_all(0), &height);
  tail = sx_field_sum(tail, -1, puck_on_face(&law->corner, across[0] + law->target[0], &height));
  if (law->mend.spline.coefficient)
    tail = sx_field_sum(tail, 1, puck_on_face(&law->mend, across[0], &height));
  tail.by_offset = sx_all(0);
  return sx_faded(law, sx_field_sum(tail, 1, tail), gap, law->fade_width);
}

/* For a table by a distance in the plane, the offset and the height. */
SX_INLINE sx_field sx_puck_table_at(const sx_indexed_spline *table, sx_real distance,
                                    sx_real offset, sx_real height)
{
  const sx_lane_basis first = sx_lane_basis_at(table, 0, distance);
  const sx_lane_basis second = sx_lane_basis_at(table, 1, offset);
  const sx_lane_basis third = sx_lane_basis_at(table, 2, height);
  const sx_lane_point point = sx_lanes_inside(&table->spline, &first, &second, &third);
  return (sx_field){point.value, {point.slope[0], point.slope[2]}, point.slope[1]};
}

static inline sx_field sx_puck_excess(const sx_rect_end *law, const sx_real across[2],
                                      sx_real offset)
{
  const sx_real before = sx_positive(offset - law->onset / 2);
  const sx_field gap = sx_add_height_gap(law, sx_gap_from_body(law, across[0], before), across[1]);
  if (!sx_within_cutoff(law, gap)) return SX_NO_FIELD;
  const sx_real distance = sx_sqrt(across[0] * across[0] + before * before);
  sx_field excess = sx_puck_table_at(&law->excess, distance, offset, across[1]);
  const sx_real rate =
      excess.by_across[0] / sx_pick(sx_less(sx_all(0), distance), distance, sx_all(1));
  excess.by_across[0] = rate * across[0];
  excess.by_offset += rate * before;
  return sx_faded(law, excess, gap, law->fade_width);
}

#endif
