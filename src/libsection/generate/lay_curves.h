/* Turns measured centre lines into bead chains. */
#ifndef SECTION_LAY_CURVES_H
#define SECTION_LAY_CURVES_H

#include "geometry/strands.h"
#include "io/curves.h"

typedef struct {
  sx_vector scale; /* radii take that of x */
  double spacing;
  bool smooth;      /* join the points by a spline, not by straight lines */
  bool skip_single; /* pass over a fibre of one point, which is otherwise an error */
} sx_curve_layout;

/* A curve that ends on its first point becomes a ring, and one that ends on an image of it endless.
 * The set's periodic edges are given. Unless `radii` is NULL, it gets a double for each fibre: the
 * radius that keeps its volume. What was passed over or joined is noted in `curves`. */
bool sx_lay_curves(const sx_curve_layout *layout, sx_curves *curves, sx_strands *set,
                   sx_array *radii, sx_problem *problem);

#endif
