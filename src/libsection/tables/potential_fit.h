/* A point-pair potential, fitted to integrals of it.
 *
 * It is sought as w c(w), with w = (inner / r)^6 and c a cubic spline, and is constant inside
 * `inner`. The integrals are linear in the spline's coefficients. Undoing four integrations is
 * ill-posed, so the least squares also hold the potential to a cubic in w, which Lennard-Jones is.
 */
#ifndef SECTION_POTENTIAL_FIT_H
#define SECTION_POTENTIAL_FIT_H

#include "numerics/spline.h"

#include <math.h>

enum { SX_FIT_UNKNOWNS = 66, SX_MOST_FIT_NODES = 144 };
enum { SX_MOST_FIT_ROWS = SX_MOST_FIT_NODES + SX_FIT_UNKNOWNS };

/* An integral over the points beyond `distance`, and what each coefficient adds to it. Both are
 * divided by the integral for c = 1. */
typedef struct {
  double distance, mean, share[SX_FIT_UNKNOWNS];
} sx_fit_node;

typedef struct {
  double inner;
  sx_spline spline; /* the caller frees it */
  int count;
  sx_fit_node node[SX_MOST_FIT_NODES];

  /* Workspace. The unknowns are the coefficients over their sizes. */
  double size[SX_FIT_UNKNOWNS];
  double matrix[SX_MOST_FIT_ROWS][SX_FIT_UNKNOWNS], wanted[SX_MOST_FIT_ROWS],
      miss[SX_MOST_FIT_ROWS];
} sx_potential_fit;

/* This is w. */
static inline double sx_fit_variable(const sx_potential_fit *fit, double distance_squared)
{
  const double least = fit->inner * fit->inner;
  const double ratio = distance_squared > least ? least / distance_squared : 1;
  return ratio * ratio * ratio;
}

/* The potential starts as zero. */
bool sx_fit_start(sx_potential_fit *fit, double inner, double cutoff, sx_problem *problem);
/* Returns the root mean square of the nodes' relative misses, or NAN. */
double sx_fit_solve(sx_potential_fit *fit);
/* For an sx_potential whose context is the fit. */
double sx_fit_energy(const void *context, double distance_squared);

#endif
