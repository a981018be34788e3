#include "section_force_calls.h"

#include "angle.h"
#include "atom.h"
#include "bond.h"
#include "comm.h"
#include "compute.h"
#include "dihedral.h"
#include "domain.h"
#include "fix.h"
#include "force.h"
#include "improper.h"
#include "kspace.h"
#include "modify.h"
#include "neighbor.h"
#include "output.h"
#include "pair.h"
#include "timer.h"
#include "update.h"

#include <algorithm>

using namespace LAMMPS_NS;

// As LAMMPS::init, but for the min_style, which has no part in this.
void SectionForceCalls::initialize(const SectionMessages &messages)
{
  if (force->pair_match("^eff/cut", 0))
    messages.fail("it cannot change the radii of electrons. Use minimize");
  update->first_update = 1;
  force->init();
  domain->init();
  atom->init();
  modify->init();
  neighbor->init();
  comm->init();
  output->init();

  potential_energy = modify->get_compute_by_id("thermo_pe");
  if (!potential_energy) messages.fail("it needs the compute thermo_pe. Do not uncompute that");
  for (int n = 0; n < modify->nfix; n++) {
    Fix *fix = modify->fix[n];
    const int mask = modify->fmask[n];
    if (mask & FixConst::MIN_ENERGY)
      messages.fail(
          fmt::format("it moves only atoms, and cannot serve fix {}. Unfix {}, or use minimize",
                      fix->style, fix->id));
    // Fix halt only watches.
    if (!(mask & FixConst::MIN_POST_FORCE) || strcmp(fix->style, "halt") == 0) continue;
    if (!fix->energy_global_flag)
      constraints.push_back(fix);
    else if (!fix->thermo_energy)
      untallied.push_back(fix);
  }
}

void SectionForceCalls::move_atoms_to_their_ranks(bool resize)
{
  if (domain->triclinic) domain->x2lamda(atom->nlocal);
  domain->pbc();
  if (resize) {
    domain->reset_box();
    comm->setup();
    if (neighbor->style != Neighbor::NSQ) neighbor->setup_bins();
  }
  timer->stamp();
  comm->exchange();
  if (atom->sortfreq > 0 && (update->setupflag || update->ntimestep >= atom->nextsort))
    atom->sort();
  comm->borders();
  if (domain->triclinic) domain->lamda2x(atom->nlocal + atom->nghost);
  timer->stamp(Timer::COMM);
}

// The total energy always, and whatever a compute needs at this step.
void SectionForceCalls::choose_tallies()
{
  const bigint step = update->ntimestep;
  energy_flag = ENERGY_GLOBAL;
  virial_flag = 0;
  for (Compute *compute : modify->get_compute_list()) {
    if (!compute->timeflag || !compute->matchstep(step)) continue;
    if (compute->peatomflag) energy_flag |= ENERGY_ATOM;
    if (compute->pressflag) virial_flag |= force->newton_pair ? VIRIAL_FDOTR : VIRIAL_PAIR;
    if (compute->pressatomflag & 1) virial_flag |= VIRIAL_ATOM;
    if (compute->pressatomflag & 2) virial_flag |= VIRIAL_CENTROID;
  }
  update->eflag_global = step;
  if (energy_flag & ENERGY_ATOM) update->eflag_atom = step;
  if (virial_flag & (VIRIAL_FDOTR | VIRIAL_PAIR)) update->vflag_global = step;
  if (virial_flag & (VIRIAL_ATOM | VIRIAL_CENTROID)) update->vflag_atom = step;
}

void SectionForceCalls::clear_forces() const
{
  const size_t count = 3L * (atom->nlocal + (force->newton ? atom->nghost : 0));
  if (count) std::fill_n(atom->f[0], count, 0.0);
  if (count && atom->torque_flag) std::fill_n(atom->torque[0], count, 0.0);
}

void SectionForceCalls::add_styles(bool setting_up) const
{
  if (force->pair && force->pair->compute_flag)
    force->pair->compute(energy_flag, virial_flag);
  else if (force->pair && setting_up)
    force->pair->compute_dummy(energy_flag, virial_flag);
  timer->stamp(Timer::PAIR);
  if (atom->molecular != Atom::ATOMIC) {
    if (force->bond) force->bond->compute(energy_flag, virial_flag);
    if (force->angle) force->angle->compute(energy_flag, virial_flag);
    if (force->dihedral) force->dihedral->compute(energy_flag, virial_flag);
    if (force->improper) force->improper->compute(energy_flag, virial_flag);
    timer->stamp(Timer::BOND);
  }
  if (!force->kspace) return;
  if (setting_up) force->kspace->setup();
  if (force->kspace->compute_flag)
    force->kspace->compute(energy_flag, virial_flag);
  else if (setting_up)
    force->kspace->compute_dummy(energy_flag, virial_flag);
  timer->stamp(Timer::KSPACE);
}

void SectionForceCalls::set_up(const SectionMessages &messages)
{
  initialize(messages);
  timer->init_timeout();
  update->setupflag = 1;
  atom->setup();
  modify->setup_pre_exchange();
  move_atoms_to_their_ranks(true);
  domain->image_check();
  domain->box_too_small_check();
  modify->setup_pre_neighbor();
  neighbor->build(1);
  modify->setup_post_neighbor();
  neighbor->ncalls = 0;

  force->setup();
  choose_tallies();
  clear_forces();
  modify->setup_pre_force(virial_flag);
  add_styles(true);
  modify->setup_pre_reverse(energy_flag, virial_flag);
  if (force->newton) comm->reverse_comm();
  modify->setup(virial_flag);
  output->setup(1);
  update->setupflag = 0;
}

bool SectionForceCalls::compute()
{
  const bool reneighbour = neighbor->decide();
  if (reneighbour) {
    modify->min_pre_exchange();
    move_atoms_to_their_ranks(domain->box_change);
    modify->min_pre_neighbor();
    neighbor->build(1);
    modify->min_post_neighbor();
    timer->stamp(Timer::NEIGH);
  } else {
    timer->stamp();
    comm->forward_comm();
    timer->stamp(Timer::COMM);
  }
  choose_tallies();
  clear_forces();
  modify->min_pre_force(virial_flag);
  timer->stamp(Timer::MODIFY);
  add_styles(false);
  modify->min_pre_reverse(energy_flag, virial_flag);
  if (force->newton) comm->reverse_comm();
  timer->stamp(Timer::COMM);
  modify->min_post_force(virial_flag);
  timer->stamp(Timer::MODIFY);
  return reneighbour;
}

double SectionForceCalls::energy() const
{
  double sum = potential_energy->compute_scalar();
  for (Fix *fix : untallied) sum += fix->compute_scalar();
  return sum;
}

// The fixes keep sums for their output. A true force call always follows, and sets those right.
void SectionForceCalls::apply_constraints(double *forces)
{
  const size_t count = 3L * atom->nlocal;
  if (count) std::swap_ranges(forces, forces + count, atom->f[0]);
  for (Fix *fix : constraints) fix->min_post_force(0);
  if (count) std::swap_ranges(forces, forces + count, atom->f[0]);
}

bool SectionForceCalls::find_loads()
{
  loads.assign(3L * atom->nlocal, 0);
  apply_constraints(loads.data());
  int any = std::any_of(loads.begin(), loads.end(), [](double load) { return load != 0; });
  MPI_Allreduce(MPI_IN_PLACE, &any, 1, MPI_INT, MPI_MAX, world);
  return any;
}

void SectionForceCalls::constrain(double (*vector)[3])
{
  // So far above any load that adding it rounds nothing away, in any units.
  constexpr double AMPLIFIED = 0x1p300;
  double *parts = reinterpret_cast<double *>(vector);
  for (size_t n = 0; n < loads.size(); n++) parts[n] *= AMPLIFIED;
  apply_constraints(parts);
  for (size_t n = 0; n < loads.size(); n++) parts[n] = (parts[n] - loads[n]) / AMPLIFIED;
}
