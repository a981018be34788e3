/* A pair style knows one shape for each atom type, so a spread of radii becomes a few classes. */
#ifndef SECTION_RADIUS_CLASSES_H
#define SECTION_RADIUS_CLASSES_H

#include "geometry/strands.h"
#include "model/shape.h"

enum { SX_USUAL_CLASSES = 4 };

/* Both start from a round shape in `shapes[0]`, and leave there the classes in rising size. A bore
 * keeps its share of the radius. */

/* Equally frequent classes with that shape's radius as their mean. */
bool sx_log_normal_classes(sx_shape *shapes, int classes, double cv, sx_problem *problem);
/* Sorts the fibres into at most `classes` by their `radii`, and sets their kinds. Each class keeps
 * its volume. `change` gets the largest relative change of a fibre's radius. */
bool sx_measured_classes(sx_shape *shapes, int *classes, sx_strands *set, const double *radii,
                         double *change, sx_problem *problem);

#endif
