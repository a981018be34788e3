/* The energy per length of a section beside a fibre that may have a face nearby. The numbers are
 * those of docs/kernel.md. */
#ifndef SECTION_FACE_FIELD_H
#define SECTION_FACE_FIELD_H

#include "contact/depth_factor.h"
#include "contact/kernel.h"
#include "tables/look_up_law.h"

typedef struct {
  sx_real value, by_across[2], by_depth[2], by_thinning;
} section_energy;

/* Adds the law of an endless fibre (10), times a factor. */
SX_INLINE void add_endless(section_energy *sum, const side_entry *side, sx_real thinning,
                           sx_real scale, depth_factor factor)
{
  const sx_real value = side->energy + (1 - thinning) * side->moment;
  const sx_real weight = scale * factor.value;
  sum->value += weight * value;
  sum->by_across[0] += weight * (side->slope[0] + (1 - thinning) * side->moment_slope);
  sum->by_across[1] += weight * side->slope[1];
  sum->by_thinning -= weight * side->moment;
  for (int i = 0; i < 2; i++) sum->by_depth[i] += scale * factor.by_depth[i] * value;
}

/* Whether a round source is within the cut-off of the target's face, or of its body's first ball. */
SX_INLINE sx_mask is_in_range(const sx_fibre_law *law, int from, bool of_face, sx_real squared,
                              sx_real offset)
{
  const double radius = of_face ? law->zone[1 - from].radius : 0, reach = law->reach - radius;
  const sx_real clear = sx_max(offset - (of_face ? 0 : law->zone[0].onset / 2), sx_all(0));
  const sx_real aside = sx_max(sx_sqrt(sx_max(squared, sx_all(0))) - radius, sx_all(0));
  return sx_less((of_face ? aside * aside : squared) + clear * clear, sx_all(reach * reach));
}

/* Adds a field that is odd about a plane, which the section is `behind`. It fades out behind it.
 * Returns what it added, over `scale`. */
SX_INLINE sx_real add_odd_field(section_energy *sum, const sx_fibre_law *law, int from,
                                bool of_face, const sx_real across[2], sx_real behind, int face,
                                sx_real scale)
{
  const double range = law->end_range[from];
  const sx_mask wanted = sx_less(behind, sx_all(range)) & sx_less(sx_all(0), sx_abs(scale));
  if (!sx_set_lanes(wanted)) return sx_all(0);
  const sx_real offset = sx_abs(sx_min(behind, sx_all(range)));
  if (law->family == SX_ROUND && !sx_set_lanes(wanted & is_in_range(law, from, of_face, across[0], offset)))
    return sx_all(0);
  const sx_field field =
      of_face ? face_tail(law, from, across, offset) : body_excess(law, from, across, offset);
  const sx_ramp gone = ramp_behind(behind, (1 - SX_END_FADE) * range, SX_END_FADE * range);
  const sx_real kept = 1 - gone.value;
  const sx_real sign = sx_pick(sx_less(sx_all(0), behind), sx_all(-1), sx_all(1));
  const sx_real weight = scale * sign * kept;
  sum->value += weight * field.value;
  for (int i = 0; i < 2; i++) sum->by_across[i] += weight * field.by_across[i];
  sum->by_depth[face] -= scale * (kept * field.by_offset + sign * gone.slope * field.value);
  return sign * kept * field.value;
}

/* (13): the flat-ended target. Just behind a face, the side law is the face table's own, so that
 * the reflection leaves no step. */
SX_INLINE void add_flat_ended(section_energy *sum, const sx_fibre_law *law, int from,
                              const side_entry *side, sx_real thinning, const sx_real across[2],
                              const sx_real depth[2], sx_real live)
{
  const depth_factor deep = behind_both(depth, 0, law->zone[1 - from].onset);
  add_endless(sum, side, thinning, live, deep);
  for (int face = 0; face < 2; face++)
    add_odd_field(sum, law, from, true, across, depth[face], face, live);
  const sx_real inside = sx_pick(sx_less(sx_all(0), sx_min(depth[0], depth[1])), live, sx_all(0));
  if (!sx_set_lanes(sx_less(inside * deep.value, inside))) return;
  const sx_field edge = face_edge(law, from, across);
  const side_entry own = {edge.value, sx_all(0), {edge.by_across[0], edge.by_across[1]}, sx_all(0)};
  add_endless(sum, &own, thinning, inside,
              (depth_factor){1 - deep.value, {-deep.by_depth[0], -deep.by_depth[1]}});
}

/* (14): the target's body. */
SX_INLINE void add_body(section_energy *sum, const sx_fibre_law *law, int from,
                        const side_entry *side, sx_real thinning, const sx_real across[2],
                        const sx_real depth[2], sx_real scale)
{
  const sx_end_zone zone = law->zone[1 - from];
  add_endless(sum, side, thinning, scale, body_weight(zone, depth));
  const sx_ramp share = body_share(zone, depth);
  sx_real excess = sx_all(0);
  for (int face = 0; face < 2; face++)
    excess += add_odd_field(sum, law, from, false, across, depth[face] - sx_plug_depth(zone), face,
                            scale * share.value);
  for (int i = 0; i < 2; i++) sum->by_depth[i] += scale * share.slope * excess;
}

/* From a round source's ball, a ribbon's puck or a particle to the flat-ended target. */
SX_INLINE sx_real surface_gap(const sx_fibre_law *law, int from, const sx_real across[2],
                              sx_real depth)
{
  const sx_shape *source = &law->shape[from], *target = &law->shape[1 - from];
  const bool rect = law->family == SX_RECTANGULAR, particle = sx_is_particle(source);
  const sx_real lateral = rect ? across[0] : sx_sqrt(sx_max(across[0], sx_all(0)));
  sx_real gap[3] = {lateral - target->half[0], -depth, sx_all(-INFINITY)};
  if (particle && (target->kind == SX_SHELL || target->inner > 0))
    gap[0] = sx_max(gap[0], (target->kind == SX_SHELL ? target->half[0] : target->inner) - lateral);
  if (rect && particle) gap[2] = across[1] - target->half[1];
  for (int stage = 0;; stage++) {
    sx_real widest = sx_all(-INFINITY), squared = sx_all(0);
    for (int i = 0; i < 3; i++) {
      const sx_real clear = sx_max(gap[i], sx_all(0));
      widest = sx_max(gap[i], widest);
      squared += clear * clear;
    }
    const sx_real distance = sx_pick(sx_less(sx_all(0), widest), sx_sqrt(squared), widest);
    if (stage) return distance;
    gap[0] = distance - source->half[0];
    if (!rect || particle) return gap[0];
    gap[1] = across[1] - law->touch[1]; /* a puck is flat above and below */
  }
}

#endif
