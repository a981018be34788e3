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
  SectionChains(LAMMPS *lmp, SectionMessages &messages, const SectionBonds &bonds,
                SectionGhosts &ghosts, const char *wider_reach)
      : Pointers(lmp), messages(messages), bonds(bonds), ghosts(ghosts), wider_reach(wider_reach)
  {
  }

  std::vector<sx_link> links;

  // Collective, after each reneighbouring.
  void rebuild();
  // Whether the bond style has broken a bond since then. Collective.
  bool broken() const;
  // Whether atoms have kept their bonds and their places in memory since then, and between
  // runs also their positions. Collective.
  bool current() const;

  // By atom type: the longest bond at its beads, as SectionBonds::nominal has it. Collective.
  std::vector<double> nominal_bonds() const;

  [[noreturn]] void fail_stretched(int64_t first, int64_t second) const;
  // A sentence to end the error about a missing ghost with, or nothing.
  std::string remedy_for_ghost_group() const;

 private:
  SectionMessages &messages;
  const SectionBonds &bonds;
  SectionGhosts &ghosts;
  const char *const wider_reach;
  uint64_t fingerprint = 0;
  bigint bond_count = 0;
  // The owned positions, roughly. The engine's own cannot serve: they start anew between
  // relinkings.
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
