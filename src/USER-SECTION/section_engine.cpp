#include "section_engine.h"

#include "atom.h"
#include "force.h"
#include "neighbor.h"
#include "update.h"

using namespace LAMMPS_NS;

static void in_parallel(int parts, size_t count, sx_work *work, void *job)
{
#if defined(_OPENMP)
#pragma omp parallel for num_threads(parts) schedule(static)
#endif
  for (int number = 0; number < parts; number++) work(job, sx_part_of(number, parts, count));
}

// LAMMPS keeps the rows of a per-atom array in one block.
template <int WIDTH> static auto rows_of(double **array)
{
  return reinterpret_cast<double(*)[WIDTH]>(array ? array[0] : nullptr);
}

sx_system *SectionEngine::attached()
{
  system.host = {this,
                 [](void *self, const sx_message *sent) {
                   static_cast<SectionEngine *>(self)->ghosts.to_ghosts(*sent);
                 },
                 [](void *self, const sx_message *sent) {
                   static_cast<SectionEngine *>(self)->ghosts.to_owners(*sent);
                 },
                 [](void *self, double *values, int count) {
                   MPI_Allreduce(MPI_IN_PLACE, values, count, MPI_DOUBLE, MPI_MAX,
                                 static_cast<SectionEngine *>(self)->world);
                 },
                 in_parallel,
                 comm->nthreads};
  system.beads = {atom->nlocal,        atom->nlocal + atom->nghost,
                  rows_of<3>(atom->x), atom->type,
                  chains.links.data(), bonds.fibre.data(),
                  atom->tag,           sizeof(tagint) == sizeof(int64_t),
                  atom->mask,          atom->rmass,
                  atom->mass};
  system.pairs.displacement.widest_skin = neighbor->skin;
  return &system;
}

void SectionEngine::relink()
{
  chains.rebuild();
  system.relinked = true;
}

// These two limit a step by the velocity that they had before, and never turn back.
bool SectionEngine::is_damped() const
{
  return update->whichflag == 2 && (strncmp(update->minimize_style, "fire", 4) == 0 ||
                                    strncmp(update->minimize_style, "quickmin", 8) == 0);
}

// LAMMPS's dmax knows nothing of the size of the fibres, and a plugin cannot read it, so a trial
// with a bad bond is no fault of the user's.
bool SectionEngine::is_trial() const
{
  return update->whichflag == 2 && !update->setupflag && !is_damped();
}

double SectionEngine::compute(bool host_collects, double *virial, double *atom_energy,
                              double **atom_virial)
{
  const sx_request request = {rows_of<3>(atom->f),
                              host_collects,
                              virial,
                              atom_energy,
                              rows_of<6>(atom_virial),
                              is_trial()    ? SX_TRIAL
                              : is_damped() ? SX_DAMPED_STEP
                                            : SX_ACCEPTED_STATE,
                              update->dt * update->dt * force->ftm2v};
  check(sx_system_compute(attached(), &request));
  return system.energy;
}

void SectionEngine::check(bool succeeded) const
{
  if (succeeded) return;
  const int64_t first = system.fault.beads.id[0], second = system.fault.beads.id[1];
  const char *const no_repulsion = "law has no repulsion. Add a repulsive term, or keep them apart";
  const sx_wall_plane &wall = system.walls.wall[system.fault.wall].plane;
  switch (system.fault.kind) {
  case SX_NOT_FINITE:
    messages.fail_here(fmt::format("atom {} or {} has no finite position. Use a shorter time step",
                                   first, second));
  case SX_BOND_TOO_LONG:
    chains.fail_stretched(first, second);
  case SX_BEADS_COINCIDE:
    messages.fail_here(fmt::format("the bonded atoms {} and {} are coincident, so the fibre has no "
                                   "direction there. Move or delete one of them",
                                   first, second));
  case SX_FIBRES_COLLAPSE:
    messages.fail_here(fmt::format("the fibres at atoms {} and {} overlap at step {}, and their {}",
                                   first, second, update->ntimestep, no_repulsion));
  case SX_WALL_COLLAPSE:
    messages.fail_here(
        fmt::format("the fibre at atom {} overlaps the {} wall at step {}, and the {}", first,
                    sx_wall_face(&wall), update->ntimestep, no_repulsion));
  case SX_ALONG_AXIS:
    messages.fail_here(
        fmt::format("the fibre at atom {} runs along the axis (within {} degrees), so its "
                    "sections have no orientation. Choose an axis normal to all fibres",
                    first, SX_AXIS_MARGIN));
  case SX_OUT_OF_MEMORY:
    messages.fail_here("out of memory. Use more ranks, or a shorter cutoff");
  }
}
