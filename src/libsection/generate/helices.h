/* Helices of one pitch about the x axis. Each is given by its place in the plane x = 0, and `twist`
 * is the angle per length of axis. Without twist they are straight lines. */
#ifndef SECTION_HELICES_H
#define SECTION_HELICES_H

#include "numerics/vector.h"
#include "problem.h"

enum { SX_MOST_HELICES = 20000 };

sx_vector sx_helix_point(sx_vector place, double twist, double x);
double sx_helix_curvature(sx_vector place, double twist);
/* How far along x a chord of that length advances. */
double sx_helix_advance(sx_vector place, double twist, double chord);

/* Twist brings neighbours closer. This sorts the `places` of a hexagonal lattice from the axis
 * outwards, and moves them out just so far that chains with bonds up to `bond` long stay `apart`,
 * the lattice's spacing, from each other. */
bool sx_helices_spread(sx_vector *places, int count, double twist, double apart, double bond,
                       sx_problem *problem);

#endif
