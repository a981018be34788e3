/* Resamples measured centre lines into bead chains with equal bonds. */
#ifndef SECTION_LAY_CURVES_H
#define SECTION_LAY_CURVES_H

#include "geometry/strands.h"
#include "io/curve_reader.h"

typedef struct {
  sx_vector scale;
  double spacing;
  bool smooth;      /* join the points by a spline, not by straight lines */
  bool skip_single; /* pass over a fibre of one point, which is otherwise an error */
} sx_curve_layout;

/* A curve that ends on its first point becomes a ring. `skipped` counts single points. */
bool sx_lay_curves(const sx_curve_layout *layout, const sx_curve_table *table, sx_strands *set,
                   int *skipped, sx_problem *problem);

#endif
