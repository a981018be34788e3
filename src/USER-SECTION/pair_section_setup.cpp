// What a run settles at its start: the laws, the neighbour reach and the number of sections.
#include "section_pair.h"

#include "atom.h"
#include "comm.h"
#include "domain.h"
#include "error.h"
#include "fix_section_special.h"
#include "neighbor.h"
#include "update.h"

#include <algorithm>

using namespace LAMMPS_NS;

void PairSection::init_style()
{
  if (!allocated) error->all(FLERR, "All pair coeffs are not set");
  std::vector<char> fibre_types(atom->ntypes + 1, 0);
  for (int first = 1; first <= atom->ntypes; first++)
    for (int second = first; second <= atom->ntypes; second++)
      if (setflag[first][second]) fibre_types[first] = fibre_types[second] = 1;
  bonds.init(fibre_types);

  const double longest = bonds.longest();
  double widest = 0;
  for (int type = 1; type <= atom->ntypes; type++) {
    const sx_shape shape = materials.shape_of(type);
    widest = std::max({widest, 2 * shape.half[0], 2 * shape.half[1]});
  }
  // A minimizer may throw a bead clear of an overlap before its neighbours follow.
  const bool minimizing = update->whichflag == 2;
  longest_bond = minimizing ? 2 * longest + widest : 1.5 * longest;
  if (options.bond_limit > 0) longest_bond = options.bond_limit;

  // A hybrid may since have given a type to another style. It calls init_one() for ours alone.
  for (int type = 1; type <= atom->ntypes; type++) bonds.set_fibre(type, false);
  parts->laws.clear();
  run_is_new = true;
  contacts.collapsed = contacts.overlapping = {};
  // Each pair once, whatever the newton setting: the style returns its ghosts' share itself.
  neighbor->add_request(this, NeighConst::REQ_NEWTON_ON);
  FixSectionSpecial::require(lmp);
}

double PairSection::init_one(int first, int second)
{
  bonds.set_fibre(first, true);
  bonds.set_fibre(second, true);
  // fix adapt comes here on every change of the scale.
  auto &laws = parts->laws;
  auto found = laws.find({first, second});
  if (found == laws.end())
    found = laws.emplace(std::make_pair(first, second),
                         materials.law(first, second, options.cutoff,
                                       static_cast<section_form>(options.form)))
                .first;
  const auto &law = found->second.law;
  // Without a law, the ghosts must still hold each bead's neighbours.
  return law ? sx_bead_reach(law.get(), longest_bond) : longest_bond;
}

sx_shape PairSection::shape_of(int type) const
{
  return bonds.is_fibre(type) ? materials.shape_of(type) : sx_shape{};
}

const std::vector<std::string> &PairSection::bond_types() const
{
  return bonds.types();
}

// The longest bond at the beads of each type. Types of one outline count together, so that
// dividing a material among types changes nothing.
std::vector<double> PairSection::nominal_bonds() const
{
  std::vector<double> longest(atom->ntypes + 1, 0);
  bonds.for_each([&](int i, tagint partner, int bond_type) {
    const int j = domain->closest_image(i, atom->map(partner));
    if (j < 0 || !(chains.has_piece(i) || chains.has_piece(j))) return;
    const double *a = atom->x[i], *b = atom->x[j];
    const double length = std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
    for (const int type : {atom->type[i], atom->type[j]})
      longest[type] = std::max(longest[type], bonds.nominal(length, bond_type));
  });
  MPI_Allreduce(MPI_IN_PLACE, longest.data(), atom->ntypes + 1, MPI_DOUBLE, MPI_MAX, world);

  std::vector<double> shared(longest.size(), 0);
  for (int type = 1; type <= atom->ntypes; type++) {
    const sx_shape shape = materials.shape_of(type);
    for (int other = 1; other <= atom->ntypes; other++)
      if (std::equal(shape.half, shape.half + 2, materials.shape_of(other).half))
        shared[type] = std::max(shared[type], longest[other]);
    if (shared[type] == 0) shared[type] = longest_bond / 1.5; // bonds may still be made
  }
  return shared;
}

void PairSection::plan_contacts()
{
  const std::vector<double> bond = nominal_bonds();
  int fewest = SX_MOST_SECTIONS, most = 0;
  contacts.kinds.clear();
  for (const auto &[types, made] : parts->laws) {
    if (!made.law) continue;
    SectionContacts::Kind kind = {{types.first, types.second}, made.law, {}, INFINITY, {}};
    if (made.swapped) std::swap(kind.type[0], kind.type[1]);
    kind.interaction.law = made.law.get();
    std::copy_n(options.axis, 3, kind.interaction.axis);
    for (int i = 0; i < 2; i++) {
      const double length = bond[kind.type[i]];
      const double sections =
          options.sections ? options.sections : sx_sections_needed(made.law.get(), length);
      if (sections > SX_MOST_SECTIONS)
        error->all(FLERR,
                   "Pair style {}: bonds of length {} need {} sections each, over the limit "
                   "of {}. Check the units, or use more beads",
                   style, length, sections, int{SX_MOST_SECTIONS});
      kind.interaction.sections[i] = static_cast<int>(sections);
      kind.oversampling = std::min(kind.oversampling, made.law->spacing * sections / length);
      fewest = std::min(fewest, kind.interaction.sections[i]);
      most = std::max(most, kind.interaction.sections[i]);
    }
    contacts.kinds.push_back(std::move(kind));
  }
  materials.drop_unused_laws();

  const std::string range = fewest < most ? fmt::format("{} to ", fewest) : "";
  const std::string summary = fmt::format("Pair style {}: {}{} sections a bead, {} kernel\n", style,
                                          range, most, kernel_name);
  if (comm->me == 0 && summary != last_summary) utils::logmesg(lmp, summary);
  last_summary = summary;
}
