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
// their adhesion under the default special_bonds. After the build, it takes those pairs out of the
// lists of other styles again. It also clears stale forces. Only a fix is called at these points.
class FixSectionSpecial : public Fix
{
 public:
  FixSectionSpecial(LAMMPS *lmp, int narg, char **arg) : Fix(lmp, narg, arg) {}

  static void require(LAMMPS *lmp);
  // Builds the lists again if a command has just built them without calling any fix.
  static void catch_up(LAMMPS *lmp);

  int setmask() override;
  void init() override;
  void pre_neighbor() override;
  void post_neighbor() override;
  void pre_force(int) override;
  void setup_pre_force(int vflag) override { pre_force(vflag); }
  void setup_pre_neighbor() override { pre_neighbor(); }
  void setup_post_neighbor() override { post_neighbor(); }
  void min_pre_neighbor() override { pre_neighbor(); }
  void min_post_neighbor() override { post_neighbor(); }

 private:
  bool called = false; // since init()
  bool kept[4] = {};   // by bonds apart: in the lists only for our sake

  void remove_kept_pairs(class NeighList &list) const;
};

} // namespace LAMMPS_NS

#endif
#endif
