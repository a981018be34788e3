// Under neigh_modify include, LAMMPS's Verlet integrator clears the forces of that group alone.
// Walls, and pieces at the group's edge, push beads outside it, whose forces would so add up.
#ifndef LMP_SECTION_STALE_FORCES_H
#define LMP_SECTION_STALE_FORCES_H

#include "atom.h"
#include "lammps.h"
#include "neighbor.h"

#include <algorithm>

namespace LAMMPS_NS
{

// For a fix's pre_force(), when no force of this step has been added yet.
inline void clear_stale_forces(const LAMMPS *lmp)
{
  if (!lmp->neighbor->includegroup) return;
  const Atom *atom = lmp->atom;
  for (int i = atom->nfirst; i < atom->nlocal; i++) std::fill_n(atom->f[i], 3, 0.0);
}

} // namespace LAMMPS_NS

#endif
