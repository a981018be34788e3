#include "fix_section_special.h"

#include "modify.h"
#include "neigh_list.h"
#include "neighbor.h"
#include "pair_section.h"
#include "section_compat.h"
#include "section_stale_forces.h"

#include <algorithm>

using namespace LAMMPS_NS;

static constexpr char ID[] = "SECTION_SPECIAL";
// Values of Neighbor::special_flag.
static constexpr int DROP = 0, KEEP_WITH_WEIGHT = 2;

void FixSectionSpecial::require(LAMMPS *lmp)
{
  if (!lmp->modify->get_fix_by_id(ID))
    lmp->modify->add_fix(std::string(ID) + " all SECTION/SPECIAL");
}

void FixSectionSpecial::catch_up(LAMMPS *lmp)
{
  auto *fix = dynamic_cast<FixSectionSpecial *>(lmp->modify->get_fix_by_id(ID));
  if (!fix || fix->called || lmp->neighbor->ago != 0) return;
  fix->pre_neighbor();
  lmp->neighbor->build(0);
  fix->post_neighbor();
}

int FixSectionSpecial::setmask()
{
  using namespace FixConst;
  return PRE_NEIGHBOR | POST_NEIGHBOR | PRE_FORCE | MIN_PRE_NEIGHBOR | MIN_POST_NEIGHBOR;
}

void FixSectionSpecial::init()
{
  called = false;
  std::fill_n(kept, 4, false);
}

void FixSectionSpecial::pre_neighbor()
{
  called = true;
  if (PairSection::instances(force).empty()) return;
  for (int bonds_apart = 1; bonds_apart <= 3; bonds_apart++) {
    if (neighbor->special_flag[bonds_apart] != DROP) continue;
    neighbor->special_flag[bonds_apart] = KEEP_WITH_WEIGHT;
    kept[bonds_apart] = true;
  }
}

void FixSectionSpecial::remove_kept_pairs(NeighList &list) const
{
  const auto is_kept = [this](int entry) { return kept[entry >> SBBITS & 3]; };
  for (int n = 0; n < list.inum + (list.ghost ? list.gnum : 0); n++) {
    const int i = list.ilist[n];
    int *row = list.firstneigh[i];
    list.numneigh[i] = static_cast<int>(std::remove_if(row, row + list.numneigh[i], is_kept) - row);
  }
}

void FixSectionSpecial::post_neighbor()
{
  if (std::count(kept, kept + 4, true) == 0) return;
  for (int bonds_apart = 1; bonds_apart <= 3; bonds_apart++)
    if (kept[bonds_apart]) neighbor->special_flag[bonds_apart] = DROP;

  // Padded lists and those with a contact history must stay as built; their styles heed weights.
  if (modify->get_fix_by_id("package_intel")) return;
  const auto pairs = PairSection::instances(force);
  for (int n = 0; n < neighbor->nlist; n++) {
    NeighList &list = *neighbor->lists[n];
    check_kokkos_list(lmp, list, kept);
    const auto shares = [&](const Pair *pair) { return pair->list->firstneigh == list.firstneigh; };
    if (list.requestor_type == NeighList::NONE || list.occasional || list.history || list.kokkos)
      continue;
    if (std::none_of(pairs.begin(), pairs.end(), shares)) remove_kept_pairs(list);
  }
}

void FixSectionSpecial::pre_force(int)
{
  clear_stale_forces(lmp);
}
