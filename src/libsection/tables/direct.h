/* The energy per length of parallel endless fibres by plain quadrature, without the builder's
 * interpolation: the yardstick for a table. */
#ifndef SECTION_DIRECT_H
#define SECTION_DIRECT_H

#include "tables/table.h"

/* `table` lends only its cut-off and core. The outlines must be more than the core apart.
 * `fineness` is as for the builder, whose panels are longer than these. */
double sx_direct_parallel(const sx_recipe *recipe, const sx_table *table, const double gap[2],
                          double fineness);

#endif
