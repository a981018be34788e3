#include "system/pair_list.h"

#include "contact/bounds.h"
#include "system/assembly.h"

#include <math.h>
#include <stdlib.h>

/* A gap counts as unresolved if a sliding contact's force would swing by more than this share. */
static const double MOST_RIPPLE = 0.02;
/* The ripple is found again when the narrowest gap has shrunk to this share. */
static const double RECHECK_SHARE = 0.97;

static void free_type_pairs(sx_pair_list *list)
{
  for (int n = 0; n < list->count; n++) {
    free(list->type_pairs[n].pairs.items);
    free(list->type_pairs[n].plan.borders.items);
  }
  free(list->type_pairs);
  free(list->type_pair_of);
  list->count = 0;
}

void sx_pair_list_free(sx_pair_list *list)
{
  free_type_pairs(list);
  free(list->fibre.items);
  free(list->displacement.start.items);
  sx_thread_sums_free(&list->thread_sums);
}

static bool add_type_pair(sx_pair_list *list, const sx_fibre_law *law, int first, int second,
                          const double *bond, sx_problem *problem)
{
  sx_type_pair pair = {.type = {first, second},
                       .interaction = {.law = law, .strength = 1},
                       .bond = fmin(bond[first], bond[second]),
                       .resolved_gap = INFINITY};
  memcpy(pair.interaction.axis, list->axis, sizeof list->axis);
  for (int i = 0; i < 2; i++) {
    const double length = bond[pair.type[i]];
    const double sections = list->sections ? list->sections : sx_sections_needed(law, length);
    if (sections > SX_MOST_SECTIONS)
      return sx_fail(problem,
                     "bonds of length %g need %.0f sections each, over the limit of %d. Check the "
                     "units, or use more beads",
                     length, sections, SX_MOST_SECTIONS);
    pair.interaction.sections[i] = (int)sections;
    pair.spacing = fmax(pair.spacing, length / sections);
  }
  list->type_pair_of[first * list->types + second] =
      list->type_pair_of[second * list->types + first] = list->count;
  list->type_pairs[list->count++] = pair;
  return true;
}

bool sx_pair_list_plan(sx_pair_list *list, sx_materials *materials, const double *bond,
                       sx_problem *problem)
{
  const size_t types = list->types = materials->types + 1;
  free_type_pairs(list);
  sx_materials_tidy(materials);
  list->type_pairs = calloc(types * types / 2 + 1, sizeof *list->type_pairs);
  list->type_pair_of = malloc(types * types * sizeof(int));
  if (!list->type_pairs || !list->type_pair_of) return sx_fail(problem, "out of memory");
  memset(list->type_pair_of, -1, types * types * sizeof(int));
  for (int low = 1; low < list->types; low++)
    for (int high = low; high < list->types; high++) {
      const sx_type_pair_law *made = sx_materials_at(materials, low, high);
      if (made->law && !add_type_pair(list, &made->law->fibre_law, made->swapped ? high : low,
                                      made->swapped ? low : high, bond, problem))
        return false;
    }
  return true;
}

typedef struct {
  const sx_system *system;
  double skin;
  sx_array *found; /* by part and pair of types */
  bool *failed;    /* by part */
} choice;

static bool choose_for(const choice *job, int i, sx_array *found)
{
  const sx_pair_list *list = &job->system->pairs;
  const sx_beads *beads = &job->system->beads;
  const sx_piece *piece = job->system->piece;
  const int64_t *fibre = list->fibre.items;
  const int *type_pair_of = list->type_pair_of + beads->type[i] * list->types;
  const int *neighbour = list->candidates.neighbours[i];
  for (int left = list->candidates.neighbour_count[i]; left > 0; left--) {
    const int j = *neighbour++ & list->candidates.mask, n = type_pair_of[beads->type[j]];
    if (j == beads->link[i].before || j == beads->link[i].after || n < 0 ||
        !sx_has_piece(beads, j) || (list->skips_self && fibre[i] == fibre[j]))
      continue;
    const sx_interaction *interaction = &list->type_pairs[n].interaction;
    const int *sections = interaction->sections;
    if (!sx_pieces_may_meet(&piece[i], &piece[j], interaction->law->reach + job->skin) ||
        !sx_pieces_may_face(&piece[i], &piece[j], sx_blend(sections[sections[1] < sections[0]]),
                            job->skin))
      continue;
    sx_pair pair =
        beads->type[i] == list->type_pairs[n].type[0] ? (sx_pair){i, j} : (sx_pair){j, i};
    const int end = sx_is_end(beads, i) ? i : j;
    /* Within this length, every rank that has both beads has those between them. */
    if (!list->skips_self && sx_is_end(beads, end) &&
        sx_near_end(beads, end, i + j - end,
                    sx_bead_reach(interaction->law->reach,
                                  job->system->longest_bond[beads->type[i]],
                                  job->system->longest_bond[beads->type[j]])))
      pair.second |= SX_OWN_END;
    if (found[n].count == found[n].capacity &&
        !sx_array_reserve(&found[n], found[n].count + 1, sizeof pair))
      return false;
    ((sx_pair *)found[n].items)[found[n].count++] = pair;
  }
  return true;
}

static void choose_part(void *data, sx_part part)
{
  const choice *job = data;
  const sx_pair_list *list = &job->system->pairs;
  for (size_t n = part.begin; n < part.end; n++) {
    const int i = list->candidates.bead[n];
    if (sx_has_piece(&job->system->beads, i) &&
        !choose_for(job, i, job->found + (size_t)part.number * list->count))
      job->failed[part.number] = true;
  }
}

/* The first thread writes to the list's own arrays, and the others' pairs follow in order. */
static bool choose(sx_system *system)
{
  sx_pair_list *list = &system->pairs;
  double bond = INFINITY;
  for (const sx_type_pair *pair = list->type_pairs; pair < list->type_pairs + list->count; pair++)
    bond = fmin(bond, pair->bond);
  if (!sx_displacement_restart(system, bond)) return false;
  const int parts = sx_parts(&system->host, list->candidates.count);
  bool failed[parts], chosen = true;
  memset(failed, 0, sizeof failed);
  choice job = {system, list->displacement.skin,
                calloc((size_t)parts * list->count, sizeof(sx_array)), failed};
  if (!job.found) return false;
  for (int n = 0; n < list->count; n++)
    job.found[n] = list->type_pairs[n].pairs, job.found[n].count = 0;
  sx_in_parts(&system->host, parts, list->candidates.count, choose_part, &job);
  for (int n = 0; n < list->count; n++) {
    sx_type_pair *pair = &list->type_pairs[n];
    pair->pairs = job.found[n];
    for (int part = 1; part < parts; part++) {
      const sx_array *later = &job.found[part * list->count + n];
      chosen &= sx_array_append(&pair->pairs, later->items, later->count, sizeof(sx_pair),
                                &(sx_problem){""});
      free(later->items);
    }
    chosen &= sx_plan_threads(&pair->plan, &system->host, &pair->pairs);
  }
  free(job.found);
  return chosen && !memchr(failed, true, sizeof failed);
}

bool sx_pair_list_update(sx_system *system)
{
  sx_pair_list *list = &system->pairs;
  sx_send_pieces(system);
  const bool labelled = !system->relinked || !list->skips_self ||
                        (sx_array_reserve(&list->fibre, system->beads.known, sizeof(int64_t)) &&
                         sx_label_fibres(&system->beads, &system->host, list->fibre.items));
  if (!labelled ||
      (list->count && (system->relinked || sx_displacement_exceeded(system)) && !choose(system)))
    return sx_system_fail(system, SX_OUT_OF_MEMORY, SX_NO_BEAD, SX_NO_BEAD);
  system->relinked = false;
  return true;
}

static bool note_closest(sx_system *system, sx_type_pair *pair, const sx_tally *tally)
{
  const sx_fibre_law *law = pair->interaction.law;
  const int *bead = tally->closest;
  const sx_encounter closest = {
      {sx_bead_id(&system->beads, bead[0]), sx_bead_id(&system->beads, bead[1])}};
  if (tally->least_gap < law->core) {
    if (!law->repels) return sx_system_fail(system, SX_FIBRES_COLLAPSE, bead[0], bead[1]);
    system->overlap = closest;
  } else if (tally->least_gap < RECHECK_SHARE * pair->resolved_gap) {
    if (sx_crossing_ripple(law, tally->least_gap, pair->spacing) > MOST_RIPPLE)
      system->unresolved = closest;
    else
      pair->resolved_gap = tally->least_gap;
  }
  return true;
}

bool sx_pair_list_evaluate(sx_system *system, sx_tally *tally, int refinement)
{
  sx_pair_list *list = &system->pairs;
  bool sound = true;
  for (sx_type_pair *pair = list->type_pairs; pair < list->type_pairs + list->count; pair++) {
    sx_interaction interaction = pair->interaction;
    if (pair->pairs.count == 0 || interaction.strength == 0) continue;
    for (int i = 0; i < 2; i++) interaction.sections[i] *= refinement;
    interaction.rest = system->beads.rest;
    tally->least_gap = INFINITY;
    sx_run_threads(system, &pair->plan, &interaction, &pair->pairs, tally);
    if (refinement == 1 && tally->least_gap < INFINITY) sound &= note_closest(system, pair, tally);
  }
  sx_gather_threads(system);
  return sound;
}
