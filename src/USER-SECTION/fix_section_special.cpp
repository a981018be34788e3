#include "fix_section_special.h"

#include "modify.h"
#include "neighbor.h"
#include "pair_section.h"

using namespace LAMMPS_NS;

void FixSectionSpecial::require(LAMMPS *lmp)
{
  if (!lmp->modify->get_fix_by_id("SECTION_SPECIAL"))
    lmp->modify->add_fix("SECTION_SPECIAL all SECTION/SPECIAL");
}

int FixSectionSpecial::setmask()
{
  return FixConst::PRE_NEIGHBOR | FixConst::MIN_PRE_NEIGHBOR;
}

void FixSectionSpecial::setup_pre_neighbor()
{
  if (PairSection::instances(force).empty()) return;
  constexpr int DROP = 0, KEEP_WITH_WEIGHT = 2;
  for (int bonds_apart = 1; bonds_apart <= 3; bonds_apart++)
    if (neighbor->special_flag[bonds_apart] == DROP)
      neighbor->special_flag[bonds_apart] = KEEP_WITH_WEIGHT;
}
