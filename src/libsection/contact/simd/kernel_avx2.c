/* The kernel on four lanes. */
#include "contact/kernel.h"

#if defined(__x86_64__)
#include <immintrin.h>

#if defined(__clang__)
#pragma clang attribute push(__attribute__((target("avx2,fma"))), apply_to = function)
#else
#pragma GCC target("avx2,fma")
#endif

enum { LANES = 4 };
#include "contact/simd/lanes.h"

typedef lane_bits mask;

INLINE mask less(lanes a, lanes b)
{
  return (mask)_mm256_cmp_pd(a, b, _CMP_LT_OQ);
}

INLINE unsigned set_lanes(mask chosen)
{
  return _mm256_movemask_pd((lanes)chosen);
}

INLINE lanes pick(mask chosen, lanes yes, lanes no)
{
  return _mm256_blendv_pd(no, yes, (lanes)chosen);
}

INLINE lanes smaller(lanes a, lanes b)
{
  return _mm256_min_pd(a, b);
}

INLINE lanes larger(lanes a, lanes b)
{
  return _mm256_max_pd(a, b);
}

INLINE lanes root(lanes a)
{
  return _mm256_sqrt_pd(a);
}

INLINE lanes load_halves(const double *low, const double *high)
{
  return _mm256_insertf128_pd(_mm256_castpd128_pd256(_mm_loadu_pd(low)), _mm_loadu_pd(high), 1);
}

/* Plain loads and a transposition, since the gather instruction is slow on many processors. */
INLINE void load_rows(const double *const row[LANES], int start, lanes column[4])
{
  for (int i = 0; i < 4; i += 2) {
    const lanes even = load_halves(row[0] + start + i, row[2] + start + i);
    const lanes odd = load_halves(row[1] + start + i, row[3] + start + i);
    column[i] = _mm256_unpacklo_pd(even, odd);
    column[i + 1] = _mm256_unpackhi_pd(even, odd);
  }
}

INLINE void add_to(double *row, lanes values)
{
  _mm256_storeu_pd(row, _mm256_loadu_pd(row) + values);
}

INLINE void add_rows(double *const row[LANES], int start, const lanes column[4])
{
  const lanes front[2] = {_mm256_unpacklo_pd(column[0], column[1]),
                          _mm256_unpackhi_pd(column[0], column[1])};
  const lanes back[2] = {_mm256_unpacklo_pd(column[2], column[3]),
                         _mm256_unpackhi_pd(column[2], column[3])};
  for (int i = 0; i < 2; i++) {
    add_to(row[i] + start, _mm256_permute2f128_pd(front[i], back[i], 0x20));
    add_to(row[i + 2] + start, _mm256_permute2f128_pd(front[i], back[i], 0x31));
  }
}

#define KERNEL_NAME sx_kernel_avx2
#include "contact/simd/schedule.h"

#if defined(__clang__)
#pragma clang attribute pop
#endif
#endif
