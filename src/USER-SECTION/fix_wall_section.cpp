// The force call.
#include "fix_wall_section_parts.h"

#include "atom.h"
#include "comm.h"
#include "domain.h"
#include "force.h"
#include "input.h"
#include "modify.h"
#include "neighbor.h"
#include "section_citation.h"
#include "section_stale_forces.h"
#include "update.h"
#include "variable.h"

#include <cmath>

using namespace LAMMPS_NS;

FixWallSection::FixWallSection(LAMMPS *lmp, int narg, char **arg)
    : Fix(lmp, narg, arg), engine(std::make_unique<Parts>(lmp, this))
{
  cite_section_laws(lmp);
  read_command(narg - 3, arg + 3);
  // The normal force on each wall. Then the work dissipated, the energy stored and each wall's
  // friction.
  size_vector = sx_has_friction(&engine->greatest_friction) ? 4 * walls + 2 : walls;
  sums = totals = std::vector<double>(1 + size_vector);
  scalar_flag = vector_flag = extscalar = extvector = global_freq = 1;
  energy_global_flag = energy_peratom_flag = virial_global_flag = virial_peratom_flag = 1;
  centroidstressflag = CENTROID_AVAIL;
  respa_level_support = dynamic_group_allow = 1;
}

FixWallSection::~FixWallSection() = default;

void FixWallSection::post_constructor()
{
  if (size_vector > walls) engine->keep_history(fmt::format("SECTION_HISTORY_OF_{}", id));
}

int FixWallSection::setmask()
{
  using namespace FixConst;
  return PRE_FORCE | POST_FORCE | PRE_FORCE_RESPA | POST_FORCE_RESPA | MIN_POST_FORCE;
}

void FixWallSection::setup(int vflag)
{
  if (force_level == NO_RESPA) min_setup(vflag);
}

// An installed LAMMPS has no respa.h, so a level's first force is added before rRESPA stores it.
void FixWallSection::setup_pre_force_respa(int vflag, int level)
{
  if (level == force_level) min_setup(vflag);
}

// LAMMPS restarts its count of neighbour builds at each set-up.
void FixWallSection::min_setup(int vflag)
{
  linked_at = -1;
  post_force(vflag);
}

void FixWallSection::pre_force(int)
{
  clear_stale_forces(lmp);
}

void FixWallSection::post_force_respa(int vflag, int level, int)
{
  if (level == force_level) post_force(vflag);
}

// Only a section pair style sees to it that the ghosts hold each bead's neighbours.
void FixWallSection::check_ghosts() const
{
  const double reach = comm->cutghost[2] * (domain->triclinic ? domain->zprd : 1);
  engine->bonds.for_each([&](int i, tagint partner, int) {
    if (!engine->bonds.fibre[atom->type[i]]) return;
    const int j = domain->closest_image(i, atom->map(partner));
    if (j >= 0) {
      const double *a = atom->x[i], *b = atom->x[j];
      const double apart[3] = {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
      if (!(std::hypot(apart[0], apart[1], apart[2]) > reach)) return;
      if (comm->nprocs == 1 && !domain->minimum_image_check(apart[0], apart[1], apart[2])) return;
    }
    engine->messages.fail_here(fmt::format(
        "the bond between atoms {} and {} is longer than the ghost "
        "cutoff {:.6g} at step {}. Raise that past the longest bond with comm_modify "
        "cutoff, or if an atom was deleted, add bond yes to delete_atoms{}",
        atom->tag[i], partner, reach, update->ntimestep, engine->chains.remedy_for_ghost_group()));
  });
}

void FixWallSection::move_walls()
{
  for (int n = 0; n < walls; n++) {
    const Position &source = positions[n];
    if (source.variable.empty()) continue;
    modify->clearstep_compute();
    const double position = source.scale * input->variable->compute_equal(source.variable_index);
    modify->addstep_compute(update->ntimestep + 1);
    if (!std::isfinite(position))
      engine->messages.fail(fmt::format("variable {} gives no finite position at step {}",
                                        source.variable, update->ntimestep));
    engine->wall(n).plane.position = position;
  }
}

void FixWallSection::note_box()
{
  sx_box &box = engine->system.walls.box;
  box.edge[0] = sx_xyz(domain->xprd, 0, 0);
  box.edge[1] = sx_xyz(domain->xy, domain->yprd, 0);
  box.edge[2] = sx_xyz(domain->xz, domain->yz, domain->zprd);
  for (int k = 0; k < 3; k++) box.periodic[k] = domain->periodicity[k] != 0;
}

void FixWallSection::post_force(int vflag)
{
  // A fix is not told on which steps per-atom energies are wanted.
  ev_init(ENERGY_GLOBAL | ENERGY_ATOM, vflag);
  move_walls();
  note_box();
  if (linked_at != neighbor->ncalls || engine->chains.broken()) {
    engine->bonds.constraints.refresh();
    if (!engine->is_trial()) check_ghosts();
    engine->relink();
    linked_at = neighbor->ncalls;
  }
  summed = false;
  sums[0] = engine->compute(*this, false);
  for (int n = 0; n < walls; n++) sums[1 + n] = engine->wall(n).force;
  if (size_vector == walls) return;
  sums[1 + walls] = engine->dissipated();
  sums[2 + walls] = engine->system.frictions.stored;
  for (int n = 0; n < 3 * walls; n++)
    sums[3 + walls + n] = engine->wall(n / 3).friction_force[n % 3];
}

void FixWallSection::post_run()
{
  if (update->whichflag == 2) check_ghosts();
  engine->finish_run();
}

double FixWallSection::total(int index)
{
  if (!summed)
    MPI_Allreduce(sums.data(), totals.data(), 1 + size_vector, MPI_DOUBLE, MPI_SUM, world);
  summed = true;
  return totals[index];
}

const sx_system *FixWallSection::system() const
{
  return engine->attached();
}

double FixWallSection::memory_usage()
{
  return sx_system_bytes(&engine->system);
}

int FixWallSection::pack_forward_comm(int n, int *list, double *buffer, int, int *)
{
  return engine->ghosts.pack(n, list, 0, buffer);
}

void FixWallSection::unpack_forward_comm(int n, int first, double *buffer)
{
  engine->ghosts.unpack(n, nullptr, first, buffer);
}

int FixWallSection::pack_reverse_comm(int n, int first, double *buffer)
{
  return engine->ghosts.pack(n, nullptr, first, buffer);
}

void FixWallSection::unpack_reverse_comm(int n, int *list, double *buffer)
{
  engine->ghosts.unpack(n, list, 0, buffer);
}
