#ifdef PAIR_CLASS
// clang-format off
PairStyle(section/disk,PairSectionDisk);
// clang-format on
#else

#ifndef LMP_PAIR_SECTION_DISK_H
#define LMP_PAIR_SECTION_DISK_H

#include "pair_section.h"

namespace LAMMPS_NS
{

class PairSectionDisk : public PairSection
{
 public:
  PairSectionDisk(LAMMPS *lmp);
};

} // namespace LAMMPS_NS

#endif
#endif
