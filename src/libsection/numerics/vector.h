/* Points in space, passed by value. */
#ifndef SECTION_VECTOR_H
#define SECTION_VECTOR_H

#include <math.h>

/* A seed must give one file everywhere, so no machine may fuse a product with a sum. */
#ifdef __clang__
#pragma STDC FP_CONTRACT OFF
#else
#pragma GCC optimize("fp-contract=off")
#endif

typedef union {
  struct {
    double x, y, z;
  };
  double at[3];
} sx_point;

static inline sx_point sx_xyz(double x, double y, double z)
{
  return (sx_point){{x, y, z}};
}

static inline sx_point sx_along(sx_point from, double factor, sx_point step)
{
  return sx_xyz(from.x + factor * step.x, from.y + factor * step.y, from.z + factor * step.z);
}

static inline sx_point sx_minus(sx_point a, sx_point b)
{
  return sx_along(a, -1, b);
}

static inline sx_point sx_times(double factor, sx_point a)
{
  return sx_xyz(factor * a.x, factor * a.y, factor * a.z);
}

static inline double sx_inner(sx_point a, sx_point b)
{
  return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline sx_point sx_outer(sx_point a, sx_point b)
{
  return sx_xyz(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
}

static inline double sx_magnitude(sx_point a)
{
  return sqrt(sx_inner(a, a));
}

static inline sx_point sx_direction(sx_point a)
{
  return sx_times(1 / sx_magnitude(a), a);
}

/* The part of `a` at right angles to a unit vector. */
static inline sx_point sx_lateral(sx_point a, sx_point unit)
{
  return sx_along(a, -sx_inner(a, unit), unit);
}

/* The least and the greatest coordinates of some points. */
typedef struct {
  sx_point low, high;
} sx_bounds;

static inline sx_bounds sx_no_bounds(void)
{
  return (sx_bounds){{{INFINITY, INFINITY, INFINITY}}, {{-INFINITY, -INFINITY, -INFINITY}}};
}

static inline void sx_bounds_include(sx_bounds *bounds, sx_point point)
{
  for (int k = 0; k < 3; k++) {
    if (point.at[k] < bounds->low.at[k]) bounds->low.at[k] = point.at[k];
    if (point.at[k] > bounds->high.at[k]) bounds->high.at[k] = point.at[k];
  }
}

#endif
