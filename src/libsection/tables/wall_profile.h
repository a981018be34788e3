/* The mean of depth^-p over a section, tabulated once for all depths and tilts.
 *
 * Tilting a section only scales its depth profile. With its centre at `depth` and its rim `extent`
 * nearer, the mean is depth^-p F, and F depends on extent / depth alone. The table holds ln F over
 * ln(1 + stretch extent^2 / (depth^2 - extent^2)), in which it is smooth and almost straight. */
#ifndef SECTION_WALL_PROFILE_H
#define SECTION_WALL_PROFILE_H

#include "model/shape.h"

enum { SX_PROFILE_ORDER = 12 };

/* Chebyshev coefficients over one unit of the table's variable. */
typedef struct {
  double value[SX_PROFILE_ORDER], slope[SX_PROFILE_ORDER];
} sx_profile_panel;

/* A rectangle's profile is that of one side: even over the extent. */
void sx_profile_fill(sx_profile_panel *panels, int count, const sx_shape *shape, double power,
                     double stretch);

/* ln F at `place`, and its slope. */
double sx_profile_read(const sx_profile_panel *panels, int count, double place, double *slope);

#endif
