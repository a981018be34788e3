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

SX_INLINE void to_rows(const sx_real column[4], __m256d row[SX_LANES])
{
  sx_real both[4];
  swap_blocks(_mm512_unpacklo_pd(column[0], column[1]), _mm512_unpacklo_pd(column[2], column[3]),
              &both[0], &both[2]);
  swap_blocks(_mm512_unpackhi_pd(column[0], column[1]), _mm512_unpackhi_pd(column[2], column[3]),
              &both[1], &both[3]);
  for (int i = 0; i < 4; i++) {
    row[i] = _mm512_castpd512_pd256(both[i]);
    row[i + 4] = _mm512_extractf64x4_pd(both[i], 1);
  }
}

SX_INLINE void sx_add_rows(double *const row[SX_LANES], int start, const sx_real column[4])
{
  __m256d values[SX_LANES];
  to_rows(column, values);
  for (int lane = 0; lane < SX_LANES; lane++) add_to(row[lane] + start, values[lane]);
}

SX_INLINE void sx_store_rows(double *const row[SX_LANES], int start, const sx_real column[4])
{
  __m256d values[SX_LANES];
  to_rows(column, values);
  for (int lane = 0; lane < SX_LANES; lane++) _mm256_storeu_pd(row[lane] + start, values[lane]);
}

/* These four are as numerics/lanes.h describes them. */
SX_INLINE sx_real sx_load_quads(const double *const row[2], int at)
{
  return _mm512_insertf64x4(_mm512_castpd256_pd512(_mm256_loadu_pd(row[0] + at)),
                            _mm256_loadu_pd(row[1] + at), 1);
}

SX_INLINE sx_real sx_spread(const double *const row[2], int at)
{
  return _mm512_mask_blend_pd(0xf0, sx_all(row[0][at]), sx_all(row[1][at]));
}

SX_INLINE void sx_add_quads(double *const row[2], int at, sx_real a)
{
  add_to(row[0] + at, _mm512_castpd512_pd256(a));
  add_to(row[1] + at, _mm512_extractf64x4_pd(a, 1));
}

SX_INLINE sx_real sx_sum_quads(sx_real a, sx_real b, sx_real c, sx_real d)
{
  sx_real low, high;
  swap_blocks(_mm512_unpacklo_pd(a, b) + _mm512_unpackhi_pd(a, b),
              _mm512_unpacklo_pd(c, d) + _mm512_unpackhi_pd(c, d), &low, &high);
  return low + high;
}

#include "contact/simd/in_double.h"

void sx_screen_avx512(const sx_interaction *interaction, const sx_pieces *pieces, const sx_pair *pairs,
                    int count, double skin, sx_quad_ranges *ranges)
{
  screen_pairs(interaction, pieces, pairs, count, skin, ranges);
}

void sx_double_avx512(const sx_interaction *interaction, const sx_pieces *pieces, const sx_tile *tile,
                    sx_tally *tally)
{
  sum_tile(interaction, pieces, tile, tally);
}

#if defined(__clang__)
#pragma clang attribute pop
#endif
#endif
