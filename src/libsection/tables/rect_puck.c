#include "tables/rect_puck.h"

#include "numerics/gauss.h"
#include "numerics/spline_rows.h"

/* A table's field at the start of its second axis, with the slope along its first as by_across. */
SX_INLINE sx_scalar_field on_face(const sx_indexed_spline *table, double distance,
                                  const sx_spline_basis *height)
{
  if (distance >= sx_last_knot(table, 0)) return SX_NO_FIELD;
  const sx_spline_basis first = sx_basis_at(table, 0, distance);
  const sx_spline_point point = sx_spline_on_face(&table->spline, &first, height);
  return (sx_scalar_field){point.value, {point.slope[0], point.slope[2]}, 0};
}

SX_INLINE sx_scalar_field corner_at(const sx_rect_end *law, double x, double z,
                                    const sx_spline_basis *height)
{
  const double distance = sqrt(x * x + z * z);
  if (distance >= sx_last_knot(&law->corner, 0)) return SX_NO_FIELD;
  const sx_corner_place place = sx_corner_place_at(x, z, distance, law->core);
  const sx_spline_basis radial = sx_basis_at(&law->corner, 0, distance);
  const sx_spline_basis angular = sx_basis_at(&law->corner, 1, place.sum - 1);
  const sx_spline_point point = sx_spline_inside(&law->corner.spline, &radial, &angular, height);
  double slope[2];
  sx_corner_slopes(&place, point.slope[0], point.slope[1], slope);
  return (sx_scalar_field){point.value, {slope[0], point.slope[2]}, slope[1]};
}

/* The near quadrant's field, for a puck behind its edge. `middle` is the field on that edge. */
SX_INLINE sx_scalar_field reflected(sx_scalar_field corner, sx_scalar_field middle)
{
  return (sx_scalar_field){2 * middle.value - corner.value,
                           {corner.by_across[0], 2 * middle.by_across[1] - corner.by_across[1]},
                           2 * middle.by_across[0] - corner.by_offset};
}

sx_scalar_field sx_puck_tail(const sx_rect_end *law, const double across[2], double offset)
{
  const sx_scalar_field in_plane = sx_gap_from_face(law, across[0], offset);
  const sx_scalar_field gap = sx_add_height_gap(law, in_plane, across[1]);
  if (!sx_within_cutoff(law, gap)) return SX_NO_FIELD;
  const sx_spline_basis height = sx_basis_at(&law->corner, 2, across[1]);
  const double outside = across[0] - law->target[0];
  sx_scalar_field tail = corner_at(law, fabs(outside), offset, &height);
  if (outside < 0) tail = reflected(tail, on_face(&law->corner, offset, &height));
  tail = sx_scalar_sum(tail, -1, corner_at(law, across[0] + law->target[0], offset, &height));
  if (law->mend.spline.coefficient) {
    const sx_scalar_field share = sx_mend_share(law, across[0], offset, in_plane);
    tail =
        sx_scalar_sum(tail, 1, sx_scalar_product(on_face(&law->mend, across[0], &height), share));
  }
  return sx_faded(law, tail, gap, law->fade_width);
}

sx_scalar_field sx_puck_edge(const sx_rect_end *law, const double across[2])
{
  const sx_scalar_field gap =
      sx_add_height_gap(law, sx_gap_from_face(law, across[0], 0), across[1]);
  if (!sx_within_cutoff(law, gap)) return SX_NO_FIELD;
  const sx_spline_basis height = sx_basis_at(&law->corner, 2, across[1]);
  const double outside = across[0] - law->target[0];
  sx_scalar_field tail = on_face(&law->corner, fabs(outside), &height);
  if (outside < 0) tail = reflected(tail, on_face(&law->corner, 0, &height));
  tail = sx_scalar_sum(tail, -1, on_face(&law->corner, across[0] + law->target[0], &height));
  if (law->mend.spline.coefficient)
    tail = sx_scalar_sum(tail, 1, on_face(&law->mend, across[0], &height));
  tail.by_offset = 0;
  return sx_faded(law, sx_scalar_sum(tail, 1, tail), gap, law->fade_width);
}

static sx_spline_point look_up(const sx_indexed_spline *table, double distance, double offset,
                               double height)
{
  const sx_spline_basis first = sx_basis_at(table, 0, distance);
  const sx_spline_basis second = sx_basis_at(table, 1, offset);
  const sx_spline_basis third = sx_basis_at(table, 2, height);
  return sx_spline_inside(&table->spline, &first, &second, &third);
}

sx_scalar_field sx_rect_body_excess(const sx_rect_end *law, const double across[2], double offset)
{
  const double before = sx_positive(offset - law->onset / 2);
  const sx_scalar_field gap =
      sx_add_height_gap(law, sx_gap_from_body(law, across[0], before), across[1]);
  if (law->particle || !sx_within_cutoff(law, gap)) return SX_NO_FIELD;
  const double distance = sqrt(across[0] * across[0] + before * before);
  const sx_spline_point point = look_up(&law->excess, distance, offset, across[1]);
  const double rate = distance > 0 ? point.slope[0] / distance : 0;
  const sx_scalar_field excess = {
      point.value, {rate * across[0], point.slope[2]}, point.slope[1] + rate * before};
  return sx_faded(law, excess, gap, law->fade_width);
}

/* The length over which the source's body lies beside the target, counted with their weights. */
static sx_scalar_field shared_length(const sx_rect_end *law, bool on_body, double offset)
{
  const sx_gauss_rule rule = sx_gauss(10); /* exact for a product of two weights */
  const double from = fabs(offset) - law->onset / 2;
  const double length = (on_body ? law->onset / 2 : 0) - from;
  double value = 0, slope = 0;
  for (int i = 0; i < rule.count && length > 0; i++) {
    const double place = from + length * sx_node(rule, i);
    const double part =
        length * sx_weight(rule, i) * (on_body ? sx_weight_behind(law, -place).value : 1);
    const sx_ramp source = sx_weight_behind(law, place - fabs(offset));
    value += part * source.value;
    slope -= part * source.slope;
  }
  return offset < 0 ? (sx_scalar_field){value - offset, {0, 0}, -1 - slope}
                    : (sx_scalar_field){value, {0, 0}, slope};
}

/* The side law times the shared length, and a rest that is even in the offset. */
static sx_scalar_field parallel(const sx_rect_end *law, bool on_body, const double across[2],
                                double offset)
{
  if (law->particle) return SX_NO_FIELD;
  const double before = fabs(offset) - (on_body ? law->onset : law->onset / 2);
  const sx_scalar_field in_plane = on_body ? sx_gap_from_body(law, across[0], before)
                                           : sx_gap_from_face(law, across[0], sx_positive(before));
  const sx_scalar_field gap = sx_add_height_gap(law, in_plane, across[1]);
  sx_scalar_field rest = SX_NO_FIELD;
  if (sx_within_cutoff(law, gap)) {
    const sx_spline_point point = look_up(on_body ? &law->body_on_body : &law->face_on_body,
                                          across[0], fabs(offset), across[1]);
    rest = (sx_scalar_field){point.value, {point.slope[0], point.slope[2]}, point.slope[1]};
    rest = sx_faded(law, rest, gap, SX_LEAK_WIDTH * law->cutoff);
    if (offset < 0) rest.by_offset = -rest.by_offset;
  }
  if (offset > 0 && before > 0) return rest;
  return sx_scalar_sum(
      rest, 1, sx_scalar_product(sx_puck_edge(law, across), shared_length(law, on_body, offset)));
}

sx_scalar_field sx_rect_face_on_body(const sx_rect_end *law, const double across[2], double offset)
{
  return parallel(law, false, across, offset);
}

sx_scalar_field sx_rect_body_on_body(const sx_rect_end *law, const double across[2], double offset)
{
  return parallel(law, true, across, offset);
}
