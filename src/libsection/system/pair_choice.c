#include "system/pair_choice.h"

#include "contact/bounds.h"
#include "system/system.h"

#include <stdlib.h>

/* One thread's part of a list. */
typedef struct {
  sx_contact_list list;
  sx_tiler *tiler; /* NULL until it has a pair */
} growing_list;

typedef struct {
  const sx_system *system;
  double skin;
  growing_list *found; /* by part and list */
  bool *failed;        /* by part */
} choice;

static bool add_pair(growing_list *found, int source, int target, unsigned marks)
{
  sx_array *pairs = &found->list.pairs;
  if (pairs->count == pairs->capacity && !sx_array_reserve(pairs, pairs->count + 1, sizeof(sx_pair)))
    return false;
  ((sx_pair *)pairs->items)[pairs->count++] = (sx_pair){source, target, marks};
  return true;
}

static bool start_tiler(const choice *job, const sx_type_pair *types, int index, growing_list *found)
{
  const sx_interaction interaction = sx_list_interaction(job->system, types, index);
  const sx_pieces pieces = sx_system_pieces(job->system);
  found->tiler = malloc(sizeof *found->tiler);
  if (found->tiler)
    sx_tiler_start(found->tiler, job->system->pairs.kernel, &interaction, &pieces, job->skin,
                   sx_tiles_keep, &found->list.tiles);
  return found->tiler;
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

/* `found` are the lists of this pair of types. */
static bool add_sections(const choice *job, const sx_type_pair *types, int source, int target,
                         growing_list *found)
{
  const sx_system *system = job->system;
  const unsigned char *flags = system->faces.flags;
  const int from = system->beads.type[source] != types->type[0];
  if (sx_is_particle(&types->interaction.law->shape[1 - from])) return true;
  const bool own = flags[target] & SX_ANY_FACE && lies_past_own_step(system, types, source, target);
  if (!sx_piece_may_face(&system->piece[source], &system->piece[target], own ? 0 : flags[target],
                         types->blend[from], job->skin))
    return true;
  const sx_contact_kind kind = types->interaction.law->particle_count ? SX_PARTICLE_CONTACT
                               : flags[target]        ? SX_FACE_CONTACT
                                                                      : SX_SIDE_CONTACT;
  const int index = sx_list_index(kind, from);
  if (!found[index].tiler && !start_tiler(job, types, index, &found[index])) return false;
  sx_tiler_add(found[index].tiler, (sx_pair){source, target, own ? SX_OWN : 0});
  return true;
}

static bool add_plugs(const choice *job, const sx_type_pair *types, int i, int j, growing_list *found)
{
  const sx_system *system = job->system;
  const int first = system->beads.type[i] == types->type[0] ? i : j, second = i + j - first;
  return add_pair(&found[sx_list_index(SX_PLUG_CONTACT, 0)], first, second,
                  own_marks(system, types, first, second));
}

static bool choose_for(const choice *job, int i, growing_list *found)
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
    growing_list *lists = found + (size_t)n * SX_LISTS;
    if (list->skips_self && !law->particle_count && fibre[i] == fibre[j]) continue;
    if (flags[i] & SX_ANY_FACE && flags[j] & SX_ANY_FACE)
      chosen &= add_plugs(job, types, i, j, lists);
    if (!sx_pieces_may_meet(&piece[i], &piece[j], law->reach + job->skin)) continue;
    if (law->particle_count == 2)
      chosen &= add_pair(&lists[sx_list_index(SX_TWO_PARTICLES, 0)], i, j,
                         (unsigned)*neighbour >> list->candidates.special_shift & 3);
    else
      chosen &= add_sections(job, types, i, j, lists) && add_sections(job, types, j, i, lists);
  }
  return chosen;
}

static void choose_part(void *data, sx_part part)
{
  const choice *job = data;
  const sx_pair_list *list = &job->system->pairs;
  growing_list *found = job->found + (size_t)part.number * list->count * SX_LISTS;
  for (size_t n = part.begin; n < part.end; n++) {
    const int i = list->candidates.bead[n];
    if (sx_takes_part(&job->system->beads, i) && !choose_for(job, i, found))
      job->failed[part.number] = true;
  }
  for (int n = 0; n < list->count * SX_LISTS; n++) {
    if (found[n].tiler) sx_tiler_finish(found[n].tiler);
    free(found[n].tiler);
    job->failed[part.number] |= found[n].list.tiles.out_of_memory;
  }
}

static bool move_to(sx_array *whole, const sx_array *part, size_t size)
{
  const bool moved = sx_array_append(whole, part->items, part->count, size, &(sx_problem){""});
  free(part->items);
  return moved;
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
  choice job = {system, list->displacement.skin, calloc((size_t)parts * lists, sizeof(growing_list)),
                failed};
  if (!job.found) return false;
  for (int n = 0; n < lists; n++) {
    sx_contact_list *first = &job.found[n].list;
    *first = list->type_pairs[n / SX_LISTS].lists[n % SX_LISTS];
    first->pairs.count = first->tiles.words.count = 0;
  }
  sx_in_parts(&system->host, parts, list->candidates.count, choose_part, &job);
  for (int n = 0; n < lists; n++) {
    sx_contact_list *whole = &list->type_pairs[n / SX_LISTS].lists[n % SX_LISTS];
    *whole = job.found[n].list;
    for (int part = 1; part < parts; part++) {
      const sx_contact_list *later = &job.found[part * lists + n].list;
      chosen &= move_to(&whole->pairs, &later->pairs, sizeof(sx_pair));
      chosen &= move_to(&whole->tiles.words, &later->tiles.words, sizeof(uint32_t));
    }
  }
  free(job.found);
  return chosen && !memchr(failed, true, sizeof failed);
}
