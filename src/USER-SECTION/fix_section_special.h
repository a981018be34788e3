#ifdef FIX_CLASS
// clang-format off
FixStyle(SECTION/SPECIAL,FixSectionSpecial);
// clang-format on
#else

#ifndef LMP_FIX_SECTION_SPECIAL_H
#define LMP_FIX_SECTION_SPECIAL_H

#include "fix.h"

namespace LAMMPS_NS
{

// Internal. Keeps 1-2, 1-3 and 1-4 pairs in the neighbour lists, marked with their weight, as
// LAMMPS does for long-range solvers. Otherwise cross-linked fibres and tight hairpins would lose
// their adhesion under the default special_bonds. Only a fix is called between the point where
// LAMMPS decides this and the first build.
class FixSectionSpecial : public Fix
{
 public:
  FixSectionSpecial(LAMMPS *lmp, int narg, char **arg) : Fix(lmp, narg, arg) {}

  static void require(LAMMPS *lmp);

  int setmask() override;
  void setup_pre_neighbor() override;
};

} // namespace LAMMPS_NS

#endif
#endif
