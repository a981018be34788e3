/* The saddle point of two cylinders or boxes that interact by a Gaussian of variance v.
 *
 * A cylinder is the sum of a disk and a slab, and a box that of three slabs. Each such part has one
 * or two arms m, and its tilt is y = m . p. The logarithm of its Laplace transform is close to
 * K = S - a ln(a + S), with S^2 = y^2 + (a + 1)^2, and a = 1 for a slab or 3/2 for a disk. The
 * saddle point p minimizes the convex function F = sum of K + v p^2 / 2 - p . offset. */
#ifndef SECTION_PLUG_NEWTON_H
#define SECTION_PLUG_NEWTON_H

#include "contact/simd/plug_lanes.h"

enum { ARMS = 6 };

/* Each part goes by its first arm. This is the number of its arms, known when compiling. */
BAND_INLINE int arms_of(int first, bool round)
{
  return round ? (first + 2) % 3 : 1;
}

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments name counters
#define EACH_PART(first, round)                                                                    \
  UNROLLED for (int first = 0; first < ARMS; first++) if (arms_of(first, round) > 0)
#define EACH_ARM(a, count) UNROLLED for (int a = 0; a < 2; a++) if (a < (count))
#define EACH_AXIS(i) UNROLLED for (int i = 0; i < 3; i++)
// NOLINTEND(bugprone-macro-parentheses)

typedef struct {
  band tilt[2], root, per_root; /* y, S and 1 / S */
  band gain;                    /* 1 / (a + S); the slope of K is gain y */
  band spread[2][2];            /* its second derivative */
} part;

typedef struct {
  band variance, p[3];
  band mean[ARMS]; /* the slope of K, as an unknown of its own */
} saddle;

BAND_INLINE double order(int count)
{
  return (count + 1) / 2.0; /* a */
}

BAND_INLINE void tilt_part(part *it, int count, const double (*arm)[3], const band p[3])
{
  band squared = band_of((order(count) + 1) * (order(count) + 1));
  EACH_ARM(a, count)
  {
    it->tilt[a] = band_along(p, arm[a]);
    squared += it->tilt[a] * it->tilt[a];
  }
  it->root = band_sqrt(squared);
  const band both = 1 / (order(count) * it->root + squared);
  it->gain = both * it->root;
  it->per_root = both * (order(count) + it->root);
}

/* Sets the part's spread, which is exact if `mean` is gain y, and adds it to the lower triangle. */
BAND_INLINE void spread_part(part *it, int count, const double (*arm)[3], const band *mean,
                             band hessian[3][3])
{
  const band rate = 0.5 * it->gain * it->per_root;
  EACH_ARM(a, count) EACH_ARM(b, count)
  {
    const band mixed =
        a == b ? 2 * mean[a] * it->tilt[a] : mean[0] * it->tilt[1] + mean[1] * it->tilt[0];
    it->spread[a][b] = a == b ? it->gain - rate * mixed : -rate * mixed;
  }
  EACH_ARM(a, count) EACH_AXIS(i)
  {
    band row = it->spread[a][0] * arm[0][i];
    if (count == 2) row += it->spread[a][1] * arm[1][i];
    EACH_AXIS(j) if (j <= i) hessian[i][j] += row * arm[a][j];
  }
}

BAND_INLINE void start_hessian(band hessian[3][3], band variance)
{
  EACH_AXIS(i) EACH_AXIS(j) hessian[i][j] = i == j ? variance : band_of(0);
}

/* The mean stays within the part, which keeps the Hessian positive. */
BAND_INLINE void move_mean(const part *it, int count, const double (*arm)[3], const band step[3],
                           band *mean)
{
  band change[2], outward = band_of(0), squared = band_of(0);
  EACH_ARM(a, count)
  {
    change[a] = band_along(step, arm[a]);
    outward += it->tilt[a] * change[a];
  }
  EACH_ARM(a, count)
  {
    mean[a] = it->gain * (it->tilt[a] + change[a] - mean[a] * it->per_root * outward);
    squared += mean[a] * mean[a];
  }
  if (count == 1) {
    mean[0] = -band_max(-band_max(mean[0], band_of(-1)), band_of(-1));
  } else if (any_above(squared, 1)) {
    const band shrink = 1 / band_sqrt(band_max(squared, band_of(1)));
    EACH_ARM(a, count) mean[a] *= shrink;
  }
}

/* A primal-dual Newton step, which needs no line search where K is nearly |y|. A `damped` one is
 * the plain step, cut so that F surely falls. Returns the square of Newton's decrement. */
BAND_INLINE band newton_step(saddle *at, const sx_arms *arms, bool round, bool damped)
{
  part parts[ARMS];
  band hessian[3][3], downhill[3], step[3];
  start_hessian(hessian, at->variance);
  EACH_AXIS(i) downhill[i] = arms->offset[i] - at->variance * at->p[i];
  EACH_PART(first, round)
  {
    part *it = &parts[first];
    const int count = arms_of(first, round);
    tilt_part(it, count, arms->arm + first, at->p);
    EACH_ARM(a, count)
    {
      const band mean = it->gain * it->tilt[a];
      EACH_AXIS(i) downhill[i] -= mean * arms->arm[first + a][i];
      if (damped) at->mean[first + a] = mean;
    }
    spread_part(it, count, arms->arm + first, at->mean + first, hessian);
  }
  factored matrix;
  factor(&matrix, hessian);
  EACH_AXIS(i) step[i] = downhill[i];
  solve(&matrix, step);
  const band decrement = band_dot(step, downhill);
  if (damped) EACH_AXIS(i) step[i] /= 1 + band_sqrt(band_max(decrement, band_of(0)));
  EACH_AXIS(i) at->p[i] += step[i];
  EACH_PART(first, round)
  move_mean(&parts[first], arms_of(first, round), arms->arm + first, step, at->mean + first);
  return decrement;
}

static __attribute__((noinline)) void creep_to_saddle(saddle *at, const sx_arms *arms, bool round,
                                                      double tolerance)
{
  enum { MOST_STEPS = 300 };
  for (int n = 0; n < MOST_STEPS; n++) {
    /* A step must know its parts when it is compiled. */
    const band decrement =
        round ? newton_step(at, arms, true, true) : newton_step(at, arms, false, true);
    if (!any_above(decrement, tolerance)) return;
  }
}

BAND_INLINE void find_saddle(saddle *at, const sx_arms *arms, bool round, double tolerance)
{
  enum { MOST_STEPS = 30 };
  for (int n = 0; n < MOST_STEPS; n++) {
    if (!any_above(newton_step(at, arms, round, false), tolerance)) return;
  }
  creep_to_saddle(at, arms, round, tolerance);
}

/* Bounds of the gap from a saddle point. The lower is the clearance along p. The upper, v |p|, is
 * the distance between two inner points. */
typedef struct {
  double low, high;
} gap_bounds;

BAND_INLINE gap_bounds bound_gap(const saddle *at, const sx_arms *arms, bool round)
{
  band clearance = band_along(at->p, arms->offset);
  EACH_PART(first, round)
  {
    const band one = band_along(at->p, arms->arm[first]);
    if (arms_of(first, round) == 2) {
      const band other = band_along(at->p, arms->arm[first + 1]);
      clearance -= band_sqrt(one * one + other * other);
    } else {
      clearance -= band_max(one, -one);
    }
  }
  const int last = SX_BAND - 1;
  const double size = sqrt(band_dot(at->p, at->p)[last]);
  return (gap_bounds){size > 0 ? clearance[last] / size : -INFINITY, at->variance[last] * size};
}

/* Goes on from the last lane to narrower Gaussians. Along p, the slope of F is about
 * v |p| - gap - constant / |p|. */
BAND_INLINE void narrow(saddle *at, band variance, gap_bounds gap)
{
  const int last = SX_BAND - 1;
  band stretch = band_of(1);
  if (gap.low > 0) {
    const band ratio = variance * (1 / at->variance[last]);
    const double low = gap.low / gap.high;
    stretch = (low + band_sqrt(low * low + 4 * (low < 1 ? 1 - low : 0) * ratio)) / (2 * ratio);
  }
  at->variance = variance;
  EACH_AXIS(i) at->p[i] = at->p[i][last] * stretch;
  UNROLLED for (int arm = 0; arm < ARMS; arm++) at->mean[arm] = band_of(at->mean[arm][last]);
}

#endif
