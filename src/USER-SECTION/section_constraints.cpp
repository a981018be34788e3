#include "section_constraints.h"

#include "atom.h"
#include "fix.h"
#include "force.h"
#include "modify.h"

#include <algorithm>
#include <string_view>

using namespace LAMMPS_NS;

// LAMMPS's own buffers leave this much room beyond what the fixes announce.
static constexpr int SPARE_RECORD = 1024;
static constexpr int GROUP_ALL = 1; // its bit in an atom's mask

// By type, each once: those for which which(atom, partner ID) holds.
template <class Which> std::vector<bigint> SectionConstraints::count_off_bonds(Which which) const
{
  std::vector<bigint> count(atom->nbondtypes + 1, 0);
  for (int i = 0; i < atom->nlocal; i++)
    for (int n = 0; n < atom->num_bond[i]; n++) {
      const tagint partner = atom->bond_atom[i][n];
      if (atom->bond_type[i][n] < 0 && (force->newton_bond || atom->tag[i] < partner) &&
          which(i, partner))
        count[-atom->bond_type[i][n]]++;
    }
  MPI_Allreduce(MPI_IN_PLACE, count.data(), atom->nbondtypes + 1, MPI_LMP_BIGINT, MPI_SUM, world);
  return count;
}

bigint SectionConstraints::count_off_angles(int groups) const
{
  bigint count = 0;
  for (int i = 0; atom->nangles && i < atom->nlocal; i++)
    for (int n = 0; n < atom->num_angle[i]; n++)
      count += atom->angle_type[i][n] < 0 && atom->angle_atom2[i][n] == atom->tag[i] &&
               (atom->mask[i] & groups);
  MPI_Allreduce(MPI_IN_PLACE, &count, 1, MPI_LMP_BIGINT, MPI_SUM, world);
  return count;
}

void SectionConstraints::init()
{
  fixes.clear();
  size_t size = SPARE_RECORD;
  for (Fix *fix : modify->get_fix_list())
    if (fix->dof_flag && !fix->rigid_flag) {
      fixes.push_back(fix);
      size += fix->maxexchange + SPARE_RECORD;
    }
  record.resize(size);
  accounted = false;
  if (!any()) bonds_by_fix.clear(), angles_by_fix = 0;
  bonds_by_fix.resize(atom->nbondtypes + 1, 0);
  if (!any() || atom->molecular != Atom::MOLECULAR) return;
  bonds_at_init = count_off_bonds([](int, tagint) { return true; });
  angles_at_init = count_off_angles(GROUP_ALL);
}

size_t SectionConstraints::read_records(int i) const
{
  size_t size = 0;
  for (Fix *fix : fixes) size += fix->pack_exchange(i, record.data() + size);
  return size;
}

bool SectionConstraints::is_recorded(int i, int j) const
{
  if (digest[i] != digest[j]) return false;
  const double *first = record.data(), *last = first + read_records(i);
  const auto names = [&](tagint id) {
    return std::any_of(first, last, [&](double value) {
      return value == static_cast<double>(id) || ubuf(value).i == id;
    });
  };
  return names(atom->tag[i]) && names(atom->tag[j]);
}

bool SectionConstraints::is_counted(int i, int j) const
{
  return (atom->mask[i] & atom->mask[j] & counted_groups) != 0;
}

void SectionConstraints::refresh()
{
  if (!any() || atom->molecular != Atom::MOLECULAR) return;
  digest.assign(atom->nlocal + atom->nghost, 0);
  for (int i = 0; i < atom->nlocal; i++) {
    const std::string_view bytes(reinterpret_cast<char *>(record.data()),
                                 read_records(i) * sizeof(double));
    digest[i] = static_cast<double>(std::hash<std::string_view>{}(bytes) >> 12);
  }
  ghosts.to_ghosts({1, digest.data(), sx_read_row, sx_add_row});
  if (!accounted) account_for_the_rest();
  accounted = true;
}

// A fix does that only in its first run, so later runs keep the counts.
void SectionConstraints::note_what_setup_turned_off()
{
  const std::vector<bigint> off = count_off_bonds([](int, tagint) { return true; });
  if (off == bonds_at_init) return;
  for (int type = 1; type <= atom->nbondtypes; type++)
    bonds_by_fix[type] = std::max<bigint>(off[type] - bonds_at_init[type], 0);
  angles_by_fix = count_off_angles(GROUP_ALL) - angles_at_init;
}

// The types that a fix was seen to turn off in setting up a run are tried first, and then all.
void SectionConstraints::account_for_the_rest()
{
  bigint removed = 0;
  counted_groups = 0;
  for (Fix *fix : fixes) {
    int size = atom->nlocal ? fix->pack_exchange(0, record.data()) : 0;
    MPI_Allreduce(MPI_IN_PLACE, &size, 1, MPI_INT, MPI_MAX, world);
    const bigint its = size ? 0 : fix->dof(0);
    removed += its;
    if (its) counted_groups |= fix->groupbit;
  }
  held.assign(atom->nbondtypes + 1, 0);
  if (removed == 0) return;
  const std::vector<bigint> open = count_off_bonds([this](int i, tagint partner) {
    const int j = atom->map(partner);
    return j >= 0 && is_counted(i, j) && !is_recorded(i, j);
  });
  note_what_setup_turned_off();
  // Of the open bonds: those that a fix turned off, those of the same types, and all.
  bigint own = 0, alike = 0, all = 0;
  int named = 0;
  for (int type = atom->nbondtypes; type > 0; type--) {
    own += std::min(bonds_by_fix[type], open[type]);
    if (bonds_by_fix[type]) alike += open[type];
    all += open[type];
    if (open[type]) named = type;
  }
  // An angle that a fix turns off may be held or only restrained. If those explain what is removed,
  // a count that also fits further bonds is chance.
  const bool explained = own > 0 && own <= removed && removed <= own + angles_by_fix;
  const bigint angles = count_off_angles(counted_groups);
  if (explained ? alike == own : alike > 0 && removed == alike + angles_by_fix)
    held.assign(bonds_by_fix.begin(), bonds_by_fix.end());
  else if (!explained && (removed == all || removed == all + angles))
    held.assign(held.size(), 1);
  else
    messages.warn_once("ambiguous", {{named}}, [](int64_t type, int64_t) {
      return fmt::format(
          "it is not clear whether a constraint holds the turned-off bonds of type {}, "
          "so fibres part there. Add remove to delete_bonds, to leave only the held ones",
          type);
    });
}

bool SectionConstraints::holds(int i, tagint partner, int bond_type) const
{
  const int j = any() ? atom->map(partner) : -1;
  return j >= 0 && (is_recorded(i, j) || (held[bond_type] && is_counted(i, j)));
}
