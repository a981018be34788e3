/* How far apart, across the fibre, the point pairs of two round sections are. */
#ifndef SECTION_RING_PAIRS_H
#define SECTION_RING_PAIRS_H

#include "model/potential.h"
#include "tables/ring_overlap.h"

enum { SX_MOST_RING_NODES = 4096 };

/* A quadrature rule: the integral of f(distance) over both sections is the sum of
 * amount * f(distance). `moment` also weights a pair by its distance along the line of centres. */
typedef struct {
  int count;
  double distance[SX_MOST_RING_NODES], amount[SX_MOST_RING_NODES], moment[SX_MOST_RING_NODES];
} sx_ring_pairs;

/* The rule suits functions that vary on the scale of max(distance, core) and end at the potential's
 * range. A `fineness` from 1 to 8 divides that scale. */
void sx_ring_pairs_sample(sx_ring_pairs *pairs, const sx_ring_overlap *overlap, double gap,
                          double core, const sx_potential *potential, double fineness);

#endif
