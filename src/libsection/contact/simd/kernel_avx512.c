/* The kernel on eight lanes. */

#if defined(__x86_64__)
#include <immintrin.h>

#if defined(__clang__)
#pragma clang attribute push(__attribute__((target("avx512f,avx512dq,fma"))), apply_to = function)
#else
#pragma GCC target("avx512f,avx512dq,fma")
#endif

#define SX_LANES 8
#include "numerics/lanes.h"

typedef __mmask8 sx_mask;

SX_INLINE sx_mask sx_less(sx_real a, sx_real b)
{
  return _mm512_cmp_pd_mask(a, b, _CMP_LT_OQ);
}

SX_INLINE unsigned sx_set_lanes(sx_mask chosen)
{
  return chosen;
}

SX_INLINE sx_real sx_pick(sx_mask chosen, sx_real yes, sx_real no)
{
  return _mm512_mask_blend_pd(chosen, no, yes);
}

SX_INLINE sx_real sx_min(sx_real a, sx_real b)
{
  return _mm512_min_pd(a, b);
}

SX_INLINE sx_real sx_max(sx_real a, sx_real b)
{
  return _mm512_max_pd(a, b);
}

SX_INLINE sx_real sx_sqrt(sx_real a)
{
  return _mm512_sqrt_pd(a);
}

/* Transposes the 2 x 2 blocks of two doubles in each half of (a, b). It is its own inverse. */
SX_INLINE void swap_blocks(sx_real a, sx_real b, sx_real *low, sx_real *high)
{
  *low = _mm512_permutex2var_pd(a, _mm512_setr_epi64(0, 1, 8, 9, 4, 5, 12, 13), b);
  *high = _mm512_permutex2var_pd(a, _mm512_setr_epi64(2, 3, 10, 11, 6, 7, 14, 15), b);
}

SX_INLINE void sx_load_rows(const double *const row[SX_LANES], int start, sx_real column[4])
{
  sx_real both[4], front[2], back[2];
  for (int i = 0; i < 4; i++)
    both[i] = _mm512_insertf64x4(_mm512_castpd256_pd512(_mm256_loadu_pd(row[i] + start)),
                                 _mm256_loadu_pd(row[i + 4] + start), 1);
  for (int i = 0; i < 2; i++) swap_blocks(both[i], both[i + 2], &front[i], &back[i]);
  column[0] = _mm512_unpacklo_pd(front[0], front[1]);
  column[1] = _mm512_unpackhi_pd(front[0], front[1]);
  column[2] = _mm512_unpacklo_pd(back[0], back[1]);
  column[3] = _mm512_unpackhi_pd(back[0], back[1]);
}

SX_INLINE void add_to(double *row, __m256d values)
{
  _mm256_storeu_pd(row, _mm256_loadu_pd(row) + values);
}

SX_INLINE void sx_add_rows(double *const row[SX_LANES], int start, const sx_real column[4])
{
  sx_real both[4];
  swap_blocks(_mm512_unpacklo_pd(column[0], column[1]), _mm512_unpacklo_pd(column[2], column[3]),
              &both[0], &both[2]);
  swap_blocks(_mm512_unpackhi_pd(column[0], column[1]), _mm512_unpackhi_pd(column[2], column[3]),
              &both[1], &both[3]);
  for (int i = 0; i < 4; i++) {
    add_to(row[i] + start, _mm512_castpd512_pd256(both[i]));
    add_to(row[i + 4] + start, _mm512_extractf64x4_pd(both[i], 1));
  }
}

SX_INLINE sx_real sx_floor(sx_real a)
{
  return _mm512_floor_pd(a);
}

SX_INLINE double sx_greatest_lane(sx_real a)
{
  return _mm512_reduce_max_pd(a);
}

#include "contact/simd/in_double.h"

void sx_sections_avx512(const sx_interaction *interaction, const sx_pieces *pieces,
                        const sx_pair *pairs, size_t count, sx_tally *tally)
{
  sum_sections(interaction, pieces, pairs, count, tally);
}

#if defined(__clang__)
#pragma clang attribute pop
#endif
#endif
