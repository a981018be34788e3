/* What a system tells of its owned beads on request, at their present positions. */
#ifndef SECTION_INSPECT_H
#define SECTION_INSPECT_H

#include "system/system.h"

/* Of the pair contacts. All zero for a bead without a piece; a particle has no length. */
typedef struct sx_measurement {
  bool takes_part;
  double gap, force[3], length, curvature;
} sx_measurement;

/* A bead out of all contact has the longest cut-off for its gap, or `cutoff` without any law.
 * Collective. */
bool sx_system_measure(sx_system *system, double cutoff, sx_measurement *result);

/* Adds the time that each owned bead causes, in look-ups. Collective. */
bool sx_system_add_work(sx_system *system, double *work);

/* Whether rectangles meet each other in it. */
bool sx_has_ribbons(const sx_system *system);
/* The angle in degrees out of the plane normal to the axis past which ribbons lose accuracy. */
double sx_safe_tilt(const sx_system *system);
/* Names a ribbon that tilted farther at the last call, and one that ran along the axis. */
void sx_system_find_tilt(const sx_system *system, sx_encounter *tilted, sx_encounter *along_axis);

#endif
