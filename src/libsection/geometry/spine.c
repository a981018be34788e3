#include "geometry/spine.h"

#include "numerics/gauss.h"

/* The sine of the angle below which two directions count as one line. */
static const double in_line = 1e-3;

sx_spine_piece sx_spine_piece_of(const sx_strands *set, const sx_strand *strand, int bead)
{
  const sx_point position = sx_strand_bead(set, strand, bead);
  if (!strand->closed && bead == 0)
    return (sx_spine_piece){.start = position,
                            .velocity = sx_times(0.5, sx_strand_bond(set, strand, 0))};
  const sx_point behind = sx_strand_bond(set, strand, (bead ? bead : strand->beads) - 1);
  sx_spine_piece piece = {.start = sx_along(position, -0.5, behind), .velocity = behind};
  if (bead < sx_strand_bonds(strand))
    piece.turn = sx_minus(sx_strand_bond(set, strand, bead), behind);
  else
    piece.velocity = sx_times(0.5, behind);
  return piece;
}

sx_point sx_spine_piece_at(const sx_spine_piece *piece, double t)
{
  return sx_along(piece->start, t, sx_along(piece->velocity, t / 2, piece->turn));
}

static sx_point velocity_at(const sx_spine_piece *piece, double t)
{
  return sx_along(piece->velocity, t, piece->turn);
}

static double length_to(const sx_spine_piece *piece, double t)
{
  const sx_gauss_rule rule = sx_gauss(8);
  double length = 0;
  for (int i = 0; i < rule.count; i++)
    length += rule.weight[i] * t * sx_magnitude(velocity_at(piece, t * rule.node[i]));
  return length;
}

/* Newton's method, kept inside a bracket. */
static double parameter_at(const sx_spine_piece *piece, double length)
{
  double low = 0, high = 1, t = length / piece->length;
  for (int i = 0; i < 60; i++) {
    const double excess = length_to(piece, t) - length;
    if (fabs(excess) <= 1e-13 * piece->length) break;
    *(excess > 0 ? &high : &low) = t;
    t -= excess / sx_magnitude(velocity_at(piece, t));
    if (!(t > low && t < high)) t = (low + high) / 2;
  }
  return t;
}

/* A piece is a plane curve, so its rotation-minimising frame is exactly the one rotation that takes
 * the first tangent to this one. */
static sx_point up_at(const sx_spine_piece *piece, sx_point tangent)
{
  const sx_point sum = sx_along(sx_direction(piece->velocity), 1, tangent);
  const sx_point up = sx_along(piece->up, -2 * sx_inner(piece->up, sum) / sx_inner(sum, sum), sum);
  return sx_direction(sx_lateral(up, tangent));
}

/* The least |a + t b| for t in [0, 1]. */
static double least_magnitude(sx_point a, sx_point b)
{
  const double square = sx_inner(b, b);
  return sx_magnitude(sx_along(a, square > 0 ? fmin(1, fmax(0, -sx_inner(a, b) / square)) : 0, b));
}

static bool measure(sx_spine *spine, sx_spine_piece *piece, sx_problem *problem)
{
  const sx_point at = piece->start;
  const double slowest = least_magnitude(piece->velocity, piece->turn);
  piece->before = spine->length;
  piece->length = length_to(piece, 1);
  spine->length += piece->length;
  if (!(slowest > 1e-6 * piece->length))
    return sx_fail(problem,
                   "a fibre folds back on itself, or has two beads in one place, near "
                   "(%g, %g, %g)",
                   at.x, at.y, at.z);
  if (spine->upright && least_magnitude(sx_lateral(piece->velocity, spine->axis),
                                        sx_lateral(piece->turn, spine->axis)) < in_line * slowest)
    return sx_fail(problem,
                   "a rectangular fibre runs along the direction of its height near "
                   "(%g, %g, %g); choose another --axis",
                   at.x, at.y, at.z);
  const double curvature = sx_magnitude(sx_outer(piece->velocity, piece->turn)) / pow(slowest, 3);
  spine->most_curvature = fmax(spine->most_curvature, curvature);
  return true;
}

static sx_point first_up(sx_point axis, sx_point tangent)
{
  const sx_point up = sx_lateral(axis, tangent);
  if (sx_magnitude(up) >= in_line) return sx_direction(up);
  return sx_direction(
      sx_lateral(fabs(tangent.y) < 0.7 ? sx_xyz(0, 1, 0) : sx_xyz(1, 0, 0), tangent));
}

bool sx_spine_trace(sx_spine *spine, const sx_strands *set, const sx_strand *strand, sx_point axis,
                    bool upright, sx_problem *problem)
{
  *spine = (sx_spine){.pieces = spine->pieces, .upright = upright, .axis = axis};
  spine->pieces.count = 0;
  const sx_point tangent = sx_direction(sx_spine_piece_of(set, strand, 0).velocity);
  const sx_point first = first_up(axis, tangent);
  sx_point up = first;
  for (int i = 0; i < strand->beads; i++) {
    sx_spine_piece piece = sx_spine_piece_of(set, strand, i);
    piece.up = up;
    if (!measure(spine, &piece, problem) ||
        !sx_array_append(&spine->pieces, &piece, 1, sizeof piece, problem))
      return false;
    up = up_at(&piece, sx_direction(velocity_at(&piece, 1)));
  }
  if (strand->closed && !upright)
    spine->twist =
        atan2(sx_inner(sx_outer(up, first), tangent), sx_inner(up, first)) / spine->length;
  return true;
}

static const sx_spine_piece *piece_holding(const sx_spine *spine, double along)
{
  const sx_spine_piece *pieces = spine->pieces.items;
  size_t low = 0;
  for (size_t high = spine->pieces.count; high - low > 1;) {
    const size_t middle = (low + high) / 2;
    *(pieces[middle].before <= along ? &low : &high) = middle;
  }
  return &pieces[low];
}

sx_point sx_spine_carry(const sx_spine *spine, sx_point straight)
{
  const sx_spine_piece *piece = piece_holding(spine, straight.x);
  const double t = parameter_at(piece, fmin(fmax(straight.x - piece->before, 0), piece->length));
  const sx_point tangent = sx_direction(velocity_at(piece, t));
  sx_point up =
      spine->upright ? sx_direction(sx_lateral(spine->axis, tangent)) : up_at(piece, tangent);
  if (spine->twist != 0) {
    const double angle = spine->twist * straight.x;
    up = sx_along(sx_times(cos(angle), up), sin(angle), sx_outer(tangent, up));
  }
  return sx_along(sx_along(sx_spine_piece_at(piece, t), straight.y, sx_outer(up, tangent)),
                  straight.z, up);
}
