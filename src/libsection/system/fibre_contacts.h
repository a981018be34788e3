/* The list of the pairs of fibres that are closer than a gap. */
#ifndef SECTION_FIBRE_CONTACTS_H
#define SECTION_FIBRE_CONTACTS_H

#include "system/near_pieces.h"

typedef struct {
  int64_t fibre[2]; /* in ascending order */
  sx_approach closest;
  double length; /* within the gap: the mean of both fibres' */
  double energy;
  sx_vector force, friction; /* on the second fibre; the friction is that of the last force call */
} sx_fibre_contact;

/* Positive if the fibres press on each other. */
static inline double sx_normal_force(const sx_fibre_contact *contact)
{
  return sx_dot(contact->force, contact->closest.normal);
}

/* Start from zeros, add each system on the same beads, and finish. */
typedef struct {
  sx_array contacts;
  size_t *slot, slots; /* a hash table of their indices, from 1 */
} sx_fibre_contacts;

/* `earlier` are the systems that have been added. Where one of those has a law too, the length has
 * been counted. Collective. */
bool sx_fibre_contacts_add(sx_fibre_contacts *list, sx_system *system, sx_nearness_query *query,
                           const sx_system *const *earlier, int earlier_count);
/* Leaves each contact on one rank, so that they are in order of their fibres from the first rank to
 * the last. Collective; false if out of memory. */
bool sx_fibre_contacts_finish(sx_fibre_contacts *list, const sx_host *host);
void sx_fibre_contacts_free(sx_fibre_contacts *list);

#endif
