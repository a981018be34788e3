// A warning that any rank may find cause for, and that is given once.
#ifndef LMP_SECTION_WARNING_H
#define LMP_SECTION_WARNING_H

#include "comm.h"

namespace LAMMPS_NS
{

// The IDs of the one or two atoms to name, or zeros.
struct SectionEncounter {
  tagint id[2] = {0, 0};
};

class SectionWarning
{
 public:
  SectionEncounter named; // the encounter with the lowest IDs of all ranks, once it is due

  // Whether this rank should print the warning now. Collective until it has been given.
  bool due(const LAMMPS *lmp, const SectionEncounter &mine)
  {
    if (named.id[0]) return false;
    const tagint first = lowest(lmp, mine.id[0] ? mine.id[0] : MAXTAGINT);
    if (first == MAXTAGINT) return false;
    named = {{first, lowest(lmp, mine.id[0] == first ? mine.id[1] : MAXTAGINT)}};
    return lmp->comm->me == 0;
  }

 private:
  static tagint lowest(const LAMMPS *lmp, tagint id)
  {
    MPI_Allreduce(MPI_IN_PLACE, &id, 1, MPI_LMP_TAGINT, MPI_MIN, lmp->world);
    return id;
  }
};

} // namespace LAMMPS_NS

#endif
