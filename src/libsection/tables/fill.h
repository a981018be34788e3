/* The integrals behind a table, for each kind of section. */
#ifndef SECTION_FILL_H
#define SECTION_FILL_H

#include "tables/offsets.h"

/* Each fills the grids of `table`, with `side` offsets for side and moment and `end` offsets for
 * end and rim. */
bool sx_fill_round(sx_table *table, const sx_recipe *recipe, const sx_offsets *side,
                   const sx_offsets *end, sx_problem *problem);
bool sx_fill_rect(sx_table *table, const sx_recipe *recipe, const sx_offsets *side,
                  const sx_offsets *end, sx_problem *problem);

#endif
