/* Side contacts of round fibres on sixteen lanes of floats. Positions and sums stay double. */
#if defined(__x86_64__)
#include <immintrin.h>

#if defined(__clang__)
#pragma clang attribute push(__attribute__((target("avx512f,avx512dq,fma"))), apply_to = function)
#else
#pragma GCC target("avx512f,avx512dq,fma")
#endif

#define SX_LANES 16
#define SX_SINGLE
#include "numerics/lanes.h"

typedef __mmask16 sx_mask;

// clang-format off
SX_INLINE sx_mask sx_less(sx_real a, sx_real b) { return _mm512_cmp_ps_mask(a, b, _CMP_LT_OQ); }
SX_INLINE unsigned sx_set_lanes(sx_mask chosen) { return chosen; }
SX_INLINE sx_real sx_pick(sx_mask chosen, sx_real yes, sx_real no) { return _mm512_mask_blend_ps(chosen, no, yes); }
SX_INLINE sx_real sx_min(sx_real a, sx_real b) { return _mm512_min_ps(a, b); }
SX_INLINE sx_real sx_max(sx_real a, sx_real b) { return _mm512_max_ps(a, b); }
SX_INLINE sx_real sx_sqrt(sx_real a) { return _mm512_sqrt_ps(a); }
SX_INLINE sx_real sx_floor(sx_real a) { return _mm512_floor_ps(a); }
SX_INLINE float sx_greatest_lane(sx_real a) { return _mm512_reduce_max_ps(a); }
// clang-format on

/* Each four lanes on their own. It is its own inverse. */
SX_INLINE void transpose(const sx_real in[4], sx_real out[4])
{
  const sx_real low[2] = {_mm512_unpacklo_ps(in[0], in[1]), _mm512_unpacklo_ps(in[2], in[3])};
  const sx_real high[2] = {_mm512_unpackhi_ps(in[0], in[1]), _mm512_unpackhi_ps(in[2], in[3])};
  out[0] = _mm512_shuffle_ps(low[0], low[1], 0x44);
  out[1] = _mm512_shuffle_ps(low[0], low[1], 0xee);
  out[2] = _mm512_shuffle_ps(high[0], high[1], 0x44);
  out[3] = _mm512_shuffle_ps(high[0], high[1], 0xee);
}

/* Every fourth of the rows, from `first` on, side by side; and back. */
SX_INLINE sx_real join_rows(const __m128 row[SX_LANES], int first)
{
  const sx_real half = _mm512_insertf32x4(_mm512_castps128_ps512(row[first]), row[first + 4], 1);
  return _mm512_insertf32x4(_mm512_insertf32x4(half, row[first + 8], 2), row[first + 12], 3);
}

SX_INLINE void part_rows(sx_real joined, __m128 row[SX_LANES], int first)
{
  row[first] = _mm512_castps512_ps128(joined);
  row[first + 4] = _mm512_extractf32x4_ps(joined, 1);
  row[first + 8] = _mm512_extractf32x4_ps(joined, 2);
  row[first + 12] = _mm512_extractf32x4_ps(joined, 3);
}

#include "contact/simd/in_single.h"

void sx_single_avx512(const sx_interaction *interaction, const sx_pieces *pieces,
                      const sx_pair *pairs, size_t count, sx_tally *tally)
{
  side_round(interaction, pieces, pairs, count, tally);
}

#if defined(__clang__)
#pragma clang attribute pop
#endif
#endif
