/* A tube's body starts with a cap across its mouth, which its plug takes away again. A block has no
 * cap, and a thinner fibre that faces the mouth would be drawn to the body's. So this is the field
 * of the true plug less the block's. It leaves out the narrowest Gaussians, since their steep wall
 * could not cancel the body's closely enough. */
#ifndef SECTION_PLUG_CAP_H
#define SECTION_PLUG_CAP_H

#include "geometry/end_zone.h"
#include "numerics/spline.h"
#include "tables/plug_wall.h"

typedef struct {
  int source;        /* the thinner shape */
  int levels;        /* of `wall` that count; the last has the nodes. 0 if there is no cap */
  sx_plug_wall wall; /* with the tube as its target */
  double range;      /* the field is to fade out this far beside and beyond the tube's block */
  double depth;      /* that block's length */
  sx_spline field;   /* by the distance from the centre line, and the depth */
  size_t bytes;
} sx_plug_cap;

/* There are two shapes, each with its zone. Free the cap even on failure. */
bool sx_plug_cap_prepare(sx_plug_cap *cap, const sx_gaussians *sum, const sx_shape *shape,
                         const sx_end_zone *zone, double cutoff, sx_problem *problem);
void sx_plug_cap_free(sx_plug_cap *cap);

#endif
