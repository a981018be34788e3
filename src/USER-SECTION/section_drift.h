// How far the beads may move before the pairs of pieces must be chosen anew.
//
// A narrow slack leaves the kernel few pairs to screen, and a wide one lasts longer. So it follows
// the pace of the run, between a tenth of a bond and LAMMPS's skin. No result depends on it.
#ifndef LMP_SECTION_DRIFT_H
#define LMP_SECTION_DRIFT_H

#include "section_pieces.h"

#include <array>

namespace LAMMPS_NS
{

class SectionDrift : protected Pointers
{
 public:
  SectionDrift(LAMMPS *lmp, const SectionChains &chains, const SectionPieces &pieces)
      : Pointers(lmp), chains(chains), pieces(pieces)
  {
  }

  // Takes the present positions as the start, and returns by how much two beads may close in.
  double restart(double bond);
  // Once a force call.
  bool exceeded();

  double memory_usage() const { return static_cast<double>(start.size() * sizeof(start[0])); }

 private:
  const SectionChains &chains;
  const SectionPieces &pieces;
  // The beads, then both neighbours of each ghost, which this rank knows only from its piece.
  std::vector<std::array<double, 3>> start;
  double slack = 0;
  bigint calls = 0;
  bool ran_out = false;

  template <class Visit> void for_each_point(const SectionPart &part, Visit visit);
};

} // namespace LAMMPS_NS

#endif
