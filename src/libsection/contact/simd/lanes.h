/* Vectors of LANES doubles. Each lane works on its own pair of pieces.
 *
 * A kernel_*.c file sets LANES, includes this, and adds what depends on the instruction set:
 *   mask, less, set_lanes, pick     comparison and choice
 *   smaller, larger                 which return their second argument if the first is NaN
 *   root
 *   load_rows, add_rows             between four doubles per lane in memory and four vectors
 * It then includes schedule.h, which holds the kernel itself. */
#ifndef SECTION_LANES_H
#define SECTION_LANES_H

#include <stdint.h>
#include <string.h>

#define INLINE static inline __attribute__((always_inline))

typedef double lanes __attribute__((vector_size(LANES * sizeof(double))));
typedef int64_t lane_bits __attribute__((vector_size(LANES * sizeof(double))));
typedef uint64_t lane_words __attribute__((vector_size(LANES * sizeof(double))));

typedef struct {
  lanes x, y, z;
} vector;

INLINE lanes all(double value)
{
  return value - (lanes){0};
}

/* Single lanes are set and read in arrays of doubles: on a vector, each would move all of it. */
INLINE lanes load(const double each[LANES])
{
  lanes together;
  memcpy(&together, each, sizeof together);
  return together;
}

INLINE void store(double each[LANES], lanes together)
{
  memcpy(each, &together, sizeof together);
}

INLINE lanes magnitude(lanes a)
{
  return (lanes)((lane_bits)a & INT64_MAX);
}

/* `a`, negated where `sign` is negative. */
INLINE lanes times_sign(lanes a, lanes sign)
{
  return (lanes)((lane_bits)a ^ ((lane_bits)sign & INT64_MIN));
}

INLINE vector plus(vector a, vector b)
{
  return (vector){a.x + b.x, a.y + b.y, a.z + b.z};
}

INLINE vector minus(vector a, vector b)
{
  return (vector){a.x - b.x, a.y - b.y, a.z - b.z};
}

INLINE vector scaled(lanes factor, vector a)
{
  return (vector){factor * a.x, factor * a.y, factor * a.z};
}

/* a + factor b */
INLINE vector moved(vector a, lanes factor, vector b)
{
  return (vector){a.x + factor * b.x, a.y + factor * b.y, a.z + factor * b.z};
}

INLINE lanes dot(vector a, vector b)
{
  return a.x * b.x + a.y * b.y + a.z * b.z;
}

INLINE vector cross(vector a, vector b)
{
  return (vector){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

#endif
