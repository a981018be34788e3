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

/* Its value, from 0 up to `low` to 1 from `high` on. */
SX_INLINE sx_real sx_step_between(sx_real place, sx_real low, sx_real high)
{
  return smooth_step_at((2 * place - low - high) / (high - low)).value;
}

#endif
