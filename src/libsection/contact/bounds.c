#include "contact/bounds.h"

#include "contact/kernel.h"
#include "numerics/vector.h"

/* (18) */
static double reach_from(double source_bond, double target_bond, double reach)
{
  return source_bond / 2 + hypot(reach + target_bond / 4, (0.5 + SX_WIDEST_BLEND) * target_bond);
}

double sx_bead_reach(double reach, double first_bond, double second_bond)
{
  return fmax(reach_from(first_bond, second_bond, reach),
              reach_from(second_bond, first_bond, reach));
}

/* How far the piece's bonds reach from its bead along `direction`. */
static double extent(const sx_piece *piece, sx_vector direction)
{
  const double back = -sx_dot(sx_vector_of(piece->before), direction);
  return sx_max(sx_max(back, sx_dot(sx_vector_of(piece->after), direction)), 0);
}

/* (19) */
bool sx_pieces_may_meet(const sx_piece *first, const sx_piece *second, double reach)
{
  const sx_vector apart = sx_minus(sx_vector_of(second->bead), sx_vector_of(first->bead));
  const double squared = sx_dot(apart, apart);
  const double clear = squared - (0.5 + SX_WIDEST_BLEND) *
                                     (extent(first, apart) + extent(second, sx_scale(-1, apart)));
  /* The kernel measures gaps from a tangent, which in a kink leaves the hull of the bonds. */
  for (int k = 0; k < 3; k++)
    reach += 0.2 * (fabs(first->after[k] - first->before[k]) +
                    fabs(second->after[k] - second->before[k]));
  return clear <= 0 || clear * clear <= reach * reach * squared;
}

/* (20): whether the corners of the source's hull stay before both planes that bound `target`, or
 * past both. */
static bool stays_outside(const sx_piece *source, const sx_piece *target, double blend, double skin)
{
  const sx_vector bead = sx_minus(sx_vector_of(source->bead), sx_vector_of(target->bead));
  const sx_vector corner[3] = {bead, sx_add_scaled(bead, -0.5, sx_vector_of(source->before)),
                               sx_add_scaled(bead, 0.5, sx_vector_of(source->after))};
  double sign = 0;
  for (int i = 0; i < 2; i++) {
    const sx_vector bond = sx_vector_of(i ? target->after : target->before);
    const double longest = (i ? target->after_length : target->before_length) + skin;
    for (int n = 0; n < 3; n++) {
      const sx_vector from_plane = sx_add_scaled(corner[n], i ? -0.5 : 0.5, bond);
      const double past = sx_dot(from_plane, bond);
      if (sign == 0) sign = copysign(1, past);
      const double clear = sign * past - longest * (blend * longest + skin);
      if (clear <= 0 || clear * clear <= skin * skin * sx_dot(from_plane, from_plane)) return false;
    }
  }
  return true;
}

bool sx_pieces_may_face(const sx_piece *first, const sx_piece *second, double blend, double skin)
{
  return sx_piece_is_end(first) || sx_piece_is_end(second) ||
         !stays_outside(first, second, blend, skin) || !stays_outside(second, first, blend, skin);
}
