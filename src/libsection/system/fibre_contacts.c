#include "system/fibre_contacts.h"

#include "geometry/stretches.h"

#include <stdlib.h>

enum { FIRST_SLOTS = 1024, BLOCK = 256 };

static size_t *slot_of(const sx_fibre_contacts *list, const int64_t fibre[2])
{
  const sx_fibre_contact *contacts = list->contacts.items;
  const uint64_t golden = 0x9e3779b97f4a7c15U;
  for (size_t at = ((uint64_t)fibre[0] * golden + (uint64_t)fibre[1]) * golden >> 32;; at++) {
    size_t *slot = &list->slot[at & (list->slots - 1)];
    if (!*slot || memcmp(contacts[*slot - 1].fibre, fibre, sizeof contacts->fibre) == 0)
      return slot;
  }
}

static bool make_room(sx_fibre_contacts *list)
{
  const size_t count = list->contacts.count;
  if (!sx_array_reserve(&list->contacts, count + 1, sizeof(sx_fibre_contact))) return false;
  if (2 * count < list->slots) return true;
  const size_t slots = list->slots ? 2 * list->slots : FIRST_SLOTS;
  size_t *slot = calloc(slots, sizeof *slot);
  if (!slot) return false;
  free(list->slot);
  list->slot = slot;
  list->slots = slots;
  for (size_t n = 0; n < count; n++)
    *slot_of(list, ((sx_fibre_contact *)list->contacts.items)[n].fibre) = n + 1;
  return true;
}

typedef struct {
  sx_fibre_contacts *list;
  const sx_system *system, *const *earlier;
  int earlier_count;
  const sx_nearness_query *query;
  bool out_of_memory;
} survey;

/* That of two beads' fibres, new if need be. NULL if out of memory. */
static sx_fibre_contact *contact_of(const survey *job, int one, int other)
{
  sx_fibre_contacts *list = job->list;
  if (!make_room(list)) return NULL;
  const int64_t a = sx_fibre_of(job->query, one), b = sx_fibre_of(job->query, other);
  const int64_t fibre[2] = {a < b ? a : b, a < b ? b : a};
  sx_fibre_contact *contacts = list->contacts.items;
  size_t *slot = slot_of(list, fibre);
  if (!*slot) {
    contacts[list->contacts.count] =
        (sx_fibre_contact){.fibre = {fibre[0], fibre[1]}, .closest = sx_no_approach()};
    *slot = ++list->contacts.count;
  }
  return &contacts[*slot - 1];
}

static bool add_geometry(void *context, const int bead[2], const sx_piece_pair *pair)
{
  const survey *job = context;
  const int *type = job->system->beads.type;
  sx_fibre_contact *contact = contact_of(job, bead[0], bead[1]);
  if (!contact) return false;
  sx_lower_gap(pair, &contact->closest);
  for (int n = 0; n < job->earlier_count; n++)
    if (sx_fibres_meet(job->earlier[n], type[bead[0]], type[bead[1]])) return true;
  for (int i = 0; i < 2; i++) {
    const sx_swept_piece *own = &pair->piece[i];
    sx_stretch found[SX_MOST_STRETCHES];
    for (int n = sx_find_stretches(own, &pair->piece[1 - i], pair->limit, pair->tolerance, found);
         n--;)
      contact->length += sx_line_length(&own->line, found[n].own[0], found[n].own[1]) / 2;
  }
  return true;
}

/* Turns a force on the bead's fibre into that on the contact's second. */
static double sign_for(const survey *job, const sx_fibre_contact *contact, int bead)
{
  return sx_fibre_of(job->query, bead) == contact->fibre[1] ? 1 : -1;
}

static bool add_outcome(const survey *job, int source, int target, const sx_outcome *outcome)
{
  if (outcome->energy == 0 || !sx_is_asked_pair(&job->system->beads, job->query, source, target))
    return true;
  sx_fibre_contact *contact = contact_of(job, source, target);
  if (!contact) return false;
  contact->energy += outcome->energy;
  contact->force = sx_add_scaled(contact->force, -sign_for(job, contact, source),
                                 sx_vector_of(outcome->by_shift));
  return true;
}

static bool add_energies(const survey *job, const sx_type_pair *types, int index)
{
  const sx_system *system = job->system;
  const sx_array *list = &types->lists[index].pairs;
  const sx_interaction with = sx_list_interaction(system, types, index);
  const sx_pieces pieces = sx_system_pieces(system);
  if (with.law->particle_count || with.strength == 0) return true;
  for (size_t start = 0; start < list->count; start += BLOCK) {
    const sx_pair *pairs = (const sx_pair *)list->items + start;
    const size_t count = list->count - start < BLOCK ? list->count - start : BLOCK;
    sx_outcome outcome[2 * BLOCK] = {{.energy = 0}};
    system->pairs.kernel(&with, &pieces, pairs, count,
                         &(sx_tally){.gradient = system->gradient, .outcome = outcome});
    for (size_t n = 0; n < count * sx_ways(with.kind); n++) {
      const sx_pair pair = sx_way_of(pairs, with.kind, n);
      if (!add_outcome(job, pair.source, (int)pair.target, &outcome[n])) return false;
    }
  }
  return true;
}

static void add_friction(void *context, int source, int target, const double force[3])
{
  survey *job = context;
  if (!sx_is_asked_pair(&job->system->beads, job->query, source, target)) return;
  sx_fibre_contact *contact = contact_of(job, source, target);
  job->out_of_memory |= !contact;
  if (contact)
    contact->friction =
        sx_add_scaled(contact->friction, sign_for(job, contact, source), sx_vector_of(force));
}

bool sx_fibre_contacts_add(sx_fibre_contacts *list, sx_system *system, sx_nearness_query *query,
                           const sx_system *const *earlier, int earlier_count)
{
  survey job = {list, system, earlier, earlier_count, query, false};
  if (!sx_prepare_query(system, query) || !sx_visit_near_pieces(system, query, add_geometry, &job))
    return false;
  for (int n = 0; n < system->pairs.count * SX_LISTS; n++)
    job.out_of_memory |= !add_energies(&job, &system->pairs.type_pairs[n / SX_LISTS], n % SX_LISTS);
  sx_visit_frictions(system, add_friction, &job);
  return !job.out_of_memory || sx_system_fail(system, SX_OUT_OF_MEMORY, SX_NO_BEAD, SX_NO_BEAD);
}

static int by_fibres(const void *one, const void *other)
{
  const int64_t *a = ((const sx_fibre_contact *)one)->fibre;
  const int64_t *b = ((const sx_fibre_contact *)other)->fibre;
  const int k = a[0] == b[0];
  return (a[k] > b[k]) - (a[k] < b[k]);
}

/* Joins the parts that several ranks have found, and drops the pairs that are not close. */
static void join_parts(sx_array *list)
{
  sx_fibre_contact *contacts = list->items;
  if (list->count) qsort(contacts, list->count, sizeof *contacts, by_fibres);
  size_t kept = 0;
  for (size_t n = 0; n < list->count;) {
    sx_fibre_contact sum = contacts[n++];
    for (; n < list->count && by_fibres(&sum, &contacts[n]) == 0; n++) {
      const sx_fibre_contact *part = &contacts[n];
      if (sx_ranks_before(&part->closest, &sum.closest)) sum.closest = part->closest;
      sum.length += part->length;
      sum.energy += part->energy;
      sum.force = sx_plus(sum.force, part->force);
      sum.friction = sx_plus(sum.friction, part->friction);
    }
    if (sum.closest.gap < INFINITY) contacts[kept++] = sum;
  }
  list->count = kept;
}

/* `context` is the number of ranks for each ID. */
static int home_of(const void *contact, const void *context)
{
  return (int)((double)((const sx_fibre_contact *)contact)->fibre[0] * *(const double *)context);
}

bool sx_fibre_contacts_finish(sx_fibre_contacts *list, const sx_host *host)
{
  const sx_fibre_contact *contacts = list->contacts.items;
  double highest = 0;
  for (size_t n = 0; n < list->contacts.count; n++)
    highest = fmax(highest, (double)contacts[n].fibre[0]);
  sx_greatest(host, &highest, 1);
  const double ranks_per_id = host->ranks / (1.001 * highest + 1);
  if (!sx_deliver(host, &list->contacts, sizeof *contacts, home_of, &ranks_per_id)) return false;
  join_parts(&list->contacts);
  return true;
}

void sx_fibre_contacts_free(sx_fibre_contacts *list)
{
  free(list->contacts.items);
  free(list->slot);
}
