// Which bonds make up fibres, and how long they are.
#ifndef LMP_SECTION_BONDS_H
#define LMP_SECTION_BONDS_H

#include "section_messages.h"

#include <functional>
#include <string>
#include <vector>

namespace LAMMPS_NS
{

class SectionBonds : protected Pointers
{
 public:
  SectionBonds(LAMMPS *lmp, const SectionMessages &messages) : Pointers(lmp), messages(messages) {}

  std::vector<char> fibre; // by atom type; other atoms get no piece

  // Reads the values of a `bondtypes` keyword and returns how many words they are.
  int select_types(int count, char **words);
  void select_all() { ranges.clear(); }
  const std::vector<std::string> &types() const { return ranges; } // empty for all
  // At the start of a run.
  void init(std::vector<char> fibre_types);

  // Calls visit(atom, partner's ID, bond type) for the selected bonds that this rank stores.
  // A bond may come twice, and on a ghost. Needs the ghosts.
  using Visit = std::function<void(int, tagint, int)>;
  void for_each(const Visit &visit) const;
  // Whether the bond style may break bonds without asking for a reneighbouring.
  bool may_break() const;

  // The longest selected bond at a fibre bead, or the rest length that it will relax to.
  // Collective, and needs no ghosts.
  double longest() const;
  // `length`, or the bond type's rest length if that is close: thermal noise then changes nothing.
  double nominal(double length, int bond_type) const;

 private:
  const SectionMessages &messages;
  std::vector<std::string> ranges;
  std::vector<char> selected;
  std::vector<double> rest_length;
  std::vector<class Fix *> shakes;

  void select_ranges();
  bool is_shaken(int i) const;
  void for_each_stored(const Visit &visit) const;
};

} // namespace LAMMPS_NS

#endif
