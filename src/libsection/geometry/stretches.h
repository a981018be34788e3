/* Where one piece runs beside another. */
#ifndef SECTION_STRETCHES_H
#define SECTION_STRETCHES_H

#include "geometry/swept_piece.h"

/* A range of the source's parameter, and the feet of its two ends on the target. */
typedef struct {
  double own[2], foot[2];
} sx_stretch;

enum { SX_MOST_STRETCHES = 8 };

/* Finds the source's sections that lie between the target's end planes, with a gap across the
 * target of less than `limit`. Between round pieces that gap is the distance from the centre line
 * less both radii. Successive targets share a plane, so their stretches join. `tolerance` is a
 * length above the rounding of positions. Returns how many there are. */
int sx_find_stretches(const sx_swept_piece *source, const sx_swept_piece *target, double limit,
                      double tolerance, sx_stretch found[SX_MOST_STRETCHES]);

#endif
