/* Side contacts of round fibres on eight lanes of floats. Positions and sums stay double. */
#if defined(__x86_64__)
#include <immintrin.h>

#if defined(__clang__)
#pragma clang attribute push(__attribute__((target("avx2,fma"))), apply_to = function)
#else
#pragma GCC target("avx2,fma")
#endif

#define SX_LANES 8
#define SX_SINGLE
#include "numerics/lanes.h"

typedef sx_bits sx_mask;

// clang-format off
SX_INLINE sx_mask sx_less(sx_real a, sx_real b) { return (sx_mask)_mm256_cmp_ps(a, b, _CMP_LT_OQ); }
SX_INLINE unsigned sx_set_lanes(sx_mask chosen) { return _mm256_movemask_ps((sx_real)chosen); }
SX_INLINE sx_real sx_pick(sx_mask chosen, sx_real yes, sx_real no) { return _mm256_blendv_ps(no, yes, (sx_real)chosen); }
SX_INLINE sx_real sx_min(sx_real a, sx_real b) { return _mm256_min_ps(a, b); }
SX_INLINE sx_real sx_max(sx_real a, sx_real b) { return _mm256_max_ps(a, b); }
SX_INLINE sx_real sx_sqrt(sx_real a) { return _mm256_sqrt_ps(a); }
SX_INLINE sx_real sx_floor(sx_real a) { return _mm256_floor_ps(a); }
// clang-format on

SX_INLINE float sx_greatest_lane(sx_real a)
{
  __m128 part = _mm_max_ps(_mm256_castps256_ps128(a), _mm256_extractf128_ps(a, 1));
  part = _mm_max_ps(part, _mm_movehl_ps(part, part));
  return _mm_cvtss_f32(_mm_max_ss(part, _mm_movehdup_ps(part)));
}

/* Each four lanes on their own. It is its own inverse. */
SX_INLINE void transpose(const sx_real in[4], sx_real out[4])
{
  const sx_real low[2] = {_mm256_unpacklo_ps(in[0], in[1]), _mm256_unpacklo_ps(in[2], in[3])};
  const sx_real high[2] = {_mm256_unpackhi_ps(in[0], in[1]), _mm256_unpackhi_ps(in[2], in[3])};
  out[0] = _mm256_shuffle_ps(low[0], low[1], 0x44);
  out[1] = _mm256_shuffle_ps(low[0], low[1], 0xee);
  out[2] = _mm256_shuffle_ps(high[0], high[1], 0x44);
  out[3] = _mm256_shuffle_ps(high[0], high[1], 0xee);
}

/* Every fourth of the rows, from `first` on, side by side; and back. */
SX_INLINE sx_real join_rows(const __m128 row[SX_LANES], int first)
{
  return _mm256_insertf128_ps(_mm256_castps128_ps256(row[first]), row[first + 4], 1);
}

SX_INLINE void part_rows(sx_real joined, __m128 row[SX_LANES], int first)
{
  row[first] = _mm256_castps256_ps128(joined);
  row[first + 4] = _mm256_extractf128_ps(joined, 1);
}

#include "contact/simd/in_single.h"

void sx_single_avx2(const sx_interaction *interaction, const sx_pieces *pieces,
                    const sx_pair *pairs, size_t count, sx_tally *tally)
{
  side_round(interaction, pieces, pairs, count, tally);
}

#if defined(__clang__)
#pragma clang attribute pop
#endif
#endif
