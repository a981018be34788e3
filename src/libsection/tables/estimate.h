/* The point-pair potential of a table of format version 1, which kept only its integrals. */
#ifndef SECTION_ESTIMATE_H
#define SECTION_ESTIMATE_H

#include "tables/table.h"

/* Fits `potential` to the valid grids of two fibres, and marks it as estimated. */
bool sx_table_estimate_potential(sx_table *table, sx_problem *problem);

/* The last step in reading a table of any version. */
static inline bool sx_table_complete(sx_table *table, sx_problem *problem)
{
  return table->potential.estimated ? sx_table_estimate_potential(table, problem)
                                    : sx_stored_potential_prepare(&table->potential, problem);
}

#endif
