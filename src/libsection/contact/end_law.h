/* The energy per length of a section near a fibre's end.
 *
 * Each inner piece takes its share of the energy of an endless fibre. The end piece takes the
 * rest: the exact energy of a half-infinite fibre, less the share of all pieces beyond it. That
 * energy steps within one gap of the end face, so it is averaged over the section's length. */
#ifndef SECTION_END_LAW_H
#define SECTION_END_LAW_H

#include "numerics/smooth_step.h"
#include "numerics/spline_lanes.h"
#include "tables/fibre_law.h"

/* Where the section is, or a derivative by each of those. */
typedef struct {
  sx_real gap[2];
  sx_real depth;  /* along the fibre, from its end face inwards */
  sx_real spread; /* half the range of depths that the section stands for */
  sx_real bond;   /* the length of the end bead's bond */
} end_place;

typedef struct {
  sx_real energy; /* per length */
  sx_real gap;    /* between the surfaces; INFINITY if they do not face each other here */
  end_place slope;
} end_energy;

/* (15): a section that lies inside its own fibre, behind the end face, is the fibre itself. The
 * result is 1 there, and 0 beside the fibre or before its face. */
SX_INLINE sx_real own_body(const sx_fibre_law *law, const end_place *place, end_place *slope)
{
  smooth_step inside[2] = {{.value = sx_all(1)}, {.value = sx_all(1)}};
  for (int side = 0; side < law->gap_count; side++) {
    const double rate = -8 / law->touch[side];
    inside[side] = smooth_step_at(rate * place->gap[side] - 1);
    inside[side].slope *= rate;
  }
  const sx_real per_bond = 1 / place->bond, lateral = inside[0].value * inside[1].value;
  const smooth_step behind = smooth_step_at(4 * place->depth * per_bond - 1);
  slope->gap[0] = inside[0].slope * inside[1].value * behind.value;
  slope->gap[1] = inside[0].value * inside[1].slope * behind.value;
  slope->depth = 4 * lateral * behind.slope * per_bond;
  slope->bond = -slope->depth * place->depth * per_bond;
  return lateral * behind.value;
}

SX_INLINE sx_real surface_gap(const end_place *place)
{
  const sx_real gaps[3] = {place->gap[0], place->gap[1], -place->depth - place->spread};
  sx_real deepest = sx_all(-INFINITY), squared = sx_all(0);
  for (int i = 0; i < 3; i++) {
    deepest = sx_max(gaps[i], deepest);
    squared += gaps[i] * sx_max(gaps[i], sx_all(0));
  }
  return sx_pick(sx_less(sx_all(0), deepest), sx_sqrt(squared), deepest);
}

/* (14): what the fibre lacks beyond its face, from the second integral of the law over the offset.
 */
SX_INLINE void add_tails(end_energy *result, const sx_fibre_law *law, const spline_basis across[2],
                         const sx_real edge[2], sx_real per_length)
{
  for (int sign = -1; sign <= 1; sign += 2) {
    const sx_real depth = edge[sign > 0], offset = sx_abs(depth);
    const sx_mask near = sx_less(offset, sx_all(law->cutoff));
    if (!sx_set_lanes(near)) continue;
    spline_basis along;
    spline_point tail;
    locate_on_spline(&along, &law->end, 2, &offset);
    evaluate_spline(&tail, &law->end, across, &along);
    const sx_real weight = sx_pick(near, (double)sign * per_length, sx_all(0));
    const sx_real slope =
        weight * sx_pick(sx_less(sx_all(0), depth), tail.slope[2], -tail.slope[2]);
    result->energy += weight * tail.value;
    for (int side = 0; side < 2; side++) result->slope.gap[side] += weight * tail.slope[side];
    result->slope.depth += slope;
    result->slope.spread += (double)sign * slope;
  }
  result->slope.spread -= 2 * per_length * result->energy;
}

/* (13): the endless fibre's energy, for the part between the face and the next piece. */
SX_INLINE void add_endless(end_energy *result, const sx_fibre_law *law, const end_place *place,
                           const spline_basis across[2], const sx_real edge[2], sx_real per_length,
                           sx_real blend)
{
  const sx_real inside = edge[1] * per_length;
  const sx_real face_slope =
      sx_pick(sx_less(sx_all(0), edge[1]) & ~sx_less(sx_all(0), edge[0]), per_length, sx_all(0));
  const sx_real per_bond = 1 / place->bond, per_blend = 1 / blend;
  const smooth_step beyond = smooth_step_at((place->depth * per_bond - 0.5) * per_blend);
  const sx_real share = sx_min(sx_max(inside, sx_all(0)), sx_all(1)) - beyond.value;
  result->gap = sx_pick(sx_less(beyond.value, sx_all(1)), surface_gap(place), sx_all(INFINITY));
  if (!sx_set_lanes(sx_less(sx_all(0), sx_abs(share) + face_slope))) return;

  /* The table's own slope at the face, not the side table, so that the force has no step there. */
  spline_basis at_face;
  for (int lane = 0; lane < SX_LANES; lane++) at_face.first[lane] = 0;
  for (int i = 0; i < 4; i++) at_face.value[i] = at_face.slope[i] = sx_all(0);
  at_face.value[0] = sx_all(6 / law->end.knot[2][1]);
  at_face.value[1] = -at_face.value[0];
  spline_point whole;
  evaluate_spline(&whole, &law->end, across, &at_face);
  const sx_real by_beyond = whole.value * beyond.slope * per_blend * per_bond;
  result->energy += share * whole.value;
  for (int side = 0; side < 2; side++) result->slope.gap[side] += share * whole.slope[side];
  result->slope.depth += whole.value * face_slope - by_beyond;
  result->slope.spread -= 2 * per_length * whole.value * face_slope * place->depth;
  result->slope.bond = by_beyond * place->depth * per_bond;
}

/* `own` is 1 where the section lies on the same fibre, and 0 elsewhere. */
SX_INLINE void look_up_end(end_energy *result, const sx_fibre_law *law, const end_place *place,
                           sx_real blend, sx_real own)
{
  const sx_real zero = sx_all(0);
  *result = (end_energy){zero, sx_all(INFINITY), {{zero, zero}, zero, zero, zero}};
  end_place by_body = result->slope;
  sx_real kept =
      sx_set_lanes(sx_less(zero, own)) ? 1 - own * own_body(law, place, &by_body) : sx_all(1);
  const sx_mask near =
      sx_less(sx_max(place->gap[0], place->gap[1]), sx_all(law->cutoff)) & sx_less(zero, kept);
  if (!sx_set_lanes(near)) return;

  spline_basis across[2];
  for (int side = 0; side == 0 || side < law->gap_count; side++)
    locate_on_spline(&across[side], &law->end, side, &place->gap[side]);
  /* Both terms have a kink where an edge meets the face. They cancel only if they agree on it. */
  const sx_real edge[2] = {place->depth - place->spread, place->depth + place->spread};
  const sx_real per_length = 0.5 / place->spread;
  add_tails(result, law, across, edge, per_length);
  add_endless(result, law, place, across, edge, per_length, blend);

  kept = sx_pick(near, kept, zero);
  const sx_real lost = sx_pick(near, own * result->energy, zero);
  end_place *slope = &result->slope;
  for (int side = 0; side < 2; side++)
    slope->gap[side] = kept * slope->gap[side] - lost * by_body.gap[side];
  slope->depth = kept * slope->depth - lost * by_body.depth;
  slope->bond = kept * slope->bond - lost * by_body.bond;
  slope->spread *= kept;
  result->energy *= kept;
  result->gap = sx_pick(near, result->gap, sx_all(INFINITY));
}

#endif
