// Lets min_style fire start from overlapping fibres.
#ifndef LMP_SECTION_SOFT_START_H
#define LMP_SECTION_SOFT_START_H

#include "section_pieces.h"

namespace LAMMPS_NS
{

// FIRE limits a step by the velocity that it had before, so a force of the size that an overlap
// gives throws beads out of the box. Under FIRE, once any rank has `overlapped`, this scales the
// owned gradient down until no piece gains more than a small part of its bond in a time step.
// Forces that FIRE can handle stay as they are. Collective.
void soften_for_fire(LAMMPS *lmp, const SectionChains &chains, SectionPieces &pieces,
                     bool overlapped);

} // namespace LAMMPS_NS

#endif
