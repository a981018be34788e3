#include "model/potential.h"

#include "numerics/root.h"

static double sum_of_powers(const void *context, double distance_squared)
{
  const sx_powers *powers = context;
  const double ratio_squared = powers->length * powers->length / distance_squared;
  double sum = 0;
  for (int term = 0; term < powers->count; term++) {
    const double half = powers->exponent[term] / 2;
    double product = powers->strength[term], factor = ratio_squared;
    int whole = (int)half;
    if (whole != half) product *= pow(ratio_squared, half - whole);
    for (; whole > 1; whole /= 2, factor *= factor)
      if (whole % 2) product *= factor;
    sum += whole ? product * factor : product;
  }
  return sum;
}

sx_potential sx_powers_potential(const sx_powers *powers)
{
  return (sx_potential){sum_of_powers, powers, INFINITY, 0};
}

static double energy_at(const sx_potential *potential, double distance)
{
  return potential->energy(potential->context, distance * distance);
}

static double energy_for_gsl(double distance, void *potential)
{
  return energy_at(potential, distance);
}

double sx_potential_zero(const sx_potential *potential, double limit)
{
  const double step = 1.05;
  double inside = 1e-9 * limit, outside = inside;
  bool repelled = false;
  for (;; inside = outside, outside *= step) {
    if (outside > fmin(limit, potential->range)) return 0;
    const double energy = energy_at(potential, outside);
    if (energy < 0 && repelled) break;
    repelled = repelled || energy > 0;
  }
  return sx_find_root((gsl_function){energy_for_gsl, (void *)potential}, inside, outside);
}

double sx_potential_barrier(const sx_potential *potential, double zero, double least)
{
  const double step = 1.02;
  double top = least;
  while (top < 0.6 * zero && energy_at(potential, top * step) > energy_at(potential, top))
    top *= step;
  return top;
}

double sx_potential_steepness(const sx_potential *potential, double zero)
{
  if (zero == 0) return 1;
  const double step = 0.01, lj_decay = 19; /* -r phi'' / phi' at sigma */
  double energy[3];
  for (int i = 0; i < 3; i++) energy[i] = energy_at(potential, zero * (1 - i * step));
  const double decay = log((energy[2] - energy[1]) / (energy[1] - energy[0])) / step;
  /* Whole quarters, so that rounding does not move the knots. */
  return fmin(fmax(round(4 * decay / lj_decay) / 4, 1), SX_MOST_FINENESS);
}
