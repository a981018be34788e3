#include "section_chains.h"

#include "atom.h"
#include "domain.h"
#include "neighbor.h"
#include "update.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

using namespace LAMMPS_NS;

namespace
{

// The IDs bonded to one atom, padded with zeros, and the types of those bonds. A third marks a
// branch.
struct Partners {
  std::array<tagint, 3> id{};
  std::array<int, 3> bond_type{};

  void add(tagint partner, int type)
  {
    for (int n = 0; n < 3; n++) {
      if (id[n] == 0) id[n] = partner, bond_type[n] = type;
      if (id[n] == partner) return;
    }
  }

  static Partners &at(const sx_message *message, int i)
  {
    return static_cast<Partners *>(message->data)[i];
  }

  static void read(const sx_message *message, int i, double *values)
  {
    memcpy(values, &at(message, i), sizeof(Partners));
  }

  static void write(const sx_message *message, int i, const double *values)
  {
    memcpy(static_cast<void *>(&at(message, i)), values, sizeof(Partners));
  }

  static void merge(const sx_message *message, int i, const double *values)
  {
    Partners sent;
    memcpy(static_cast<void *>(&sent), values, sizeof sent);
    for (int n = 0; n < 3; n++) at(message, i).add(sent.id[n], sent.bond_type[n]);
  }
};

constexpr int PARTNERS_WIDTH = sizeof(Partners) / sizeof(double);
static_assert(sizeof(Partners) % sizeof(double) == 0 && PARTNERS_WIDTH <= SX_WIDEST_TO_GHOSTS);

// Types of one outline whose bonds differ by less get as many sections, so that dividing a material
// among types changes nothing.
constexpr double LIKE_BONDS = 1.25;

} // namespace

void SectionChains::rebuild()
{
  const int owned = atom->nlocal, known = owned + atom->nghost;
  const tagint *tag = atom->tag;
  std::vector<Partners> partners(known);
  bond_count = 0;
  bonds.for_each([&](int i, tagint partner, int type) {
    const int other = atom->map(partner);
    bond_count++;
    if (bonds.is_particle(atom->type[i]) || (other >= 0 && bonds.is_particle(atom->type[other])))
      return;
    if (other < 0 && bonds.fibre[atom->type[i]]) fail_missing(tag[i], partner);
    partners[i].add(partner, type);
    if (other >= 0) partners[other].add(tag[i], type);
  });
  ghosts.to_owners({PARTNERS_WIDTH, partners.data(), Partners::read, Partners::merge});
  ghosts.to_ghosts({PARTNERS_WIDTH, partners.data(), Partners::read, Partners::write});

  links.resize(known);
  rest.assign(std::count(bonds.at_rest.begin(), bonds.at_rest.end(), 1) ? known : 0, 0);
  lone = 0;
  for (int i = 0; i < known; i++) {
    const auto &id = partners[i].id;
    const bool mine = i < owned && bonds.fibre[atom->type[i]];
    if (mine && id[2])
      messages.fail_here(fmt::format(
          "a fibre branches at atom {}, which is bonded to {}, {} and {}. Give "
          "cross-links their own bond type, and name the fibres' types with the keyword bondtypes",
          tag[i], id[0], id[1], id[2]));
    const auto nearest = [&](tagint partner) -> int {
      if (partner == 0 || id[2]) return SX_NO_BEAD;
      const int other = domain->closest_image(i, atom->map(partner));
      if (other < 0 && mine) fail_stretched(tag[i], partner);
      if (other < 0 || i < owned) return other < 0 ? SX_ABSENT_BEAD : other;
      // At the rim of the ghosts, the only image at hand may be a wrong one.
      const double *a = atom->x[i], *b = atom->x[other];
      return domain->minimum_image_check(a[0] - b[0], a[1] - b[1], a[2] - b[2]) ? SX_ABSENT_BEAD
                                                                                : other;
    };
    links[i] = {nearest(id[1]), nearest(id[0])};
    if (mine && !id[0] && !bonds.is_particle(atom->type[i]) && (!lone || tag[i] < lone))
      lone = tag[i];
    if (rest.empty() || !id[0] || !bonds.fibre[atom->type[i]] || !bonds.at_rest[atom->type[i]])
      continue;
    for (const int type : {partners[i].bond_type[0], partners[i].bond_type[id[1] != 0]}) {
      if (bonds.material_length(type) == 0)
        messages.fail_here(
            fmt::format("material rest needs a rest length for bond type {0}. Use a bond "
                        "style that has one, such as harmonic, or zero with bond_coeff {0} LENGTH",
                        type));
      rest[i] += bonds.material_length(type);
    }
  }
  fingerprint = take_fingerprint();
  linked_at.clear();
  if (owned) linked_at.assign(atom->x[0], atom->x[0] + 3L * owned);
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

std::vector<double> SectionChains::nominal_bonds(const std::function<bool(int, int)> &alike) const
{
  const auto has_piece = [&](int i) {
    return links[i].after != SX_NO_BEAD && bonds.fibre[atom->type[i]];
  };
  const int types = atom->ntypes + 1;
  std::vector<double> longest(types, 0);
  bonds.for_each([&](int i, tagint partner, int bond_type) {
    const int j = domain->closest_image(i, atom->map(partner));
    if (j < 0 || !(has_piece(i) || has_piece(j))) return;
    if (bonds.is_particle(atom->type[i]) || bonds.is_particle(atom->type[j])) return;
    const double *a = atom->x[i], *b = atom->x[j];
    const double length = std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
    for (const int type : {atom->type[i], atom->type[j]})
      longest[type] = std::max(longest[type], bonds.nominal(length, bond_type));
  });
  MPI_Allreduce(MPI_IN_PLACE, longest.data(), types, MPI_DOUBLE, MPI_MAX, world);

  const std::vector<double> own = longest;
  for (bool grown = true; std::exchange(grown, false);)
    for (int type = 1; type < types; type++)
      for (int other = 1; other < types; other++) {
        const bool shares = bonds.may_join(type, other) || own[type] == 0 ||
                            longest[other] < LIKE_BONDS * own[type];
        if (shares && longest[other] > longest[type] && alike(type, other))
          longest[type] = longest[other], grown = true;
      }
  return longest;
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
  messages.fail_here(fmt::format(
      "the bond between atoms {} and {} has no second atom at step {}. If that was "
      "deleted, add bond yes to delete_atoms. If the bond has stretched past the neighbor "
      "reach, use {}",
      present, missing, update->ntimestep, remedy_for_stretch()));
}

void SectionChains::fail_stretched(int64_t first, int64_t second) const
{
  const char *or_made = bonds.may_change() ? ", or was made longer than that" : "";
  messages.fail_here(fmt::format("the bond between atoms {} and {} has stretched past the neighbor "
                                 "reach at step {}{}. Use {}",
                                 first, second, update->ntimestep, or_made, remedy_for_stretch()));
}
