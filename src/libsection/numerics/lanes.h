/* sx_real is one double, or in the kernel a vector of SX_LANES, each with its own pair of pieces.
 * Code that is written on it serves both, so the kernel shares its geometry with all else.
 *
 * A file in contact/simd sets SX_LANES, and SX_SINGLE for floats. It includes this first, and adds
 * for its instruction set what is given below for one lane. No sx_real may pass into or out of such
 * a file. */
#ifndef SECTION_LANES_H
#define SECTION_LANES_H

#include <math.h>
#include <stdint.h>
#include <string.h>

#define SX_INLINE static inline __attribute__((always_inline))

#define SX_UNROLL _Pragma("GCC unroll 16")

#ifdef SX_SINGLE
typedef float sx_number;
typedef uint32_t sx_word;
#else
typedef double sx_number;
typedef uint64_t sx_word;
#endif
#define SX_SIGN_BIT ((sx_word)1 << (8 * sizeof(sx_word) - 1))

#ifdef SX_LANES
typedef sx_number sx_real __attribute__((vector_size(SX_LANES * sizeof(sx_number))));
typedef sx_word sx_bits __attribute__((vector_size(sizeof(sx_real))));
#else
#define SX_LANES 1
typedef double sx_real;
typedef uint64_t sx_bits, sx_mask;

// clang-format off
SX_INLINE sx_mask sx_less(sx_real a, sx_real b) { return -(sx_mask)(a < b); }
SX_INLINE unsigned sx_set_lanes(sx_mask chosen) { return chosen & 1; }
SX_INLINE sx_real sx_pick(sx_mask chosen, sx_real yes, sx_real no) { return chosen ? yes : no; }
/* These two return their second argument if the first is NaN. */
SX_INLINE sx_real sx_min(sx_real a, sx_real b) { return a < b ? a : b; }
SX_INLINE sx_real sx_max(sx_real a, sx_real b) { return a > b ? a : b; }
SX_INLINE sx_real sx_sqrt(sx_real a) { return sqrt(a); }
SX_INLINE sx_real sx_floor(sx_real a) { return floor(a); }
SX_INLINE double sx_greatest_lane(sx_real a) { return a; }
// clang-format on

/* Between four doubles for each lane in memory, and four vectors. */
SX_INLINE void sx_load_rows(const double *const row[SX_LANES], int start, sx_real column[4])
{
  for (int i = 0; i < 4; i++) column[i] = row[0][start + i];
}

SX_INLINE void sx_add_rows(double *const row[SX_LANES], int start, const sx_real column[4])
{
  for (int i = 0; i < 4; i++) row[0][start + i] += column[i];
}
#endif

/* Single lanes are set and read in arrays: on a vector, each would move all of it. */
typedef union {
  sx_real real;
  sx_bits bits;
  sx_number lane[SX_LANES];
} sx_lanes;

// clang-format off
SX_INLINE sx_real sx_all(double value) { return (sx_number)value - (sx_real){0}; }
SX_INLINE sx_number sx_lane(sx_real a, int lane) { return (sx_lanes){.real = a}.lane[lane]; }
SX_INLINE sx_bits sx_to_bits(sx_real a) { return (sx_lanes){.real = a}.bits; }
SX_INLINE sx_real sx_from_bits(sx_bits a) { return (sx_lanes){.bits = a}.real; }
SX_INLINE sx_real sx_abs(sx_real a) { return sx_from_bits(sx_to_bits(a) & ~SX_SIGN_BIT); }
// clang-format on

/* `a`, negated where `sign` is negative. */
SX_INLINE sx_real sx_times_sign(sx_real a, sx_real sign)
{
  return sx_from_bits(sx_to_bits(a) ^ (sx_to_bits(sign) & SX_SIGN_BIT));
}

#endif
