/* How far the beads may move before the pairs of pieces must be chosen anew.
 *
 * A narrow skin leaves the kernel few pairs to screen, and a wide one lasts longer. So it follows
 * the pace of the run, between a tenth of a bond and the host's skin. No result depends on it. */
#ifndef SECTION_DISPLACEMENT_CHECK_H
#define SECTION_DISPLACEMENT_CHECK_H

#include "numerics/dynamic_array.h"

struct sx_system;

typedef struct {
  double widest_skin; /* the host sets this */
  double skin;        /* by which two beads may close in */
  /* The beads, then both neighbours of each ghost, which this rank knows only from its piece. */
  sx_array start;
  long long calls;
  bool ran_out;
} sx_displacement_check;

/* Takes the present positions as the start. False if out of memory. */
bool sx_displacement_restart(struct sx_system *system, double bond);
/* Once a force call. */
bool sx_displacement_exceeded(struct sx_system *system);

#endif
