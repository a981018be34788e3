/* The nearest points of two convex slices, each the hull of two flat sections. */
#ifndef SECTION_CONVEX_GAP_H
#define SECTION_CONVEX_GAP_H

#include "geometry/swept_piece.h"

typedef struct {
  sx_vector point[2];
  double fraction[2]; /* of the way from each slice's first section to its second */
  double distance;    /* between the points */
  /* The slices are at least `clearance` apart along this unit vector, from the first on. */
  sx_vector direction;
  double clearance;
} sx_nearest_points;

/* Of the chords between the sections' centres. Parallel ones meet in the middle of their overlap.
 */
sx_nearest_points sx_nearest_on_chords(const sx_flat_section first[2],
                                       const sx_flat_section second[2]);

/* Goes on from those `chords` until the distance is known to `tolerance`, or the clearance exceeds
 * `enough`. The distance of slices that overlap is under the tolerance. */
sx_nearest_points sx_nearest_on_slices(const sx_flat_section first[2],
                                       const sx_flat_section second[2],
                                       const sx_nearest_points *chords, double tolerance,
                                       double enough);

#endif
