/* Vectors in space, passed by value. */
#ifndef SECTION_VECTOR_H
#define SECTION_VECTOR_H

#include "numerics/lanes.h"

typedef union {
  struct {
    sx_real x, y, z;
  };
  sx_real at[3];
} sx_vector;

SX_INLINE sx_vector sx_xyz(sx_real x, sx_real y, sx_real z)
{
  return (sx_vector){{x, y, z}};
}

/* The same in every lane. */
SX_INLINE sx_vector sx_vector_of(const double at[3])
{
  return sx_xyz(sx_all(at[0]), sx_all(at[1]), sx_all(at[2]));
}

SX_INLINE sx_vector sx_plus(sx_vector a, sx_vector b)
{
  return sx_xyz(a.x + b.x, a.y + b.y, a.z + b.z);
}

SX_INLINE sx_vector sx_minus(sx_vector a, sx_vector b)
{
  return sx_xyz(a.x - b.x, a.y - b.y, a.z - b.z);
}

SX_INLINE sx_vector sx_scale(sx_real factor, sx_vector a)
{
  return sx_xyz(factor * a.x, factor * a.y, factor * a.z);
}

SX_INLINE sx_vector sx_add_scaled(sx_vector a, sx_real factor, sx_vector b)
{
  return sx_xyz(a.x + factor * b.x, a.y + factor * b.y, a.z + factor * b.z);
}

SX_INLINE sx_real sx_dot(sx_vector a, sx_vector b)
{
  return a.x * b.x + a.y * b.y + a.z * b.z;
}

SX_INLINE sx_vector sx_cross(sx_vector a, sx_vector b)
{
  return sx_xyz(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
}

SX_INLINE sx_real sx_norm(sx_vector a)
{
  return sx_sqrt(sx_dot(a, a));
}

SX_INLINE sx_vector sx_unit(sx_vector a)
{
  return sx_scale(1 / sx_norm(a), a);
}

/* The part of `a` at right angles to a unit vector. */
SX_INLINE sx_vector sx_normal_part(sx_vector a, sx_vector unit)
{
  return sx_add_scaled(a, -sx_dot(a, unit), unit);
}

#endif
