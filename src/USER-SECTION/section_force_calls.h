// LAMMPS's whole energy and forces in a minimization. Its own class for that, Min, has no installed
// header, so a plugin must take the steps itself.
#ifndef LMP_SECTION_FORCE_CALLS_H
#define LMP_SECTION_FORCE_CALLS_H

#include "section_messages.h"

#include <vector>

namespace LAMMPS_NS
{

class SectionForceCalls : protected Pointers
{
 public:
  explicit SectionForceCalls(LAMMPS *lmp) : Pointers(lmp) {}

  // Initializes all styles, builds the lists, finds the first forces and starts the output.
  void set_up(const SectionMessages &messages);
  // Returns whether it had to reneighbour.
  bool compute();
  // With that of fixes which push the atoms but lack fix_modify energy yes.
  double energy() const;

  // The fixes that change forces without having an energy, such as fix setforce.
  bool has_constraints() const { return !constraints.empty(); }
  // Finds what those add to forces of zero, and returns whether that is anything. Collective.
  bool find_loads();
  // What they make of these forces on the owned atoms, less the loads.
  void constrain(double (*vector)[3]);

 private:
  class Compute *potential_energy = nullptr;
  std::vector<class Fix *> constraints, untallied;
  std::vector<double> loads;
  int energy_flag = 0, virial_flag = 0;

  void initialize(const SectionMessages &messages);
  void move_atoms_to_their_ranks(bool resize);
  void choose_tallies();
  void clear_forces() const;
  void add_styles(bool setting_up) const;
  void apply_constraints(double *forces);
};

} // namespace LAMMPS_NS

#endif
