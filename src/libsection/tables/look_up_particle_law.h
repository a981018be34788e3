/* The energy of two particles, and its slope by the squared distance between their centres. */
#ifndef SECTION_LOOK_UP_PARTICLE_LAW_H
#define SECTION_LOOK_UP_PARTICLE_LAW_H

#include "tables/look_up_graded.h"
#include "tables/particle_law.h"

/* Below the core it goes on as a line in the squared distance. Between two points it jumps where
 * their potential does. */
SX_INLINE sx_field sx_particle_law_at(const sx_particle_law *law, sx_real squared)
{
  const uint32_t start[SX_LANES] = {0};
  const sx_real excess = squared - law->touch_squared, zero = sx_all(0);
  sx_axis_place at;
  sx_locate_plain(&law->axis, sx_max(excess, sx_all(law->axis.low)), &at);
  const sx_cubic_point point = sx_look_up_curve(law->curve, start, &at);
  const sx_mask within = sx_less(excess, sx_all(law->axis.high));
  return (sx_field){
      sx_pick(within, point.value, zero), {sx_pick(within, point.slope, zero), zero}, zero};
}

#endif
