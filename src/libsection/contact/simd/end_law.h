/* The energy per length of a section near a fibre's end.
 *
 * Each inner piece takes its share of the energy of an endless fibre. The end piece takes the
 * rest: the exact energy of a half-infinite fibre, less the share of all pieces beyond it. That
 * energy steps within one gap of the end face, so it is averaged over the section's length. */
#ifndef SECTION_END_LAW_H
#define SECTION_END_LAW_H

#include "contact/simd/spline_lanes.h"

/* As sx_end_place and sx_end_energy. */
typedef struct {
  lanes gap[2], depth, spread, bond;
} end_place;

typedef struct {
  lanes energy, gap;
  end_place slope;
} end_energy;

typedef struct {
  lanes value, slope;
} ramp;

/* Rises from 0 at -1 to 1 at 1, as the hand-over between inner pieces does. */
INLINE ramp smooth_step(lanes place)
{
  const lanes x = larger(smaller(place, all(1)), all(-1)), square = x * x, rest = 1 - square;
  return (ramp){0.5 + x * (15.0 / 16 - square * (10.0 / 16 - square * (3.0 / 16))),
                15.0 / 16 * rest * rest};
}

/* A section that lies inside its own fibre, behind the end face, is the fibre itself. The result
 * is 1 there, and 0 beside the fibre or before its face. */
INLINE lanes own_body(const sx_fibre_law *law, const end_place *place, end_place *slope)
{
  ramp inside[2] = {{all(1), all(0)}, {all(1), all(0)}};
  for (int side = 0; side <= law->rect; side++) {
    const double rate = -8 / law->touch[side];
    inside[side] = smooth_step(rate * place->gap[side] - 1);
    inside[side].slope *= rate;
  }
  const lanes per_bond = 1 / place->bond, lateral = inside[0].value * inside[1].value;
  const ramp behind = smooth_step(4 * place->depth * per_bond - 1);
  slope->gap[0] = inside[0].slope * inside[1].value * behind.value;
  slope->gap[1] = inside[0].value * inside[1].slope * behind.value;
  slope->depth = 4 * lateral * behind.slope * per_bond;
  slope->bond = -slope->depth * place->depth * per_bond;
  return lateral * behind.value;
}

INLINE lanes surface_gap(const end_place *place)
{
  const lanes gaps[3] = {place->gap[0], place->gap[1], -place->depth - place->spread};
  lanes deepest = all(-INFINITY), squared = all(0);
  for (int i = 0; i < 3; i++) {
    deepest = larger(gaps[i], deepest);
    squared += gaps[i] * larger(gaps[i], all(0));
  }
  return pick(less(all(0), deepest), root(squared), deepest);
}

/* What the fibre lacks beyond its face, from the second integral of the law over the offset. */
INLINE void add_tails(end_energy *result, const sx_fibre_law *law, const spline_basis across[2],
                      const lanes edge[2], lanes per_length)
{
  for (int sign = -1; sign <= 1; sign += 2) {
    const lanes depth = edge[sign > 0], offset = magnitude(depth);
    const mask near = less(offset, all(law->cutoff));
    if (!set_lanes(near)) continue;
    spline_basis along;
    spline_point tail;
    locate_on_spline(&along, &law->end, 2, &offset);
    evaluate_spline(&tail, &law->end, law->rect, across, &along);
    const lanes weight = pick(near, (double)sign * per_length, all(0));
    const lanes slope = weight * pick(less(all(0), depth), tail.slope[2], -tail.slope[2]);
    result->energy += weight * tail.value;
    for (int side = 0; side < 2; side++) result->slope.gap[side] += weight * tail.slope[side];
    result->slope.depth += slope;
    result->slope.spread += (double)sign * slope;
  }
  result->slope.spread -= 2 * per_length * result->energy;
}

/* The endless fibre's energy, for the part of the section between the face and the next piece. */
INLINE void add_side(end_energy *result, const sx_fibre_law *law, const end_place *place,
                     const spline_basis across[2], const lanes edge[2], lanes per_length,
                     lanes blend)
{
  const lanes inside = edge[1] * per_length;
  const lanes face_slope = pick(less(all(0), edge[1]) & ~less(all(0), edge[0]), per_length, all(0));
  const lanes per_bond = 1 / place->bond, per_blend = 1 / blend;
  const ramp beyond = smooth_step((place->depth * per_bond - 0.5) * per_blend);
  const lanes share = smaller(larger(inside, all(0)), all(1)) - beyond.value;
  result->gap = pick(less(beyond.value, all(1)), surface_gap(place), all(INFINITY));
  if (!set_lanes(less(all(0), magnitude(share) + face_slope))) return;

  /* The table's own slope at the face, not the side table, so that the force has no step there. */
  spline_basis at_face;
  for (int lane = 0; lane < LANES; lane++) at_face.first[lane] = 0;
  for (int i = 0; i < 4; i++) at_face.value[i] = at_face.slope[i] = all(0);
  at_face.value[0] = all(6 / law->end.knot[2][1]);
  at_face.value[1] = -at_face.value[0];
  spline_point whole;
  evaluate_spline(&whole, &law->end, law->rect, across, &at_face);
  const lanes by_beyond = whole.value * beyond.slope * per_blend * per_bond;
  result->energy += share * whole.value;
  for (int side = 0; side < 2; side++) result->slope.gap[side] += share * whole.slope[side];
  result->slope.depth += whole.value * face_slope - by_beyond;
  result->slope.spread -= 2 * per_length * whole.value * face_slope * place->depth;
  result->slope.bond = by_beyond * place->depth * per_bond;
}

/* `own` is 1 where the section lies on the same fibre, and 0 elsewhere. */
INLINE void look_up_end(end_energy *result, const sx_fibre_law *law, const end_place *place,
                        lanes blend, lanes own)
{
  const lanes zero = all(0);
  *result = (end_energy){zero, all(INFINITY), {{zero, zero}, zero, zero, zero}};
  end_place by_body = result->slope;
  lanes kept = set_lanes(less(zero, own)) ? 1 - own * own_body(law, place, &by_body) : all(1);
  const mask near = less(larger(place->gap[0], place->gap[1]), all(law->cutoff)) & less(zero, kept);
  if (!set_lanes(near)) return;

  spline_basis across[2];
  for (int side = 0; side <= law->rect; side++)
    locate_on_spline(&across[side], &law->end, side, &place->gap[side]);
  /* Both terms have a kink where an edge meets the face. They cancel only if they agree on it. */
  const lanes edge[2] = {place->depth - place->spread, place->depth + place->spread};
  const lanes per_length = 0.5 / place->spread;
  add_tails(result, law, across, edge, per_length);
  add_side(result, law, place, across, edge, per_length, blend);

  kept = pick(near, kept, zero);
  const lanes lost = pick(near, own * result->energy, zero);
  end_place *slope = &result->slope;
  for (int side = 0; side < 2; side++)
    slope->gap[side] = kept * slope->gap[side] - lost * by_body.gap[side];
  slope->depth = kept * slope->depth - lost * by_body.depth;
  slope->bond = kept * slope->bond - lost * by_body.bond;
  slope->spread *= kept;
  result->energy *= kept;
  result->gap = pick(near, result->gap, all(INFINITY));
}

#endif
