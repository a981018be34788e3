/* From beads to pieces, between owners and ghosts, and from the gradient to forces and virial. */
#ifndef SECTION_ASSEMBLY_H
#define SECTION_ASSEMBLY_H

#include "system/system.h"

/* Makes the owned pieces and clears the gradient. A bond over `longest_bond` is a fault. */
bool sx_build_pieces(sx_system *system, double longest_bond);
/* A ghost's neighbours may be unknown here, so its piece comes from its owner. */
void sx_send_pieces(sx_system *system);
/* Adds the ghosts' gradient to their owners'. */
void sx_collect_gradient(sx_system *system);
/* Turns the owned gradient into forces, which clears it, and returns its energy. */
double sx_add_forces(sx_system *system, double (*force)[3], bool host_collects);

/* Before the gradient is collected. */
void sx_add_total_virial(const sx_system *system, double virial[6]);
/* After it. `between_beads` is what the kernel has tallied. */
void sx_add_bead_virials(const sx_system *system, double (*between_beads)[6], double (*virial)[6]);

#endif
