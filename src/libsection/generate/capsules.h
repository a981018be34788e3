/* Strings of capsules that enclose smooth fibres, flat ends included. So fibres whose capsules are
 * apart are apart themselves. */
#ifndef SECTION_CAPSULES_H
#define SECTION_CAPSULES_H

#include "geometry/strands.h"
#include "model/shape.h"

typedef struct {
  sx_vector middle, half; /* its axis runs from middle - half to middle + half */
  double radius;
  double travel; /* its surface has advanced no further since this was zeroed */
  /* Moving clears these. The moment sums the forces times their places on the axis, from -1 to 1,
   * and the load sums their sizes. */
  sx_vector force, moment;
  double load;
} sx_capsule;

/* The part of a bead's piece of centre line that a capsule encloses. */
typedef struct {
  int fibre, bead, capsule;
  double middle, half; /* of the piece's parameter */
  double arc, loop;    /* the distance along the fibre; the length of a closed one, or 0 */
  sx_vector by_bend;   /* the slope of the capsule's radius */
} sx_stretch;

/* Set the first two, and zero the rest. */
typedef struct {
  const sx_strands *set;
  const sx_shape *shapes; /* by kind */
  int count;
  sx_stretch *stretches; /* fibre by fibre */
  sx_capsule *bodies;    /* place by place, which spares the cache */
  int *stretch_of;       /* by capsule */
} sx_capsules;

/* `width` is the fibres' typical diameter. */
bool sx_capsules_start(sx_capsules *capsules, double width, sx_problem *problem);
void sx_capsules_free(sx_capsules *capsules);
/* Follows the set's beads. */
void sx_capsules_move(sx_capsules *capsules);
/* Adds the capsules' forces to those on the set's beads. */
void sx_capsules_pass_forces(const sx_capsules *capsules, sx_vector *forces);

#endif
