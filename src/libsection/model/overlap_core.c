#include "model/overlap_core.h"

#include <math.h>

/* Solid fibres rest about 0.6 of the potential's zero apart. At a quarter of that, repulsion is
 * thousands of times the adhesion. */
static const double SHARE_OF_ZERO = 0.15;

/* Without a zero, the core is as small as a table affords. */
static double least_core(double size, double cutoff)
{
  return fmin(1e-4 * size, 4e-3 * cutoff);
}

/* From 0 for a solid to 1 for a shell. Fibres rest farther apart in proportion to it. */
static double thinness(const sx_shape *shape, double zero)
{
  if (sx_is_shell(shape) || shape->kind == SX_POINT) return 1;
  return shape->inner > 0 ? exp((shape->inner - shape->half[0]) / (0.28 * zero)) : 0;
}

double sx_core_between(const sx_shape shape[2], const sx_potential *potential, double zero,
                       double cutoff)
{
  const double size = fmin(sx_touch(shape, 0), sx_touch(shape, 1));
  const bool rect = shape[0].kind == SX_RECT || shape[1].kind == SX_RECT;
  if (zero == 0) return least_core(size == 0 ? cutoff : rect ? 10 * size : size, cutoff);
  /* The kernel's cells double with each octave from the core. This share puts the steepest part of
   * the law at the end of an octave, where cells are relatively short. */
  double share = SHARE_OF_ZERO + 0.05 * (thinness(&shape[0], zero) + thinness(&shape[1], zero));
  if (share > 0.21) share /= 2;
  /* A steeper wall gets as high sooner. */
  share = fmin(pow(share, 1 / sx_potential_steepness(potential, zero)), 0.45);
  return sx_potential_barrier(potential, zero, share * zero);
}

double sx_core_at_wall(const sx_shape *shape, const sx_potential *potential, double cutoff)
{
  double zero = sx_potential_zero(potential, 10 * cutoff);
  if (zero == 0) zero = sx_potential_zero(potential, 1e-6 * cutoff);
  if (zero == 0) return least_core(fmin(shape->half[0], shape->half[1]), cutoff);
  return SHARE_OF_ZERO * fmin(zero, cutoff);
}
