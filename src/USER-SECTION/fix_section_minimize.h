#ifdef FIX_CLASS
// clang-format off
FixStyle(SECTION/MINIMIZE,FixSectionMinimize);
// clang-format on
#else

#ifndef LMP_FIX_SECTION_MINIMIZE_H
#define LMP_FIX_SECTION_MINIMIZE_H

#include "fix.h"

#include <memory>
#include <vector>

namespace LAMMPS_NS
{

// Internal, for as long as minimize/section runs. Only a fix can send the minimizer's vectors along
// with their atoms, and its messages to their ghosts.
class FixSectionMinimize : public Fix
{
 public:
  FixSectionMinimize(LAMMPS *, int, char **);
  ~FixSectionMinimize() override;

  const std::unique_ptr<class SectionGhosts> ghosts;
  std::vector<double *> vectors; // three numbers for each atom

  int setmask() override { return 0; }
  void init() override;
  double memory_usage() override;
  void grow_arrays(int) override;
  void copy_arrays(int, int, int) override;
  int pack_exchange(int, double *) override;
  int unpack_exchange(int, double *) override;

  int pack_forward_comm(int, int *, double *, int, int *) override;
  void unpack_forward_comm(int, int, double *) override;
  int pack_reverse_comm(int, int, double *) override;
  void unpack_reverse_comm(int, int *, double *) override;
};

} // namespace LAMMPS_NS

#endif
#endif
