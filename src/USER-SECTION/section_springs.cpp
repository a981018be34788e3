#include "section_springs.h"

#include "angle.h"
#include "atom.h"
#include "bond.h"
#include "exceptions.h"
#include "fix_wall_section.h"
#include "force.h"
#include "library.h"
#include "modify.h"
#include "neigh_list.h"
#include "neighbor.h"
#include "pair_section.h"
#include "universe.h"
#include "update.h"

#include <algorithm>
#include <tuple>

using namespace LAMMPS_NS;

// Differences are taken over this share of a distance, and over this angle.
static constexpr double STRAIN = 1e-5, TURN = 2e-3;

static double distance_squared(const double *a, const double *b)
{
  return (a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1]) +
         (a[2] - b[2]) * (a[2] - b[2]);
}

// `push` gives the force over the distance, from the square of that.
template <class Push>
static void add_distance(sx_springs *springs, bool bonded, int i, int j, Push push)
{
  const double squared = distance_squared(springs->position[i], springs->position[j]);
  const double here = push(squared), nearer = push(squared * (1 - STRAIN) * (1 - STRAIN));
  sx_add_distance_spring(springs, bonded, i, j, -here * sqrt(squared),
                         (nearer * (1 - STRAIN) - here) / STRAIN);
}

// Without newton, two ranks list a term that spans them. The owner of its lowest ID takes it.
static bool is_ours(const Atom *atom, bool listed_once, const int *atoms, int count)
{
  return listed_once || *std::min_element(atoms, atoms + count, [&](int i, int j) {
           return atom->tag[i] < atom->tag[j];
         }) < atom->nlocal;
}

void SectionSprings::add_bonds(sx_springs *springs) const
{
  for (int n = 0; n < neighbor->nbondlist; n++) {
    const int *bond = neighbor->bondlist[n];
    if (bond[2] <= 0 || !is_ours(atom, force->newton_bond, bond, 2)) continue;
    add_distance(springs, true, bond[0], bond[1], [&](double squared) {
      double push = 0;
      force->bond->single(bond[2], squared, bond[0], bond[1], push);
      return push;
    });
  }
}

// A hybrid shows that a type's style is none only by raising an error.
void SectionSprings::find_angle_types()
{
  has_angle_style.assign(atom->nangletypes + 1, true);
  if (!utils::strmatch(force->angle_style, "^hybrid") || !lammps_config_has_exceptions()) return;
  const auto files = std::tuple(screen, logfile, universe->uscreen);
  const int kind = update->whichflag;
  screen = logfile = universe->uscreen = nullptr;
  for (int type = 1; type <= atom->nangletypes; type++) try {
      force->angle->equilibrium_angle(type);
    } catch (const LAMMPSException &) {
      has_angle_style[type] = false;
    }
  std::tie(screen, logfile, universe->uscreen) = files;
  update->whichflag = kind;
}

// Angle::single reads the positions, so the last atom is swung about the middle one for a moment.
void SectionSprings::add_angles(sx_springs *springs)
{
  if (has_angle_style.empty()) find_angle_types();
  for (int n = 0; n < neighbor->nanglelist; n++) {
    const int *angle = neighbor->anglelist[n];
    if (angle[3] <= 0 || !has_angle_style[angle[3]] || !is_ours(atom, force->newton_bond, angle, 3))
      continue;
    double *last = atom->x[angle[2]], swung[3][3], energy[3];
    const double kept[3] = {last[0], last[1], last[2]};
    sx_swing_angle(atom->x[angle[0]], atom->x[angle[1]], last, TURN, swung);
    for (int k = 0; k < 3; k++) {
      std::copy_n(swung[k], 3, last);
      energy[k] = force->angle->single(angle[3], angle[0], angle[1], angle[2]);
    }
    std::copy_n(kept, 3, last);
    sx_add_angle_spring(springs, angle, (energy[2] - energy[0]) / (2 * TURN),
                        (energy[0] - 2 * energy[1] + energy[2]) / (TURN * TURN));
  }
}

void SectionSprings::add_pairs(sx_springs *springs, Pair *pair) const
{
  const NeighList *list = pair->list;
  // A many-body style's single terms need densities of its own, and say little of its stiffness.
  if (!pair->single_enable || pair->manybody_flag || !list || list->kokkos) return;
  for (int n = 0; n < list->inum; n++) {
    const int i = list->ilist[n];
    for (int m = 0; m < list->numneigh[i]; m++) {
      const int entry = list->firstneigh[i][m], j = entry & NEIGHMASK,
                special = entry >> SBBITS & 3;
      const int both[2] = {i, j}, *type = atom->type;
      if (distance_squared(atom->x[i], atom->x[j]) >= pair->cutsq[type[i]][type[j]] ||
          !is_ours(atom, force->newton_pair, both, 2))
        continue;
      add_distance(springs, false, i, j, [&](double squared) {
        double push = 0;
        pair->single(i, j, type[i], type[j], squared, force->special_coul[special],
                     force->special_lj[special], push);
        return push;
      });
    }
  }
}

void SectionSprings::add_to(sx_springs *springs, bool bonded)
{
  if (!atom->x) return; // this rank has never had an atom
  owner.resize(atom->nlocal + atom->nghost);
  for (int i = 0; i < atom->nlocal + atom->nghost; i++) {
    const int first = atom->map_style == Atom::MAP_NONE ? i : atom->map(atom->tag[i]);
    owner[i] = first >= 0 && first < atom->nlocal ? first : i;
  }
  springs->owner = owner.data();
  springs->position = reinterpret_cast<double(*)[3]>(atom->x[0]);

  if (bonded && force->bond && atom->molecular != Atom::ATOMIC) add_bonds(springs);
  if (bonded && force->angle && atom->molecular != Atom::ATOMIC) add_angles(springs);
  if (bonded) return;
  for (Pair *pair : PairSection::all_styles(force)) {
    auto *fibres = dynamic_cast<PairSection *>(pair);
    if (!pair->compute_flag || !force->pair->compute_flag) continue;
    if (fibres)
      sx_add_contact_springs(springs, fibres->system());
    else
      add_pairs(springs, pair);
  }
  for (Fix *fix : modify->get_fix_list())
    if (auto *wall = dynamic_cast<FixWallSection *>(fix))
      sx_add_contact_springs(springs, wall->system());
}
