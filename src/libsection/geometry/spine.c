#include "geometry/spine.h"

#include "geometry/frame.h"

/* The sine of the angle below which two directions count as one line. */
static const double in_line = 1e-3;

static sx_vector direction_at(const sx_spine_piece *piece, double t)
{
  return sx_unit(sx_line_tangent(&piece->line, t));
}

static double length_to(const sx_spine_piece *piece, double t)
{
  return sx_line_length(&piece->line, piece->start, t);
}

/* Newton's method, kept inside a bracket. It runs for each atom, and with GSL's Brent in its place
 * `section atomize` takes 1.9 times as long. */
static double parameter_at(const sx_spine_piece *piece, double length)
{
  double low = piece->start, high = piece->stop, t = low + (high - low) * length / piece->length;
  for (int i = 0; i < 60; i++) {
    const double excess = length_to(piece, t) - length;
    if (fabs(excess) <= 1e-13 * piece->length) break;
    *(excess > 0 ? &high : &low) = t;
    t -= excess / sx_norm(sx_line_tangent(&piece->line, t));
    if (!(t > low && t < high)) t = (low + high) / 2;
  }
  return t;
}

/* A piece is a plane curve, so its rotation-minimising frame is exactly the one rotation that takes
 * the first tangent to this one. */
static sx_vector up_at(const sx_spine_piece *piece, sx_vector tangent)
{
  const sx_vector sum = sx_plus(direction_at(piece, piece->start), tangent);
  const sx_vector up =
      sx_add_scaled(piece->up, -2 * sx_dot(piece->up, sum) / sx_dot(sum, sum), sum);
  return sx_unit(sx_normal_part(up, tangent));
}

/* The least |a + t b| for t in [0, 1]. */
static double least_magnitude(sx_vector a, sx_vector b)
{
  const double square = sx_dot(b, b);
  return sx_norm(sx_add_scaled(a, square > 0 ? fmin(1, fmax(0, -sx_dot(a, b) / square)) : 0, b));
}

double sx_spine_piece_curvature(const sx_spine_piece *piece)
{
  const sx_vector tangent = sx_line_tangent(&piece->line, piece->start);
  const sx_vector turn = sx_scale(2, piece->line.bend);
  const double slowest = least_magnitude(tangent, turn);
  return sx_norm(sx_cross(tangent, turn)) / (slowest * slowest * slowest);
}

static bool measure(sx_spine *spine, sx_spine_piece *piece, sx_problem *problem)
{
  const double span = piece->stop - piece->start;
  const sx_vector at = sx_line_position(&piece->line, piece->start);
  const sx_vector tangent = sx_line_tangent(&piece->line, piece->start),
                  turn = sx_scale(2, piece->line.bend);
  const double slowest = least_magnitude(tangent, turn);
  piece->before = spine->length;
  piece->length = length_to(piece, piece->stop);
  spine->length += piece->length;
  if (!(span * slowest > 1e-6 * piece->length))
    return sx_fail(problem,
                   "a fibre folds back on itself, or has two beads in one place, near "
                   "(%g, %g, %g)",
                   at.x, at.y, at.z);
  if (spine->upright && least_magnitude(sx_normal_part(tangent, spine->axis),
                                        sx_normal_part(turn, spine->axis)) < in_line * slowest)
    return sx_fail(problem,
                   "a rectangular fibre runs along the direction of its height near "
                   "(%g, %g, %g); choose another --axis",
                   at.x, at.y, at.z);
  spine->most_curvature = fmax(spine->most_curvature, sx_spine_piece_curvature(piece));
  return true;
}

static sx_vector first_up(sx_vector axis, sx_vector tangent)
{
  const sx_vector up = sx_normal_part(axis, tangent);
  if (sx_norm(up) >= in_line) return sx_unit(up);
  return sx_unit(
      sx_normal_part(fabs(tangent.y) < 0.7 ? sx_xyz(0, 1, 0) : sx_xyz(1, 0, 0), tangent));
}

bool sx_spine_trace(sx_spine *spine, const sx_strands *set, const sx_strand *strand, sx_vector axis,
                    bool upright, sx_problem *problem)
{
  *spine = (sx_spine){.pieces = spine->pieces, .upright = upright, .axis = axis};
  spine->pieces.count = 0;
  const sx_spine_piece head = sx_spine_piece_of(set, strand, 0);
  const sx_vector tangent = direction_at(&head, head.start);
  const sx_vector first = first_up(axis, tangent);
  sx_vector up = first;
  for (int i = 0; i < strand->beads; i++) {
    sx_spine_piece piece = sx_spine_piece_of(set, strand, i);
    piece.up = up;
    if (!measure(spine, &piece, problem) ||
        !sx_array_append(&spine->pieces, &piece, 1, sizeof piece, problem))
      return false;
    up = up_at(&piece, direction_at(&piece, piece.stop));
  }
  if (strand->closed && !upright)
    spine->twist = atan2(sx_dot(sx_cross(up, first), tangent), sx_dot(up, first)) / spine->length;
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

sx_spine_frame sx_spine_frame_at(const sx_spine *spine, const sx_spine_piece *piece, double t,
                                 double along)
{
  const sx_vector tangent = direction_at(piece, t);
  sx_vector up = spine->upright ? sx_rect_frame_of(tangent, tangent, 0, spine->axis).direction[1]
                                : up_at(piece, tangent);
  if (spine->twist != 0) {
    const double angle = spine->twist * along;
    up = sx_add_scaled(sx_scale(cos(angle), up), sin(angle), sx_cross(tangent, up));
  }
  return (sx_spine_frame){sx_line_position(&piece->line, t), sx_cross(up, tangent), up};
}

sx_vector sx_spine_carry(const sx_spine *spine, sx_vector straight)
{
  const sx_spine_piece *piece = piece_holding(spine, straight.x);
  const double t = parameter_at(piece, fmin(fmax(straight.x - piece->before, 0), piece->length));
  const sx_spine_frame frame = sx_spine_frame_at(spine, piece, t, straight.x);
  return sx_frame_point(&frame, straight.y, straight.z);
}
