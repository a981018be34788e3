/* Chooses, from the host's candidates, the pairs of pieces that each kind of contact gets. */
#ifndef SECTION_PAIR_CHOICE_H
#define SECTION_PAIR_CHOICE_H

#include <stdbool.h>

struct sx_system;

/* They hold until the displacement check or the faces say otherwise. False if out of memory. */
bool sx_choose_pairs(struct sx_system *system);

#endif
