/* Between doubles in memory and floats in the lanes, for a file that has defined its lanes. */
#ifndef SECTION_IN_SINGLE_H
#define SECTION_IN_SINGLE_H

#include "numerics/lanes.h"

#ifdef SX_SINGLE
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

/* The difference is taken in double, so that the distance from the origin costs nothing. */
SX_INLINE void sx_load_differences(const double *const row[SX_LANES],
                                   const double *const origin[SX_LANES], double scale,
                                   sx_real column[4])
{
  __m128 loaded[SX_LANES];
  SX_UNROLL for (int lane = 0; lane < SX_LANES; lane++) loaded[lane] =
      _mm256_cvtpd_ps((_mm256_loadu_pd(row[lane]) - _mm256_loadu_pd(origin[lane])) * scale);
  to_columns(loaded, column);
}

SX_INLINE void sx_add_scaled_rows(double *const row[SX_LANES], int start, double scale,
                                  double last_scale, const sx_real column[4])
{
  const __m256d scales = {scale, scale, scale, last_scale};
  sx_real joined[4];
  __m128 part[SX_LANES];
  transpose(column, joined);
  SX_UNROLL for (int i = 0; i < 4; i++) part_rows(joined[i], part, i);
  SX_UNROLL for (int lane = 0; lane < SX_LANES; lane++) _mm256_storeu_pd(
      row[lane] + start, _mm256_loadu_pd(row[lane] + start) + scales * _mm256_cvtps_pd(part[lane]));
}

#include "contact/side_round.h"
#endif

#endif
