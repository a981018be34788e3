/* The forces that part overlapping fibres. They are finite, so fibres can pass through each other.
 */
#ifndef SECTION_PACK_CONTACTS_H
#define SECTION_PACK_CONTACTS_H

#include "generate/capsules.h"
#include "generate/pack.h"

typedef struct sx_contact_memory sx_contact_memory;

/* Set the first four, and zero the rest. */
typedef struct {
  const sx_packing *packing;
  double width;     /* the fibres' mean diameter */
  double margin;    /* capsules push until they are this far beyond the gap */
  double stiffness; /* force per depth */

  sx_capsules capsules;
  sx_contact_memory *memory; /* by capsule */
  sx_array pairs;
  bool listed;
} sx_pack_contacts;

typedef struct {
  double energy;    /* the sum of the squared depths */
  long long faults; /* places that are too close, or too bent */
  sx_vector place;  /* of one of those */
} sx_pack_tally;

static inline void sx_pack_fault(sx_pack_tally *tally, sx_vector place)
{
  if (tally->faults++ == 0) tally->place = place;
}

bool sx_pack_contacts_start(sx_pack_contacts *contacts, const sx_strands *set, sx_problem *problem);
void sx_pack_contacts_free(sx_pack_contacts *contacts);
/* Adds to the beads' `forces` and to the tally. Unless `thorough`, it may miss a few pairs. */
bool sx_pack_contacts_push(sx_pack_contacts *contacts, bool thorough, sx_vector *forces,
                           sx_pack_tally *tally, sx_problem *problem);

#endif
