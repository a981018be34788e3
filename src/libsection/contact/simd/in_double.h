/* The sums over sections in double precision, for a file that has defined its lanes. */
#ifndef SECTION_IN_DOUBLE_H
#define SECTION_IN_DOUBLE_H

#include "numerics/lanes.h"

/* Doubles need no unit, so these ignore their scales. */
SX_INLINE void sx_load_scaled(const double *const row[SX_LANES], int start, double scale,
                              sx_real column[4])
{
  (void)scale;
  sx_load_rows(row, start, column);
}

SX_INLINE void sx_add_scaled_rows(double *const row[SX_LANES], int start, double scale,
                                  double last_scale, const sx_real column[4])
{
  (void)scale, (void)last_scale;
  sx_add_rows(row, start, column);
}

#include "contact/near_face.h"
#include "contact/side_round.h"
#include "contact/simd/screen.h"

SX_INLINE void sum_tile(const sx_interaction *interaction, const sx_pieces *pieces, const sx_tile *tile,
                        sx_tally *tally)
{
  const bool plain = interaction->kind == SX_SIDE_CONTACT && interaction->law->family == SX_ROUND;
  (plain ? side_round : any_sections)(interaction, pieces, tile, tally);
}

#endif
