#include "system/pair_list.h"

#include "contact/bounds.h"
#include "system/assembly.h"
#include "system/pair_choice.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* A gap counts as unresolved if a sliding contact's force would swing by more than this share. */
static const double MOST_RIPPLE = 0.02;
/* The ripple is found again when the narrowest gap has shrunk to this share. */
static const double RECHECK_SHARE = 0.97;

/* Single precision may misplace a section by this share of the rest gap. */
static const double MOST_ROUNDING = 1.5e-5;

static void free_type_pairs(sx_pair_list *list)
{
  for (int n = 0; n < list->count * SX_LISTS; n++) {
    const sx_contact_list *contacts = &list->type_pairs[n / SX_LISTS].lists[n % SX_LISTS];
    free(contacts->pairs.items);
    free(contacts->plan.borders.items);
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

/* The squared distance is a difference of squares as large as those of the outlines and bonds. */
static bool needs_double(const sx_fibre_law *law, double bond)
{
  const double touch = law->touch[0], gap = law->rest_gap > 0 ? law->rest_gap : 4 * law->core;
  return FLT_EPSILON * (touch * touch + bond * bond) / (2 * touch) > MOST_ROUNDING * gap;
}

static bool add_type_pair(sx_system *system, const sx_fibre_law *law, int first, int second,
                          const double *bond, sx_problem *problem)
{
  sx_pair_list *list = &system->pairs;
  sx_type_pair pair = {.type = {first, second},
                       .interaction = {.law = law, .strength = 1},
                       .resolved_gap = law->particle_count ? -INFINITY : INFINITY};
  memcpy(pair.interaction.axis, list->axis, sizeof list->axis);
  double longest[2], shortest = law->reach;
  for (int i = 0; i < 2; i++) {
    const int type = pair.type[i];
    const double length = bond[type];
    const double sections = law->particle_count ? 1
                            : list->sections    ? list->sections
                                                : sx_sections_needed(law, i, length);
    if (sections > SX_MOST_SECTIONS)
      return sx_fail(problem,
                     "bonds of length %g need %.0f sections each, over the limit of %d. Check the "
                     "units, or use more beads",
                     length, sections, SX_MOST_SECTIONS);
    pair.interaction.sections[i] = (int)sections;
    pair.spacing = fmax(pair.spacing, length / sections);
    if (length > 0) shortest = fmin(shortest, length);
    longest[i] = system->longest_bond[type];
    sx_face_need *need = &system->faces.need[type];
    need->depth = fmax(need->depth, law->face_depth[i]);
    if (law->particle_count) continue;
    const sx_end_zone zone = law->zone[i];
    need->shallow = fmax(need->shallow, zone.radius + zone.onset);
    need->length = fmax(need->length, sx_longest_stub(zone));
  }
  for (int i = 0; i < 2; i++) pair.blend[i] = sx_blend(pair.interaction.sections[i]);
  pair.bead_reach = sx_bead_reach(law, longest, system->has_steps);
  pair.needs_double = law->family == SX_ROUND && !law->particle_count &&
                      needs_double(law, fmax(bond[first], bond[second]));
  list->type_pair_of[first * list->types + second] =
      list->type_pair_of[second * list->types + first] = list->count;
  list->shortest_bond = fmin(list->count ? list->shortest_bond : INFINITY, shortest);
  list->type_pairs[list->count++] = pair;
  return true;
}

/* A walk from a face must go as deep as any type of that outline needs. */
static void sort_outlines(sx_system *system, const sx_materials *materials)
{
  sx_faces *faces = &system->faces;
  for (int type = 1; type <= materials->types; type++) {
    const sx_shape shape = sx_materials_shape(materials, type);
    for (int like = type; like > 0 && sx_is_fibre_shape(shape); like--) {
      const sx_shape other = sx_materials_shape(materials, like);
      if (!sx_is_fibre_shape(other) || sx_is_step(shape, other)) continue;
      faces->outline[type] = like;
      const sx_face_need own = faces->need[type], its = faces->need[like];
      faces->need[like] = (sx_face_need){fmax(own.depth, its.depth), fmax(own.shallow, its.shallow),
                                         fmax(own.length, its.length)};
    }
  }
  for (int type = 1; type <= materials->types; type++)
    if (faces->outline[type]) faces->need[type] = faces->need[faces->outline[type]];
}

bool sx_pair_list_plan(sx_system *system, sx_materials *materials, const double *bond,
                       sx_problem *problem)
{
  sx_pair_list *list = &system->pairs;
  sx_faces *faces = &system->faces;
  const size_t types = list->types = materials->types + 1;
  free_type_pairs(list);
  free(faces->outline);
  free(faces->need);
  sx_materials_tidy(materials);
  list->type_pairs = calloc(types * types / 2 + 1, sizeof *list->type_pairs);
  list->type_pair_of = malloc(types * types * sizeof(int));
  faces->outline = calloc(types, sizeof *faces->outline);
  faces->need = calloc(types, sizeof *faces->need);
  if (!list->type_pairs || !list->type_pair_of || !faces->outline || !faces->need)
    return sx_fail(problem, "out of memory");
  memset(list->type_pair_of, -1, types * types * sizeof(int));
  for (int low = 1; low < list->types; low++)
    for (int high = low; high < list->types; high++) {
      const sx_type_pair_law *made = sx_materials_at(materials, low, high);
      if (made->law && !add_type_pair(system, &made->law->fibre_law, made->swapped ? high : low,
                                      made->swapped ? low : high, bond, problem))
        return false;
    }
  sort_outlines(system, materials);
  return true;
}

sx_interaction sx_list_interaction(const sx_system *system, const sx_type_pair *types, int index)
{
  sx_interaction interaction = types->interaction;
  interaction.kind = index / 2;
  interaction.from = index % 2;
  interaction.rest = system->beads.rest;
  interaction.special = system->pairs.candidates.special;
  interaction.mixed = system->pairs.mixed && !types->needs_double;
  return interaction;
}

bool sx_pair_list_update(sx_system *system)
{
  sx_pair_list *list = &system->pairs;
  if (system->relinked && !sx_faces_find(system))
    return sx_system_fail(system, SX_OUT_OF_MEMORY, SX_NO_BEAD, SX_NO_BEAD);
  if (list->count) sx_faces_measure(system);
  sx_send_pieces(system);
  const bool labelled = !system->relinked || !list->skips_self ||
                        (sx_array_reserve(&list->fibre, system->beads.known, sizeof(int64_t)) &&
                         sx_label_fibres(&system->beads, &system->host, list->fibre.items));
  if (!labelled ||
      (list->count &&
       (system->relinked || sx_displacement_exceeded(system) || system->faces.outgrown) &&
       !sx_choose_pairs(system)))
    return sx_system_fail(system, SX_OUT_OF_MEMORY, SX_NO_BEAD, SX_NO_BEAD);
  system->relinked = false;
  return true;
}

static bool note_closest(sx_system *system, sx_type_pair *pair, sx_contact_kind kind,
                         const sx_tally *tally)
{
  const sx_fibre_law *law = pair->interaction.law;
  const int *bead = tally->closest;
  const sx_encounter closest = {
      {sx_bead_id(&system->beads, bead[0]), sx_bead_id(&system->beads, bead[1])}};
  if (tally->least_gap < law->core) {
    if (!law->repels) return sx_system_fail(system, SX_FIBRES_COLLAPSE, bead[0], bead[1]);
    system->overlap = closest;
  } else if (kind != SX_PLUG_CONTACT && tally->least_gap < RECHECK_SHARE * pair->resolved_gap) {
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
  for (int n = 0; n < list->count * SX_LISTS; n++) {
    sx_type_pair *types = &list->type_pairs[n / SX_LISTS];
    sx_contact_list *contacts = &types->lists[n % SX_LISTS];
    if (contacts->pairs.count == 0 || types->interaction.strength == 0) continue;
    sx_interaction interaction = sx_list_interaction(system, types, n % SX_LISTS);
    for (int i = 0; i < 2 && !interaction.law->particle_count; i++)
      interaction.sections[i] *= refinement;
    tally->least_gap = INFINITY;
    sx_run_threads(system, &contacts->plan, &interaction, &contacts->pairs, tally);
    if (refinement == 1 && tally->least_gap < INFINITY)
      sound &= note_closest(system, types, interaction.kind, tally);
  }
  sx_gather_threads(system);
  return sound;
}
