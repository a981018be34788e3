/* Returns a fibre's bonds to their lengths by the least move of its beads. */
#ifndef SECTION_BOND_LENGTHS_H
#define SECTION_BOND_LENGTHS_H

#include "geometry/strands.h"

/* Room for one bond's unknowns. */
typedef struct {
  sx_vector along;
  double ratio, tension, response;
} sx_bond_work;

/* One step of Newton's method. `lengths` and `work` go by the bonds of this fibre. Returns the
 * largest strain that there was before. A fibre that joins its own image could not bend at a fixed
 * length, so it keeps its total, and only evens out its strain. */
double sx_restore_bond_lengths(sx_strands *set, const sx_strand *strand, const double *lengths,
                               sx_bond_work *work);

#endif
