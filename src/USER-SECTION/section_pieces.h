// From beads to pieces, and from the pieces' gradient back to forces on beads.
#ifndef LMP_SECTION_PIECES_H
#define LMP_SECTION_PIECES_H

#include "section_chains.h"
#include "section_library.h"
#include "section_threads.h"

namespace LAMMPS_NS
{

class SectionPieces : protected Pointers
{
 public:
  SectionPieces(LAMMPS *lmp, const SectionChains &chains, SectionGhosts &ghosts)
      : Pointers(lmp), chains(chains), ghosts(ghosts)
  {
  }

  // Indexed like atoms. Entries of atoms without a piece mean nothing.
  std::vector<sx_piece> piece;
  std::vector<sx_gradient> gradient;

  // Makes the owned pieces and clears the gradient. A bond over `longest_bond` is an error.
  void build(double longest_bond);
  // The same for a minimizer's trial, but a bad bond on any rank returns false. Collective.
  bool try_build(double longest_bond);
  // After a minimization: it is an error if only such refusals kept a bond from getting longer.
  void check_not_held_back(double longest_bond);
  // A ghost's neighbours may be unknown here, so its piece comes from its owner.
  void send_to_ghosts();
  // Moves the ghosts' gradient to their owners.
  void collect_from_ghosts();
  // Turns the owned gradient into forces, which clears it, and returns its energy. If
  // `host_collects`, LAMMPS will still send the forces on ghosts to their owners.
  double add_forces(bool host_collects);

  // Adds the part of an owned piece's virial that its bond vectors carry.
  void add_bond_virial(int i, double virial[6]) const;
  // The virial of this rank's gradient, before it is collected.
  void add_total_virial(double virial[6]) const;

  double memory_usage() const;

 private:
  const SectionChains &chains;
  SectionGhosts &ghosts;
  int cleared = 0; // leading entries of the gradient that are known to be zero
  bool refused_trial = false;

  int build_all(double longest_bond);
  int build_part(const SectionPart &part, double longest_bond);
  [[noreturn]] void fail_bond(int i, double longest_bond) const;
};

} // namespace LAMMPS_NS

#endif
