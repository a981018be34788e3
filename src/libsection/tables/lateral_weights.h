/* Integrals of a function that is known at the nodes of an sx_lateral, as weights of those nodes.
 * Each function adds to `weight`. Beyond the last panel the function is zero. */
#ifndef SECTION_LATERAL_WEIGHTS_H
#define SECTION_LATERAL_WEIGHTS_H

#include "tables/knot_list.h"

/* Makes a panel of each cell. */
void sx_lateral_from_knots(sx_lateral *grid, const sx_knot_list *axis);

/* `factor` times the value at one place. */
void sx_weigh_place(const sx_lateral *grid, double place, double factor, double *weight);

typedef struct {
  double (*at)(const void *context, double place);
  const void *context;
} sx_density;

/* The integral against a density that is smooth between `from` and `to`. */
void sx_weigh_span(const sx_lateral *grid, double from, double to, sx_density density,
                   double *weight);
/* The integral of an even function, times `factor`. The bounds may have either sign. */
void sx_weigh_even(const sx_lateral *grid, double from, double to, double factor, double *weight);
/* The integral of an even function over all pairs of points of two intervals, which have these half
 * lengths and whose centres are `distance` apart. */
void sx_weigh_intervals(const sx_lateral *grid, double first, double second, double distance,
                        double *weight);

typedef struct {
  double (*at)(const void *context, double along, double distance);
  const void *context;
} sx_line_density;

/* The integral of a radial function along a line that passes its centre at `nearest`. The density
 * is smooth between `from` and `to`, which count from the nearest point; `to` may be infinite. */
void sx_weigh_line(const sx_lateral *grid, double nearest, double from, double to,
                   sx_line_density density, double *weight);

#endif
