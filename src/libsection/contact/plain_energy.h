/* The energy of a pair of pieces, stated plainly: no lanes, no screening and no gradient. It is the
 * definition that every kernel is tested against. Change it, and docs/kernel.md, with them. */
#ifndef SECTION_PLAIN_ENERGY_H
#define SECTION_PLAIN_ENERGY_H

#include "contact/kernel.h"

double sx_plain_energy(const sx_interaction *interaction, const sx_piece *pieces, sx_pair pair);

#endif
