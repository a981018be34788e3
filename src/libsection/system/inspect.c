#include "system/inspect.h"

#include "numerics/vector.h"
#include "system/assembly.h"

#include <stdlib.h>

/* At a crossing, the narrowest gap lies between two of the usual sections. */
enum { GAP_REFINEMENT = 5 };
/* In degrees. docs/pair_section_rect.md gives the error at each tilt. */
static const double MOST_SAFE_TILT = 5;

static void lower_gap(const sx_message *message, int i, const double *value)
{
  double *gap = message->data;
  gap[i] = fmin(gap[i], *value);
}

bool sx_system_measure(sx_system *system, double cutoff, sx_measurement *result)
{
  const sx_beads *beads = &system->beads;
  if (!sx_build_pieces(system, 1) || !sx_pair_list_update(system)) return false;
  /* A collapse stops a run, but not a look at it. */
  sx_tally tally = {.gradient = system->gradient};
  sx_pair_list_evaluate(system, &tally, 1);
  sx_collect_gradient(system);
  for (int i = 0; i < beads->owned; i++) {
    result[i] = (sx_measurement){0};
    if (!sx_takes_part(beads, i)) continue;
    result[i].takes_part = true;
    for (int k = 0; k < 3; k++) result[i].force[k] = -system->gradient[i].bead[k];
    if (!sx_has_piece(beads, i)) continue;
    result[i].length = sx_piece_length(&system->piece[i]);
    result[i].curvature = sx_piece_curvature(&system->piece[i]);
  }

  tally.gap = malloc((beads->known + 1) * sizeof(double));
  if (!tally.gap) return sx_system_fail(system, SX_OUT_OF_MEMORY, SX_NO_BEAD, SX_NO_BEAD);
  for (int n = 0; n < system->pairs.count; n++)
    cutoff = fmax(n ? cutoff : 0, system->pairs.type_pairs[n].interaction.law->cutoff);
  for (int i = 0; i < beads->known; i++) tally.gap[i] = cutoff;
  sx_pair_list_evaluate(system, &tally, GAP_REFINEMENT);
  sx_to_owners(&system->host, (sx_message){1, tally.gap, sx_read_row, lower_gap});
  for (int i = 0; i < beads->owned; i++)
    if (sx_takes_part(beads, i)) result[i].gap = tally.gap[i];
  free(tally.gap);
  return true;
}

/* The kernel's time for a bead, for a pair and for a section near a face, in plain look-ups. */
enum { BEAD_WORK = 8, PAIR_WORK = 4, GENERAL_WORK = 4, BLOCK = 256 };

static void add_list_work(const sx_system *system, const sx_type_pair *types, int index,
                          double *work)
{
  const sx_array *list = &types->lists[index].pairs;
  const sx_interaction with = sx_list_interaction(system, types, index);
  const sx_pieces pieces = sx_system_pieces(system);
  const bool plain = with.kind == SX_PLUG_CONTACT ||
                     (with.kind == SX_SIDE_CONTACT && with.law->family == SX_ROUND);
  for (size_t start = 0; start < list->count; start += BLOCK) {
    const sx_pair *pairs = (const sx_pair *)list->items + start;
    const size_t count = list->count - start < BLOCK ? list->count - start : BLOCK;
    int load[BLOCK];
    system->pairs.kernel(&with, &pieces, pairs, count, &(sx_tally){.load = load});
    for (size_t n = 0; n < count; n++) {
      const double half = (PAIR_WORK + (plain ? 1 : GENERAL_WORK) * load[n]) / 2.0;
      work[pairs[n].source] += half;
      work[pairs[n].target] += half;
    }
  }
}

bool sx_system_add_work(sx_system *system, double *work)
{
  const sx_beads *beads = &system->beads;
  if (!sx_build_pieces(system, 1) || !sx_pair_list_update(system)) return false;
  double *sum = calloc(beads->known + 1, sizeof *sum);
  if (!sum) return sx_system_fail(system, SX_OUT_OF_MEMORY, SX_NO_BEAD, SX_NO_BEAD);
  for (int n = 0; n < system->pairs.count * SX_LISTS; n++)
    add_list_work(system, &system->pairs.type_pairs[n / SX_LISTS], n % SX_LISTS, sum);
  sx_to_owners(&system->host, (sx_message){1, sum, sx_read_row, sx_add_row});
  for (int i = 0; i < beads->owned; i++) work[i] += sum[i] + BEAD_WORK;
  free(sum);
  return true;
}

bool sx_has_ribbons(const sx_system *system)
{
  return sx_norm(sx_vector_of(system->pairs.axis)) > 0;
}

/* What counts is how far a tilted section's edge rises, beside the range of the repulsion. */
double sx_safe_tilt(const sx_system *system)
{
  double safe = MOST_SAFE_TILT;
  for (int n = 0; n < system->pairs.count; n++) {
    const sx_fibre_law *law = system->pairs.type_pairs[n].interaction.law;
    if (law->particle_count) continue;
    safe = fmin(safe, asin(fmin(2 * law->core / law->touch[0], 1)) * 180 / M_PI);
  }
  return safe;
}

void sx_system_find_tilt(const sx_system *system, sx_encounter *tilted, sx_encounter *along_axis)
{
  if (!sx_has_ribbons(system)) return;
  const double safe = sin(sx_safe_tilt(system) * M_PI / 180);
  const sx_vector axis = sx_vector_of(system->pairs.axis);
  for (int i = 0; i < system->beads.owned; i++) {
    if (!sx_has_piece(&system->beads, i)) continue;
    const sx_piece *piece = &system->piece[i];
    const double sine =
        sx_max(fabs(sx_dot(sx_vector_of(piece->before), axis)) / piece->before_length,
               fabs(sx_dot(sx_vector_of(piece->after), axis)) / piece->after_length);
    if (sine > cos(SX_AXIS_MARGIN * M_PI / 180)) along_axis->id[0] = sx_bead_id(&system->beads, i);
    if (sine > safe) tilted->id[0] = sx_bead_id(&system->beads, i);
  }
}
