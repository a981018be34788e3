/* The stretch of centre line that one bead stands for.
 *
 * With bond vectors a (before) and b (after), it is the quadratic B-spline
 *   c(t) = bead + t (a + b)/2 + (t^2 + 1/4)(b - a)/2,   t from -1/2 to 1/2.
 * An end bead has a = b, pointing into the fibre, and t starts at 0. The speed |c'(t)| is taken as
 * the parabola through its values at both ends and in the middle. */
#ifndef SECTION_PIECE_H
#define SECTION_PIECE_H

#include <math.h>
#include <stdbool.h>

/* In bonds: the most by which a piece reaches past its end, to hand over to the next. */
#define SX_WIDEST_BLEND 0.25

/* Rows of four doubles, which the kernel loads as vectors. */
typedef struct {
  double bead[3], start;
  double before[3], before_length;
  double after[3], after_length;
} sx_piece;

/* The energy given to a piece, and the derivatives of the total energy by its three vectors. */
typedef struct {
  double bead[3], energy;
  double before[3], unused_before;
  double after[3], unused_after;
} sx_gradient;

static inline double sx_dot(const double a[3], const double b[3])
{
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static inline bool sx_piece_is_end(const sx_piece *piece)
{
  return piece->start == 0;
}

/* Completes a piece whose vectors are set. An end piece needs only `after`. */
static inline void sx_piece_finish(sx_piece *piece, bool end)
{
  piece->start = end ? 0 : -0.5;
  piece->after_length = sqrt(sx_dot(piece->after, piece->after));
  for (int k = 0; end && k < 3; k++) piece->before[k] = piece->after[k];
  piece->before_length = sqrt(sx_dot(piece->before, piece->before));
}

/* `previous` is NULL for an end bead. */
static inline void sx_piece_through(sx_piece *piece, const double *previous, const double *bead,
                                    const double *next)
{
  const double x = bead[0], y = bead[1], z = bead[2];
  const double after[3] = {next[0] - x, next[1] - y, next[2] - z};
  const double before[3] = {previous ? x - previous[0] : after[0],
                            previous ? y - previous[1] : after[1],
                            previous ? z - previous[2] : after[2]};
  const sx_piece made = {{x, y, z},
                         previous ? -0.5 : 0,
                         {before[0], before[1], before[2]},
                         sqrt(sx_dot(before, before)),
                         {after[0], after[1], after[2]},
                         sqrt(sx_dot(after, after))};
  *piece = made;
}

double sx_piece_length(const sx_piece *piece);
/* Of the circle through the three beads. */
double sx_piece_curvature(const sx_piece *piece);

/* False if no point of one piece is within `reach` of the other, as far as the kernel extends it.
 */
bool sx_pieces_may_meet(const sx_piece *first, const sx_piece *second, double reach);

/* False if neither piece has a share in the other's sections, nor can get one while no bead moves
 * farther than half the `slack`. `blend` is from sx_blend. */
bool sx_pieces_may_face(const sx_piece *first, const sx_piece *second, double blend, double slack);

#endif
