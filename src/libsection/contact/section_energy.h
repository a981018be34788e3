/* The energy per length of one section. The numbers are those of
 * docs/kernel.md. */
#ifndef SECTION_SECTION_ENERGY_H
#define SECTION_SECTION_ENERGY_H

#include "contact/face_field.h"

typedef struct {
  section_energy field;
  sx_real by_own_depth[2];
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

/* (15), once the tables have been read. */
SX_INLINE weighed_energy energy_near_faces(const sx_interaction *with, const section_state *at,
                                           depth_factor body)
{
  const sx_fibre_law *law = with->law;
  const int from = with->from;
  const sx_real zero = sx_all(0), weight = body.value,
                shallowest = sx_min(at->depth[0], at->depth[1]);
  section_energy term = {zero, {zero, zero}, {zero, zero}, zero};
  if (!sx_set_lanes(sx_less(at->live * shallowest, at->live * law->face_depth[1 - from]))) {
    add_endless(&term, &at->side, at->thinning, sx_all(law->share[from]),
                (depth_factor){sx_all(1), {zero, zero}});
  } else {
    add_flat_ended(&term, with, at);
    if (with->kind != SX_PARTICLE_CONTACT)
      add_body(&term, with, at, at->live * (law->share[from] - 1));
  }
  return (weighed_energy){{weight * term.value,
                           {weight * term.by_across[0], weight * term.by_across[1]},
                           {weight * term.by_depth[0], weight * term.by_depth[1]},
                           weight * term.by_thinning},
                          {body.by_depth[0] * term.value, body.by_depth[1] * term.value}};
}

#endif
