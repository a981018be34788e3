/* Vectors with a lane for each Gaussian of a band. */
#ifndef SECTION_PLUG_LANES_H
#define SECTION_PLUG_LANES_H

#include "contact/plug_bands.h"

typedef double band __attribute__((vector_size(SX_BAND * sizeof(double))));
typedef long long band_bits __attribute__((vector_size(sizeof(band))));

#define BAND_INLINE static inline __attribute__((always_inline))
#define UNROLLED _Pragma("GCC unroll 8")

BAND_INLINE band band_of(double value)
{
  return value - (band){0};
}

BAND_INLINE band band_load(const double value[SX_BAND])
{
  return (band){value[0], value[1], value[2], value[3]};
}

BAND_INLINE double band_sum(band a)
{
  return (a[0] + a[2]) + (a[1] + a[3]);
}

#ifdef SX_BAND_AVX2
// clang-format off
BAND_INLINE band band_sqrt(band a) { return _mm256_sqrt_pd(a); }
BAND_INLINE band band_max(band a, band b) { return _mm256_max_pd(a, b); }
BAND_INLINE bool any_above(band a, double b) { return _mm256_movemask_pd((band)(a > b)); }
#else
BAND_INLINE band band_sqrt(band a) { return (band){sqrt(a[0]), sqrt(a[1]), sqrt(a[2]), sqrt(a[3])}; }
BAND_INLINE bool any_above(band a, double b) { return a[0] > b || a[1] > b || a[2] > b || a[3] > b; }
// clang-format on
BAND_INLINE band band_max(band a, band b)
{
  for (int lane = 0; lane < SX_BAND; lane++) a[lane] = a[lane] > b[lane] ? a[lane] : b[lane];
  return a;
}
#endif

BAND_INLINE band band_clamp(band a, double low, double high)
{
  return -band_max(-band_max(a, band_of(low)), band_of(-high));
}

/* Lane n is the sum of a[n]. */
BAND_INLINE band band_sums(const band a[SX_BAND])
{
#ifdef SX_BAND_AVX2
  const band low = _mm256_hadd_pd(a[0], a[1]), high = _mm256_hadd_pd(a[2], a[3]);
  return _mm256_permute2f128_pd(low, high, 0x21) + _mm256_blend_pd(low, high, 0xc);
#else
  return (band){band_sum(a[0]), band_sum(a[1]), band_sum(a[2]), band_sum(a[3])};
#endif
}

/* To 1e-15, by the Pade approximant of order 6. It stops short of subnormal results. */
BAND_INLINE band band_exp(band a)
{
  const double rounder = 0x1.8p52, ln2 = 0.6931471805599453;
  a = band_max(a, band_of(-300));
  const band_bits octaves = (band_bits)(a * (1 / ln2) + rounder);
  const band rest = a - ((band)octaves - rounder) * ln2, square = rest * rest;
  const band even = 665280 + square * (75600 + square * (840 + square));
  const band odd = rest * (332640 + square * (10080 + square * 42));
  return (even + odd) / (even - odd) * (band)(((octaves + 1023) & 2047) << 52);
}

BAND_INLINE band band_dot(const band a[3], const band b[3])
{
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

BAND_INLINE band band_along(const band a[3], const double b[3])
{
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/* A symmetric matrix as L D L^T, with a unit diagonal in L. */
typedef struct {
  band below[3];   /* L's entries 10, 20 and 21 */
  band inverse[3]; /* of D */
} factored;

/* Reads the lower triangle. */
BAND_INLINE void factor(factored *result, band matrix[3][3])
{
  result->inverse[0] = 1 / matrix[0][0];
  result->below[0] = matrix[1][0] * result->inverse[0];
  result->below[1] = matrix[2][0] * result->inverse[0];
  const band coupling = matrix[2][1] - result->below[1] * matrix[1][0];
  result->inverse[1] = 1 / (matrix[1][1] - result->below[0] * matrix[1][0]);
  result->below[2] = coupling * result->inverse[1];
  result->inverse[2] =
      1 / (matrix[2][2] - result->below[1] * matrix[2][0] - result->below[2] * coupling);
}

BAND_INLINE void solve_lower(const factored *matrix, band x[3])
{
  x[1] -= matrix->below[0] * x[0];
  x[2] -= matrix->below[1] * x[0] + matrix->below[2] * x[1];
}

BAND_INLINE void solve_upper(const factored *matrix, band x[3])
{
  x[1] -= matrix->below[2] * x[2];
  x[0] -= matrix->below[1] * x[2] + matrix->below[0] * x[1];
}

BAND_INLINE void solve(const factored *matrix, band x[3])
{
  solve_lower(matrix, x);
  UNROLLED for (int i = 0; i < 3; i++) x[i] *= matrix->inverse[i];
  solve_upper(matrix, x);
}

#endif
