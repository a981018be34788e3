/* The energy of two particles, by the squared distance between their centres. */
#ifndef SECTION_PARTICLE_LAW_H
#define SECTION_PARTICLE_LAW_H

#include "tables/field.h"
#include "tables/look_up_graded.h"

typedef struct sx_particle_law {
  double touch_squared;
  sx_graded_axis axis; /* the squared distance, less that at which they touch */
  double *curve;
  size_t bytes;
} sx_particle_law;

/* The recipe's source and target are both particles. On failure nothing is left to free. */
bool sx_particle_law_prepare(sx_particle_law *law, const sx_field_recipe *recipe,
                             sx_problem *problem);
void sx_particle_law_free(sx_particle_law *law);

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
