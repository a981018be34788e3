#include "fibre/pieces.h"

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

static double longer_bond(const sx_piece *piece)
{
  return piece->before_length > piece->after_length ? piece->before_length : piece->after_length;
}

/* Whether all of `source` stays before both planes that bound `target`, or past both. No point of
 * it is farther than `distance` from the middle of the target's bonds. */
static bool stays_outside(const sx_piece *source, const sx_piece *target, const double apart[3],
                          double distance, double blend, double slack)
{
  int side = 0;
  for (int i = 0; i < 2; i++) {
    const double *bond = i ? target->after : target->before;
    const double length = i ? target->after_length : target->before_length;
    const double past = sx_dot(apart, bond) - (i ? 0.5 : -0.5) * length * length;
    const double margin =
        blend * (length + slack) * (length + slack) + slack * (length + distance + slack);
    const double sign = past > 0 ? 1 : -1;
    if (sign * past - 0.5 * extent(source, bond, -sign) <= margin) return false;
    side += (int)sign;
  }
  return side != 0;
}

bool sx_pieces_may_face(const sx_piece *first, const sx_piece *second, double blend, double slack)
{
  if (sx_piece_is_end(first) || sx_piece_is_end(second)) return true;
  double apart[2][3];
  for (int k = 0; k < 3; k++) {
    apart[0][k] = first->bead[k] - second->bead[k];
    apart[1][k] = -apart[0][k];
  }
  const double distance =
      sqrt(sx_dot(apart[0], apart[0])) + (longer_bond(first) + longer_bond(second)) / 2;
  return !stays_outside(first, second, apart[0], distance, blend, slack) ||
         !stays_outside(second, first, apart[1], distance, blend, slack);
}
