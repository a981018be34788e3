/* The kernel on four lanes. */

#if defined(__x86_64__)
#include <immintrin.h>

#if defined(__clang__)
#pragma clang attribute push(__attribute__((target("avx2,fma"))), apply_to = function)
#else
#pragma GCC target("avx2,fma")
#endif

#define SX_LANES 4
#include "numerics/lanes.h"

typedef sx_bits sx_mask;

SX_INLINE sx_mask sx_less(sx_real a, sx_real b)
{
  return (sx_mask)_mm256_cmp_pd(a, b, _CMP_LT_OQ);
}

SX_INLINE unsigned sx_set_lanes(sx_mask chosen)
{
  return _mm256_movemask_pd((sx_real)chosen);
}

SX_INLINE sx_real sx_pick(sx_mask chosen, sx_real yes, sx_real no)
{
  return _mm256_blendv_pd(no, yes, (sx_real)chosen);
}

SX_INLINE sx_real sx_min(sx_real a, sx_real b)
{
  return _mm256_min_pd(a, b);
}

SX_INLINE sx_real sx_max(sx_real a, sx_real b)
{
  return _mm256_max_pd(a, b);
}

SX_INLINE sx_real sx_sqrt(sx_real a)
{
  return _mm256_sqrt_pd(a);
}

SX_INLINE sx_real load_halves(const double *low, const double *high)
{
  return _mm256_insertf128_pd(_mm256_castpd128_pd256(_mm_loadu_pd(low)), _mm_loadu_pd(high), 1);
}

/* Plain loads and a transposition, since the gather instruction is slow on many processors. */
SX_INLINE void sx_load_rows(const double *const row[SX_LANES], int start, sx_real column[4])
{
  for (int i = 0; i < 4; i += 2) {
    const sx_real even = load_halves(row[0] + start + i, row[2] + start + i);
    const sx_real odd = load_halves(row[1] + start + i, row[3] + start + i);
    column[i] = _mm256_unpacklo_pd(even, odd);
    column[i + 1] = _mm256_unpackhi_pd(even, odd);
  }
}

SX_INLINE void add_to(double *row, sx_real values)
{
  _mm256_storeu_pd(row, _mm256_loadu_pd(row) + values);
}

SX_INLINE void sx_add_rows(double *const row[SX_LANES], int start, const sx_real column[4])
{
  const sx_real front[2] = {_mm256_unpacklo_pd(column[0], column[1]),
                            _mm256_unpackhi_pd(column[0], column[1])};
  const sx_real back[2] = {_mm256_unpacklo_pd(column[2], column[3]),
                           _mm256_unpackhi_pd(column[2], column[3])};
  for (int i = 0; i < 2; i++) {
    add_to(row[i] + start, _mm256_permute2f128_pd(front[i], back[i], 0x20));
    add_to(row[i + 2] + start, _mm256_permute2f128_pd(front[i], back[i], 0x31));
  }
}

SX_INLINE sx_real sx_floor(sx_real a)
{
  return _mm256_floor_pd(a);
}

SX_INLINE double sx_greatest_lane(sx_real a)
{
  const __m128d half = _mm_max_pd(_mm256_castpd256_pd128(a), _mm256_extractf128_pd(a, 1));
  return _mm_cvtsd_f64(_mm_max_sd(half, _mm_unpackhi_pd(half, half)));
}

#include "contact/simd/in_double.h"

void sx_sections_avx2(const sx_interaction *interaction, const sx_pieces *pieces,
                      const sx_pair *pairs, size_t count, sx_tally *tally)
{
  sum_sections(interaction, pieces, pairs, count, tally);
}

#if defined(__clang__)
#pragma clang attribute pop
#endif
#endif
