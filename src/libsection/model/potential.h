/* The potential between two points, as the table builder sees it. */
#ifndef SECTION_POTENTIAL_H
#define SECTION_POTENTIAL_H

#include "problem.h"

typedef struct {
  double (*energy)(const void *context, double distance_squared);
  const void *context;
  double range; /* zero beyond this distance, where it may jump; INFINITY if never */
  double knee;  /* where its second derivative jumps, as at the start of a switch; or 0 */
} sx_potential;

enum { SX_MOST_POWERS = 16, SX_HIGHEST_POWER = 48, SX_MOST_FINENESS = 4 };

/* The sum of strength (length / r)^exponent. */
typedef struct {
  int count;
  double length, exponent[SX_MOST_POWERS], strength[SX_MOST_POWERS];
} sx_powers;

/* The result points into `powers`. */
sx_potential sx_powers_potential(const sx_powers *powers);

/* The smallest distance below `limit` at which repulsion turns to attraction, or 0. */
double sx_potential_zero(const sx_potential *potential, double limit);

/* Some walls, such as Buckingham's, turn over and fall at short distances. Returns the top of the
 * wall below `zero`, or `least` if it still rises there. */
double sx_potential_barrier(const sx_potential *potential, double zero, double least);

/* How many times faster than LJ the potential changes at its `zero`: from 1 to SX_MOST_FINENESS. */
double sx_potential_steepness(const sx_potential *potential, double zero);

/* A law of unlimited range fades out over this last share of its cut-off. */
#define SX_FADE_WIDTH 0.4

/* From 1 to 0, with two continuous derivatives. */
static inline double sx_fade(double distance, double cutoff)
{
  const double left = (cutoff - distance) / (SX_FADE_WIDTH * cutoff);
  if (left >= 1 || left <= 0) return left > 0;
  return left * left * left * (10 - left * (15 - 6 * left));
}

#endif
