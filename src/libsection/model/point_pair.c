#include "model/point_pair.h"

#include <math.h>

double sx_point_pair_energy(const sx_point_pair *pair, double distance)
{
  double energy = -pair->shift;
  if (pair->powers.count > 0)
    energy += sx_powers_potential(&pair->powers).energy(&pair->powers, distance * distance);
  if (pair->morse.depth != 0) {
    const double decay = exp(pair->morse.alpha * (pair->morse.rest - distance));
    energy += pair->morse.depth * decay * (decay - 2);
  }
  if (pair->yukawa.strength != 0)
    energy += pair->yukawa.strength * exp(-pair->yukawa.kappa * distance) / distance;
  if (pair->sampled.count > 0)
    energy += pair->sampled_factor * sx_sampled_energy(&pair->sampled, distance);
  if (pair->switch_start == 0 || distance <= pair->switch_start) return energy;
  const double left = (pair->range - distance) / (pair->range - pair->switch_start);
  return energy * left * left * (3 - 2 * left);
}

static double energy_by_square(const void *context, double distance_squared)
{
  return sx_point_pair_energy(context, sqrt(distance_squared));
}

sx_potential sx_point_pair_potential(const sx_point_pair *pair)
{
  return (sx_potential){energy_by_square, pair, pair->range, pair->switch_start};
}
