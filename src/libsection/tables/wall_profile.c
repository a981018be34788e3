#include "tables/wall_profile.h"

#include "numerics/gauss.h"

#include <math.h>

/* The share of the section per angle, where the depth is 1 - ratio cos(angle). */
static double share_at(sx_shape_kind kind, double angle)
{
  const double sine = sin(angle);
  return kind == SX_SHELL ? 1 / M_PI : kind == SX_DISK ? 2 * sine * sine / M_PI : sine / 2;
}

/* The mean of (depth / unit)^-power. `gap` is 1 - ratio, free of cancellation. The panels double
 * from the width of the peak at the rim. */
static double mean_power(sx_shape_kind kind, double ratio, double gap, double unit, double power)
{
  const sx_gauss_rule rule = sx_gauss(16);
  double sum = 0, low = 0, high = sqrt(gap / (1 + fabs(power)));
  while (low < M_PI) {
    for (int i = 0; i < rule.count; i++) {
      const double angle = low + (high - low) * rule.node[i], half_sine = sin(angle / 2);
      const double depth = gap + 2 * ratio * half_sine * half_sine;
      sum += (high - low) * rule.weight[i] * share_at(kind, angle) * pow(depth / unit, -power);
    }
    low = high;
    high = fmin(2 * high, M_PI);
  }
  return sum;
}

static double log_factor(const sx_shape *shape, double power, double stretch, double place)
{
  const double closeness = expm1(place) / stretch;
  const double ratio = sqrt(closeness / (1 + closeness));
  const double gap = 1 / ((1 + closeness) * (1 + ratio));
  double mean = mean_power(shape->kind, ratio, gap, gap, power);
  if (shape->inner > 0) {
    const double bore = shape->inner / shape->half[0];
    const double hole = mean_power(SX_DISK, bore * ratio, gap + (1 - bore) * ratio, gap, power);
    mean = (mean - bore * bore * hole) / (1 - bore * bore);
  }
  return log(mean) - power * log(gap);
}

void sx_profile_fill(sx_profile_panel *panels, int count, const sx_shape *shape, double power,
                     double stretch)
{
  for (int panel = 0; panel < count; panel++) {
    panels[panel] = (sx_profile_panel){{0}};
    for (int node = 0; node < SX_PROFILE_ORDER; node++) {
      const double angle = M_PI * (node + 0.5) / SX_PROFILE_ORDER;
      const double value = log_factor(shape, power, stretch, panel + (1 + cos(angle)) / 2);
      for (int k = 0; k < SX_PROFILE_ORDER; k++)
        panels[panel].coefficient[k] += (k ? 2 : 1) * value * cos(k * angle) / SX_PROFILE_ORDER;
    }
  }
}

/* Clenshaw's recurrence, and its derivative. */
double sx_profile_read(const sx_profile_panel *panels, int count, double place, double *slope)
{
  const int panel = place < count ? (int)place : count - 1;
  const double *coefficient = panels[panel].coefficient, x = 2 * (place - panel) - 1;
  double sum = 0, last_sum = 0, rate = 0, last_rate = 0;
  for (int k = SX_PROFILE_ORDER - 1; k > 0; k--) {
    const double next_rate = 2 * sum - last_rate + 2 * x * rate;
    const double next_sum = coefficient[k] - last_sum + 2 * x * sum;
    last_rate = rate;
    rate = next_rate;
    last_sum = sum;
    sum = next_sum;
  }
  *slope = 2 * (sum + x * rate - last_rate);
  return coefficient[0] + x * sum - last_sum;
}
