/* Moves round fibres apart by letting them bend round each other. */
#ifndef SECTION_PACK_H
#define SECTION_PACK_H

#include "geometry/strands.h"
#include "model/shape.h"

/* The pair style is good up to this product of curvature and two radii. */
#define SX_MOST_BENDING 0.3
#define SX_OUT_OF_REACH                                                                            \
  "this density is out of reach for --pack; lower it or --gap, or space the beads about a "        \
  "diameter apart"

typedef struct {
  const sx_shape *shapes; /* by kind */
  int kinds;
  double gap;
  double film;     /* fibres stay between z = 0 and this; 0 for no walls */
  bool keep_tilt;  /* bonds resist a change of their angle to the xy plane */
  bool keep_place; /* beads resist moving at all */
} sx_packing;

/* On success, the smooth centre lines keep their radii and the gap apart, also from periodic images
 * and from themselves. No bead is bent beyond SX_MOST_BENDING, or beyond 1.5 times what it was.
 * Bonds keep their lengths, except in a fibre that joins its own image, which may stretch evenly.
 *
 * The set's box is orthogonal. All arithmetic is exactly rounded, so all machines agree. */
bool sx_pack(sx_strands *set, const sx_packing *packing, sx_problem *problem);

#endif
