/* Groups the pairs of pieces into contacts. */
#include "contact/bounds.h"
#include "system/friction_recall.h"

#include <stdlib.h>

/* A pair of pieces, as its source sees it. */
typedef struct {
  int target, *contact;
  const sx_type_pair *types;
} listed_pair;

typedef struct {
  sx_system *system;
  size_t *start;     /* by owned bead, and one more: where its pairs are */
  listed_pair *pair; /* by source */
  int *seen_by;      /* by bead: the last source, plus 1, for which `nearest` was found */
  int *nearest;      /* by bead: the bead of its passage that is nearest to that source */
  double *to_end;    /* by bead: the length of fibre to the nearer end, if that is near */
  sx_array memories;
} listing;

static bool bears_friction(const sx_type_pair *types, int index)
{
  return sx_has_friction(&types->friction) && types->lists[index].pairs.count;
}

/* Counts the pairs of each source, or else files them. Two plugs load the one of lower ID. */
static void sort_by_source(listing *job, bool counting)
{
  const sx_system *system = job->system;
  for (int n = 0; n < system->pairs.count * SX_LISTS; n++) {
    const sx_type_pair *types = &system->pairs.type_pairs[n / SX_LISTS];
    const sx_contact_list *list = &types->lists[n % SX_LISTS];
    if (!bears_friction(types, n % SX_LISTS)) continue;
    const bool symmetric = n % SX_LISTS == sx_list_index(SX_PLUG_CONTACT, 0);
    for (size_t at = 0; at < list->contacts.count; at++) {
      const sx_pair pair = sx_way_of(list->pairs.items, n % SX_LISTS / 2, at);
      const bool turned = symmetric && !sx_comes_first(&system->beads, pair.source, pair.target);
      const int source = turned ? (int)pair.target : pair.source;
      if (counting)
        job->start[source]++;
      else
        job->pair[--job->start[source]] = (listed_pair){turned ? pair.source : (int)pair.target,
                                                        (int *)list->contacts.items + at, types};
    }
  }
}

static double squared_distance(const sx_beads *beads, int i, int j)
{
  const sx_vector apart =
      sx_minus(sx_vector_of(beads->position[i]), sx_vector_of(beads->position[j]));
  return sx_dot(apart, apart);
}

/* Goes along a fibre for as long as that leads closer to the source. */
static int nearest_bead(listing *job, int source, int start)
{
  const sx_beads *beads = &job->system->beads;
  int bead = start;
  double least = squared_distance(beads, source, bead);
  for (int from = SX_NO_BEAD; bead != from && job->seen_by[bead] != source + 1;) {
    from = bead;
    for (int way = 0; way < 2; way++) {
      const int next = way ? beads->link[from].after : beads->link[from].before;
      if (next != source && !sx_may_rub(job->system, source, next)) continue;
      const double squared = squared_distance(beads, source, next);
      if (squared < least || (squared == least && sx_comes_first(beads, next, bead)))
        least = squared, bead = next;
    }
  }
  if (job->seen_by[bead] == source + 1) bead = job->nearest[bead];
  job->seen_by[start] = job->seen_by[bead] = source + 1;
  return job->nearest[start] = job->nearest[bead] = bead;
}

static int find_contact(const sx_array *contacts, size_t first, int target)
{
  for (size_t n = first; n < contacts->count; n++)
    if (((const sx_friction_contact *)contacts->items)[n].piece[1] == target) return (int)n;
  return -1;
}

static bool may_touch(const sx_system *system, int source, int nearest, const listed_pair *pair)
{
  const sx_fibre_law *law = pair->types->interaction.law;
  const double reach =
      law->reach - law->cutoff + pair->types->range.reach + system->pairs.displacement.skin;
  return squared_distance(&system->beads, source, nearest) < reach * reach ||
         sx_pieces_may_meet(&system->piece[source], &system->piece[pair->target], reach);
}

/* Walks inwards from each end, for as far as any contact can care. */
static void measure_ends(listing *job)
{
  const sx_system *system = job->system;
  const sx_beads *beads = &system->beads;
  double most = 0;
  for (int n = 0; n < system->pairs.count; n++)
    most = fmax(most, system->pairs.type_pairs[n].bead_reach + 2 * system->pairs.displacement.skin);
  for (int i = 0; i < beads->known; i++) job->to_end[i] = INFINITY;
  for (int end = 0; end < beads->known; end++) {
    if (!sx_has_piece(beads, end) || !sx_is_end(beads, end)) continue;
    double length = 0;
    for (int bead = end, way = 1; length < fmin(most, job->to_end[bead]);) {
      job->to_end[bead] = length;
      const int next = way ? beads->link[bead].after : beads->link[bead].before;
      if (next < 0 || !sx_has_piece(beads, next)) break;
      length += way ? system->piece[bead].after_length : system->piece[bead].before_length;
      way = !sx_link_to(beads, next, bead);
      bead = next;
    }
  }
}

/* An end counts if the source's radius or its stretch of the target may reach it before the next
 * listing. The rest allows for bonds that stretch. */
static sx_friction_contact new_contact(const listing *job, int source, int target,
                                       const sx_type_pair *types)
{
  const sx_piece *piece = job->system->piece;
  const double skin = job->system->pairs.displacement.skin;
  const double own = 0.6 * sx_max(piece[source].before_length, piece[source].after_length);
  const double its = 0.6 * sx_max(piece[target].before_length, piece[target].after_length);
  return (sx_friction_contact){
      .piece = {source, target},
      .near_end = {job->to_end[source] < own + types->interaction.law->touch[0] + skin,
                   job->to_end[target] < own + its + 2 * skin}};
}

static bool add_contacts(listing *job, int source)
{
  sx_system *system = job->system;
  sx_array *contacts = &system->frictions.contacts;
  const size_t first = contacts->count;
  const listed_pair *begin = job->pair + job->start[source];
  const listed_pair *end = job->pair + job->start[source + 1];
  for (const listed_pair *pair = begin; pair < end; pair++) {
    const int nearest = nearest_bead(job, source, pair->target);
    *pair->contact = find_contact(contacts, first, nearest);
    /* Along the source's own fibre, the way leads to the source. */
    if (nearest == source || *pair->contact >= 0 || !may_touch(system, source, nearest, pair))
      continue;
    const sx_friction_contact contact = new_contact(job, source, nearest, pair->types);
    if (!sx_array_append(contacts, &contact, 1, sizeof(sx_friction_contact), &(sx_problem){""}))
      return false;
  }
  for (const listed_pair *pair = begin; pair < end; pair++)
    if (*pair->contact < 0)
      *pair->contact = find_contact(contacts, first, job->nearest[pair->target]);
  return true;
}

static bool list_source(listing *job, int source)
{
  sx_system *system = job->system;
  sx_frictions *frictions = &system->frictions;
  const size_t first = frictions->contacts.count;
  frictions->pushes.count = first;
  if (!add_contacts(job, source) ||
      !sx_array_reserve(&frictions->pushes, frictions->contacts.count + 1, sizeof(sx_push)) ||
      !sx_array_reserve(&job->memories, frictions->contacts.count, sizeof(sx_friction_memory)))
    return sx_system_fail(system, SX_OUT_OF_MEMORY, SX_NO_BEAD, SX_NO_BEAD);
  const int count = (int)(frictions->contacts.count - first);
  if (count > SX_MOST_MEMORIES) return sx_system_fail(system, SX_CROWDED, source, SX_NO_BEAD);
  job->memories.count += count;
  sx_friction_memory *memories = (sx_friction_memory *)job->memories.items + first;
  memset(memories, 0, count * sizeof *memories);
  const sx_friction_memory *old = sx_memories_of(frictions->history, source);
  sx_memory_span *span = sx_span_of(frictions->history, source);
  /* A new atom may have come into the place of one that had memories. */
  for (int n = 0; count && n < span->count; n++)
    if (old[n].anchor[0].bead == (double)sx_bead_id(&system->beads, source))
      sx_recall_contact(system, &old[n], (sx_friction_contact *)frictions->contacts.items + first,
                        memories, count);
  *span = (sx_memory_span){(int)first, count};
  return true;
}

static bool make_room(listing *job)
{
  const sx_system *system = job->system;
  size_t pairs = 0;
  for (int n = 0; n < system->pairs.count * SX_LISTS; n++) {
    sx_type_pair *types = &system->pairs.type_pairs[n / SX_LISTS];
    sx_contact_list *list = &types->lists[n % SX_LISTS];
    const size_t count =
        bears_friction(types, n % SX_LISTS) ? list->pairs.count * sx_ways(n % SX_LISTS / 2) : 0;
    list->contacts.count = list->outcomes.count = count;
    if (!count) continue;
    if (!sx_array_reserve(&list->contacts, count, sizeof(int)) ||
        !sx_array_reserve(&list->outcomes, count, sizeof(sx_outcome)))
      return false;
    memset(list->outcomes.items, 0, count * sizeof(sx_outcome));
    pairs += count;
  }
  job->start = calloc(system->beads.owned + 1, sizeof *job->start);
  job->pair = calloc(pairs + 1, sizeof *job->pair);
  job->seen_by = calloc(system->beads.known + 1, sizeof(int));
  job->nearest = calloc(system->beads.known + 1, sizeof(int));
  job->to_end = calloc(system->beads.known + 1, sizeof(double));
  return job->to_end && job->start && job->pair && job->seen_by && job->nearest &&
         sx_array_reserve(&job->system->frictions.pushes, 1, sizeof(sx_push)) &&
         sx_array_reserve(&job->memories, system->frictions.contacts.count,
                          sizeof(sx_friction_memory));
}

bool sx_list_frictions(sx_system *system)
{
  sx_frictions *frictions = &system->frictions;
  listing job = {.system = system};
  bool listed = make_room(&job);
  if (!listed) sx_system_fail(system, SX_OUT_OF_MEMORY, SX_NO_BEAD, SX_NO_BEAD);
  frictions->contacts.count = 0;
  if (listed) {
    measure_ends(&job);
    sort_by_source(&job, true);
    for (int i = 0; i < system->beads.owned; i++) job.start[i + 1] += job.start[i];
    sort_by_source(&job, false);
    for (int i = 0; listed && i < system->beads.owned; i++) listed = list_source(&job, i);
  }
  if (listed)
    sx_history_swap(frictions->history, &job.memories, system->beads.owned);
  else
    sx_history_forget(frictions->history);
  free(job.memories.items);
  free(job.start);
  free(job.pair);
  free(job.seen_by);
  free(job.nearest);
  free(job.to_end);
  return frictions->current = listed;
}
