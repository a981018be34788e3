#include "section_minimizers.h"

#include "atom.h"
#include "force.h"
#include "update.h"

#include <algorithm>
#include <cstring>

// In bonds. FIRE may lengthen its time step tenfold.
static constexpr double FARTHEST_THROW = 0.02;

static bool is_damped(const LAMMPS_NS::Update *update)
{
  return strncmp(update->minimize_style, "fire", 4) == 0 ||
         strncmp(update->minimize_style, "quickmin", 8) == 0;
}

bool LAMMPS_NS::is_trial(const LAMMPS *lmp)
{
  return lmp->update->whichflag == 2 && !lmp->update->setupflag && !is_damped(lmp->update);
}

void LAMMPS_NS::soften_overlap(LAMMPS *lmp, const SectionChains &chains, SectionPieces &pieces,
                               bool overlapped)
{
  const Update *update = lmp->update;
  if (update->whichflag != 2 || !is_damped(update)) return;
  const Atom *atom = lmp->atom;
  const double per_force = update->dt * update->dt * lmp->force->ftm2v;
  enum { OVERLAPPED, THROW };
  double worst[2] = {overlapped ? 1.0 : 0.0, 0};
  for (int i = 0; i < atom->nlocal; i++) {
    if (!chains.has_piece(i)) continue;
    const sx_gradient &slope = pieces.gradient[i];
    const double mass = atom->rmass ? atom->rmass[i] : atom->mass[atom->type[i]];
    for (const double *part : {slope.bead, slope.before, slope.after})
      worst[THROW] = std::max(worst[THROW], sqrt(sx_dot(part, part)) * per_force /
                                                (mass * pieces.piece[i].after_length));
  }
  MPI_Allreduce(MPI_IN_PLACE, worst, 2, MPI_DOUBLE, MPI_MAX, lmp->world);
  if (worst[OVERLAPPED] == 0 || worst[THROW] <= FARTHEST_THROW) return;
  for (int i = 0; i < atom->nlocal; i++) {
    sx_gradient &slope = pieces.gradient[i];
    for (double *part : {slope.bead, slope.before, slope.after})
      for (int k = 0; k < 3; k++) part[k] *= FARTHEST_THROW / worst[THROW];
  }
}
