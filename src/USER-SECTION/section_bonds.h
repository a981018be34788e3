// Which bonds make up fibres, and how long they are.
#ifndef LMP_SECTION_BONDS_H
#define LMP_SECTION_BONDS_H

#include "section_constraints.h"

#include <functional>
#include <string>
#include <vector>

namespace LAMMPS_NS
{

class SectionBonds : protected Pointers
{
 public:
  SectionBonds(LAMMPS *lmp, SectionMessages &messages, SectionGhosts &ghosts)
      : Pointers(lmp), constraints(lmp, messages, ghosts), messages(messages)
  {
  }

  // By atom type: those that get a piece, and those whose material is that of the rest length.
  std::vector<char> fibre, at_rest;
  // Likewise those of particles, whose bonds never make a fibre. Empty if there are none.
  std::vector<char> particle;
  bool is_particle(int type) const { return !particle.empty() && particle[type]; }
  SectionConstraints constraints;

  // Reads the values of a `bondtypes` keyword and returns how many words they are.
  int select_types(int count, char **words);
  void select_all() { ranges.clear(); }
  const std::vector<std::string> &types() const { return ranges; } // empty for all
  // At the start of a run.
  void init(std::vector<char> fibre_types);

  // Calls visit(atom, partner's ID, bond type) for the selected bonds that this rank stores.
  // A bond may come twice, and on a ghost. Needs the ghosts, and constraints that are fresh.
  using Visit = std::function<void(int, tagint, int)>;
  void for_each(const Visit &visit) const;
  // Whether the bond style may break bonds without asking for a reneighbouring.
  bool may_break() const;

  // By atom type: the longest selected bond at its beads, or the rest length that it will relax
  // to. A type that may yet get other bonds has the longest of all. Collective; needs no ghosts.
  std::vector<double> longest();
  // Whether a bond may join beads of these types in this run. After longest().
  bool may_join(int first, int second) const;
  // Whether a fix may add or retype beads or bonds in this run.
  bool may_change() const;
  // For `material rest`; 0 if the bond type has none.
  double material_length(int bond_type) const;
  // `length`, or the bond type's rest length if that is close: thermal noise then changes nothing.
  double nominal(double length, int bond_type) const;

 private:
  SectionMessages &messages;
  std::vector<std::string> ranges;
  std::vector<char> selected;
  std::vector<int> joined; // by both atom types
  std::vector<double> rest_length;
  std::vector<double> adopted_length; // in place of a rest length that the bond style lacks

  void select_ranges();
  void adopt_length(int bond_type, double shortest, double longest);
};

} // namespace LAMMPS_NS

#endif
