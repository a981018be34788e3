/* Which pieces cannot interact. Every answer errs towards keeping a pair; docs/kernel.md derives
 * the bounds, under the equation numbers that stand in bounds.c. */
#ifndef SECTION_BOUNDS_H
#define SECTION_BOUNDS_H

#include "geometry/piece.h"

/* The distance between beads beyond which pieces with bonds up to these are out of `reach`. */
double sx_bead_reach(double reach, double first_bond, double second_bond);

/* False if the pieces, as far as the kernel extends them, are nowhere within `reach`. */
bool sx_pieces_may_meet(const sx_piece *first, const sx_piece *second, double reach);

/* False if neither piece has a share in the other's sections, nor can get one while no bead moves
 * farther than half the `skin`. `blend` is from sx_blend. */
bool sx_pieces_may_face(const sx_piece *first, const sx_piece *second, double blend, double skin);

#endif
