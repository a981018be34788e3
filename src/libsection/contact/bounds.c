#include "contact/bounds.h"

#include "numerics/vector.h"

/* (20) */
static double reach_from(double source_bond, double target_bond, double reach)
{
  return source_bond / 2 + hypot(reach + target_bond / 4, (0.5 + SX_WIDEST_BLEND) * target_bond);
}

double sx_walk_length(const sx_fibre_law *law, int shape, double bond)
{
  if (sx_is_particle(&law->shape[shape])) return 0;
  return fmax(law->face_depth[shape] + (0.5 + SX_WIDEST_BLEND) * bond,
              law->particle_count ? 0 : sx_longest_stub(law->zone[shape]));
}

double sx_bead_reach(const sx_fibre_law *law, const double bond[2], bool has_steps)
{
  double reach = law->plug_reach + (has_steps ? (bond[0] + bond[1]) / 2 : 0);
  for (int i = 0; i < 2; i++)
    reach = fmax(
        reach, fmax(reach_from(bond[i], bond[1 - i], law->reach), sx_walk_length(law, i, bond[i])));
  return reach;
}

/* How far the piece's bonds reach from its bead along `direction`. */
static double extent(const sx_piece *piece, sx_vector direction)
{
  const double back = -sx_dot(sx_vector_of(piece->before), direction);
  return sx_max(sx_max(back, sx_dot(sx_vector_of(piece->after), direction)), 0);
}

/* (21) */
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

/* (22): on which side of a plane of `target` the corners of the source's hull stay: 1 within it, -1
 * outside, and 0 if they may pass it. */
static int side_of_plane(const sx_vector corner[3], const sx_piece *target, int plane, double blend,
                         double skin)
{
  const sx_vector bond =
      sx_scale(plane ? -1 : 1, sx_vector_of(plane ? target->after : target->before));
  const double longest = (plane ? target->after_length : target->before_length) + skin;
  double least = INFINITY, most = -INFINITY, farthest = 0;
  for (int n = 0; n < 3; n++) {
    const sx_vector from_plane = sx_add_scaled(corner[n], 0.5, bond);
    const double within = sx_dot(from_plane, bond);
    least = sx_min(within, least);
    most = sx_max(within, most);
    farthest = sx_max(sx_dot(from_plane, from_plane), farthest);
  }
  const double clear = longest * (blend * longest + skin) + skin * sqrt(farthest);
  return (least > clear) - (most < -clear);
}

bool sx_piece_may_face(const sx_piece *source, const sx_piece *target, int faces, double blend,
                       double skin)
{
  const sx_vector bead = sx_minus(sx_vector_of(source->bead), sx_vector_of(target->bead));
  const sx_vector corner[3] = {bead, sx_add_scaled(bead, -0.5, sx_vector_of(source->before)),
                               sx_add_scaled(bead, 0.5, sx_vector_of(source->after))};
  const int back = faces & SX_BACK_FACE ? 1 : side_of_plane(corner, target, 0, blend, skin);
  return back == 0 ||
         back + (faces & SX_FRONT_FACE ? 1 : side_of_plane(corner, target, 1, blend, skin)) != 0;
}
