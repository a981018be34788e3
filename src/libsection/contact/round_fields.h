/* The odd fields of round faces, for several vectors of sections. They are dear, and few lanes need
 * them, so those lanes are packed together and go through each stage of the look-up in turn. */
#ifndef SECTION_ROUND_FIELDS_H
#define SECTION_ROUND_FIELDS_H

#include "contact/face_field.h"

enum { MOST_STATES = 12, MOST_VECTORS = 2 * MOST_STATES + 1 };

typedef struct {
  union {
    sx_real vector[MOST_VECTORS];
    double lane[MOST_VECTORS * SX_LANES];
  } squared, offset;
  double *result[MOST_VECTORS * SX_LANES]; /* that lane of a field's value */
  int count;
} packed_lanes;

/* Whether the source is within the cut-off of the target's face, or of its body's first ball. */
SX_INLINE sx_mask is_in_range(const sx_interaction *with, int field, sx_real squared,
                              sx_real offset)
{
  const sx_end_zone zone = with->law->zone[1 - with->from];
  const double reach = with->law->reach - (field == TAIL ? zone.radius : 0);
  const sx_real clear = field == TAIL ? offset : sx_max(offset - zone.onset / 2, sx_all(0));
  if (field == TAIL) {
    const sx_real aside = sx_max(sx_sqrt(sx_max(squared, sx_all(0))) - zone.radius, sx_all(0));
    squared = aside * aside;
  }
  return sx_less(squared + clear * clear, sx_all(reach * reach));
}

SX_INLINE void pack_lanes(packed_lanes *packed, section_state *at, const sx_interaction *with,
                          int field, int face)
{
  const sx_mask needed = needs_odd_field(with, at, field, face);
  at->has_odd[field][face] = false;
  if (!sx_set_lanes(needed)) return;
  const sx_lanes squared = {at->across[0]}, offset = {sx_abs(behind_plane(with, at, field, face))};
  unsigned left = sx_set_lanes(needed & is_in_range(with, field, squared.real, offset.real));
  if (!left) return;
  sx_field *found = &at->odd[field][face];
  at->has_odd[field][face] = true;
  found->value = found->by_across[0] = found->by_across[1] = found->by_offset = sx_all(0);
  for (; left; left &= left - 1) {
    const int lane = __builtin_ctz(left), n = packed->count++;
    packed->squared.lane[n] = squared.lane[lane];
    packed->offset.lane[n] = offset.lane[lane];
    packed->result[n] = (double *)found + lane;
  }
}

SX_INLINE void look_up_packed(const packed_lanes *packed, const sx_round_end *law, int field,
                              int vectors, sx_field found[MOST_VECTORS])
{
  const sx_real *squared = packed->squared.vector, *offset = packed->offset.vector;
  if (field == EXCESS) {
    sx_body_place at[MOST_VECTORS];
    for (int n = 0; n < vectors; n++) sx_round_body_locate(law, squared[n], offset[n], &at[n]);
    for (int n = 0; n < vectors; n++) found[n] = sx_round_body_evaluate(law, &at[n]);
    return;
  }
  sx_face_place place[MOST_VECTORS];
  sx_table_place at[MOST_VECTORS];
  for (int n = 0; n < vectors; n++) sx_round_face_place(law, squared[n], offset[n], &place[n]);
  for (int n = 0; n < vectors; n++) sx_round_face_locate(law, &place[n], &at[n]);
  for (int n = 0; n < vectors; n++) found[n] = sx_round_face_evaluate(law, &place[n], &at[n]);
}

/* As look_up_odd_fields, for each of `count` states. */
SX_INLINE void look_up_round_fields(section_state *const *states, int count,
                                    const sx_interaction *with)
{
  SX_UNROLL for (int field = 0; field < ODD_FIELDS; field++)
  {
    packed_lanes packed;
    packed.count = 0;
    for (int n = 0; n < 2 * count; n++) pack_lanes(&packed, states[n / 2], with, field, n % 2);
    for (int n = packed.count; n % SX_LANES; n++)
      packed.squared.lane[n] = packed.offset.lane[n] = 0;
    sx_field found[MOST_VECTORS];
    look_up_packed(&packed, &with->law->faces->round[with->from], field,
                   (packed.count + SX_LANES - 1) / SX_LANES, found);
    for (int n = 0; n < packed.count; n++) {
      const double *from = (const double *)&found[n / SX_LANES] + n % SX_LANES;
      SX_UNROLL for (size_t k = 0; k < sizeof(sx_field) / sizeof(double); k += SX_LANES)
          packed.result[n][k] = from[k];
    }
  }
}

#endif
