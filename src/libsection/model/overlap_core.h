/* The core: the gap below which bodies count as overlapping. docs/method.md says what that means.
 */
#ifndef SECTION_OVERLAP_CORE_H
#define SECTION_OVERLAP_CORE_H

#include "model/potential.h"
#include "model/shape.h"

/* `zero` is from sx_potential_zero. */
double sx_core_between(const sx_shape shape[2], const sx_potential *potential, double zero,
                       double cutoff);
double sx_core_at_wall(const sx_shape *shape, const sx_potential *potential, double cutoff);

#endif
