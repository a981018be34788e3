#ifdef COMPUTE_CLASS
// clang-format off
ComputeStyle(section/atom,ComputeSectionAtom);
// clang-format on
#else

#ifndef LMP_COMPUTE_SECTION_ATOM_H
#define LMP_COMPUTE_SECTION_ATOM_H

#include "compute.h"

namespace LAMMPS_NS
{

class ComputeSectionAtom : public Compute
{
 public:
  ComputeSectionAtom(LAMMPS *, int, char **);
  ~ComputeSectionAtom() override;

  void init() override;
  void compute_peratom() override;
  double memory_usage() override;

 private:
  int rows = 0;

  void compute_work();
};

} // namespace LAMMPS_NS

#endif
#endif
