/* Gauss-Legendre rules on [0, 1], with ascending nodes and weights that sum to 1. */
#ifndef SECTION_GAUSS_H
#define SECTION_GAUSS_H

typedef struct {
  int count;
  const double *node, *weight;
} sx_gauss_rule;

enum { SX_GAUSS_MOST = 24 };

/* The smallest stored rule with at least `count` nodes, or the largest of all.
 * Stored: 1 to 6, 8, 10, 12, 16, 20 and 24 nodes. */
sx_gauss_rule sx_gauss(int count);

#endif
