// The order of beads along their fibres, for owned atoms and ghosts.
#ifndef LMP_SECTION_CHAINS_H
#define LMP_SECTION_CHAINS_H

#include "section_bonds.h"
#include "section_ghosts.h"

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

  SectionChains(LAMMPS *lmp, const SectionBonds &bonds, SectionGhosts &ghosts)
      : Pointers(lmp), bonds(bonds), ghosts(ghosts)
  {
  }

  const SectionBonds &bonds;
  std::vector<Link> links;

  // Collective, after each reneighbouring.
  void rebuild();
  // Whether atoms have kept their places in memory since then. Collective.
  bool current() const;

  bool has_piece(int i) const;
  bool is_end(int i) const { return links[i].before == NONE; }
  // Whether `other` lies on the fibre of the bead `end`, at most `length` along it.
  bool near_end(int end, int other, double length) const;
  // The lowest atom ID on each atom's fibre. Collective.
  std::vector<tagint> fibre_ids() const;

  [[noreturn]] void fail_stretched(tagint first, tagint second) const;

 private:
  SectionGhosts &ghosts;
  bool warned_of_lone_bead = false;
  uint64_t fingerprint = 0;

  uint64_t take_fingerprint() const;
  void warn_of_lone_beads();
};

} // namespace LAMMPS_NS

#endif
