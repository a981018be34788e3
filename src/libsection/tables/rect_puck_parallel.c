#include "tables/rect_puck_parallel.h"

#include "numerics/gauss.h"
#include "tables/rect_puck_look_up.h"

/* The length over which the source's body lies beside the target, counted with their weights. */
static sx_field shared_length(const sx_rect_end *law, bool on_body, double offset)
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
  return offset < 0 ? (sx_field){value - offset, {0, 0}, -1 - slope}
                    : (sx_field){value, {0, 0}, slope};
}

/* The side law times the shared length, and a rest that is even in the offset. */
sx_field sx_puck_parallel(const sx_rect_end *law, bool on_body, const double across[2],
                          double offset)
{
  const double before = fabs(offset) - (on_body ? law->onset : law->onset / 2);
  const sx_field in_plane = on_body ? sx_gap_from_body(law, across[0], before)
                                    : sx_gap_from_face(law, across[0], sx_positive(before));
  const sx_field gap = sx_add_height_gap(law, in_plane, across[1]);
  sx_field rest = SX_NO_FIELD;
  if (sx_within_cutoff(law, gap)) {
    rest = sx_puck_table_at(on_body ? &law->body_on_body : &law->face_on_body, across[0],
                            fabs(offset), across[1]);
    rest = sx_faded(law, rest, gap, SX_LEAK_WIDTH * law->cutoff);
    if (offset < 0) rest.by_offset = -rest.by_offset;
  }
  if (offset > 0 && before > 0) return rest;
  return sx_field_sum(
      rest, 1, sx_field_product(sx_puck_edge(law, across), shared_length(law, on_body, offset)));
}
