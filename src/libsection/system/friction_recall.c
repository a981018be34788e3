#include "system/friction_recall.h"

#include "system/friction_contact.h"
#include "system/inspect.h"

/* How many bonds from the contact's target the memory's is, or -1 if that is not near. */
static int find_anchor(const sx_system *system, const sx_friction_contact *contact,
                       const sx_friction_memory *memory, int *found)
{
  const sx_beads *beads = &system->beads;
  const sx_piece *source = &system->piece[contact->piece[0]];
  const double bond = system->piece[contact->piece[1]].after_length;
  const double reach = source->before_length + source->after_length + 2 * bond;
  const int most = (int)fmin(reach / bond, beads->known);
  int from[2] = {contact->piece[1], contact->piece[1]};
  int bead[2] = {beads->link[contact->piece[1]].before, beads->link[contact->piece[1]].after};
  *found = contact->piece[1];
  if ((double)sx_bead_id(beads, *found) == memory->anchor[1].bead) return 0;
  for (int bonds = 1; bonds <= most; bonds++)
    for (int way = 0; way < 2; way++) {
      if (!sx_may_rub(system, contact->piece[0], bead[way])) continue;
      *found = bead[way];
      if ((double)sx_bead_id(beads, *found) == memory->anchor[1].bead) return bonds;
      const sx_link link = beads->link[*found];
      bead[way] = sx_link_to(beads, *found, from[way]) ? link.before : link.after;
      from[way] = *found;
    }
  return -1;
}

static void relink(sx_friction_contact *contact, sx_friction_memory *memory,
                   const sx_system *system)
{
  sx_friction_state *state = &memory->state;
  const sx_anchor_change source =
      sx_relink_anchor(&memory->anchor[0], &state->t[0], &system->beads, contact->piece[0]);
  const sx_anchor_change target =
      sx_relink_anchor(&memory->anchor[1], &state->t[1], &system->beads, contact->piece[1]);
  contact->reshaped = source.reshaped || target.reshaped;
  contact->even = sx_may_be_even(system, contact);
  if (source.reversed && !sx_has_ribbons(system))
    state->reference[0] *= -1, state->reference[1] *= -1;
  if (!target.reversed) return;
  state->along *= -1, state->reference[1] *= -1;
  state->spring.force.x *= -1, state->spring.force.z *= -1;
  state->spring.drag.x *= -1, state->spring.drag.z *= -1;
}

/* In a short periodic box, a piece may touch several images of one bead. */
static double image_misfit(const sx_system *system, int source, int target,
                           const sx_friction_memory *memory)
{
  return sx_norm(sx_minus(
      sx_minus(sx_vector_of(system->piece[source].bead), sx_vector_of(system->piece[target].bead)),
      memory->state.offset));
}

void sx_recall_contact(const sx_system *system, const sx_friction_memory *old,
                       sx_friction_contact *contacts, sx_friction_memory *memories, int count)
{
  int best = -1, best_target = SX_NO_BEAD;
  double least = INFINITY;
  for (int n = 0; n < count; n++) {
    int target;
    const int bonds =
        sx_is_anchored(&memories[n]) ? -1 : find_anchor(system, &contacts[n], old, &target);
    if (bonds < 0) continue;
    const double misfit = image_misfit(system, contacts[n].piece[0], target, old) +
                          bonds * system->piece[target].after_length;
    if (misfit < least) least = misfit, best = n, best_target = target;
  }
  if (best < 0) return;
  memories[best] = *old;
  contacts[best].piece[1] = best_target;
  relink(&contacts[best], &memories[best], system);
}
