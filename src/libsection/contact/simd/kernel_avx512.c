/* The kernel on eight lanes. */
#include "contact/kernel.h"

#if defined(__x86_64__)
#include <immintrin.h>

#if defined(__clang__)
#pragma clang attribute push(__attribute__((target("avx512f,avx512dq,fma"))), apply_to = function)
#else
#pragma GCC target("avx512f,avx512dq,fma")
#endif

enum { LANES = 8 };
#include "contact/simd/lanes.h"

typedef __mmask8 mask;

INLINE mask less(lanes a, lanes b)
{
  return _mm512_cmp_pd_mask(a, b, _CMP_LT_OQ);
}

INLINE unsigned set_lanes(mask chosen)
{
  return chosen;
}

INLINE lanes pick(mask chosen, lanes yes, lanes no)
{
  return _mm512_mask_blend_pd(chosen, no, yes);
}

INLINE lanes smaller(lanes a, lanes b)
{
  return _mm512_min_pd(a, b);
}

INLINE lanes larger(lanes a, lanes b)
{
  return _mm512_max_pd(a, b);
}

INLINE lanes root(lanes a)
{
  return _mm512_sqrt_pd(a);
}

/* Transposes the 2 x 2 blocks of two doubles in each half of (a, b). It is its own inverse. */
INLINE void swap_blocks(lanes a, lanes b, lanes *low, lanes *high)
{
  *low = _mm512_permutex2var_pd(a, _mm512_setr_epi64(0, 1, 8, 9, 4, 5, 12, 13), b);
  *high = _mm512_permutex2var_pd(a, _mm512_setr_epi64(2, 3, 10, 11, 6, 7, 14, 15), b);
}

INLINE void load_rows(const double *const row[LANES], int start, lanes column[4])
{
  lanes both[4], front[2], back[2];
  for (int i = 0; i < 4; i++)
    both[i] = _mm512_insertf64x4(_mm512_castpd256_pd512(_mm256_loadu_pd(row[i] + start)),
                                 _mm256_loadu_pd(row[i + 4] + start), 1);
  for (int i = 0; i < 2; i++) swap_blocks(both[i], both[i + 2], &front[i], &back[i]);
  column[0] = _mm512_unpacklo_pd(front[0], front[1]);
  column[1] = _mm512_unpackhi_pd(front[0], front[1]);
  column[2] = _mm512_unpacklo_pd(back[0], back[1]);
  column[3] = _mm512_unpackhi_pd(back[0], back[1]);
}

INLINE void add_to(double *row, __m256d values)
{
  _mm256_storeu_pd(row, _mm256_loadu_pd(row) + values);
}

INLINE void add_rows(double *const row[LANES], int start, const lanes column[4])
{
  lanes both[4];
  swap_blocks(_mm512_unpacklo_pd(column[0], column[1]), _mm512_unpacklo_pd(column[2], column[3]),
              &both[0], &both[2]);
  swap_blocks(_mm512_unpackhi_pd(column[0], column[1]), _mm512_unpackhi_pd(column[2], column[3]),
              &both[1], &both[3]);
  for (int i = 0; i < 4; i++) {
    add_to(row[i] + start, _mm512_castpd512_pd256(both[i]));
    add_to(row[i + 4] + start, _mm512_extractf64x4_pd(both[i], 1));
  }
}

#define KERNEL_NAME sx_kernel_avx512
#include "contact/simd/schedule.h"

#if defined(__clang__)
#pragma clang attribute pop
#endif
#endif
