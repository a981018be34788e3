/* Fibres with fewer beads, which stand in for finer ones and carry them along as they move. */
#ifndef SECTION_COARSE_FIBRES_H
#define SECTION_COARSE_FIBRES_H

#include "geometry/strands.h"

/* Fills the empty set `coarse` with about one bond for every `factor` of `fine`. */
bool sx_coarsen(const sx_strands *fine, double factor, sx_strands *coarse, sx_problem *problem);
/* Adds `sign` times each fine bead's point on the coarse centre line to it. So with -1 before the
 * coarse fibres move, and 1 after, the fine ones follow them. */
void sx_add_coarse_points(sx_strands *fine, const sx_strands *coarse, double sign);

#endif
