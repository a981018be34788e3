#include "section_chains.h"

#include "atom.h"
#include "comm.h"
#include "domain.h"
#include "error.h"
#include "neighbor.h"
#include "update.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

using namespace LAMMPS_NS;

namespace
{

// The IDs bonded to one atom, padded with zeros. A third one marks a branch.
struct Partners {
  std::array<tagint, 3> id{};

  void add(tagint partner)
  {
    for (tagint &slot : id) {
      if (slot == 0) slot = partner;
      if (slot == partner) return;
    }
  }
};

} // namespace

void SectionChains::rebuild()
{
  const int owned = atom->nlocal, known = owned + atom->nghost;
  const tagint *tag = atom->tag;
  std::vector<Partners> partners(known);
  bond_count = 0;
  bonds.for_each([&](int i, tagint partner, int) {
    const int other = atom->map(partner);
    if (other < 0 && bonds.is_fibre(atom->type[i])) fail_missing(tag[i], partner);
    bond_count++;
    partners[i].add(partner);
    if (other >= 0) partners[other].add(tag[i]);
  });
  const auto read = [&](int i, double *values) {
    for (int n = 0; n < 3; n++) values[n] = ubuf(partners[i].id[n]).d;
  };
  ghosts.to_owners(3, read, [&](int i, const double *values) {
    for (int n = 0; n < 3; n++) partners[i].add(static_cast<tagint>(ubuf(values[n]).i));
  });
  ghosts.from_owners(3, read, [&](int i, const double *values) {
    for (int n = 0; n < 3; n++) partners[i].id[n] = static_cast<tagint>(ubuf(values[n]).i);
  });

  links.resize(known);
  for (int i = 0; i < known; i++) {
    const auto &id = partners[i].id;
    const bool mine = i < owned && bonds.is_fibre(atom->type[i]);
    if (mine && id[2])
      error->one(FLERR,
                 "{}: a fibre branches at atom {}, which is bonded to {}, {} and {}. Give "
                 "cross-links their own bond type, and name the fibres' types with the "
                 "keyword bondtypes",
                 bonds.style, tag[i], id[0], id[1], id[2]);
    const auto nearest = [&](tagint partner) {
      if (partner == 0 || id[2]) return NONE;
      const int other = domain->closest_image(i, atom->map(partner));
      if (other < 0 && mine) fail_stretched(tag[i], partner);
      if (other < 0 || i < owned) return other < 0 ? ABSENT : other;
      // At the rim of the ghosts, the only image at hand may be a wrong one.
      const double *a = atom->x[i], *b = atom->x[other];
      return domain->minimum_image_check(a[0] - b[0], a[1] - b[1], a[2] - b[2]) ? ABSENT : other;
    };
    links[i] = {nearest(id[1]), nearest(id[0])};
  }
  fingerprint = take_fingerprint();
  linked_at.clear();
  if (owned) linked_at.assign(atom->x[0], atom->x[0] + 3L * owned);
  warn_of_lone_beads();
}

void SectionChains::warn_of_lone_beads()
{
  tagint lone = 0;
  for (int i = 0; i < atom->nlocal; i++)
    if (links[i].after == NONE && bonds.is_fibre(atom->type[i]) && (!lone || atom->tag[i] < lone))
      lone = atom->tag[i];
  if (lone_warning.due(lmp, {{lone}}))
    error->warning(FLERR,
                   "{}: atom {} is a lone bead. Without a bond it has no length, and so no "
                   "interaction; the same holds for any others",
                   bonds.style, lone_warning.named.id[0]);
}

bigint SectionChains::count_bonds() const
{
  bigint count = 0;
  bonds.for_each([&](int, tagint, int) { count++; });
  return count;
}

bool SectionChains::broken() const
{
  if (!bonds.may_break()) return false;
  int changed = count_bonds() != bond_count;
  MPI_Allreduce(MPI_IN_PLACE, &changed, 1, MPI_INT, MPI_MAX, world);
  return changed;
}

uint64_t SectionChains::take_fingerprint() const
{
  uint64_t sum = atom->nlocal;
  for (int i = 0; i < atom->nlocal + atom->nghost; i++)
    sum = 31 * (31 * sum + atom->tag[i]) + atom->type[i];
  return sum;
}

// Farther than a run would have let them go without a new neighbour list.
bool SectionChains::moved_away() const
{
  for (size_t n = 0; n < linked_at.size(); n++)
    if (std::fabs(static_cast<float>(atom->x[n / 3][n % 3]) - linked_at[n]) > neighbor->skin)
      return true;
  return false;
}

bool SectionChains::current() const
{
  int same = links.size() == static_cast<size_t>(atom->nlocal) + atom->nghost &&
             fingerprint == take_fingerprint() &&
             (update->whichflag != 0 || (count_bonds() == bond_count && !moved_away()));
  MPI_Allreduce(MPI_IN_PLACE, &same, 1, MPI_INT, MPI_MIN, world);
  return same;
}

bool SectionChains::near_end(int end, int other, double length) const
{
  double **x = atom->x;
  for (int from = end, to = links[end].after, hops = 0; to >= 0; hops++) {
    length -= std::hypot(x[to][0] - x[from][0], x[to][1] - x[from][1], x[to][2] - x[from][2]);
    if (length < 0 || hops > static_cast<int>(links.size())) return false;
    if (to == other) return true;
    const int next = links[to].after == from ? links[to].before : links[to].after;
    from = to;
    to = next;
  }
  return false;
}

// Each rank joins the stretches that it knows. The lowest ID then spreads by one domain a round.
std::vector<tagint> SectionChains::fibre_ids() const
{
  const int known = static_cast<int>(links.size());
  std::vector<int> parent(known);
  std::iota(parent.begin(), parent.end(), 0);
  const auto root = [&](int i) {
    while (parent[i] != i) i = parent[i] = parent[parent[i]];
    return i;
  };
  for (int i = 0; i < known; i++)
    for (const int other : {links[i].before, links[i].after})
      if (other >= 0 && links[other].after != NONE) {
        const int joined = root(other);
        parent[root(i)] = joined;
      }

  std::vector<tagint> ids(atom->tag, atom->tag + known);
  for (int changed = 1; changed;) {
    changed = 0;
    for (int i = 0; i < known; i++) ids[root(i)] = std::min(ids[root(i)], ids[i]);
    for (int i = 0; i < known; i++) ids[i] = ids[root(i)];
    ghosts.from_owners(
        1, [&](int i, double *value) { *value = ubuf(ids[i]).d; },
        [&](int i, const double *value) {
          const auto id = static_cast<tagint>(ubuf(*value).i);
          if (id >= ids[i]) return;
          ids[i] = id;
          changed = 1;
        });
    MPI_Allreduce(MPI_IN_PLACE, &changed, 1, MPI_INT, MPI_MAX, world);
  }
  return ids;
}

// Comm hides whether it sends only a group, but that can only be the one stored first.
std::string SectionChains::remedy_for_ghost_group() const
{
  if (!atom->firstgroupname) return "";
  return fmt::format(". Under comm_modify group, put all fibres in group {}", atom->firstgroupname);
}

std::string SectionChains::remedy_for_stretch() const
{
  return fmt::format("stiffer bonds or a shorter {}, or allow longer bonds with {}{}",
                     update->whichflag == 2 ? "timestep or min_modify dmax" : "step", wider_reach,
                     remedy_for_ghost_group());
}

void SectionChains::fail_missing(tagint present, tagint missing) const
{
  error->one(FLERR,
             "{}: the bond between atoms {} and {} has no second atom at step {}. If that was "
             "deleted, add bond yes to delete_atoms. If the bond has stretched past the neighbor "
             "reach, use {}",
             bonds.style, present, missing, update->ntimestep, remedy_for_stretch());
}

void SectionChains::fail_stretched(tagint first, tagint second) const
{
  error->one(FLERR,
             "{}: the bond between atoms {} and {} has stretched past the neighbor reach at "
             "step {}. Use {}",
             bonds.style, first, second, update->ntimestep, remedy_for_stretch());
}
