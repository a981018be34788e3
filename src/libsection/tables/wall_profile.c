#include "tables/wall_profile.h"

#include "numerics/gauss.h"

#include <gsl/gsl_chebyshev.h>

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
      const double angle = low + (high - low) * sx_node(rule, i), half_sine = sin(angle / 2);
      const double depth = gap + 2 * ratio * half_sine * half_sine;
      sum += (high - low) * sx_weight(rule, i) * share_at(kind, angle) * pow(depth / unit, -power);
    }
    low = high;
    high = fmin(2 * high, M_PI);
  }
  return sum;
}

typedef struct {
  const sx_shape *shape;
  double power, stretch;
} profile;

static double log_factor(double place, void *wanted)
{
  const sx_shape *shape = ((profile *)wanted)->shape;
  const double power = ((profile *)wanted)->power;
  const double closeness = expm1(place) / ((profile *)wanted)->stretch;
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

static gsl_cheb_series series_of(const double *coefficient, int panel)
{
  return (gsl_cheb_series){
      .c = (double *)coefficient, .order = SX_PROFILE_ORDER - 1, .a = panel, .b = panel + 1};
}

void sx_profile_fill(sx_profile_panel *panels, int count, const sx_shape *shape, double power,
                     double stretch)
{
  const gsl_function function = {log_factor, &(profile){shape, power, stretch}};
  for (int panel = 0; panel < count; panel++) {
    gsl_cheb_series value = series_of(panels[panel].value, panel);
    gsl_cheb_series slope = series_of(panels[panel].slope, panel);
    value.f = (double[SX_PROFILE_ORDER]){0};
    gsl_cheb_init(&value, &function, value.a, value.b);
    gsl_cheb_calc_deriv(&slope, &value);
  }
}

/* Clenshaw's sum of both series at once. With gsl_cheb_eval, a wall's step takes 10 % longer. */
double sx_profile_read(const sx_profile_panel *panels, int count, double place, double *slope)
{
  const int panel = place < count ? (int)place : count - 1;
  const double *series[2] = {panels[panel].value, panels[panel].slope}, x = 2 * (place - panel) - 1;
  double sum[2] = {0}, last[2] = {0};
#pragma GCC unroll 12
  for (int k = SX_PROFILE_ORDER - 1; k > 0; k--)
    for (int n = 0; n < 2; n++) {
      const double next = (series[n][k] - last[n]) + 2 * x * sum[n];
      last[n] = sum[n];
      sum[n] = next;
    }
  *slope = series[1][0] / 2 - last[1] + x * sum[1];
  return series[0][0] / 2 - last[0] + x * sum[0];
}
