#ifdef COMPUTE_CLASS
// clang-format off
ComputeStyle(section/bundle,ComputeSectionBundle);
// clang-format on
#else

#ifndef LMP_COMPUTE_SECTION_BUNDLE_H
#define LMP_COMPUTE_SECTION_BUNDLE_H

#include "compute_section_near.h"

namespace LAMMPS_NS
{

class ComputeSectionBundle : public ComputeSectionNear
{
 public:
  ComputeSectionBundle(LAMMPS *, int, char **);

  void compute_peratom() override;

 private:
  double degrees;
};

} // namespace LAMMPS_NS

#endif
#endif
