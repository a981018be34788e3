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
  SectionChains(LAMMPS *lmp, const SectionMessages &messages, SectionBonds &bonds,
                SectionGhosts &ghosts, const char *wider_reach)
      : Pointers(lmp), messages(messages), bonds(bonds), ghosts(ghosts), wider_reach(wider_reach)
  {
  }

  std::vector<sx_link> links;
  std::vector<double> rest; // as in sx_beads; empty unless some type keeps its rest material
  tagint lone = 0;          // the lowest ID of an owned bead without a bond

  // Collective, after each reneighbouring.
  void rebuild();
  // Whether the bond style has broken a bond since then. Collective.
  bool broken() const;
  // Whether atoms have kept their bonds and their places in memory since then, and between
  // runs also their positions. Collective.
  bool current() const;

  // By atom type: the length of bond for which to count the sections, or 0 if it has none.
  // Collective. `alike` says whether two types have one outline.
  std::vector<double> nominal_bonds(const std::function<bool(int, int)> &alike) const;

  [[noreturn]] void fail_stretched(int64_t first, int64_t second) const;
  // A sentence to end the error about a missing ghost with, or nothing.
  std::string remedy_for_ghost_group() const;

 private:
  const SectionMessages &messages;
  SectionBonds &bonds;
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
};

} // namespace LAMMPS_NS

#endif
