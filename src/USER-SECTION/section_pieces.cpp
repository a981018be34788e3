#include "section_pieces.h"

#include "atom.h"
#include "comm.h"
#include "error.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

using namespace LAMMPS_NS;

// Beads closer than this share of the longest bond give a piece no direction.
static constexpr double COINCIDENT = 1e-9;
// A minimizer that wants a longer bond than it may have creeps up to at least this share of it.
static constexpr double HELD_BACK = 0.98;

// Frees before it grows, so that the old and the new array are never in memory together.
template <class Item> static void resize_afresh(std::vector<Item> &items, size_t size)
{
  if (size > items.capacity()) {
    items = std::vector<Item>();
    items.reserve(size + size / 8);
  }
  items.resize(size);
}

// This and the next return the first atom with a bad bond, or NONE.
int SectionPieces::build_part(const SectionPart &part, double longest_bond)
{
  double **x = atom->x;
  const double shortest_bond = COINCIDENT * longest_bond;
  for (int i = static_cast<int>(part.begin); i < static_cast<int>(part.end); i++) {
    if (!chains.has_piece(i)) continue;
    const SectionChains::Link link = chains.links[i];
    const bool end = chains.is_end(i);
    sx_piece &made = piece[i];
    sx_piece_through(&made, end ? nullptr : x[link.before], x[i], x[link.after]);
    if (!(made.before_length > shortest_bond && made.before_length <= longest_bond &&
          made.after_length > shortest_bond && made.after_length <= longest_bond))
      return i;
  }
  return SectionChains::NONE;
}

int SectionPieces::build_all(double longest_bond)
{
  const int owned = atom->nlocal, known = owned + atom->nghost;
  resize_afresh(piece, known);
  resize_afresh(gradient, known);
  std::fill(gradient.begin() + std::min(cleared, known), gradient.end(), sx_gradient{});
  cleared = 0;
  if (owned == 0) return SectionChains::NONE;
  std::vector<int> bad(section_parts(comm->nthreads, owned));
  in_parts(static_cast<int>(bad.size()), owned,
           [&](const SectionPart &part) { bad[part.number] = build_part(part, longest_bond); });
  for (const int i : bad)
    if (i != SectionChains::NONE) return i;
  return SectionChains::NONE;
}

void SectionPieces::build(double longest_bond)
{
  const int bad = build_all(longest_bond);
  if (bad != SectionChains::NONE) fail_bond(bad, longest_bond);
}

bool SectionPieces::try_build(double longest_bond)
{
  int refused = build_all(longest_bond) != SectionChains::NONE;
  MPI_Allreduce(MPI_IN_PLACE, &refused, 1, MPI_INT, MPI_MAX, world);
  if (refused) refused_trial = true;
  return !refused;
}

void SectionPieces::check_not_held_back(double longest_bond)
{
  if (std::exchange(refused_trial, false)) build(HELD_BACK * longest_bond);
}

void SectionPieces::fail_bond(int i, double longest_bond) const
{
  const double after = piece[i].after_length;
  const bool ahead = !(after > COINCIDENT * longest_bond && after <= longest_bond);
  const double length = ahead ? after : piece[i].before_length;
  const tagint other = atom->tag[ahead ? chains.links[i].after : chains.links[i].before];
  if (!std::isfinite(length))
    error->one(FLERR, "{}: atom {} or {} has no finite position. Use a shorter time step",
               chains.bonds.style, atom->tag[i], other);
  if (length > longest_bond) chains.fail_stretched(atom->tag[i], other);
  error->one(FLERR,
             "{}: the bonded atoms {} and {} are coincident, so the fibre has no direction "
             "there. Move or delete one of them",
             chains.bonds.style, atom->tag[i], other);
}

void SectionPieces::send_to_ghosts()
{
  ghosts.from_owners(
      6,
      [this](int i, double *values) {
        std::copy_n(piece[i].before, 3, values);
        std::copy_n(piece[i].after, 3, values + 3);
      },
      [this](int i, const double *values) {
        std::copy_n(atom->x[i], 3, piece[i].bead);
        std::copy_n(values, 3, piece[i].before);
        std::copy_n(values + 3, 3, piece[i].after);
        sx_piece_finish(&piece[i], chains.is_end(i));
      });
}

void SectionPieces::collect_from_ghosts()
{
  ghosts.to_owners(
      10,
      [this](int i, double *values) {
        std::copy_n(gradient[i].bead, 3, values);
        std::copy_n(gradient[i].before, 3, values + 3);
        std::copy_n(gradient[i].after, 3, values + 6);
        values[9] = gradient[i].energy;
      },
      [this](int i, const double *values) {
        for (int k = 0; k < 3; k++) {
          gradient[i].bead[k] += values[k];
          gradient[i].before[k] += values[3 + k];
          gradient[i].after[k] += values[6 + k];
        }
        gradient[i].energy += values[9];
      });
}

// An end piece's `before` is its `after`, so both pull on the one neighbour.
static inline void push_beads(double **f, int i, SectionChains::Link link, sx_gradient &slope)
{
  const bool end = link.before == SectionChains::NONE;
  const double turn = end ? -1 : 1;
  double *bead = f[i], *after = f[link.after], *before = end ? after : f[link.before];
  for (int k = 0; k < 3; k++) {
    const double back = turn * slope.before[k], ahead = slope.after[k];
    bead[k] += ahead - back - slope.bead[k];
    before[k] += back;
    after[k] -= ahead;
  }
  slope = {};
}

double SectionPieces::add_forces(bool host_collects)
{
  double **f = atom->f;
  const int owned = atom->nlocal;
  // LAMMPS has no use for the forces on ghosts in this case, so they serve as the buffer.
  if (!host_collects && atom->nghost) std::fill_n(f[owned], 3 * atom->nghost, 0.0);
  const int parts = section_parts(comm->nthreads, owned);
  std::vector<double> energy(parts);
  // A thread writes only to its own beads, and leaves the pieces that reach past them.
  std::vector<std::vector<int>> left(parts);
  in_parts(parts, owned, [&](const SectionPart &part) {
    double sum = 0;
    for (int i = static_cast<int>(part.begin); i < static_cast<int>(part.end); i++) {
      if (!chains.has_piece(i)) continue;
      const SectionChains::Link link = chains.links[i];
      sum += gradient[i].energy;
      if (parts == 1 || (part.holds(link.after) && part.holds(link.before)))
        push_beads(f, i, link, gradient[i]);
      else
        left[part.number].push_back(i);
    }
    energy[part.number] = sum;
  });
  for (const std::vector<int> &beads : left)
    for (const int i : beads) push_beads(f, i, chains.links[i], gradient[i]);
  cleared = owned;
  if (!host_collects) {
    ghosts.to_owners(
        3, [f](int i, double *values) { std::copy_n(f[i], 3, values); },
        [f](int i, const double *values) {
          for (int k = 0; k < 3; k++) f[i][k] += values[k];
        });
    // LAMMPS may yet collect the forces on ghosts, for the sake of its bonds.
    if (atom->nghost) std::fill_n(f[owned], 3 * atom->nghost, 0.0);
  }
  return std::accumulate(energy.begin(), energy.end(), 0.0);
}

// Rectangles hold on to their axis, so their virial is not symmetric. Its xz is the work of the box
// tilt xz, which moves x in proportion to z.
static void subtract_product(const double *vector, const double *slope, double virial[6])
{
  constexpr int row[6] = {0, 1, 2, 0, 0, 1}, column[6] = {0, 1, 2, 1, 2, 2};
  for (int k = 0; k < 6; k++) virial[k] -= slope[row[k]] * vector[column[k]];
}

void SectionPieces::add_bond_virial(int i, double virial[6]) const
{
  subtract_product(piece[i].before, gradient[i].before, virial);
  subtract_product(piece[i].after, gradient[i].after, virial);
}

void SectionPieces::add_total_virial(double virial[6]) const
{
  std::vector<std::array<double, 6>> sums(section_parts(comm->nthreads, piece.size()));
  in_parts(static_cast<int>(sums.size()), piece.size(), [&](const SectionPart &part) {
    std::array<double, 6> sum{};
    for (int i = static_cast<int>(part.begin); i < static_cast<int>(part.end); i++) {
      subtract_product(piece[i].bead, gradient[i].bead, sum.data());
      add_bond_virial(i, sum.data());
    }
    sums[part.number] = sum;
  });
  for (const auto &sum : sums)
    for (int k = 0; k < 6; k++) virial[k] += sum[k];
}

double SectionPieces::memory_usage() const
{
  return static_cast<double>(
      piece.size() * (sizeof(sx_piece) + sizeof(sx_gradient) + sizeof(SectionChains::Link)));
}
