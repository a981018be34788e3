/* Between pieces and gradients in memory, and a centre line of one lane. */
#ifndef SECTION_PIECE_LINE_H
#define SECTION_PIECE_LINE_H

#include "geometry/centre_line.h"
#include "geometry/piece.h"

SX_INLINE sx_centre_line sx_line_of_piece(const sx_piece *piece)
{
  return sx_centre_line_of(sx_vector_of(piece->bead), sx_vector_of(piece->before),
                           sx_vector_of(piece->after));
}

SX_INLINE sx_gradient sx_gradient_of(sx_bead_slope slope, double energy)
{
  return (sx_gradient){{slope.bead.x, slope.bead.y, slope.bead.z},       energy,
                       {slope.before.x, slope.before.y, slope.before.z}, 0,
                       {slope.after.x, slope.after.y, slope.after.z},    0};
}

#endif
