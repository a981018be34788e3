// The order of beads along their fibres, for owned atoms and ghosts.
#ifndef LMP_SECTION_CHAINS_H
#define LMP_SECTION_CHAINS_H

#include "atom.h"
#include "section_bonds.h"
#include "section_ghosts.h"
#include "section_warning.h"

namespace LAMMPS_NS
{

class SectionChains : protected Pointers
{
 public:
  // In place of a local index: no such neighbour, or one that this rank has no copy of.
  static constexpr int NONE = -1, ABSENT = -2;

  // An end bead has only `after`.
  struct Link {
    int before, after;
  };

  // `wider_reach` tells the user how to allow longer bonds.
  SectionChains(LAMMPS *lmp, const SectionBonds &bonds, SectionGhosts &ghosts,
                const char *wider_reach)
      : Pointers(lmp), bonds(bonds), ghosts(ghosts), wider_reach(wider_reach)
  {
  }

  const SectionBonds &bonds;
  std::vector<Link> links;

  // Collective, after each reneighbouring.
  void rebuild();
  // Whether the bond style has broken a bond since then. Collective.
  bool broken() const;
  // Whether atoms have kept their bonds and their places in memory since then, and between
  // runs also their positions. Collective.
  bool current() const;

  bool has_piece(int i) const { return links[i].after != NONE && bonds.is_fibre(atom->type[i]); }
  bool is_end(int i) const { return links[i].before == NONE; }
  // Whether `other` lies on the fibre of the bead `end`, at most `length` along it.
  bool near_end(int end, int other, double length) const;
  // The lowest atom ID on each atom's fibre. Collective.
  std::vector<tagint> fibre_ids() const;

  [[noreturn]] void fail_stretched(tagint first, tagint second) const;
  // A sentence to end the error about a missing ghost with, or nothing.
  std::string remedy_for_ghost_group() const;

 private:
  SectionGhosts &ghosts;
  const char *const wider_reach;
  SectionWarning lone_warning;
  uint64_t fingerprint = 0;
  bigint bond_count = 0;
  // The owned positions, roughly. SectionDrift cannot serve: it starts anew between relinkings.
  std::vector<float> linked_at;

  bigint count_bonds() const;
  uint64_t take_fingerprint() const;
  bool moved_away() const;
  std::string remedy_for_stretch() const;
  [[noreturn]] void fail_missing(tagint present, tagint missing) const;
  void warn_of_lone_beads();
};

} // namespace LAMMPS_NS

#endif
