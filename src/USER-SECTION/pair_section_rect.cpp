#include "pair_section_rect.h"

using namespace LAMMPS_NS;

PairSectionRect::PairSectionRect(LAMMPS *lmp) : PairSection(lmp, true) {}
