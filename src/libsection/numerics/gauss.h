/* Gauss-Legendre rules on [0, 1], with ascending nodes and weights that sum to 1. */
#ifndef SECTION_GAUSS_H
#define SECTION_GAUSS_H

#include <gsl/gsl_integration.h>

enum { SX_GAUSS_MOST = 32 };

typedef struct {
  int count;
  const double *x, *w; /* GSL's half of the rule on [-1, 1] */
} sx_gauss_rule;

/* GSL keeps the rules of 2 to 20 and of 32 nodes in static tables, so it neither allocates nor
 * fails for them. This is the least of those with `count` nodes, or the largest. */
static inline sx_gauss_rule sx_gauss(int count)
{
  count = count < 2 ? 2 : count > 20 ? SX_GAUSS_MOST : count;
  const gsl_integration_glfixed_table *table = gsl_integration_glfixed_table_alloc(count);
  return (sx_gauss_rule){count, table->x, table->w};
}

static inline double sx_node(sx_gauss_rule rule, int i)
{
  const int from_middle = 2 * i + 1 - rule.count;
  return 0.5 + (from_middle < 0 ? -0.5 : 0.5) * rule.x[abs(from_middle) / 2];
}

static inline double sx_weight(sx_gauss_rule rule, int i)
{
  return 0.5 * rule.w[abs(2 * i + 1 - rule.count) / 2];
}

#endif
