/* The piece that carries the sections. The numbers are those of docs/kernel.md. */
#ifndef SECTION_SOURCE_H
#define SECTION_SOURCE_H

#include "contact/pair_products.h"

/* (3), by powers of t. */
SX_INLINE void find_speed(sx_real speed[3], const piece_products *source)
{
  const sx_real a = source->length[0], b = source->length[1];
  speed[0] = sx_sqrt(source->own[0] + sx_all(SX_LEAST_SPEED_SQUARED) * b * b);
  speed[1] = b - a;
  speed[2] = 2 * (a + b) - 4 * speed[0];
}

/* The energy is linear in the speed, so this also returns it. */
SX_INLINE sx_real pull_speed(piece_products *by, const sx_real speed[3], const sx_real by_speed[3])
{
  by->own[0] += (by_speed[0] / 2 - 2 * by_speed[2]) / speed[0];
  by->length[0] += 2 * by_speed[2] - by_speed[1];
  by->length[1] += 2 * by_speed[2] + by_speed[1];
  return by_speed[0] * speed[0] + by_speed[1] * speed[1] + by_speed[2] * speed[2];
}

SX_INLINE sx_real parabola_at(const sx_real power[3], sx_real t)
{
  return power[0] + t * (power[1] + t * power[2]);
}

SX_INLINE void pull_parabola(sx_real by_power[3], sx_real t, sx_real square, sx_real by_value)
{
  by_power[0] += by_value;
  by_power[1] += t * by_value;
  by_power[2] += square * by_value;
}

#endif
