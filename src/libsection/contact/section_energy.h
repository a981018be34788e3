/* The energy per length of one section. The numbers are those of
 * docs/kernel.md. */
#ifndef SECTION_SECTION_ENERGY_H
#define SECTION_SECTION_ENERGY_H

#include "contact/face_field.h"

typedef struct {
  section_energy field;
  sx_real by_own_depth[2], by_plug_factor;
} weighed_energy;

/* (12): what a section at t counts for on its own fibre. Sets its depths. */
SX_INLINE depth_factor find_own_weight(section_state *at, sx_end_zone zone,
                                       const sx_real bead_depth[2], const sx_real length[2],
                                       sx_real t)
{
  const sx_real along = (length[1] * (t + 0.5) * (t + 0.5) - length[0] * (t - 0.5) * (t - 0.5)) / 2;
  at->own_depth[0] = bead_depth[0] + along;
  at->own_depth[1] = bead_depth[1] - along;
  return body_weight(zone, at->own_depth);
}

SX_INLINE void look_up_odd_fields(section_state *at, const sx_interaction *with)
{
  const double range = with->law->end_range[with->from];
  for (int n = 0; n < 2 * ODD_FIELDS; n++) {
    const int field = n / 2, face = n % 2;
    at->has_odd[field][face] = sx_set_lanes(needs_odd_field(with, at, field, face));
    if (!at->has_odd[field][face]) continue;
    const sx_real offset = sx_abs(sx_min(behind_plane(with, at, field, face), sx_all(range)));
    at->odd[field][face] = field == TAIL ? face_tail(with->law, with->from, at->across, offset)
                                         : body_excess(with->law, with->from, at->across, offset);
  }
}

/* (16), once the tables have been read. */
SX_INLINE weighed_energy energy_near_faces(const sx_interaction *with, const section_state *at,
                                           depth_factor own, sx_real plug_factor)
{
  const sx_fibre_law *law = with->law;
  const int from = with->from;
  const sx_real zero = sx_all(0), shallowest = sx_min(at->depth[0], at->depth[1]);
  section_energy flat = {zero, {zero, zero}, {zero, zero}, zero}, body = flat;
  if (!sx_set_lanes(sx_less(at->live * shallowest, at->live * law->face_depth[1 - from]))) {
    add_endless(&flat, &at->side, at->thinning, sx_all(1), (depth_factor){sx_all(1), {zero, zero}});
    body = flat;
  } else {
    add_flat_ended(&flat, with, at);
    if (with->kind != SX_PARTICLE_CONTACT) add_body(&body, with, at);
  }
  const sx_real of_body = law->share[from] - plug_factor;
  const sx_real value = plug_factor * flat.value + of_body * body.value;
  const sx_real weight[2] = {own.value * plug_factor, own.value * of_body};
  weighed_energy sum;
  sum.field.value = own.value * value;
  sum.field.by_thinning = weight[0] * flat.by_thinning + weight[1] * body.by_thinning;
  sum.by_plug_factor = own.value * (flat.value - body.value);
  for (int i = 0; i < 2; i++) {
    sum.field.by_across[i] = weight[0] * flat.by_across[i] + weight[1] * body.by_across[i];
    sum.field.by_depth[i] = weight[0] * flat.by_depth[i] + weight[1] * body.by_depth[i];
    sum.by_own_depth[i] = own.by_depth[i] * value;
  }
  return sum;
}

#endif
