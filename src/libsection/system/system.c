#include "system/system.h"

#include "numerics/vector.h"
#include "system/assembly.h"

#include <stdlib.h>

/* A minimizer that wants a longer bond than it may have creeps up to at least this share of it. */
static const double HELD_BACK = 0.98;
/* In bonds. FIRE may lengthen its time step tenfold. */
static const double FARTHEST_THROW = 0.02;

bool sx_system_fail(sx_system *system, sx_fault_kind kind, int first, int second)
{
  system->fault = (sx_fault){.kind = kind};
  if (first >= 0) system->fault.beads.id[0] = sx_bead_id(&system->beads, first);
  if (second >= 0) system->fault.beads.id[1] = sx_bead_id(&system->beads, second);
  return false;
}

static void soften_overlap(sx_system *system, double throw_per_acceleration)
{
  const sx_beads *beads = &system->beads;
  enum { OVERLAPPED, THROW };
  double worst[2] = {system->overlap.id[0] != 0, 0};
  for (int i = 0; i < beads->owned; i++) {
    if (!sx_has_piece(beads, i)) continue;
    const sx_gradient *slope = &system->gradient[i];
    const double mass = beads->mass ? beads->mass[i] : beads->type_mass[beads->type[i]];
    const double force =
        fmax(sx_norm(sx_vector_of(slope->bead)),
             fmax(sx_norm(sx_vector_of(slope->before)), sx_norm(sx_vector_of(slope->after))));
    worst[THROW] =
        fmax(worst[THROW], force * throw_per_acceleration / (mass * system->piece[i].after_length));
  }
  sx_greatest(&system->host, worst, 2);
  if (worst[OVERLAPPED] == 0 || worst[THROW] <= FARTHEST_THROW) return;
  const double factor = FARTHEST_THROW / worst[THROW];
  for (sx_gradient *slope = system->gradient; slope < system->gradient + beads->owned; slope++)
    for (int k = 0; k < 3; k++)
      slope->bead[k] *= factor, slope->before[k] *= factor, slope->after[k] *= factor;
}

static bool add_fibre_contacts(sx_system *system, const sx_request *request)
{
  sx_tally tally = {.gradient = system->gradient};
  if (request->bead_virial &&
      !(tally.virial = calloc(system->beads.known + 1, sizeof *tally.virial)))
    return sx_system_fail(system, SX_OUT_OF_MEMORY, SX_NO_BEAD, SX_NO_BEAD);
  const bool added = sx_pair_list_update(system) && sx_pair_list_evaluate(system, &tally, 1);
  if (added) {
    if (request->virial) sx_add_total_virial(system, request->virial);
    sx_collect_gradient(system);
    if (tally.virial) sx_add_bead_virials(system, tally.virial, request->bead_virial);
  }
  free(tally.virial);
  return added;
}

bool sx_system_compute(sx_system *system, const sx_request *request)
{
  for (int n = 0; n < system->walls.count; n++) system->walls.wall[n].force = 0;
  const bool built = sx_build_pieces(system, system->longest_bond);
  if (request->purpose == SX_TRIAL && (built || system->fault.kind != SX_OUT_OF_MEMORY)) {
    double refused = !built;
    sx_greatest(&system->host, &refused, 1);
    if (refused != 0) {
      system->refused_trial = true;
      system->energy = SX_REFUSED_ENERGY;
      return true;
    }
    /* A line search may try an overlap and turn back, so only its first and last states count. */
    system->overlap = (sx_encounter){{0}};
  }
  if (!built || (system->pairs.count && !add_fibre_contacts(system, request)) ||
      !sx_add_wall_contacts(system, request->virial, request->bead_virial))
    return false;
  if (request->purpose == SX_DAMPED_STEP) soften_overlap(system, request->throw_per_acceleration);
  for (int i = 0; request->bead_energy && i < system->beads.owned; i++)
    request->bead_energy[i] += system->gradient[i].energy;
  system->energy = sx_add_forces(system, request->force, request->host_collects);
  return true;
}

bool sx_system_check_held_back(sx_system *system)
{
  const bool refused = system->refused_trial;
  system->refused_trial = false;
  return !refused || sx_build_pieces(system, HELD_BACK * system->longest_bond);
}

void sx_system_free(sx_system *system)
{
  sx_pair_list_free(&system->pairs);
  for (int n = 0; n < 2 * system->walls.count; n++)
    sx_cache_sweep(&system->walls.wall[n / 2].cache);
  free(system->piece);
  free(system->gradient);
}

double sx_system_bytes(const sx_system *system)
{
  size_t bytes = system->beads.known * (sizeof(sx_piece) + sizeof(sx_gradient) + sizeof(sx_link)) +
                 system->pairs.displacement.start.count * sizeof(sx_vector);
  for (int n = 0; n < system->pairs.count; n++)
    bytes += system->pairs.type_pairs[n].pairs.count * sizeof(sx_pair);
  return (double)bytes;
}
