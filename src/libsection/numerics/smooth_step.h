/* The quintic that rises from 0 at -1 to 1 at 1, with two continuous derivatives. */
#ifndef SECTION_SMOOTH_STEP_H
#define SECTION_SMOOTH_STEP_H

#include "numerics/lanes.h"

typedef struct {
  sx_real place, value, slope; /* the place is clamped */
} smooth_step;

SX_INLINE smooth_step smooth_step_at(sx_real place)
{
  const sx_real x = sx_max(sx_min(place, sx_all(1)), sx_all(-1)), square = x * x, rest = 1 - square;
  return (smooth_step){x, 0.5 + x * (15.0 / 16 - square * (10.0 / 16 - square * (3.0 / 16))),
                       15.0 / 16 * rest * rest};
}

#endif
