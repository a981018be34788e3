/* The kernel on four lanes, in the compiler's generic vectors. */

/* All functions of vectors are inlined, so how they would be passed does not matter. */
#pragma GCC diagnostic ignored "-Wpsabi"

#define SX_LANES 4
#include "numerics/lanes.h"

typedef sx_bits sx_mask;

/* Without wide registers, compilers would compare lane by lane. */
SX_INLINE sx_mask sx_less(sx_real a, sx_real b)
{
  typedef double two __attribute__((vector_size(2 * sizeof(double))));
  typedef union {
    sx_real all;
    two half[2];
  } halves;
  const halves first = {a}, second = {b};
  const halves less = {.half = {(two)(first.half[0] < second.half[0]), (two)(first.half[1] < second.half[1])}};
  return (sx_mask)less.all;
}

// clang-format off
SX_INLINE unsigned sx_set_lanes(sx_mask chosen) { return (chosen[0] & 1) | (chosen[1] & 2) | (chosen[2] & 4) | (chosen[3] & 8); }
SX_INLINE sx_real sx_pick(sx_mask chosen, sx_real yes, sx_real no) { return (sx_real)(((sx_mask)yes & chosen) | ((sx_mask)no & ~chosen)); }
SX_INLINE sx_real sx_min(sx_real a, sx_real b) { return sx_pick(sx_less(a, b), a, b); }
SX_INLINE sx_real sx_max(sx_real a, sx_real b) { return sx_pick(sx_less(b, a), a, b); }
SX_INLINE sx_real sx_sqrt(sx_real a) { return (sx_real){sqrt(a[0]), sqrt(a[1]), sqrt(a[2]), sqrt(a[3])}; }
SX_INLINE sx_real sx_load_quads(const double *const row[1], int at) { return (sx_real){row[0][at], row[0][at + 1], row[0][at + 2], row[0][at + 3]}; }
SX_INLINE sx_real sx_spread(const double *const row[1], int at) { return (sx_real){row[0][at], row[0][at], row[0][at], row[0][at]}; }
SX_INLINE double sum_of(sx_real a) { return (a[0] + a[2]) + (a[1] + a[3]); }
SX_INLINE sx_real sx_sum_quads(sx_real a, sx_real b, sx_real c, sx_real d) { return (sx_real){sum_of(a), sum_of(b), sum_of(c), sum_of(d)}; }
// clang-format on

SX_INLINE void sx_add_quads(double *const row[1], int at, sx_real a)
{
  for (int lane = 0; lane < SX_LANES; lane++) row[0][at + lane] += a[lane];
}

SX_INLINE void sx_load_rows(const double *const row[SX_LANES], int start, sx_real column[4])
{
  for (int i = start; i < start + 4; i++)
    column[i - start] = (sx_real){row[0][i], row[1][i], row[2][i], row[3][i]};
}

SX_INLINE void sx_add_rows(double *const row[SX_LANES], int start, const sx_real column[4])
{
  for (int lane = 0; lane < SX_LANES; lane++)
    for (int i = 0; i < 4; i++) row[lane][start + i] += column[i][lane];
}

SX_INLINE void sx_store_rows(double *const row[SX_LANES], int start, const sx_real column[4])
{
  for (int lane = 0; lane < SX_LANES; lane++)
    for (int i = 0; i < 4; i++) row[lane][start + i] = column[i][lane];
}

#include "contact/simd/in_double.h"

void sx_screen_portable(const sx_interaction *interaction, const sx_pieces *pieces, const sx_pair *pairs,
                    int count, double skin, sx_quad_ranges *ranges)
{
  screen_pairs(interaction, pieces, pairs, count, skin, ranges);
}

void sx_double_portable(const sx_interaction *interaction, const sx_pieces *pieces, const sx_tile *tile,
                    sx_tally *tally)
{
  sum_tile(interaction, pieces, tile, tally);
}
