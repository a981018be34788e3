/* Quadrature over an interval whose integrand has its singularities in known places. Gauss panels
 * grow geometrically away from them, so nothing is adaptive and the cost is logarithmic. */
#ifndef SECTION_LAW_SPAN_H
#define SECTION_LAW_SPAN_H

#include "section.h"

#include <stdbool.h>

/* The variable x runs from `start` to `finish`, which the caller may know better than
 * start + length. The integrand is like (x^2 + width^2)^(-m/2). */
typedef struct {
  double start, finish, length, width;
  int m;
  bool root_at_start, root_at_end; /* it has a half-integer power of the distance to that end */
  double beyond_end;               /* distance from the end to a further singularity; 0 if none */
} sx_span;

/* A span whose pole lies at x = 0, before its start. */
static inline sx_span sx_span_from(double start, double length, int m)
{
  return (sx_span){.start = start, .finish = start + length, .length = length, .m = m};
}

/* A node. Each field keeps its relative accuracy where it is small. */
typedef struct {
  double x, from_start, to_end;
} sx_span_node;

typedef section_result sx_span_integrand(const void *context, const sx_span_node *node);

section_result sx_span_integral(const sx_span *span, sx_span_integrand *integrand,
                                const void *context);

#endif
