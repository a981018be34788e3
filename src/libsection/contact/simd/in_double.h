/* The sums over sections in double precision, for a file that has defined its lanes. */
#ifndef SECTION_IN_DOUBLE_H
#define SECTION_IN_DOUBLE_H

#include "contact/any_sections.h"
#include "contact/end_round.h"

SX_INLINE void sum_sections(const sx_interaction *interaction, const sx_pieces *pieces,
                            const sx_pair *pairs, size_t count, sx_tally *tally)
{
  const sx_contact_kind kind = interaction->kind;
  if (interaction->law->family != SX_ROUND || kind > SX_FACE_CONTACT)
    any_sections(interaction, pieces, pairs, count, tally);
  else
    (kind == SX_FACE_CONTACT ? end_round : side_round)(interaction, pieces, pairs, count, tally);
}

#endif
