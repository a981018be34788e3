/* The energy per length of parallel endless fibres by plain quadrature, without the builder's
 * interpolation: the yardstick for a table. */
#ifndef SECTION_DIRECT_H
#define SECTION_DIRECT_H

#include "tables/ring_pairs.h"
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

/* Enough for the widest span of lengths at the greatest fineness. */
enum { SX_MOST_OFFSETS = 1024 };
typedef struct {
  int count;
  double offset[SX_MOST_OFFSETS], weight[SX_MOST_OFFSETS];
} sx_offset_rule;

/* Its two quadrature rules. The first is over both sections, at any gaps; rectangles get no
 * moments. The second is over the offsets from `start` on, fade included, for points `lateral`
 * apart on sections `gap` apart. `lateral` or `start` must be at least the core. */
void sx_direct_across(const sx_direct *direct, const double gap[2], sx_ring_pairs *pairs);
void sx_direct_along(const sx_direct *direct, double gap, double lateral, double start,
                     sx_offset_rule *rule);

#endif
