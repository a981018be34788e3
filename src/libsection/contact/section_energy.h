/* The energy per length of one section, at either level of the sum. The numbers are those of
 * docs/kernel.md. */
#ifndef SECTION_SECTION_ENERGY_H
#define SECTION_SECTION_ENERGY_H

#include "contact/face_field.h"

/* `depth` is the foot's behind the target's faces, and `own_depth` the section's on its own fibre.
 */
typedef struct {
  sx_real across[2], thinning, depth[2], own_depth[2];
} section_state;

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
                            const section_state *at, const side_entry *far, double sign)
{
  section_energy term = no_energy();
  add_endless(&term, far, at->thinning, sx_all(sign * law->share[from]),
              coarse_weight(law->zone[1 - from], at->depth));
  add_weighed(sum, &term, coarse_weight(law->zone[from], at->own_depth));
}

/* (12) or (16): what a section at t counts for on its own fibre. Sets its depths. */
SX_INLINE depth_factor find_own_weight(section_state *at, sx_end_zone zone, bool coarse,
                                       const sx_real bead_depth[2], const sx_real length[2], sx_real t)
{
  const sx_real along = (length[1] * (t + 0.5) * (t + 0.5) - length[0] * (t - 0.5) * (t - 0.5)) / 2;
  at->own_depth[0] = bead_depth[0] + along;
  at->own_depth[1] = bead_depth[1] - along;
  return coarse ? coarse_weight(zone, at->own_depth) : body_weight(zone, at->own_depth);
}

/* (15). `live` is 1 in the lanes whose result counts, and 0 in the rest. */
SX_INLINE weighed_energy fine_energy(const sx_interaction *with, const section_state *at,
                                     depth_factor body, sx_real live)
{
  const sx_fibre_law *law = with->law;
  const int from = with->from;
  weighed_energy sum = {no_energy(), {sx_all(0), sx_all(0)}};
  side_entry side;
  if (sx_is_split(law, with->sections)) {
    const side_entry near = round_part(law, SX_NEAR, at->across[0]);
    const side_entry far = round_part(law, SX_FAR, at->across[0]);
    side = (side_entry){near.energy + far.energy,
                        near.moment + far.moment,
                        {near.slope[0] + far.slope[0], near.slope[1]},
                        near.moment_slope + far.moment_slope};
    add_far_part(&sum, law, from, at, &far, -1);
  } else {
    side = whole_side(law, from, at->across);
  }
  section_energy term = no_energy();
  const sx_real shallowest = sx_min(at->depth[0], at->depth[1]);
  if (!sx_set_lanes(sx_less(live * shallowest, live * law->field_depth[1 - from]))) {
    add_endless(&term, &side, at->thinning, sx_all(law->share[from]),
                (depth_factor){sx_all(1), {sx_all(0), sx_all(0)}});
  } else {
    add_flat_ended(&term, law, from, &side, at->thinning, at->across, at->depth, live);
    if (with->kind != SX_PARTICLE_CONTACT)
      add_body(&term, law, from, &side, at->thinning, at->across, at->depth,
               live * (law->share[from] - 1));
  }
  add_weighed(&sum, &term, body);
  return sum;
}

SX_INLINE weighed_energy coarse_energy(const sx_interaction *with, const section_state *at)
{
  weighed_energy sum = {no_energy(), {sx_all(0), sx_all(0)}};
  const side_entry far = round_part(with->law, SX_FAR, at->across[0]);
  add_far_part(&sum, with->law, with->from, at, &far, 1);
  return sum;
}

#endif
