/* Which shape an atom type has. Under pair_style hybrid a particle's own line belongs to another
 * style, so its shape stands on its line with a type that has a shape, or in their table. */
#ifndef SECTION_TYPE_SHAPES_H
#define SECTION_TYPE_SHAPES_H

#include "system/materials.h"

/* Whether two outlines agree to the digits that people type. A type without one fits any. */
bool sx_shape_fits(const sx_shape *own, const sx_shape *other);

/* Whether the entry of two types agrees with all others on which of them are particles, and on
 * their shapes. */
bool sx_check_particles(const sx_materials *materials, int first, int second, sx_problem *problem);

#endif
