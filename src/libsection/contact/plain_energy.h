/* The energy of a pair of pieces in plain scalar C: what the kernels are tested against. */
#ifndef SECTION_PLAIN_ENERGY_H
#define SECTION_PLAIN_ENERGY_H

#include "contact/kernel.h"

/* For the kinds of contact that have sections. */
double sx_plain_energy(const sx_interaction *interaction, const sx_pieces *pieces, sx_pair pair);

#endif
