/* Friction between a piece and a wall. A wall moves only along its normal, so slip is the motion of
 * the piece's anchor in the wall's plane. */
#ifndef SECTION_WALL_FRICTION_H
#define SECTION_WALL_FRICTION_H

#include "system/system.h"

/* Adds to the contact's gradient, and appends what the contact remembers to `memories`. False if
 * out of memory. */
bool sx_add_wall_friction(sx_system *system, sx_wall *wall, int bead, sx_wall_contact *contact,
                          sx_clock clock, sx_array *memories);

#endif
