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

#include <algorithm>
#include <cmath>
#include <cstring>

using namespace LAMMPS_NS;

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
        label ? std::to_string(utils::expand_type_int(FLERR, range, Atom::BOND, lmp)) : range;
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
  shakes = modify->get_fix_by_style("^shake");
  for (Fix *rattle : modify->get_fix_by_style("^rattle")) shakes.push_back(rattle);
  if (atom->molecular == Atom::TEMPLATE && !force->bond)
    error->all(FLERR, "{} with atom_style template needs a bond style; zero will do",
               messages.command);
  if (atom->molecular == Atom::TEMPLATE && !shakes.empty())
    error->all(FLERR,
               "{} cannot see the bonds that SHAKE holds in a template. Use atom_style "
               "molecular",
               messages.command);

  rest_length.assign(atom->nbondtypes + 1, 0);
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

// SHAKE shows its clusters only in what it sends along with an atom: a lone zero for none.
bool SectionBonds::is_shaken(int i) const
{
  double record[32];
  return std::any_of(shakes.begin(), shakes.end(),
                     [&](Fix *shake) { return shake->pack_exchange(i, record) > 1; });
}

void SectionBonds::for_each_stored(const Visit &visit) const
{
  for (int i = 0; i < atom->nlocal; i++)
    for (int n = 0; n < atom->num_bond[i]; n++) {
      // Both delete_bonds and SHAKE turn a bond off by negating its type.
      int type = atom->bond_type[i][n];
      if (type < 0 && is_shaken(i)) type = -type;
      if (type > 0 && selected[type]) visit(i, atom->bond_atom[i][n], type);
    }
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
  for_each_stored([&](int i, tagint partner, int type) {
    if (!force->bond || atom->map(partner) >= 0) visit(i, partner, type);
  });
}

namespace
{

// One end of a bond, in search of the other.
struct LooseEnd {
  double position[3];
  tagint partner;
  bool fibre;
};

struct Survey {
  const SectionBonds *bonds;
  Atom *atom;
  const Domain *domain;
  double longest;
  tagint ambiguous; // an atom to whose partner two images are equally near

  // Measures the bond if this rank owns the partner.
  bool measure(const LooseEnd &end)
  {
    const int other = end.partner <= atom->map_tag_max ? atom->map(end.partner) : -1;
    if (other < 0 || other >= atom->nlocal) return false;
    if (!end.fibre && !bonds->fibre[atom->type[other]]) return true;
    if (atom->molecular == Atom::TEMPLATE && atom->molatom[other] <= 0) return true;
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
    longest = std::max(longest, std::hypot(apart[0], apart[1], apart[2]));
    return true;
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

double SectionBonds::longest() const
{
  Survey survey{this, atom, domain, 0, 0};
  std::vector<LooseEnd> elsewhere;
  const auto measure = [&](int i, tagint partner, int) {
    const double *x = atom->x[i];
    const LooseEnd end{{x[0], x[1], x[2]}, partner, fibre[atom->type[i]] != 0};
    if (!survey.measure(end)) elsewhere.push_back(end);
  };
  if (atom->molecular != Atom::TEMPLATE) {
    for_each_stored(measure);
  } else {
    // There is no bond list yet. Successive atoms of a template stand in for its bonds.
    for (int i = 0; i < atom->nlocal; i++)
      if (atom->molindex[i] >= 0) measure(i, atom->tag[i] + 1, 0);
  }
  comm->ring(static_cast<int>(elsewhere.size()), sizeof(LooseEnd), elsewhere.data(), 1,
             Survey::measure_all, nullptr, &survey, 0);
  if (survey.ambiguous && atom->molecular != Atom::TEMPLATE)
    messages.fail_here(
        fmt::format("a bond at atom {} spans half the periodic box, so its direction "
                    "is undefined. Use more beads or a longer box",
                    survey.ambiguous));
  double measured;
  MPI_Allreduce(&survey.longest, &measured, 1, MPI_DOUBLE, MPI_MAX, world);

  // A rest length far above every bond is a placeholder, as beside a stiffness of zero.
  double longest = measured;
  for (const double rest : rest_length)
    if (measured == 0 || rest < 4 * measured) longest = std::max(longest, rest);
  return longest;
}

double SectionBonds::nominal(double length, int bond_type) const
{
  const double rest = rest_length[bond_type];
  return fabs(length - rest) < 0.25 * rest ? rest : length;
}
