/* Lays knots, or the borders of panels, that crowd towards the places where a field is steep. */
#ifndef SECTION_GRADED_AXIS_H
#define SECTION_GRADED_AXIS_H

#include "tables/lateral.h"

/* At a distance d from its anchor, a cell is the least of `first + rate d`, `longest` and, if
 * `bend` is given, `first (1 + (d / bend)^2)`. The last keeps cells short throughout a wall. */
typedef struct {
  double first, rate, longest, bend;
} sx_grading;

/* It starts at 0. */
typedef struct {
  int cells;
  double knot[SX_MOST_PANELS + 1];
} sx_graded_axis;

/* Extends the axis up to `stop`, graded from its present end, from `stop`, or from both. */
void sx_axis_extend(sx_graded_axis *axis, double stop, const sx_grading *from_start,
                    const sx_grading *from_stop);

/* The distances between the centres of two intervals of these half lengths, until they are `beyond`
 * apart. It is graded from where one lies flush within the other, and from where they touch. */
sx_graded_axis sx_axis_of_intervals(double first, double second, double beyond,
                                    const sx_grading *inside, const sx_grading *outside);

#endif
