#include "geometry/piece.h"

static double chord(const sx_piece *piece)
{
  const double sum[3] = {piece->before[0] + piece->after[0], piece->before[1] + piece->after[1],
                         piece->before[2] + piece->after[2]};
  return sqrt(sx_dot(sum, sum));
}

double sx_piece_length(const sx_piece *piece)
{
  return (0.5 - piece->start) * (piece->before_length + piece->after_length + 2 * chord(piece)) / 6;
}

double sx_piece_curvature(const sx_piece *piece)
{
  const double *a = piece->before, *b = piece->after;
  const double cross[3] = {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2],
                           a[0] * b[1] - a[1] * b[0]};
  const double sides = piece->before_length * piece->after_length * chord(piece);
  if (sides == 0) return 2 / piece->after_length; /* folded flat */
  return 2 * sqrt(sx_dot(cross, cross)) / sides;
}

/* How far the piece's hull reaches from its bead along `direction`, per unit of bond. */
static double extent(const sx_piece *piece, const double direction[3], double sign)
{
  const double back = -sign * sx_dot(piece->before, direction);
  const double ahead = sign * sx_dot(piece->after, direction);
  const double farther = back > ahead ? back : ahead;
  return farther > 0 ? farther : 0;
}

bool sx_pieces_may_meet(const sx_piece *first, const sx_piece *second, double reach)
{
  const double apart[3] = {second->bead[0] - first->bead[0], second->bead[1] - first->bead[1],
                           second->bead[2] - first->bead[2]};
  const double distance_squared = sx_dot(apart, apart);
  const double clear = distance_squared - (0.5 + SX_WIDEST_BLEND) *
                                              (extent(first, apart, 1) + extent(second, apart, -1));
  /* The kernel measures gaps across a tangent, which in a kink falls short of the distance. */
  for (int k = 0; k < 3; k++)
    reach += 0.2 * (fabs(first->after[k] - first->before[k]) +
                    fabs(second->after[k] - second->before[k]));
  return clear <= 0 || clear * clear <= reach * reach * distance_squared;
}

/* Whether the corners of the source's hull stay before both planes that bound `target`, or past
 * both. A plane may shift by the slack, and turn by the slack over its bond. */
static bool stays_outside(const sx_piece *source, const sx_piece *target, double blend,
                          double slack)
{
  double corner[3][3], sign = 0;
  for (int k = 0; k < 3; k++) {
    corner[0][k] = source->bead[k] - target->bead[k];
    corner[1][k] = corner[0][k] - source->before[k] / 2;
    corner[2][k] = corner[0][k] + source->after[k] / 2;
  }
  for (int i = 0; i < 2; i++) {
    const double *bond = i ? target->after : target->before, half = i ? 0.5 : -0.5;
    const double longest = (i ? target->after_length : target->before_length) + slack;
    for (int n = 0; n < 3; n++) {
      const double from_plane[3] = {corner[n][0] - half * bond[0], corner[n][1] - half * bond[1],
                                    corner[n][2] - half * bond[2]};
      const double past = sx_dot(from_plane, bond);
      if (sign == 0) sign = copysign(1, past);
      const double clear = sign * past - longest * (blend * longest + slack);
      if (clear <= 0 || clear * clear <= slack * slack * sx_dot(from_plane, from_plane))
        return false;
    }
  }
  return true;
}

bool sx_pieces_may_face(const sx_piece *first, const sx_piece *second, double blend, double slack)
{
  return sx_piece_is_end(first) || sx_piece_is_end(second) ||
         !stays_outside(first, second, blend, slack) || !stays_outside(second, first, blend, slack);
}
