/* Seeded random numbers that are the same on every machine: SplitMix64 and exact arithmetic.
 * GSL has no such generator, and a seed must keep giving the file that it gave. */
#ifndef SECTION_RNG_H
#define SECTION_RNG_H

#include "numerics/vector.h"

#include <stdint.h>

/* Uniform in [0, 1). */
static inline double sx_rng_uniform(uint64_t *state)
{
  uint64_t bits = *state += 0x9e3779b97f4a7c15U;
  bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9U;
  bits = (bits ^ bits >> 27) * 0x94d049bb133111ebU;
  return (double)((bits ^ bits >> 31) >> 11) * 0x1p-53;
}

static inline void sx_rng_shuffle(uint64_t *state, double *values, int count)
{
  for (int i = count; i > 1; i--) {
    const int other = (int)(i * sx_rng_uniform(state));
    const double value = values[other];
    values[other] = values[i - 1];
    values[i - 1] = value;
  }
}

static inline sx_vector sx_rng_point(uint64_t *state)
{
  sx_vector point;
  for (int k = 0; k < 3; k++) point.at[k] = sx_rng_uniform(state);
  return point;
}

/* Uniform over the directions with |z| up to `most_rise`. Drawn by rejection, because sines and
 * cosines differ between C libraries. */
static inline sx_vector sx_rng_direction(uint64_t *state, double most_rise)
{
  for (;;) {
    const sx_vector draw = sx_add_scaled(sx_xyz(-1, -1, -1), 2, sx_rng_point(state));
    const double square = draw.x * draw.x + draw.y * draw.y, rise = most_rise * draw.z;
    if (square > 1 || square == 0) continue;
    const double scale = sqrt((1 - rise * rise) / square);
    return sx_xyz(scale * draw.x, scale * draw.y, rise);
  }
}

#endif
