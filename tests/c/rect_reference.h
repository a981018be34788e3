/* The fields of a half-infinite ribbon by plain quadrature. For pucks, the potential
 * 4 (r^-2m - r^-m) is a sum of Gaussians exp(-t r^2), each of which splits into three directions.
 * For particles, m is 6. */
#ifndef RECT_REFERENCE_H
#define RECT_REFERENCE_H

#include "geometry/end_zone.h"
#include "model/shape.h"
#include "numerics/gauss.h"

#include <gsl/gsl_math.h>
#include <gsl/gsl_sort.h>

enum { MOST_POINTS = 1500, GAUSSIANS = 56 };

typedef struct {
  int count;
  double place[MOST_POINTS], weight[MOST_POINTS];
} rule;

/* Gauss panels that double in length, from `first`, on both sides of each focus. */
static inline rule graded_rule(double from, double to, double first, int count, const double *focus)
{
  enum { NODES = 6 };
  double border[MOST_POINTS / NODES] = {from, to};
  int borders = 2;
  for (int i = 0; i < count; i++)
    for (int step = 0; ldexp(first, step - 1) < to - from + fabs(focus[i] - from); step++)
      for (int sign = step ? -1 : 1; sign <= 1; sign += 2) {
        const double place = focus[i] + sign * (ldexp(first, step) - first);
        if (place > from && place < to) border[borders++] = place;
      }
  gsl_sort(border, 1, borders);
  rule made = {0, {0}, {0}};
  const sx_gauss_rule gauss = sx_gauss(NODES);
  for (int i = 1; i < borders; i++)
    for (int k = 0; k < NODES; k++, made.count++) {
      made.place[made.count] = border[i - 1] + (border[i] - border[i - 1]) * sx_node(gauss, k);
      made.weight[made.count] = (border[i] - border[i - 1]) * sx_weight(gauss, k);
    }
  return made;
}

/* The integrals of exp(-(root s)^2) from a place on, between two places, and twice from a place. */
static inline double beyond(double root, double place)
{
  const double x = root * place;
  return M_SQRTPI / (2 * root) * (x > 9 ? 0 : x < -6 ? 2 : erfc(x));
}

static inline double between(double root, double middle, double half)
{
  return beyond(root, fabs(middle) - half) - beyond(root, fabs(middle) + half);
}

static inline double twice_beyond(double root, double place)
{
  return exp(-root * root * place * place) / (2 * root * root) - place * beyond(root, place);
}

typedef struct {
  double root[GAUSSIANS], amount[GAUSSIANS]; /* the amount is summed over both heights */
} gaussians;

/* r^-2n is the integral of t^n exp(-t r^2) / (n - 1)! over ln t. */
static inline gaussians split_potential(const sx_shape shape[2], double m, double height)
{
  const double step = 0.35, touch = sx_touch(shape, 1), flush = shape[0].half[1] - shape[1].half[1];
  gaussians made;
  for (int i = 0; i < GAUSSIANS; i++) {
    const double t = 250 * exp(-step * i), root = made.root[i] = sqrt(t);
    const double heights = twice_beyond(root, height - touch) + twice_beyond(root, height + touch) -
                           twice_beyond(root, height - flush) - twice_beyond(root, height + flush);
    made.amount[i] = 4 * step * (pow(t, m) / tgamma(m) - pow(t, m / 2) / tgamma(m / 2)) * heights;
  }
  return made;
}

/* A puck is a uniform hemisphere seen from above: x and an angle around the x axis are uniform. */
static inline double puck_tail_reference(const sx_shape shape[2], double m, const double across[2],
                                         double offset)
{
  const double radius = shape[0].half[0], half = shape[1].half[0];
  const gaussians terms = split_potential(shape, m, across[1]);
  const double chord = sqrt(fmax(radius * radius - offset * offset, 0));
  const double outside = across[0] - half;
  const double nearest = outside > 0 ? -radius * outside / hypot(outside, offset) : 0;
  double foci[] = {-outside, -half - across[0], chord, -chord, nearest};
  for (int i = 0; i < 5; i++) foci[i] = acos(fmax(fmin(foci[i] / radius, 1), -1));
  const rule along = graded_rule(0, M_PI, fmin(0.3 / radius, 0.3), 5, foci);
  double sum = 0;
  for (int i = 0; i < along.count; i++) {
    const double x = radius * cos(along.place[i]), arm = radius * sin(along.place[i]);
    const double crossing = acos(fmin(offset / arm, 1));
    const rule around = graded_rule(0, M_PI, fmin(0.4 / arm, 0.5), 1, &crossing);
    double height[MOST_POINTS];
    for (int j = 0; j < around.count; j++) height[j] = offset - arm * cos(around.place[j]);
    for (int n = 0; n < GAUSSIANS; n++) {
      const double part = arm * terms.amount[n] * between(terms.root[n], across[0] + x, half);
      for (int j = 0; j < around.count && fabs(part) > 1e-13; j++)
        sum += along.weight[i] * around.weight[j] / M_PI * part * beyond(terms.root[n], height[j]);
    }
  }
  return sum;
}

/* Two pucks: the radial function whose integral along a line is the law of parallel ribbons. */
static inline double pucks_reference(const sx_shape shape[2], const gaussians *terms,
                                     double distance)
{
  const double radius = shape[0].half[0], half = shape[1].half[0];
  double foci[2] = {radius + half, fabs(radius - half)}, sum = 0;
  for (int i = 0; i < 2; i++) foci[i] = sqrt(fmax(foci[i] * foci[i] - distance * distance, 0));
  const rule along = graded_rule(0, 300, 0.3, 2, foci);
  for (int i = 0; i < along.count; i++) {
    const double place = hypot(distance, along.place[i]);
    for (int n = 0; n < GAUSSIANS; n++) {
      const double root = terms->root[n];
      sum += along.weight[i] / place * terms->amount[n] / (M_SQRTPI * root) *
             (between(root, place - radius, half) - between(root, place + radius, half));
    }
  }
  return sum;
}

static inline double weight_behind(double onset, double depth)
{
  return sx_ramp_at(2 * depth / onset).value;
}

static inline double excess_reference(const sx_shape shape[2], double m, double onset,
                                      const double across[2], double offset)
{
  const gaussians terms = split_potential(shape, m, across[1]);
  double foci[3] = {sx_touch(shape, 0), fabs(shape[0].half[0] - shape[1].half[0]), offset}, sum = 0;
  for (int i = 0; i < 2; i++) foci[i] = sqrt(fmax(foci[i] * foci[i] - across[0] * across[0], 0));
  const rule along = graded_rule(fmax(offset - onset / 2, 0), 200, fmin(0.4, onset / 4), 3, foci);
  for (int i = 0; i < along.count; i++) {
    const double place = along.place[i];
    const double weight = weight_behind(onset, place - offset) +
                          weight_behind(onset, -place - offset) - 2 * weight_behind(onset, -offset);
    sum += along.weight[i] * weight * pucks_reference(shape, &terms, hypot(across[0], place));
  }
  return sum;
}

/* Hamaker's closed forms for a point outside a solid sphere, and for one outside a shell. */
static inline double sphere_reference(double radius, double squared)
{
  const double a = radius * radius, s = squared, cube = gsl_pow_3(s - a);
  const double wall = (5 * a * a * a + 45 * a * a * s + 63 * a * s * s + 15 * s * s * s) / 15;
  return 16 * M_PI / 3 * a * radius * (wall / (cube * cube) - 1) / cube;
}

static inline double particle_reference(const sx_shape *particle, double squared)
{
  const double radius = particle->half[0];
  if (particle->kind == SX_POINT) return 4 * (1 / gsl_pow_6(squared) - 1 / gsl_pow_3(squared));
  if (particle->kind == SX_SPHERE)
    return sphere_reference(radius, squared) - sphere_reference(particle->inner, squared);
  const double distance = sqrt(squared);
  const double near = gsl_pow_2(1 / (distance - radius)), far = gsl_pow_2(1 / (distance + radius));
  return 8 * M_PI * radius / distance *
         ((gsl_pow_5(near) - gsl_pow_5(far)) / 10 - (near * near - far * far) / 4);
}

static inline double particle_tail_reference(const sx_shape shape[2], const double across[2],
                                             double offset)
{
  const double *half = shape[1].half, first = 0.15;
  rule way[3];
  for (int i = 0; i < 2; i++)
    way[i] = graded_rule(across[i] - half[i], across[i] + half[i], first, 1,
                         &(double){fmax(across[i] - half[i], 0)});
  way[2] = graded_rule(offset, 3000, first, 1, &offset);
  double sum = 0;
  for (int i = 0; i < way[0].count; i++)
    for (int j = 0; j < way[1].count; j++) {
      const double squared = gsl_pow_2(way[0].place[i]) + gsl_pow_2(way[1].place[j]);
      for (int k = 0; k < way[2].count; k++)
        sum += way[0].weight[i] * way[1].weight[j] * way[2].weight[k] *
               particle_reference(shape, squared + gsl_pow_2(way[2].place[k]));
    }
  return sum;
}

#endif
