/* Puts beads with equal bonds on a line through points. */
#ifndef SECTION_RESAMPLE_H
#define SECTION_RESAMPLE_H

#include "geometry/strands.h"

/* Appends a point unless it repeats the last. */
bool sx_add_distinct(sx_array *points, sx_vector point, sx_problem *problem);
/* Adds one fibre to the set, from two such points or more. They are joined by straight lines, or
 * `smoothly` by a spline. */
bool sx_resample_curve(sx_vector *points, size_t count, double spacing, bool smoothly,
                       sx_strands *set, sx_problem *problem);

#endif
