/* From beads to pieces, between owners and ghosts, and from the gradient to forces. */
#ifndef SECTION_ASSEMBLY_H
#define SECTION_ASSEMBLY_H

#include "system/system.h"

/* Makes the owned pieces and clears the gradient. A bond over this `share` of the longest is a
 * fault. */
bool sx_build_pieces(sx_system *system, double share);
/* A ghost's neighbours may be unknown here, so its piece comes from its owner. */
void sx_send_pieces(sx_system *system);
/* Adds the ghosts' gradient to their owners'. */
void sx_collect_gradient(sx_system *system);
/* Turns the owned gradient into forces, which clears it, and returns its energy. */
double sx_add_forces(sx_system *system, double (*force)[3], bool host_collects);

#endif
