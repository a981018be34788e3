/* The distance between points of two intervals has a trapezoid for its density. Each straight part
 * is integrated by error functions where the Gaussian falls steeply over it, and by a Gauss rule
 * where those would cancel. */
#include "laws/law_axis.h"

#include "numerics/gauss.h"

#include <math.h>

/* Integrals of exp(-x^2) over an interval: plain, and times the distance from its start. */
typedef struct {
  double area, moment;
} moments;

/* Enough nodes for an exponent that changes by at most `fall`, which is at most 1. */
static sx_gauss_rule rule_for(double fall)
{
  return sx_gauss(fall < 1e-8 ? 2 : fall < 2e-4 ? 4 : fall < 0.01 ? 6 : fall < 0.1 ? 8 : 12);
}

static moments tail(double start)
{
  if (start > 26) return (moments){0, 0};
  /* The moment is a small difference, so the rounding of start^2 is put back. */
  const double square = start * start, height = exp(-square) * (1 - fma(start, start, -square));
  const double area = erfc(start) / M_2_SQRTPI;
  return (moments){area, height / 2 - start * area};
}

/* For start >= 0. */
static moments descent(double start, double length)
{
  const double fall = length * (2 * start + length);
  if (fall > 1) {
    const moments near = tail(start), far = tail(start + length);
    if (far.area == 0) return near;
    return (moments){near.area - far.area, near.moment - far.moment - length * far.area};
  }
  const sx_gauss_rule rule = rule_for(fall);
  moments sum = {0, 0};
  for (int i = 0; i < rule.count; i++) {
    const double step = length * sx_node(rule, i), x = start + step;
    const double term = length * sx_weight(rule, i) * exp(-x * x);
    sum.area += term;
    sum.moment += term * step;
  }
  return sum;
}

/* The same for exp(-(rate x)^2) and a start of either sign. */
static moments interval(double start, double length, double rate)
{
  moments sum = {0, 0};
  if (length == 0) return sum;
  const double finish = start + length;
  if (start < 0) {
    const double left = rate * fmin(length, -start);
    const moments mirrored = descent(rate * fmax(0, -finish), left);
    sum = (moments){mirrored.area, left * mirrored.area - mirrored.moment};
  }
  if (finish > 0) {
    const moments right = descent(rate * fmax(0, start), rate * fmin(length, finish));
    sum.area += right.area;
    sum.moment += right.moment + rate * fmax(0, -start) * right.area;
  }
  return (moments){sum.area / rate, sum.moment / (rate * rate)};
}

double sx_axis_value(const sx_interval_pair *pair, double rate)
{
  const double gap = pair->gap, narrow = pair->narrow, wide = pair->wide;
  const double rise = interval(gap, narrow, rate).moment;
  if (isinf(narrow)) return rise;
  const moments fall = interval(gap + wide, narrow, rate);
  const double flat = interval(gap + narrow, wide - narrow, rate).area;
  return rise + narrow * (flat + fall.area) - fall.moment;
}

/* The Gaussian over `length` from `start`, less the same over the interval from `other`. Its points
 * are a - u and a + u, with u within length/2 of b, so their ratio is exp(-4 rate^2 a u). */
static double imbalance(double start, double other, double length, double a, double b, double rate)
{
  const double contrast = 4 * rate * rate * a;
  if (contrast * b > 0.5)
    return interval(start, length, rate).area - interval(other, length, rate).area;
  const sx_gauss_rule rule = rule_for(2 * contrast * b);
  double sum = 0;
  for (int i = 0; i < rule.count; i++) {
    const double x = rate * (start + length * sx_node(rule, i)),
                 u = b + length * (0.5 - sx_node(rule, i));
    sum -= sx_weight(rule, i) * exp(-x * x) * expm1(-contrast * u);
  }
  return length * sum;
}

/* The slope is symmetric in the centre distance and the two half lengths. Integrating over the
 * smallest of the three leaves a difference that `imbalance` can keep from cancelling. */
double sx_axis_slope(const sx_interval_pair *pair, double rate)
{
  const double gap = pair->gap, narrow = pair->narrow, wide = pair->wide, centres = pair->centres;
  if (isinf(narrow)) return -interval(gap, narrow, rate).area;
  if (2 * centres >= narrow) return -imbalance(gap, gap + wide, narrow, centres, wide / 2, rate);
  return -imbalance(-(gap + narrow), -gap, 2 * centres, wide / 2, narrow / 2, rate);
}
