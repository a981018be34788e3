/* How many fibres the bundle at each bead has.
 *
 * Two fibres are neighbours where they run side by side, closer than a gap. From a point of one, a
 * walk steps straight across to each neighbour, and on to theirs, so it stays in one cross-section
 * of the bundle. The fibres that it meets are the bundle there. */
#ifndef SECTION_BUNDLES_H
#define SECTION_BUNDLES_H

#include "system/near_pieces.h"

/* Start from zeros but for the angle, add each system on the same beads, and finish. */
typedef struct {
  double degrees; /* fibres that meet at a wider angle cross */
  sx_array members, links;
} sx_bundles;

/* Writes the fibre's number to `result[i][0]` for each owned bead that is asked for and has none
 * yet. Collective. */
bool sx_bundles_add(sx_bundles *bundles, sx_system *system, sx_nearness_query *query,
                    double (*result)[2]);
/* Writes the size of their bundles to `result[i][1]`. A bundle may be wider than any rank's ghosts,
 * so the first rank walks them all. Collective; false if out of memory. */
bool sx_bundles_finish(sx_bundles *bundles, const sx_host *host, double (*result)[2]);
void sx_bundles_free(sx_bundles *bundles);

#endif
