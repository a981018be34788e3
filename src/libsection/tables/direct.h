/* The energy per length of parallel endless fibres by plain quadrature, without the builder's
 * interpolation: the yardstick for a table. */
#ifndef SECTION_DIRECT_H
#define SECTION_DIRECT_H

#include "tables/ring_overlap.h"
#include "tables/table.h"

typedef struct {
  const sx_recipe *recipe;
  double cutoff, core, fineness;
  sx_ring_overlap overlap; /* of round sections */
} sx_direct;

/* `table` lends only its cut-off and core. `fineness` is as for the builder, whose panels are
 * longer than these. On failure nothing is left to free. */
bool sx_direct_create(sx_direct *direct, const sx_recipe *recipe, const sx_table *table,
                      double fineness, sx_problem *problem);
void sx_direct_free(sx_direct *direct);

/* The outlines must be more than the core apart. */
double sx_direct_parallel(const sx_direct *direct, const double gap[2]);

#endif
