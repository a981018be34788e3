/* The energy per length of one section, at either level of the sum. The numbers are those of
 * docs/kernel.md. */
#ifndef SECTION_SECTION_ENERGY_H
#define SECTION_SECTION_ENERGY_H

#include "contact/face_field.h"

typedef struct {
  section_energy field;
  sx_real by_own_depth[2];
} weighed_energy;

SX_INLINE void add_weighed(weighed_energy *sum, const section_energy *term, depth_factor weight)
{
  sum->field.value += weight.value * term->value;
  sum->field.by_thinning += weight.value * term->by_thinning;
  for (int i = 0; i < 2; i++) {
    sum->field.by_across[i] += weight.value * term->by_across[i];
    sum->field.by_depth[i] += weight.value * term->by_depth[i];
    sum->by_own_depth[i] += weight.by_depth[i] * term->value;
  }
}

SX_INLINE section_energy no_energy(void)
{
  const sx_real zero = sx_all(0);
  return (section_energy){zero, {zero, zero}, {zero, zero}, zero};
}

/* (16), which the coarse sections add and the fine ones take away. */
SX_INLINE void add_far_part(weighed_energy *sum, const sx_fibre_law *law, int from,
                            const section_state *at, double sign)
{
  section_energy term = no_energy();
  add_endless(&term, &at->far, at->thinning, sx_all(sign * law->share[from]),
              coarse_weight(law->zone[1 - from], at->depth));
  add_weighed(sum, &term, coarse_weight(law->zone[from], at->own_depth));
}

/* (12) or (16): what a section at t counts for on its own fibre. Sets its depths. */
SX_INLINE depth_factor find_own_weight(section_state *at, sx_end_zone zone, bool coarse,
                                       const sx_real bead_depth[2], const sx_real length[2],
                                       sx_real t)
{
  const sx_real along = (length[1] * (t + 0.5) * (t + 0.5) - length[0] * (t - 0.5) * (t - 0.5)) / 2;
  at->own_depth[0] = bead_depth[0] + along;
  at->own_depth[1] = bead_depth[1] - along;
  return coarse ? coarse_weight(zone, at->own_depth) : body_weight(zone, at->own_depth);
}

SX_INLINE void look_up_side(section_state *at, const sx_interaction *with, bool coarse)
{
  if (!sx_is_split(with->law, with->sections)) {
    at->far = at->side = whole_side(with->law, with->from, at->across);
    return;
  }
  const side_entry far = at->far = round_part(with->law, SX_FAR, at->across[0]);
  if (coarse) return;
  const side_entry near = round_part(with->law, SX_NEAR, at->across[0]);
  at->side = (side_entry){near.energy + far.energy,
                          near.moment + far.moment,
                          {near.slope[0] + far.slope[0], near.slope[1]},
                          near.moment_slope + far.moment_slope};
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
SX_INLINE weighed_energy fine_energy(const sx_interaction *with, const section_state *at,
                                     depth_factor body)
{
  const sx_fibre_law *law = with->law;
  const int from = with->from;
  weighed_energy sum = {no_energy(), {sx_all(0), sx_all(0)}};
  if (sx_is_split(law, with->sections)) add_far_part(&sum, law, from, at, -1);
  section_energy term = no_energy();
  const sx_real shallowest = sx_min(at->depth[0], at->depth[1]);
  if (!sx_set_lanes(sx_less(at->live * shallowest, at->live * law->field_depth[1 - from]))) {
    add_endless(&term, &at->side, at->thinning, sx_all(law->share[from]),
                (depth_factor){sx_all(1), {sx_all(0), sx_all(0)}});
  } else {
    add_flat_ended(&term, with, at);
    if (with->kind != SX_PARTICLE_CONTACT)
      add_body(&term, with, at, at->live * (law->share[from] - 1));
  }
  add_weighed(&sum, &term, body);
  return sum;
}

SX_INLINE weighed_energy coarse_energy(const sx_interaction *with, const section_state *at)
{
  weighed_energy sum = {no_energy(), {sx_all(0), sx_all(0)}};
  add_far_part(&sum, with->law, with->from, at, 1);
  return sum;
}

#endif
