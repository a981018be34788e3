// The library's engine on LAMMPS's atoms, for a pair style or a fix.
#ifndef LMP_SECTION_ENGINE_H
#define LMP_SECTION_ENGINE_H

#include "section_chains.h"

namespace LAMMPS_NS
{

class SectionEngine : protected Pointers
{
 public:
  // `wider_reach` tells the user how to allow longer bonds.
  template <class Style>
  SectionEngine(LAMMPS *lmp, Style *style, const std::string &command, const char *wider_reach)
      : Pointers(lmp), messages(lmp, command), ghosts(lmp, style), bonds(lmp, messages),
        chains(lmp, messages, bonds, ghosts, wider_reach)
  {
  }
  ~SectionEngine() override { sx_system_free(&system); }

  SectionMessages messages;
  SectionGhosts ghosts;
  SectionBonds bonds;
  SectionChains chains;
  sx_system system{};

  // Whether this force call is for a state that a minimizer tries, and may turn back from.
  bool is_trial() const;
  // These are collective. The first is due after each reneighbouring.
  void relink();
  // Adds to the atoms' forces and to the given sums, and returns the energy.
  double compute(bool host_collects, double *virial, double *atom_energy, double **atom_virial);

  // The system, pointed at the atoms as they are now, for a call whose result goes to check().
  sx_system *attached();
  void check(bool succeeded) const;

 private:
  bool is_damped() const;
};

} // namespace LAMMPS_NS

#endif
