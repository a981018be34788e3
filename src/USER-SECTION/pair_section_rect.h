#ifdef PAIR_CLASS
// clang-format off
PairStyle(section/rect,PairSectionRect);
// clang-format on
#else

#ifndef LMP_PAIR_SECTION_RECT_H
#define LMP_PAIR_SECTION_RECT_H

#include "pair_section.h"

namespace LAMMPS_NS
{

class PairSectionRect : public PairSection
{
 public:
  PairSectionRect(LAMMPS *lmp);
};

} // namespace LAMMPS_NS

#endif
#endif
