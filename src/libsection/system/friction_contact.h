/* One force call of one contact between fibres, of any kind. docs/friction.md states the law. */
#ifndef SECTION_FRICTION_CONTACT_H
#define SECTION_FRICTION_CONTACT_H

#include "system/system.h"

/* Adds to the tally, and returns the work done against the contact. */
double sx_advance_contact(const sx_system *system, size_t contact, sx_clock clock, sx_tally *tally);
/* Whether an anchored contact may go to the kernel of friction_even.h, which checks its pose. */
bool sx_may_be_even(const sx_system *system, const sx_friction_contact *contact);
/* The force of friction on its source, at the last call. */
sx_vector sx_contact_force(const sx_system *system, size_t contact);

#endif
