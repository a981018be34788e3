/* What a table must satisfy before the kernel may use it, whether built here or read from a file.
 */
#ifndef SECTION_TABLE_VALIDATE_H
#define SECTION_TABLE_VALIDATE_H

#include "tables/table.h"

/* The grids in the order in which they are checked and stored. */
typedef enum { SX_SIDE, SX_MOMENT, SX_RIM, SX_END, SX_POTENTIAL, SX_GRIDS } sx_grid_role;
enum { SX_MOST_GRID_VALUES = 1 << 23 };

const char *sx_grid_name(sx_grid_role role);
/* Like strchr, this leaves it to the caller to respect `const`. */
sx_grid *sx_table_grid(const sx_table *table, sx_grid_role role);
/* Whether it is stored. Rectangles have no moment, particles only the potential, and a potential
 * that is estimated is left out, which makes a table of version 1. */
bool sx_table_has_grid(const sx_table *table, sx_grid_role role);
bool sx_table_uses_axis(const sx_table *table, sx_grid_role role, int axis);

/* Each check presumes those above it, and those of the earlier grids. */
bool sx_check_shapes(const sx_shape shape[2], sx_problem *problem);
bool sx_check_lengths(const sx_table *table, sx_problem *problem);
bool sx_check_potential(const sx_table *table, sx_problem *problem); /* all but its samples */
bool sx_check_counts(const sx_table *table, sx_grid_role role, const double count[SX_AXES],
                     sx_problem *problem);
bool sx_check_knots(const sx_table *table, sx_grid_role role, int axis, sx_problem *problem);
bool sx_value_is_valid(double value);
bool sx_values_are_valid(const sx_grid *grid);

#endif
