// The stiffness of LAMMPS's styles as the minimizer's springs. It asks each style for single terms,
// so it needs to know none of them. What it cannot see, such as dihedrals, only costs iterations.
#ifndef LMP_SECTION_SPRINGS_H
#define LMP_SECTION_SPRINGS_H

#include "pointers.h"
#include "section_library.h"

#include <vector>

namespace LAMMPS_NS
{

class SectionSprings : protected Pointers
{
 public:
  explicit SectionSprings(LAMMPS *lmp) : Pointers(lmp) {}

  // After a force call.
  void add_to(sx_springs *springs, bool bonded);

 private:
  std::vector<int> owner;
  std::vector<bool> has_angle_style;

  void find_angle_types();
  void add_bonds(sx_springs *springs) const;
  void add_angles(sx_springs *springs);
  void add_pairs(sx_springs *springs, class Pair *pair) const;
};

} // namespace LAMMPS_NS

#endif
