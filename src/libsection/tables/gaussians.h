/* A point-pair potential as a sum of weight exp(-r^2 / 2 variance). */
#ifndef SECTION_GAUSSIANS_H
#define SECTION_GAUSSIANS_H

#include "model/potential.h"

/* A band is as many neighbouring Gaussians as fill a vector. */
enum { SX_BAND = 4, SX_MOST_BANDS = 8, SX_MOST_GAUSSIANS = SX_BAND * SX_MOST_BANDS };

/* From the widest to the narrowest, evenly spaced in the logarithm of the variance. */
typedef struct {
  int bands;
  double variance[SX_MOST_GAUSSIANS], weight[SX_MOST_GAUSSIANS];
} sx_gaussians;

/* The sum serves for bodies from `least` to `cutoff` apart, and levels off below that.
 * `steepness` is from sx_potential_steepness. */
bool sx_gaussians_fit(sx_gaussians *sum, const sx_potential *potential, double least, double cutoff,
                      double steepness, sx_problem *problem);

/* The variance of the narrowest Gaussian of such a sum. */
static inline double sx_least_variance(double least, double steepness)
{
  return least * least / (8 * steepness);
}

#endif
