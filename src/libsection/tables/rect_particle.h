/* A particle near a half-infinite ribbon.
 *
 * `octant` is the field of an octant on a particle that lies x, z >= 0 outside two of its faces and
 * y >= 0 before the third. With s = hypot(x, z), its axes are s / (s + y), (x + z) / s - 1 and the
 * distance from the corner. The ribbon is a sum of octants, by the reflections of rect_puck.h. */
#ifndef SECTION_RECT_PARTICLE_H
#define SECTION_RECT_PARTICLE_H

#include "tables/rect_end.h"

sx_field sx_rect_particle_tail(const sx_rect_end *law, const double across[2], double offset);
sx_field sx_rect_particle_side(const sx_rect_end *law, const double across[2]);

#endif
