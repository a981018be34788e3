/* Between doubles in memory and floats in the lanes, for a file that has defined its lanes. */
#ifndef SECTION_IN_SINGLE_H
#define SECTION_IN_SINGLE_H

#include "numerics/vector.h"

SX_INLINE void to_columns(const __m128 row[SX_LANES], sx_real column[4])
{
  transpose((sx_real[]){join_rows(row, 0), join_rows(row, 1), join_rows(row, 2), join_rows(row, 3)},
            column);
}

SX_INLINE void sx_load_rows(const float *const row[SX_LANES], int start, sx_real column[4])
{
  __m128 loaded[SX_LANES];
  SX_UNROLL for (int lane = 0; lane < SX_LANES; lane++) loaded[lane] =
      _mm_loadu_ps(row[lane] + start);
  to_columns(loaded, column);
}

/* Lengths in any units fit a float; their powers may not. */
SX_INLINE void sx_load_scaled(const double *const row[SX_LANES], int start, double scale,
                              sx_real column[4])
{
  __m128 loaded[SX_LANES];
  SX_UNROLL for (int lane = 0; lane < SX_LANES; lane++) loaded[lane] =
      _mm256_cvtpd_ps(_mm256_loadu_pd(row[lane] + start));
  to_columns(loaded, column);
  for (int i = 0; i < 4; i++) column[i] *= (float)scale;
}

SX_INLINE void to_rows(const sx_real column[4], __m128 row[SX_LANES])
{
  sx_real joined[4];
  transpose(column, joined);
  SX_UNROLL for (int i = 0; i < 4; i++) part_rows(joined[i], row, i);
}

SX_INLINE void sx_store_rows(float *const row[SX_LANES], int start, const sx_real column[4])
{
  __m128 part[SX_LANES];
  to_rows(column, part);
  SX_UNROLL for (int lane = 0; lane < SX_LANES; lane++) _mm_storeu_ps(row[lane] + start, part[lane]);
}

SX_INLINE void sx_add_scaled_rows(double *const row[SX_LANES], int start, double scale,
                                  double last_scale, const sx_real column[4])
{
  const __m256d scales = {scale, scale, scale, last_scale};
  __m128 part[SX_LANES];
  to_rows(column, part);
  SX_UNROLL for (int lane = 0; lane < SX_LANES; lane++) _mm256_storeu_pd(
      row[lane] + start, _mm256_loadu_pd(row[lane] + start) + scales * _mm256_cvtps_pd(part[lane]));
}

SX_INLINE sx_real sx_load_quads(const float *const row[SX_LANES / 4], int at)
{
  __m128 part[SX_LANES];
  SX_UNROLL for (int n = 0; n < SX_LANES / 4; n++) part[4L * n] = _mm_loadu_ps(row[n] + at);
  return join_rows(part, 0);
}

SX_INLINE sx_real sx_spread(const float *const row[SX_LANES / 4], int at)
{
  return spread_lane(sx_load_quads(row, at - at % 4), at % 4);
}

SX_INLINE void sx_add_quads(float *const row[SX_LANES / 4], int at, sx_real a)
{
  __m128 part[SX_LANES];
  part_rows(a, part, 0);
  SX_UNROLL for (int n = 0; n < SX_LANES / 4; n++)
      _mm_storeu_ps(row[n] + at, _mm_loadu_ps(row[n] + at) + part[4L * n]);
}

/* The difference is taken in double, so that the distance from the origin costs nothing. */
SX_INLINE sx_vector sx_spread_differences(const double *const from[SX_LANES / 4],
                                          const double *const to[SX_LANES / 4], double scale)
{
  __m128 part[SX_LANES];
  SX_UNROLL for (int n = 0; n < SX_LANES / 4; n++) part[4L * n] =
      _mm256_cvtpd_ps((_mm256_loadu_pd(from[n]) - _mm256_loadu_pd(to[n])) * scale);
  const sx_real apart = join_rows(part, 0);
  return sx_xyz(spread_lane(apart, 0), spread_lane(apart, 1), spread_lane(apart, 2));
}

#include "contact/side_round.h"

#endif
