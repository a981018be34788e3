// All that differs between the LAMMPS releases that the styles support, and under KOKKOS.
//
// In 2Aug2023 and 29Aug2024, Error::all and Error::one are [[noreturn]] only without format
// arguments. A [[noreturn]] function therefore passes them a finished text.
#ifndef LMP_SECTION_COMPAT_H
#define LMP_SECTION_COMPAT_H

#include "atom.h"
#include "comm.h"
#include "error.h"
#include "force.h"
#include "neigh_list.h"
#include "neighbor.h"
#include "pair.h"
#include "update.h"

#include <memory>
#include <string>

namespace LAMMPS_NS
{

// The type that a number or a label names. `kind` is Atom::ATOM, Atom::BOND and so on.
// 2Aug2023 lacks utils::expand_type_int.
inline int section_type_number(LAMMPS *lmp, const std::string &word, int kind)
{
  const std::unique_ptr<char[]> number(utils::expand_type(FLERR, word, kind, lmp));
  return utils::inumeric(FLERR, number ? number.get() : word.c_str(), false, lmp);
}

// Whether comm_modify reduce/multi is set, which Comm shows only to its heirs.
inline bool reduces_ghosts(const Comm *comm)
{
  struct Heir : Comm {
    using Comm::multi_reduce;
  };
  return comm->*(&Heir::multi_reduce) != 0;
}

// For a style's init: settings under which KOKKOS fails without a word.
inline void check_kokkos_settings(const LAMMPS *lmp, const std::string &style)
{
  if (!lmp->kokkos) return;
  // It leaves it to Comm to sort atoms into collections, and crashes if Comm does not.
  if (lmp->neighbor->style == Neighbor::MULTI && lmp->comm->mode != Comm::MULTI)
    lmp->error->all(FLERR,
                    "{}: under KOKKOS, neighbor multi needs comm_modify mode multi. Add that, or "
                    "use neighbor bin",
                    style);
  // In 4Jul2026, fire/kk keeps its first count of a rank's atoms after some have left or come.
  if (lmp->update->whichflag == 2 && lmp->comm->nprocs > 1 &&
      utils::strmatch(lmp->update->minimize_style, "^fire"))
    lmp->error->all(FLERR,
                    "{}: under KOKKOS, min_style fire goes wrong when atoms change ranks. Use "
                    "min_style cg, or one rank",
                    style);
}

// Bonded pairs that stay in the lists for our sake (`kept`, by bonds apart) cannot be taken out of
// a KOKKOS list again. Many-body styles would count them, and table/kk would read before its table.
inline void check_kokkos_list(const LAMMPS *lmp, const NeighList &list, const bool kept[4])
{
  if (!list.kokkos || list.requestor_type != NeighList::PAIR) return;
  auto *pair = static_cast<Pair *>(list.requestor);
  const char *name = lmp->force->pair_match_ptr(pair);
  if (!name || !(pair->manybody_flag || utils::strmatch(name, "^table"))) return;
  Atom *atom = lmp->atom;
  for (int i = 0; i < atom->nlocal; i++)
    for (int n = 0, bonds_apart = 1; n < atom->nspecial[i][2]; n++) {
      while (n >= atom->nspecial[i][bonds_apart - 1]) bonds_apart++;
      const int j = atom->map(atom->special[i][n]);
      if (!kept[bonds_apart] || j < 0 || (list.ijskip && list.ijskip[atom->type[i]][atom->type[j]]))
        continue;
      lmp->error->one(FLERR,
                      "Beside a section pair style, the KOKKOS form of pair style {} would act "
                      "between the bonded atoms {} and {}. Put suffix off before pair_style, name "
                      "only the hybrid with /kk, and put suffix on after it",
                      name, atom->tag[i], atom->tag[j]);
    }
}

} // namespace LAMMPS_NS

#endif
