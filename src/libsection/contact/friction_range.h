/* The gaps at which two surfaces count as touching. They follow from the normal force alone. */
#ifndef SECTION_FRICTION_RANGE_H
#define SECTION_FRICTION_RANGE_H

#include "numerics/smooth_step.h"
#include "tables/fibre_law.h"
#include "tables/wall_law.h"

typedef struct {
  double full, none;      /* contact fades out between these gaps */
  double reach;           /* beyond this gap nothing touches or presses */
  double rest, stiffness; /* the rest gap, and how fast the line force falls there; or zeros */
  double scale;           /* the width of the repulsion */
} sx_contact_range;

sx_contact_range sx_fibre_contact_range(const sx_fibre_law *law);
sx_contact_range sx_wall_contact_range(const sx_wall_law *law);

/* The share of a length that is in contact. */
static inline double sx_touching(const sx_contact_range *range, double gap)
{
  return 1 - sx_step_between(gap, range->full, range->none);
}

/* A weight that falls with the gap about as a repulsion does. It finds a contact's centre. */
static inline double sx_patch_weight(const sx_contact_range *range, double gap)
{
  const double ratio = range->scale / (sx_max(gap, 0) + range->scale / 4);
  const double square = ratio * ratio;
  return square * square * square * square;
}

#endif
