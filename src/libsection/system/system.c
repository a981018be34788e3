#include "system/system.h"

#include "numerics/vector.h"
#include "system/assembly.h"
#include "system/virial.h"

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
  double worst[2] = {system->has_overlapped, 0};
  for (int i = 0; i < beads->owned; i++) {
    if (!sx_takes_part(beads, i)) continue;
    const sx_gradient *slope = &system->gradient[i];
    const double mass = sx_bead_mass(beads, i);
    const double force =
        fmax(sx_norm(sx_vector_of(slope->bead)),
             fmax(sx_norm(sx_vector_of(slope->before)), sx_norm(sx_vector_of(slope->after))));
    const double length =
        sx_has_piece(beads, i) ? system->piece[i].after_length : system->pairs.shortest_bond;
    worst[THROW] = fmax(worst[THROW], force * throw_per_acceleration / (mass * length));
  }
  sx_greatest(&system->host, worst, 2);
  if (worst[OVERLAPPED] == 0 || worst[THROW] <= FARTHEST_THROW) return;
  const double factor = FARTHEST_THROW / worst[THROW];
  for (sx_gradient *slope = system->gradient; slope < system->gradient + beads->owned; slope++) {
    const double energy = slope->energy;
    sx_gradient_scale(slope, factor);
    slope->energy = energy;
  }
}

/* `sums` has a block of rows for each of the kernel's moments. */
static bool add_fibre_contacts(sx_system *system, const sx_request *request, double (*sums)[9],
                               double (*centroid)[9])
{
  sx_tally tally = {.gradient = system->gradient};
  for (int v = 0; sums && v < (centroid ? SX_MOMENTS : 1); v++)
    tally.moment[v] = sums + (size_t)v * system->beads.known;
  const sx_frictions *frictions = &system->frictions;
  if (!sx_pair_list_update(system)) return false;
  if (frictions->history && !frictions->current && !sx_list_frictions(system)) return false;
  system->pairs.keeps_outcomes = frictions->history;
  const bool sound = sx_pair_list_evaluate(system, &tally, 1);
  system->pairs.keeps_outcomes = false;
  if (!sound) return false;
  if (frictions->history) sx_add_friction(system, &tally, request->clock);
  if (request->virial) sx_add_total_virial(system, request->virial);
  sx_collect_gradient(system);
  if (sums) sx_add_contact_virials(system, &tally, request->bead_virial, centroid);
  if (request->virial || sums)
    sx_faces_pull(system, &(sx_face_results){NULL, request->virial, request->bead_virial,
                                             tally.moment[SX_MOMENTS - 1], centroid});
  return true;
}

static bool add_contacts(sx_system *system, const sx_request *request)
{
  const size_t known = system->beads.known;
  const size_t blocks =
      request->centroid_virial ? SX_MOMENTS + 1 : request->bead_virial && system->pairs.count;
  double(*sums)[9] = blocks ? calloc(blocks * known + 1, sizeof *sums) : NULL;
  if (blocks && !sums) return sx_system_fail(system, SX_OUT_OF_MEMORY, SX_NO_BEAD, SX_NO_BEAD);
  double(*centroid)[9] = request->centroid_virial ? sums + SX_MOMENTS * known : NULL;
  const bool added =
      (!system->pairs.count || add_fibre_contacts(system, request, sums, centroid)) &&
      sx_add_wall_contacts(system, request->clock, request->virial, request->bead_virial, centroid);
  if (added && centroid) sx_collect_centroids(system, centroid, request->centroid_virial);
  free(sums);
  return added;
}

bool sx_system_compute(sx_system *system, const sx_request *request)
{
  for (sx_wall *wall = system->walls.wall; wall < system->walls.wall + system->walls.count; wall++)
    wall->force = wall->friction_force[0] = wall->friction_force[1] = wall->friction_force[2] = 0;
  system->frictions.stored = 0;
  system->overlap = system->unresolved = (sx_encounter){{0}};
  const bool built = sx_build_pieces(system, 1);
  if (request->purpose == SX_TRIAL && (built || system->fault.kind != SX_OUT_OF_MEMORY)) {
    double refused = !built;
    sx_greatest(&system->host, &refused, 1);
    if (refused != 0) {
      system->refused_trial = true;
      system->energy = SX_REFUSED_ENERGY;
      return true;
    }
  }
  if (!built || !add_contacts(system, request)) return false;
  system->has_overlapped |= system->overlap.id[0] != 0;
  if (request->purpose == SX_DAMPED_STEP)
    soften_overlap(system, request->clock.throw_per_acceleration);
  for (int i = 0; request->bead_energy && i < system->beads.owned; i++)
    request->bead_energy[i] += system->gradient[i].energy;
  system->energy = sx_add_forces(system, request->force, request->host_collects);
  return true;
}

bool sx_system_check_held_back(sx_system *system)
{
  const bool refused = system->refused_trial;
  system->refused_trial = false;
  return !refused || sx_build_pieces(system, HELD_BACK);
}

void sx_system_free(sx_system *system)
{
  sx_pair_list_free(&system->pairs);
  sx_faces_free(&system->faces);
  for (int n = 0; n < 2 * system->walls.count; n++)
    sx_cache_sweep(&system->walls.wall[n / 2].cache);
  free(system->frictions.contacts.items);
  free(system->frictions.pushes.items);
  free(system->walls.spare.items);
  free(system->piece);
  free(system->gradient);
}

double sx_system_bytes(const sx_system *system)
{
  size_t bytes = system->beads.known * (sizeof(sx_piece) + sizeof(sx_gradient) + sizeof(sx_link)) +
                 system->pairs.displacement.start.count * sizeof(sx_vector);
  bytes += system->frictions.contacts.count * (sizeof(sx_friction_contact) + sizeof(sx_push));
  for (int n = 0; n < system->pairs.count * SX_LISTS; n++) {
    const sx_contact_list *list = &system->pairs.type_pairs[n / SX_LISTS].lists[n % SX_LISTS];
    bytes += list->pairs.count * sizeof(sx_pair) +
             list->outcomes.count * (sizeof(sx_outcome) + sizeof(int));
  }
  return (double)bytes;
}
