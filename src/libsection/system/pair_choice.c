#include "system/pair_choice.h"

#include "contact/bounds.h"
#include "system/system.h"

#include <stdlib.h>

typedef struct {
  const sx_system *system;
  double skin;
  sx_array *found; /* by part and list */
  bool *failed;    /* by part */
} choice;

static bool add_pair(sx_array *found, int source, int target, unsigned marks)
{
  if (found->count == found->capacity &&
      !sx_array_reserve(found, found->count + 1, sizeof(sx_pair)))
    return false;
  ((sx_pair *)found->items)[found->count++] = (sx_pair){source, target, marks};
  return true;
}

/* Within the reach, every rank that has both beads has those between them. */
static unsigned own_marks(const sx_system *system, const sx_type_pair *types, int source,
                          int target)
{
  for (int way = 0; !system->pairs.skips_self && way < 2; way++) {
    const int back = sx_way_back(&system->beads, source, way, target, types->bead_reach);
    if (back >= 0) return SX_OWN | (way ? SX_SOURCE_LEADS_ON : 0) | (back ? SX_TARGET_LEADS_ON : 0);
  }
  return 0;
}

/* A fibre that runs on through a change of shape does not feel that face. */
static bool lies_past_own_step(const sx_system *system, const sx_type_pair *types, int source,
                               int target)
{
  const int faces = system->faces.flags[target];
  for (int way = sx_is_end(&system->beads, target); way < 2; way++)
    if (faces & SX_BACK_FACE << way &&
        sx_way_back(&system->beads, target, way, source, types->bead_reach) >= 0)
      return true;
  return false;
}

enum { NO_CONTACT = SX_CONTACT_KINDS };

/* The kind of contact of the source's sections with the target. Sets `own` as SX_OWN has it. */
static int kind_of_sections(const choice *job, const sx_type_pair *types, int source, int target,
                            bool *own)
{
  const sx_system *system = job->system;
  const unsigned char *flags = system->faces.flags;
  const int from = system->beads.type[source] != types->type[0];
  if (sx_is_particle(&types->interaction.law->shape[1 - from])) return NO_CONTACT;
  *own = flags[target] & SX_ANY_FACE && lies_past_own_step(system, types, source, target);
  if (!sx_piece_may_face(&system->piece[source], &system->piece[target], *own ? 0 : flags[target],
                         types->blend[1 - from], job->skin))
    return NO_CONTACT;
  const int steps = sx_is_end(&system->beads, target) ? SX_FRONT_FACE : SX_ANY_FACE;
  return types->interaction.law->particle_count                        ? SX_PARTICLE_CONTACT
         : flags[target] & steps                                       ? SX_STEP_CONTACT
         : flags[target] || system->faces.listed[source] == SX_SHALLOW ? SX_FACE_CONTACT
                                                                       : SX_SIDE_CONTACT;
}

static bool may_be_mutual(const sx_system *system, const sx_type_pair *types, int i, int j)
{
  const int owned = system->beads.owned;
  return types->interaction.law->family == SX_ROUND &&
         (!system->pairs.candidates.by_both_owners || (i < owned && j < owned));
}

/* `found` are the lists of this pair of types. */
static bool add_sections(const choice *job, const sx_type_pair *types, int i, int j,
                         sx_array *found)
{
  const int *type = job->system->beads.type, first = type[i] == types->type[0] ? i : j;
  const int both[2] = {first, i + j - first};
  bool own[2] = {false, false}, added = true;
  int kind[2];
  for (int way = 0; way < 2; way++)
    kind[way] = kind_of_sections(job, types, both[way], both[1 - way], &own[way]);
  if (kind[0] == SX_SIDE_CONTACT && kind[1] == SX_SIDE_CONTACT &&
      may_be_mutual(job->system, types, i, j))
    return add_pair(&found[sx_list_index(SX_MUTUAL_CONTACT, 0)], both[0], both[1], 0);
  for (int way = 0; way < 2; way++)
    if (kind[way] != NO_CONTACT)
      added &= add_pair(&found[sx_list_index(kind[way], way && type[i] != type[j])], both[way],
                        both[1 - way], own[way] ? SX_OWN : 0);
  return added;
}

static bool add_plugs(const choice *job, const sx_type_pair *types, int i, int j, sx_array *found)
{
  const sx_system *system = job->system;
  const int first = system->beads.type[i] == types->type[0] ? i : j, second = i + j - first;
  return add_pair(&found[sx_list_index(SX_PLUG_CONTACT, 0)], first, second,
                  own_marks(system, types, first, second));
}

static bool choose_for(const choice *job, int i, sx_array *found)
{
  const sx_system *system = job->system;
  const sx_pair_list *list = &system->pairs;
  const sx_beads *beads = &system->beads;
  const sx_piece *piece = system->piece;
  const unsigned char *flags = system->faces.flags;
  const int64_t *fibre = list->fibre.items;
  const int *type_pair_of = list->type_pair_of + beads->type[i] * list->types;
  const int *neighbour = list->candidates.neighbours[i];
  bool chosen = true;
  for (int left = list->candidates.neighbour_count[i]; left > 0; left--, neighbour++) {
    const int j = *neighbour & list->candidates.mask, n = type_pair_of[beads->type[j]];
    if (j == beads->link[i].before || j == beads->link[i].after || n < 0 ||
        !sx_takes_part(beads, j))
      continue;
    const sx_type_pair *types = &list->type_pairs[n];
    const sx_fibre_law *law = types->interaction.law;
    sx_array *lists = found + (size_t)n * SX_LISTS;
    if (list->skips_self && !law->particle_count && fibre[i] == fibre[j]) continue;
    if (flags[i] & SX_ANY_FACE && flags[j] & SX_ANY_FACE)
      chosen &= add_plugs(job, types, i, j, lists);
    if (!sx_pieces_may_meet(&piece[i], &piece[j], law->reach + job->skin)) continue;
    if (law->particle_count == 2)
      chosen &= add_pair(&lists[sx_list_index(SX_TWO_PARTICLES, 0)], i, j,
                         (unsigned)*neighbour >> list->candidates.special_shift & 3);
    else
      chosen &= add_sections(job, types, i, j, lists);
  }
  return chosen;
}

static void choose_part(void *data, sx_part part)
{
  const choice *job = data;
  const sx_pair_list *list = &job->system->pairs;
  for (size_t n = part.begin; n < part.end; n++) {
    const int i = list->candidates.bead[n];
    if (sx_takes_part(&job->system->beads, i) &&
        !choose_for(job, i, job->found + (size_t)part.number * list->count * SX_LISTS))
      job->failed[part.number] = true;
  }
}

/* A batch takes as long as its longest lane, so pairs of like load go together. They are sorted in
 * blocks, which keeps neighbours in space near each other in the list. */
enum { BLOCK = 1024, LOAD_CLASSES = 16, CLASSES = LOAD_CLASSES * LOAD_CLASSES };

typedef struct {
  const sx_system *system;
  const sx_interaction *interaction;
  sx_pair *pairs;
  bool one_type;
} sorting;

static int load_class(int load, int most)
{
  return most < LOAD_CLASSES ? load
                             : (int)(((long long)load * (LOAD_CLASSES - 1) + most - 1) / most);
}

/* How many of a face's fields a target needs. A batch looks up those that any of its lanes does. */
static int depth_class(const sx_interaction *with, const sx_pieces *pieces, int target)
{
  if (!pieces->faces[target]) return 0;
  const sx_piece *piece = &pieces->piece[target];
  const double depth = sx_min(sx_depth_of(pieces, target, 0), sx_depth_of(pieces, target, 1)) -
                       (piece->before_length + piece->after_length) / 4;
  return (depth < with->law->face_depth[1 - with->from]) +
         (depth < with->law->end_range[with->from]) + (depth < with->law->zone[0].onset);
}

static void find_load_classes(const sorting *job, const sx_pair *pairs, int count, bool turned,
                              int *class)
{
  const sx_pieces pieces = sx_system_pieces(job->system);
  const sx_interaction with = sx_one_way(*job->interaction, turned);
  job->system->pairs.kernel(&with, &pieces, pairs, count, &(sx_tally){.load = class});
  for (int n = 0; n < count; n++) class[n] = load_class(class[n], with.sections[with.from]);
}

/* Where it may, this also turns a mutual contact so that its heavier way comes first. */
static void find_classes(const sorting *job, sx_pair *pairs, int count, int *class)
{
  const sx_pieces pieces = sx_system_pieces(job->system);
  find_load_classes(job, pairs, count, false, class);
  if (job->interaction->kind != SX_MUTUAL_CONTACT) {
    for (int n = 0; n < count; n++)
      class[n] += LOAD_CLASSES * depth_class(job->interaction, &pieces, (int)pairs[n].target);
    return;
  }
  sx_pair turned[BLOCK];
  int back[BLOCK];
  for (int n = 0; n < count; n++) turned[n] = sx_turned_pair(pairs[n]);
  find_load_classes(job, turned, count, true, back);
  for (int n = 0; n < count; n++) {
    const bool turn = job->one_type && back[n] > class[n];
    if (turn) pairs[n] = turned[n];
    class[n] = turn ? LOAD_CLASSES * back[n] + class[n] : LOAD_CLASSES * class[n] + back[n];
  }
}

static void sort_part(void *data, sx_part part)
{
  const sorting *job = data;
  for (size_t start = part.begin; start < part.end; start += BLOCK) {
    const int count = part.end - start < BLOCK ? (int)(part.end - start) : BLOCK;
    sx_pair unsorted[BLOCK];
    int class[BLOCK], place[CLASSES + 1] = {0};
    memcpy(unsorted, job->pairs + start, count * sizeof(sx_pair));
    find_classes(job, unsorted, count, class);
    for (int n = 0; n < count; n++) place[class[n] + 1]++;
    for (int n = 0; n < CLASSES; n++) place[n + 1] += place[n];
    for (int n = 0; n < count; n++) job->pairs[start + place[class[n]]++] = unsorted[n];
  }
}

static bool finish_list(const sx_system *system, sx_type_pair *types, int index)
{
  sx_contact_list *contacts = &types->lists[index];
  const sx_interaction interaction = sx_list_interaction(system, types, index);
  const size_t count = contacts->pairs.count;
  if (!sx_plan_threads(&contacts->plan, &system->host, &contacts->pairs)) return false;
  sorting job = {system, &interaction, contacts->pairs.items, types->type[0] == types->type[1]};
  const size_t *border = contacts->plan.borders.items;
  if (interaction.kind >= SX_PLUG_CONTACT) return true;
  if (contacts->plan.parts == 1) sort_part(&job, (sx_part){0, 0, count});
  /* A thread's own pairs must stay its own. */
  for (int n = 0; contacts->plan.parts > 1 && n <= contacts->plan.parts; n++)
    sort_part(&job, (sx_part){n, border[n], n < contacts->plan.parts ? border[n + 1] : count});
  return true;
}

/* The first thread writes to the lists' own arrays, and the others' pairs follow in order. */
bool sx_choose_pairs(sx_system *system)
{
  sx_pair_list *list = &system->pairs;
  if (!sx_displacement_restart(system, list->shortest_bond)) return false;
  sx_faces_list(system);
  const int parts = sx_parts(&system->host, list->candidates.count), lists = list->count * SX_LISTS;
  bool failed[parts], chosen = true;
  memset(failed, 0, sizeof failed);
  choice job = {system, list->displacement.skin, calloc((size_t)parts * lists, sizeof(sx_array)),
                failed};
  if (!job.found) return false;
  for (int n = 0; n < lists; n++)
    job.found[n] = list->type_pairs[n / SX_LISTS].lists[n % SX_LISTS].pairs, job.found[n].count = 0;
  sx_in_parts(&system->host, parts, list->candidates.count, choose_part, &job);
  for (int n = 0; n < lists; n++) {
    sx_type_pair *types = &list->type_pairs[n / SX_LISTS];
    sx_array *pairs = &types->lists[n % SX_LISTS].pairs;
    *pairs = job.found[n];
    for (int part = 1; part < parts; part++) {
      const sx_array *later = &job.found[part * lists + n];
      chosen &=
          sx_array_append(pairs, later->items, later->count, sizeof(sx_pair), &(sx_problem){""});
      free(later->items);
    }
    chosen &= finish_list(system, types, n % SX_LISTS);
  }
  free(job.found);
  return chosen && !memchr(failed, true, sizeof failed);
}
