#include "geometry/piece.h"

#include "numerics/vector.h"

static double chord(const sx_piece *piece)
{
  return sx_norm(sx_plus(sx_vector_of(piece->before), sx_vector_of(piece->after)));
}

/* Simpson's rule, which is exact for the kernel's parabola of speeds. */
double sx_piece_length(const sx_piece *piece)
{
  return (0.5 - sx_piece_start(piece)) *
         (piece->before_length + piece->after_length + 2 * chord(piece)) / 6;
}

double sx_piece_curvature(const sx_piece *piece)
{
  const double sides = piece->before_length * piece->after_length * chord(piece);
  if (sides == 0) return 2 / piece->after_length; /* folded flat */
  return 2 * sx_norm(sx_cross(sx_vector_of(piece->before), sx_vector_of(piece->after))) / sides;
}
