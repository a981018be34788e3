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

/* The fields of a face that are odd about a plane: its tail, and its body's excess. */
enum { TAIL, EXCESS, ODD_FIELDS };

/* Where sections stand, and what the tables say there. `depth` is the foot's behind the target's
 * faces, and `own_depth` the section's on its own fibre. `live` is 1 in the lanes that count. */
typedef struct {
  sx_real across[2], thinning, depth[2], own_depth[2], live;
  side_entry side;
  sx_field odd[ODD_FIELDS][2]; /* by face */
  bool has_odd[ODD_FIELDS][2];
} section_state;

SX_INLINE sx_real behind_plane(const sx_interaction *with, const section_state *at, int field,
                               int face)
{
  return at->depth[face] - (field == TAIL ? 0 : sx_plug_depth(with->law->zone[1 - with->from]));
}

/* The lanes in which an odd field may not be zero. */
SX_INLINE sx_mask needs_odd_field(const sx_interaction *with, const section_state *at, int field,
                                  int face)
{
  const bool has_body = field == TAIL || with->kind != SX_PARTICLE_CONTACT;
  return sx_less(behind_plane(with, at, field, face), sx_all(with->law->end_range[with->from])) &
         sx_less(sx_all(has_body ? 0 : 1), at->live);
}

/* It fades out behind its plane. Returns what was added, over `scale`. */
SX_INLINE sx_real add_odd_field(section_energy *sum, const sx_interaction *with,
                                const section_state *at, int which, int face, sx_real scale)
{
  if (!at->has_odd[which][face]) return sx_all(0);
  const double range = with->law->end_range[with->from];
  const sx_field *field = &at->odd[which][face];
  const sx_real behind = behind_plane(with, at, which, face);
  const sx_ramp gone = ramp_behind(behind, (1 - SX_END_FADE) * range, SX_END_FADE * range);
  const sx_real kept = sx_pick(sx_less(behind, sx_all(range)), 1 - gone.value, sx_all(0));
  const sx_real sign = sx_pick(sx_less(sx_all(0), behind), sx_all(-1), sx_all(1));
  const sx_real weight = scale * sign * kept;
  sum->value += weight * field->value;
  for (int i = 0; i < 2; i++) sum->by_across[i] += weight * field->by_across[i];
  sum->by_depth[face] -= scale * (kept * field->by_offset + sign * gone.slope * field->value);
  return sign * kept * field->value;
}

/* (13): the flat-ended target. Just behind a face, the side law is the face table's own, so that
 * the reflection leaves no step. */
SX_INLINE void add_flat_ended(section_energy *sum, const sx_interaction *with,
                              const section_state *at)
{
  const depth_factor deep = behind_both(at->depth, 0, with->law->zone[0].onset);
  add_endless(sum, &at->side, at->thinning, at->live, deep);
  SX_UNROLL for (int face = 0; face < 2; face++) add_odd_field(sum, with, at, TAIL, face, at->live);
  const sx_real inside =
      sx_pick(sx_less(sx_all(0), sx_min(at->depth[0], at->depth[1])), at->live, sx_all(0));
  if (!sx_set_lanes(sx_less(inside * deep.value, inside))) return;
  const sx_field edge = face_edge(with->law, with->from, at->across);
  const side_entry own = {edge.value, sx_all(0), {edge.by_across[0], edge.by_across[1]}, sx_all(0)};
  add_endless(sum, &own, at->thinning, inside,
              (depth_factor){1 - deep.value, {-deep.by_depth[0], -deep.by_depth[1]}});
}

/* (14): the target's body. */
SX_INLINE void add_body(section_energy *sum, const sx_interaction *with, const section_state *at)
{
  const sx_real scale = at->live;
  const sx_end_zone zone = with->law->zone[1 - with->from];
  add_endless(sum, &at->side, at->thinning, scale, body_weight(zone, at->depth));
  const sx_ramp share = body_share(zone, at->depth);
  sx_real excess = sx_all(0);
  SX_UNROLL for (int face = 0; face < 2; face++) excess +=
      add_odd_field(sum, with, at, EXCESS, face, scale * share.value);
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
