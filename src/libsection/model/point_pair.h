/* A sum of point-pair potentials, cut off as in an atomistic run. */
#ifndef SECTION_POINT_PAIR_H
#define SECTION_POINT_PAIR_H

#include "model/potential.h"
#include "model/sampled.h"

/* Terms that are zeroed are absent. */
typedef struct {
  sx_powers powers;
  struct {
    double depth, alpha, rest; /* depth (exp(-2 alpha (r - rest)) - 2 exp(-alpha (r - rest))) */
  } morse;
  struct {
    double strength, kappa; /* strength exp(-kappa r) / r */
  } yukawa;
  sx_sampled sampled;
  double sampled_factor; /* converts its unit of energy */
  double range;          /* INFINITY for none */
  double shift;          /* is subtracted */
  double switch_start;   /* times 1 - t^2 (3 - 2 t), t rising from 0 here to 1 at the range; or 0 */
} sx_point_pair;

/* Before the range is applied. */
double sx_point_pair_energy(const sx_point_pair *pair, double distance);
/* The result points into `pair`. */
sx_potential sx_point_pair_potential(const sx_point_pair *pair);

#endif
