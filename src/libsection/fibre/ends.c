/* Each inner piece takes its share of the energy of an endless fibre. The end piece takes the
 * rest: the exact energy of a half-infinite fibre, less the share of all pieces beyond it. That
 * energy steps within one gap of the end face, so it is averaged over the section's length. */
#include "fibre/ends.h"

#include <math.h>

typedef struct {
  double value, slope;
} step;

/* Rises from 0 at -1 to 1 at 1. The kernel has the same polynomial. */
static step smooth_step(double x)
{
  if (fabs(x) >= 1) return (step){x > 0, 0};
  const double square = x * x;
  return (step){0.5 + x * (15 - square * (10 - 3 * square)) / 16,
                15 * (1 - square) * (1 - square) / 16};
}

/* A section that lies inside its own fibre, behind the end face, is the fibre itself. The result
 * is 1 there, and 0 beside the fibre or before its face. */
static double own_body(const sx_fibre_law *law, const sx_end_place *place, sx_end_place *slope)
{
  step inside[2] = {{1, 0}, {1, 0}};
  for (int side = 0; side <= law->rect; side++) {
    inside[side] = smooth_step(-8 * place->gap[side] / law->touch[side] - 1);
    inside[side].slope *= -8 / law->touch[side];
  }
  const step behind = smooth_step(4 * place->depth / place->bond - 1);
  const double lateral = inside[0].value * inside[1].value;
  slope->gap[0] = inside[0].slope * inside[1].value * behind.value;
  slope->gap[1] = inside[0].value * inside[1].slope * behind.value;
  slope->depth = lateral * behind.slope * 4 / place->bond;
  slope->bond = -slope->depth * place->depth / place->bond;
  return lateral * behind.value;
}

static double surface_gap(const sx_end_place *place)
{
  const double gaps[3] = {place->gap[0], place->gap[1], -place->depth - place->spread};
  double deepest = -INFINITY, squared = 0;
  for (int i = 0; i < 3; i++) {
    if (gaps[i] > deepest) deepest = gaps[i];
    if (gaps[i] > 0) squared += gaps[i] * gaps[i];
  }
  return deepest > 0 ? sqrt(squared) : deepest;
}

static sx_end_energy against_half_fibre(const sx_fibre_law *law, const sx_end_place *place,
                                        double blend)
{
  const sx_spline *spline = &law->end;
  const sx_spline_basis across = sx_spline_locate(spline, 0, place->gap[0]);
  const sx_spline_basis along_axis = sx_spline_locate(spline, 1, place->gap[1]);
  const double per_length = 1 / (2 * place->spread);
  sx_end_energy result = {0, INFINITY, {{0, 0}, 0, 0, 0}};
  for (int sign = -1; sign <= 1; sign += 2) {
    const double depth = place->depth + sign * place->spread;
    if (fabs(depth) >= law->cutoff) continue;
    const sx_spline_basis offset = sx_spline_locate(spline, 2, fabs(depth));
    const sx_spline_point tail = sx_spline_evaluate(spline, &across, &along_axis, &offset);
    const double slope = (depth > 0 ? per_length : -per_length) * tail.slope[2];
    result.energy += sign * per_length * tail.value;
    for (int side = 0; side < 2; side++)
      result.slope.gap[side] += sign * per_length * tail.slope[side];
    result.slope.depth += sign * slope;
    result.slope.spread += slope;
  }
  result.slope.spread -= result.energy / place->spread;

  const double inside = (place->depth + place->spread) * per_length;
  const step face = inside <= 0  ? (step){0, 0}
                    : inside > 1 ? (step){1, 0}
                                 : (step){inside, per_length};
  const step beyond = smooth_step((place->depth / place->bond - 0.5) / blend);
  if (beyond.value < 1) result.gap = surface_gap(place);
  if (face.value == beyond.value && face.slope == 0) return result;

  /* The table's own slope at the face, not the side table, so that the force has no step there. */
  const sx_spline_basis at_face = {0, 4, {-3 / spline->knot[2][1], 3 / spline->knot[2][1]}, {0}};
  const sx_spline_point half = sx_spline_evaluate(spline, &across, &along_axis, &at_face);
  const double whole = -2 * half.value, share = face.value - beyond.value;
  const double beyond_slope = whole * beyond.slope / (blend * place->bond);
  result.energy += share * whole;
  for (int side = 0; side < 2; side++) result.slope.gap[side] -= 2 * share * half.slope[side];
  result.slope.depth += whole * face.slope - beyond_slope;
  result.slope.spread -= whole * face.slope * place->depth / place->spread;
  result.slope.bond = beyond_slope * place->depth / place->bond;
  return result;
}

sx_end_energy sx_end_evaluate(const sx_fibre_law *law, const sx_end_place *place, double blend,
                              bool own)
{
  sx_end_place body_slope = {{0, 0}, 0, 0, 0};
  const double kept = own ? 1 - own_body(law, place, &body_slope) : 1;
  if (kept == 0 || place->gap[0] >= law->cutoff || place->gap[1] >= law->cutoff)
    return (sx_end_energy){0, INFINITY, {{0, 0}, 0, 0, 0}};
  sx_end_energy result = against_half_fibre(law, place, blend);
  if (kept == 1) return result;
  sx_end_place *slope = &result.slope;
  for (int side = 0; side < 2; side++)
    slope->gap[side] = kept * slope->gap[side] - result.energy * body_slope.gap[side];
  slope->depth = kept * slope->depth - result.energy * body_slope.depth;
  slope->bond = kept * slope->bond - result.energy * body_slope.bond;
  slope->spread *= kept;
  result.energy *= kept;
  return result;
}
