/* Frees an end of a fitted spline from its zero slope. */
#ifndef SECTION_SPLINE_ENDS_H
#define SECTION_SPLINE_ENDS_H

#include "numerics/spline.h"

typedef enum { SX_AXIS_START, SX_AXIS_STOP } sx_axis_end;

/* The slope at that end becomes that of the quartic through the last five knots, which the axis
 * must have. The values at all knots stay. On failure the spline is unchanged. */
bool sx_spline_open_end(sx_spline *spline, int axis, sx_axis_end end, sx_problem *problem);

/* The number of coefficients, if the first axis is used; 0 for a spline that was never fitted. */
static inline size_t sx_spline_size(const sx_spline *spline)
{
  return spline->stride[0] * (spline->count[0] + 2);
}

#endif
