#ifdef COMPUTE_CLASS
// clang-format off
ComputeStyle(section/contact,ComputeSectionContact);
// clang-format on
#else

#ifndef LMP_COMPUTE_SECTION_CONTACT_H
#define LMP_COMPUTE_SECTION_CONTACT_H

#include "compute_section_near.h"

namespace LAMMPS_NS
{

class ComputeSectionContact : public ComputeSectionNear
{
 public:
  ComputeSectionContact(LAMMPS *, int, char **);

  void compute_local() override;
};

} // namespace LAMMPS_NS

#endif
#endif
