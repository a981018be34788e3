/* Integration along the fibre, shared by round and rectangular sections.
 *
 * The offsets from 0 to the cut-off are split into intervals with three Gauss nodes each. A
 * function is reduced to one weight per node, such that the weights integrate it exactly against
 * any quadratic on each interval. Weights add up over point pairs; the fade is applied last. */
#ifndef SECTION_OFFSETS_H
#define SECTION_OFFSETS_H

#include "numerics/gauss.h"
#include "tables/table.h"

enum { SX_OFFSET_NODES = 3 };

typedef struct {
  int intervals;
  const double *border;
  double core, fade_end; /* fade_end is 0 for no fade */
  double fineness;       /* divides the length of every quadrature panel */
  sx_gauss_rule rule;
} sx_offsets;

/* The weights on one interval of a point pair that is `lateral` apart across the fibre. */
void sx_offsets_weigh(const sx_offsets *offsets, int interval, const sx_potential *potential,
                      double lateral, double weight[SX_OFFSET_NODES]);

/* Integrals from some offset to the cut-off. */
typedef struct {
  double first, second;
} sx_tail;

/* Extends `tail` inwards over one interval, for sections whose outlines are `gap` apart. */
void sx_offsets_extend(const sx_offsets *offsets, int interval, double gap,
                       const double weight[SX_OFFSET_NODES], sx_tail *tail);

#endif
