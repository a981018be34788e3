/* The plugs that pieces hold. */
#ifndef SECTION_PLUG_PAIRS_H
#define SECTION_PLUG_PAIRS_H

#include "contact/kernel.h"
#include "contact/plugs.h"

/* `face` is 0 for the back and 1 for the front. */
sx_plug sx_plug_of(const sx_pieces *pieces, int i, int face);

/* Adds pairs of plugs or of particles to the tally, but not to its moments. */
void sx_sum_symmetric(const sx_interaction *interaction, const sx_pieces *pieces,
                      const sx_pair *pairs, size_t count, sx_tally *tally);

#endif
