/* Which pieces cannot interact. Every answer errs towards keeping a pair; docs/kernel.md derives
 * the bounds, under the equation numbers that stand in bounds.c. */
#ifndef SECTION_BOUNDS_H
#define SECTION_BOUNDS_H

#include "contact/kernel.h"

/* Beads of this shape of the law, with bonds up to `bond`, need their depth if it is less. */
double sx_walk_length(const sx_fibre_law *law, int shape, double bond);

/* The distance between beads beyond which pieces with bonds up to these need nothing of each
 * other. A particle's bond is 0. `has_steps` says that a fibre may change its shape. */
double sx_bead_reach(const sx_fibre_law *law, const double bond[2], bool has_steps);

/* False if the pieces, as far as the kernel extends them, are nowhere within `reach`. */
bool sx_pieces_may_meet(const sx_piece *first, const sx_piece *second, double reach);

/* False if the target has no share in the source's sections, nor can get one while no bead moves
 * farther than half the `skin`. `faces` are its flags, and `blend` is from sx_blend. */
bool sx_piece_may_face(const sx_piece *source, const sx_piece *target, int faces, double blend,
                       double skin);

#endif
