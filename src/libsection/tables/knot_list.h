/* Lays knots, or the borders of panels, that crowd towards the places where a field is steep. */
#ifndef SECTION_KNOT_LIST_H
#define SECTION_KNOT_LIST_H

#include "tables/lateral.h"

/* At a distance d from its anchor, a cell is the least of `first + rate d`, `longest` and, if
 * `bend` is given, `first (1 + (d / bend)^3)`. The last keeps cells short throughout a wall. */
typedef struct {
  double first, rate, longest, bend;
} sx_cell_rule;

/* It starts at 0. */
typedef struct {
  int cells;
  double knot[SX_MOST_PANELS + 1];
} sx_knot_list;

/* Extends the axis up to `stop`, graded from its present end, from `stop`, or from both. */
void sx_knots_extend(sx_knot_list *axis, double stop, const sx_cell_rule *from_start,
                     const sx_cell_rule *from_stop);

/* The distances between the centres of two intervals of these half lengths, until they are `beyond`
 * apart. It is graded from where one lies flush within the other, and from where they touch. */
sx_knot_list sx_knots_of_intervals(double first, double second, double beyond,
                                   const sx_cell_rule *inside, const sx_cell_rule *outside);

#endif
