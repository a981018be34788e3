#include "section_pieces.h"

#include "atom.h"
#include "error.h"

#include <algorithm>

using namespace LAMMPS_NS;

// Beads closer than this share of the longest bond give a piece no direction.
static constexpr double COINCIDENT = 1e-9;

void SectionPieces::build(double longest_bond)
{
  const int owned = atom->nlocal, known = owned + atom->nghost;
  piece.resize(known);
  gradient.resize(known);
  double **x = atom->x;
  const double shortest_bond = COINCIDENT * longest_bond;
  for (int i = 0; i < owned; i++) {
    gradient[i] = {};
    if (!chains.has_piece(i)) continue;
    const bool end = chains.is_end(i);
    const double *before = x[end ? i : chains.links[i].before], *after = x[chains.links[i].after];
    sx_piece &made = piece[i];
    for (int k = 0; k < 3; k++) {
      made.bead[k] = x[i][k];
      made.before[k] = x[i][k] - before[k];
      made.after[k] = after[k] - x[i][k];
    }
    sx_piece_finish(&made, end);
    for (const double length : {made.before_length, made.after_length})
      if (!(length > shortest_bond && length <= longest_bond)) fail_bond(i, longest_bond);
  }
  std::fill(gradient.begin() + owned, gradient.end(), sx_gradient{});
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

double SectionPieces::add_forces(bool host_collects)
{
  double **f = atom->f;
  const int owned = atom->nlocal;
  // LAMMPS has no use for the forces on ghosts in this case, so they serve as the buffer.
  if (!host_collects && atom->nghost) std::fill_n(f[owned], 3 * atom->nghost, 0.0);
  double energy = 0;
  for (int i = 0; i < owned; i++) {
    if (!chains.has_piece(i)) continue;
    const sx_gradient slope = gradient[i];
    const bool end = chains.is_end(i);
    // An end piece's `before` is its `after`, so both pull on the one neighbour.
    const double turn = end ? -1 : 1;
    double *after = f[chains.links[i].after], *before = end ? after : f[chains.links[i].before];
    for (int k = 0; k < 3; k++) {
      f[i][k] += slope.after[k] - turn * slope.before[k] - slope.bead[k];
      before[k] += turn * slope.before[k];
      after[k] -= slope.after[k];
    }
    energy += slope.energy;
  }
  if (host_collects) return energy;
  ghosts.to_owners(
      3, [f](int i, double *values) { std::copy_n(f[i], 3, values); },
      [f](int i, const double *values) {
        for (int k = 0; k < 3; k++) f[i][k] += values[k];
      });
  // LAMMPS may yet collect the forces on ghosts, for the sake of its bonds.
  if (atom->nghost) std::fill_n(f[owned], 3 * atom->nghost, 0.0);
  return energy;
}

static void subtract_product(const double *vector, const double *slope, double virial[6])
{
  constexpr int row[6] = {0, 1, 2, 0, 0, 1}, column[6] = {0, 1, 2, 1, 2, 2};
  for (int k = 0; k < 6; k++) virial[k] -= vector[row[k]] * slope[column[k]];
}

void SectionPieces::add_bond_virial(int i, double virial[6]) const
{
  subtract_product(piece[i].before, gradient[i].before, virial);
  subtract_product(piece[i].after, gradient[i].after, virial);
}

void SectionPieces::add_total_virial(double virial[6]) const
{
  double sum[6] = {0, 0, 0, 0, 0, 0};
  for (int i = 0; i < static_cast<int>(piece.size()); i++) {
    subtract_product(piece[i].bead, gradient[i].bead, sum);
    add_bond_virial(i, sum);
  }
  for (int k = 0; k < 6; k++) virial[k] += sum[k];
}

double SectionPieces::memory_usage() const
{
  return static_cast<double>(
      piece.size() * (sizeof(sx_piece) + sizeof(sx_gradient) + sizeof(SectionChains::Link)));
}
