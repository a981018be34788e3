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

SX_INLINE void sx_load_differences(const double *const row[SX_LANES],
                                   const double *const origin[SX_LANES], double scale,
                                   sx_real column[4])
{
  sx_real from[4];
  sx_load_scaled(row, 0, scale, column);
  sx_load_scaled(origin, 0, scale, from);
  for (int i = 0; i < 4; i++) column[i] -= from[i];
}

SX_INLINE void sx_add_scaled_rows(double *const row[SX_LANES], int start, double scale,
                                  double last_scale, const sx_real column[4])
{
  (void)scale, (void)last_scale;
  sx_add_rows(row, start, column);
}

#include "contact/any_sections.h"
#include "contact/end_round.h"

SX_INLINE void sum_sections(const sx_interaction *interaction, const sx_pieces *pieces,
                            const sx_pair *pairs, size_t count, sx_tally *tally)
{
  const sx_contact_kind kind = interaction->kind;
  if (interaction->law->family != SX_ROUND || kind > SX_FACE_CONTACT)
    any_sections(interaction, pieces, pairs, count, tally);
  else
    (kind == SX_SIDE_CONTACT ? side_round : end_round)(interaction, pieces, pairs, count, tally);
}

#endif
