/* Finds again the contact that a memory belongs to, once beads and links have been renumbered. */
#ifndef SECTION_FRICTION_RECALL_H
#define SECTION_FRICTION_RECALL_H

#include "system/system.h"

/* Gives it to that one of its source's `count` contacts, if there still is one. */
void sx_recall_contact(const sx_system *system, const sx_friction_memory *old,
                       sx_friction_contact *contacts, sx_friction_memory *memories, int count);

#endif
