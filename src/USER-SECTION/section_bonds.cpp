#include "section_bonds.h"

#include "atom.h"
#include "bond.h"
#include "comm.h"
#include "domain.h"
#include "error.h"
#include "fix.h"
#include "force.h"
#include "modify.h"
#include "neighbor.h"
#include "section_compat.h"
#include "update.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>

using namespace LAMMPS_NS;

// Bonds within this share of each other have one length, as far as a data file keeps it.
static constexpr double SAME_LENGTH = 1e-4;
// Marks a bond that is present, but whose length does not count.
static constexpr double UNMEASURED = std::numeric_limits<double>::min();

int SectionBonds::select_types(int count, char **words)
{
  const auto numeric = [](const char *word) { return !word[strspn(word, "0123456789*,")]; };
  ranges.clear();
  int used = 0;
  // Only the first word may be a type label, or the next keyword would pass for one.
  for (; used < count && (used == 0 || numeric(words[used])); used++) {
    for (const char *range = words[used]; *(range += strspn(range, ","));) {
      ranges.emplace_back(range, strcspn(range, ","));
      range += ranges.back().size();
    }
  }
  if (ranges.empty()) messages.fail("bondtypes needs bond types, such as 1 or 1*2 or 1,3");
  return used;
}

void SectionBonds::select_ranges()
{
  selected.assign(atom->nbondtypes + 1, ranges.empty());
  for (const auto &range : ranges) {
    const bool label = range.find_first_not_of("0123456789*.-") != std::string::npos;
    const std::string numbers =
        label ? std::to_string(section_type_number(lmp, range, Atom::BOND)) : range;
    sx_type_ranges parsed;
    if (!sx_type_ranges_parse(&parsed, numbers.c_str(), atom->nbondtypes))
      messages.fail(
          fmt::format("bondtypes {} is not among the bond types 1 to {}", range, atom->nbondtypes));
    for (int type = 1; type <= atom->nbondtypes; type++)
      if (sx_type_ranges_hold(&parsed, type)) selected[type] = 1;
  }
}

void SectionBonds::init(std::vector<char> fibre_types)
{
  fibre = std::move(fibre_types);
  if (atom->molecular == Atom::ATOMIC || atom->nbondtypes == 0)
    error->all(FLERR,
               "{} takes fibres from bonds: use an atom style with bonds, such as angle, "
               "and define a bond type",
               messages.command);
  select_ranges();
  constraints.init();
  if (atom->molecular == Atom::TEMPLATE && !force->bond)
    error->all(FLERR, "{} with atom_style template needs a bond style; zero will do",
               messages.command);
  if (atom->molecular == Atom::TEMPLATE && constraints.any())
    error->all(FLERR,
               "{} cannot see the bonds that a constraint holds in a template. Use atom_style "
               "molecular",
               messages.command);

  rest_length.assign(atom->nbondtypes + 1, 0);
  adopted_length.resize(rest_length.size(), 0);
  Bond *bond = force->bond;
  // Bonds of the bonded particle model have no common rest length, and are not set up yet.
  if (!bond || !bond->allocated || may_break()) return;
  for (int type = 1; type <= atom->nbondtypes; type++)
    if (selected[type] && bond->setflag[type]) rest_length[type] = bond->equilibrium_distance(type);
}

bool SectionBonds::may_break() const
{
  return force->bond && force->bond->partial_flag;
}

// Those that only change the box, such as fix deform, also ask for reneighbourings.
bool SectionBonds::may_change() const
{
  const auto &fixes = modify->get_fix_list();
  return std::any_of(fixes.begin(), fixes.end(),
                     [](const Fix *fix) { return fix->force_reneighbor && !fix->box_change; });
}

void SectionBonds::for_each(const Visit &visit) const
{
  // A template's bonds are out of a plugin's sight, but for the list that the bond style gets.
  if (atom->molecular == Atom::TEMPLATE) {
    for (int n = 0; n < neighbor->nbondlist; n++) {
      const int *bond = neighbor->bondlist[n];
      if (bond[2] > 0 && selected[bond[2]]) visit(bond[0], atom->tag[bond[1]], bond[2]);
    }
    return;
  }
  // With a bond style, LAMMPS has already stopped at a missing atom, unless thermo_modify
  // lost/bond told it to do without that bond.
  for (int i = 0; i < atom->nlocal; i++)
    for (int n = 0; n < atom->num_bond[i]; n++) {
      const tagint partner = atom->bond_atom[i][n];
      const int type = atom->bond_type[i][n];
      if (type != 0 && selected[abs(type)] && (type > 0 || constraints.holds(i, partner, -type)) &&
          (!force->bond || atom->map(partner) >= 0))
        visit(i, partner, abs(type));
    }
}

namespace
{

// One end of a bond, in search of the other.
struct LooseEnd {
  double position[3];
  tagint partner;
  int type, bond_type; // the second is negative if the bond is turned off
};

struct Survey {
  const SectionBonds *bonds;
  Atom *atom;
  const Domain *domain;
  // For each bond type: in row 0 the inverse of the shortest bond, then the longest at each atom
  // type, and last the longest of all.
  std::vector<double> greatest;
  std::vector<int> &joined;
  tagint ambiguous; // an atom to whose partner two images are equally near

  double &at(int row, int bond_type) { return greatest[row * (atom->nbondtypes + 1L) + bond_type]; }

  // Measures the bond if this rank owns the partner.
  bool measure(const LooseEnd &end)
  {
    const int other = end.partner <= atom->map_tag_max ? atom->map(end.partner) : -1;
    if (other < 0 || other >= atom->nlocal) return false;
    if (!bonds->fibre[end.type] && !bonds->fibre[atom->type[other]]) return true;
    if (bonds->is_particle(end.type) || bonds->is_particle(atom->type[other])) return true;
    if (atom->molecular == Atom::TEMPLATE && atom->molatom[other] <= 0) return true;
    joined[end.type * (atom->ntypes + 1L) + atom->type[other]] = 1;
    // A bond that a constraint may hold counts for its rest length alone.
    const bool on = end.bond_type >= 0;
    const double length = on ? nearest_distance(end, other) : UNMEASURED;
    for (const int row : {end.type, atom->type[other], atom->ntypes + 1})
      at(row, abs(end.bond_type)) = std::max(at(row, abs(end.bond_type)), length);
    if (on) at(0, end.bond_type) = std::max(at(0, end.bond_type), 1 / length);
    return true;
  }

  double nearest_distance(const LooseEnd &end, int other)
  {
    double apart[3];
    for (int k = 0; k < 3; k++) apart[k] = atom->x[other][k] - end.position[k];
    const double *h = domain->h;
    const bool tilted = domain->triclinic;
    const double edge[3][3] = {
        {h[0], 0, 0}, {tilted ? h[5] : 0, h[1], 0}, {tilted ? h[4] : 0, tilted ? h[3] : 0, h[2]}};
    for (int side = 2; side >= 0; side--) {
      const double periods = domain->periodicity[side] ? rint(apart[side] / edge[side][side]) : 0;
      for (int k = 0; k <= side; k++) apart[k] -= periods * edge[side][k];
      if (domain->periodicity[side] && fabs(apart[side]) > (0.5 - 1e-9) * edge[side][side])
        ambiguous = end.partner;
    }
    return std::hypot(apart[0], apart[1], apart[2]);
  }

  static void measure_all(int count, char *buffer, void *survey)
  {
    for (int n = 0; n < count; n++) {
      LooseEnd end;
      memcpy(&end, buffer + n * sizeof end, sizeof end);
      static_cast<Survey *>(survey)->measure(end);
    }
  }
};

} // namespace

std::vector<double> SectionBonds::longest()
{
  const int all = atom->ntypes + 1, bond_types = atom->nbondtypes;
  joined.assign(static_cast<size_t>(all) * all, 0);
  Survey survey{this,   atom, domain, std::vector<double>((all + 1L) * (bond_types + 1), 0),
                joined, 0};
  std::vector<LooseEnd> elsewhere;
  const auto measure = [&](int i, tagint partner, int bond_type) {
    const double *x = atom->x[i];
    const LooseEnd end{{x[0], x[1], x[2]}, partner, atom->type[i], bond_type};
    if (!survey.measure(end)) elsewhere.push_back(end);
  };
  for (int i = 0; i < atom->nlocal; i++) {
    // There is no bond list yet. Successive atoms of a template stand in for its bonds.
    if (atom->molecular == Atom::TEMPLATE && atom->molindex[i] >= 0)
      measure(i, atom->tag[i] + 1, 0);
    for (int n = 0; atom->molecular != Atom::TEMPLATE && n < atom->num_bond[i]; n++) {
      const int type = atom->bond_type[i][n];
      if ((type > 0 || (type < 0 && constraints.any())) && selected[abs(type)])
        measure(i, atom->bond_atom[i][n], type);
    }
  }
  comm->ring(static_cast<int>(elsewhere.size()), sizeof(LooseEnd), elsewhere.data(), 1,
             Survey::measure_all, nullptr, &survey, 0);
  if (survey.ambiguous && atom->molecular != Atom::TEMPLATE)
    messages.fail_here(
        fmt::format("a bond at atom {} spans half the periodic box, so its direction "
                    "is undefined. Use more beads or a longer box",
                    survey.ambiguous));
  MPI_Allreduce(MPI_IN_PLACE, survey.greatest.data(), static_cast<int>(survey.greatest.size()),
                MPI_DOUBLE, MPI_MAX, world);
  MPI_Allreduce(MPI_IN_PLACE, joined.data(), all * all, MPI_INT, MPI_MAX, world);

  std::vector<double> measured(all + 1, 0), longest(all + 1, 0);
  for (int type = 1; type <= all; type++)
    measured[type] = *std::max_element(&survey.at(type, 0), &survey.at(type, bond_types) + 1);
  for (int bond_type = 0; bond_type <= bond_types; bond_type++) {
    const double rest = rest_length[bond_type], inverse = survey.at(0, bond_type);
    const bool present = survey.at(all, bond_type) > 0, only_off = present && inverse == 0;
    for (int type = 1; type <= all; type++) {
      // A rest length far above a type's bonds is a placeholder, as beside a stiffness of zero.
      const bool real = measured[type] <= UNMEASURED || only_off || rest < 4 * measured[type];
      if (survey.at(type, bond_type) > 0 || type == all)
        longest[type] = std::max({longest[type], survey.at(type, bond_type), real ? rest : 0});
    }
    if (bond_type > 0 && inverse > 0)
      adopt_length(bond_type, 1 / inverse, survey.at(all, bond_type));
  }
  const bool alike = may_change() || atom->molecular == Atom::TEMPLATE;
  for (int type = 0; type < all; type++)
    if (alike || longest[type] == 0) longest[type] = longest[all];
  longest.pop_back();
  return longest;
}

bool SectionBonds::may_join(int first, int second) const
{
  const size_t types = atom->ntypes + 1;
  return may_change() || atom->molecular == Atom::TEMPLATE || joined[first * types + second] ||
         joined[second * types + first];
}

// Only at the very start are the bonds known to be unstretched.
void SectionBonds::adopt_length(int bond_type, double shortest, double longest)
{
  if (!std::count(at_rest.begin(), at_rest.end(), 1) || material_length(bond_type) > 0 ||
      update->ntimestep != 0 || longest > (1 + SAME_LENGTH) * shortest)
    return;
  adopted_length[bond_type] = (shortest + longest) / 2;
  messages.warn_once("adopted", {{bond_type}}, [&](int64_t, int64_t) {
    return fmt::format("bond type {} has no rest length, so material rest takes its present one, "
                       "{:.6g}. Give it one with bond_coeff, as you must after a restart",
                       bond_type, longest);
  });
}

double SectionBonds::material_length(int bond_type) const
{
  return rest_length[bond_type] > 0 ? rest_length[bond_type] : adopted_length[bond_type];
}

double SectionBonds::nominal(double length, int bond_type) const
{
  const double rest = rest_length[bond_type];
  return fabs(length - rest) < 0.25 * rest ? rest : length;
}
