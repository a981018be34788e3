// The force call: beads to pieces, each piece against each wall, the gradient back to forces.
#include "section_wall.h"

#include "atom.h"
#include "comm.h"
#include "domain.h"
#include "error.h"
#include "force.h"
#include "input.h"
#include "modify.h"
#include "neighbor.h"
#include "section_citation.h"
#include "section_minimizers.h"
#include "section_stale_forces.h"
#include "update.h"
#include "variable.h"

#include <algorithm>
#include <cmath>

using namespace LAMMPS_NS;

FixWallSection::Fibres::Fibres(LAMMPS *lmp, Fix *fix)
    : ghosts([=] { lmp->comm->forward_comm(fix); }, [=] { lmp->comm->reverse_comm(fix); }),
      bonds(lmp, "Fix wall/section"), chains(lmp, bonds, ghosts, "comm_modify cutoff"),
      pieces(lmp, chains, ghosts)
{
}

FixWallSection::FixWallSection(LAMMPS *lmp, int narg, char **arg)
    : Fix(lmp, narg, arg), fibres(std::make_unique<Fibres>(lmp, this))
{
  cite_section_laws(lmp);
  read_command(narg - 3, arg + 3);
  scalar_flag = vector_flag = extscalar = extvector = global_freq = 1;
  size_vector = static_cast<int>(walls.size());
  energy_global_flag = energy_peratom_flag = virial_global_flag = virial_peratom_flag = 1;
  respa_level_support = dynamic_group_allow = 1;
  comm_forward = SectionGhosts::FORWARD;
  comm_reverse = SectionGhosts::REVERSE;
}

FixWallSection::~FixWallSection() = default;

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
  fibres->bonds.for_each([&](int i, tagint partner, int) {
    if (!fibres->bonds.is_fibre(atom->type[i])) return;
    const int j = domain->closest_image(i, atom->map(partner));
    if (j >= 0) {
      const double *a = atom->x[i], *b = atom->x[j];
      const double apart[3] = {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
      if (!(sx_dot(apart, apart) > reach * reach)) return;
      if (comm->nprocs == 1 && !domain->minimum_image_check(apart[0], apart[1], apart[2])) return;
    }
    error->one(FLERR,
               "Fix wall/section: the bond between atoms {} and {} is longer than the ghost "
               "cutoff {:.6g} at step {}. Raise that past the longest bond with comm_modify "
               "cutoff, or if an atom was deleted, add bond yes to delete_atoms{}",
               atom->tag[i], partner, reach, update->ntimestep,
               fibres->chains.remedy_for_ghost_group());
  });
}

void FixWallSection::move_walls()
{
  for (Wall &wall : walls) {
    if (wall.variable.empty()) continue;
    modify->clearstep_compute();
    wall.plane.position = wall.scale * input->variable->compute_equal(wall.variable_index);
    modify->addstep_compute(update->ntimestep + 1);
    if (!std::isfinite(wall.plane.position))
      fail(fmt::format("variable {} gives no finite position at step {}", wall.variable,
                       update->ntimestep));
  }
}

void FixWallSection::add_contact(int i, size_t index)
{
  const Wall &wall = walls[index];
  const sx_wall_law *law = wall.laws[atom->type[i]].get();
  const sx_wall_contact contact = sx_wall_meet(
      &wall.plane, law, fibres->materials[atom->type[i]].axis.data(), &fibres->pieces.piece[i]);
  if (contact.along_axis)
    error->one(FLERR,
               "Fix wall/section: the fibre at atom {} runs along the axis (within {} degrees), "
               "so its sections have no orientation. Choose an axis normal to all fibres",
               atom->tag[i], SX_WALL_AXIS_MARGIN);
  if (contact.least_gap >= law->cutoff) return;
  if (contact.least_gap < law->core) {
    if (!law->repels)
      error->one(FLERR,
                 "Fix wall/section: the fibre at atom {} overlaps the {} wall at step {}, and "
                 "the law has no repulsion. Add a repulsive term, or keep them apart",
                 atom->tag[i], wall.face, update->ntimestep);
    if (!overlapping) overlapping = atom->tag[i];
  }

  const sx_gradient &slope = contact.gradient;
  sx_gradient &sum = fibres->pieces.gradient[i];
  for (int k = 0; k < 3; k++) {
    sum.bead[k] += slope.bead[k];
    sum.before[k] += slope.before[k];
    sum.after[k] += slope.after[k];
  }
  sums[0] += slope.energy;
  sums[1 + index] += slope.bead[wall.plane.dimension];
  if (eflag_atom) eatom[i] += slope.energy;
  if (vflag_global) sx_wall_add_virial(&wall.plane, &fibres->pieces.piece[i], &slope, virial);
  if (vflag_atom) sx_wall_add_virial(&wall.plane, &fibres->pieces.piece[i], &slope, vatom[i]);
}

void FixWallSection::post_force(int vflag)
{
  // A fix is not told on which steps per-atom energies are wanted.
  ev_init(ENERGY_GLOBAL | ENERGY_ATOM, vflag);
  move_walls();
  const bool relink = linked_at != neighbor->ncalls || fibres->chains.broken();
  const bool trial = is_trial(lmp);
  if (relink) {
    if (!trial) check_ghosts();
    fibres->chains.rebuild();
    linked_at = neighbor->ncalls;
  }
  sums.fill(0);
  summed = false;
  if (!trial) {
    fibres->pieces.build(longest_bond);
  } else if (!fibres->pieces.try_build(longest_bond)) {
    sums[0] = TURN_BACK_ENERGY;
    return;
  }

  if (trial) overlapping = 0;
  for (int i = 0; i < atom->nlocal; i++) {
    if (!(atom->mask[i] & groupbit) || !fibres->chains.has_piece(i)) continue;
    for (size_t wall = 0; wall < walls.size(); wall++) add_contact(i, wall);
  }
  soften_overlap(lmp, fibres->chains, fibres->pieces, overlapping != 0);
  fibres->pieces.add_forces(false);
  if (relink && !trial) warn_of_overlap();
}

void FixWallSection::post_run()
{
  if (update->whichflag == 2) check_ghosts();
  fibres->pieces.check_not_held_back(longest_bond);
  warn_of_overlap();
}

// Waits for a reneighbouring or the end of the run, so that a step needs no global sum.
void FixWallSection::warn_of_overlap()
{
  if (overlap_warning.due(lmp, {{overlapping}}))
    error->warning(FLERR,
                   "Fix wall/section: the fibre at atom {} overlaps the wall. A bounded force "
                   "pushes it out; minimize before any dynamics",
                   overlap_warning.named.id[0]);
}

double FixWallSection::total(int index)
{
  if (!summed)
    MPI_Allreduce(sums.data(), totals.data(), 1 + size_vector, MPI_DOUBLE, MPI_SUM, world);
  summed = true;
  return totals[index];
}

double FixWallSection::memory_usage()
{
  return fibres->pieces.memory_usage();
}

int FixWallSection::pack_forward_comm(int n, int *list, double *buffer, int, int *)
{
  return fibres->ghosts.pack(n, list, 0, buffer);
}

void FixWallSection::unpack_forward_comm(int n, int first, double *buffer)
{
  fibres->ghosts.unpack(n, nullptr, first, buffer);
}

int FixWallSection::pack_reverse_comm(int n, int first, double *buffer)
{
  return fibres->ghosts.pack(n, nullptr, first, buffer);
}

void FixWallSection::unpack_reverse_comm(int n, int *list, double *buffer)
{
  fibres->ghosts.unpack(n, list, 0, buffer);
}
