// What LAMMPS's minimizers need, to work on fibres of any size and from overlapping ones.
#ifndef LMP_SECTION_MINIMIZERS_H
#define LMP_SECTION_MINIMIZERS_H

#include "section_pieces.h"

namespace LAMMPS_NS
{

// Whether this force call is for a state that a minimizer tries, and may turn back from.
bool is_trial(const LAMMPS *lmp);

// The energy of a trial with a bad bond. LAMMPS's dmax knows nothing of the size of the fibres,
// and a plugin cannot read it, so such a trial is no fault of the user's.
constexpr double TURN_BACK_ENERGY = 1e100;

// fire and quickmin never turn back, and limit a step by the velocity that they had before. So a
// force of the size that an overlap gives throws beads out of the box. Under them, once any rank
// has `overlapped`, this scales the owned gradient down until no piece gains more than a small part
// of its bond in a time step. Forces that they can handle stay as they are. Collective.
void soften_overlap(LAMMPS *lmp, const SectionChains &chains, SectionPieces &pieces,
                    bool overlapped);

} // namespace LAMMPS_NS

#endif
