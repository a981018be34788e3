/* The kernel on two lanes, in the compiler's generic vectors. */

#define SX_LANES 2
#include "numerics/lanes.h"

typedef sx_bits sx_mask;

SX_INLINE sx_mask sx_less(sx_real a, sx_real b)
{
  return (sx_mask)(a < b);
}

SX_INLINE unsigned sx_set_lanes(sx_mask chosen)
{
  return (chosen[0] & 1) | (chosen[1] & 2);
}

SX_INLINE sx_real sx_pick(sx_mask chosen, sx_real yes, sx_real no)
{
  return (sx_real)(((sx_mask)yes & chosen) | ((sx_mask)no & ~chosen));
}

SX_INLINE sx_real sx_min(sx_real a, sx_real b)
{
  return sx_pick(sx_less(a, b), a, b);
}

SX_INLINE sx_real sx_max(sx_real a, sx_real b)
{
  return sx_pick(sx_less(b, a), a, b);
}

SX_INLINE sx_real sx_sqrt(sx_real a)
{
  return (sx_real){sqrt(a[0]), sqrt(a[1])};
}

SX_INLINE void sx_load_rows(const double *const row[SX_LANES], int start, sx_real column[4])
{
  for (int i = 0; i < 4; i++) column[i] = (sx_real){row[0][start + i], row[1][start + i]};
}

SX_INLINE void sx_add_rows(double *const row[SX_LANES], int start, const sx_real column[4])
{
  for (int lane = 0; lane < SX_LANES; lane++)
    for (int i = 0; i < 4; i++) row[lane][start + i] += column[i][lane];
}

SX_INLINE sx_real sx_floor(sx_real a)
{
  return (sx_real){floor(a[0]), floor(a[1])};
}

SX_INLINE double sx_greatest_lane(sx_real a)
{
  return a[0] > a[1] ? a[0] : a[1];
}

#include "contact/simd/in_double.h"

void sx_sections_portable(const sx_interaction *interaction, const sx_pieces *pieces,
                          const sx_pair *pairs, size_t count, sx_tally *tally)
{
  sum_sections(interaction, pieces, pairs, count, tally);
}
