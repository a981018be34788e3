/* The energy of two cylinders or boxes as a sum over Gaussians, and the gap between them. */
#ifndef SECTION_PLUG_SADDLE_H
#define SECTION_PLUG_SADDLE_H

#include "contact/plug_fade.h"
#include "contact/simd/plug_gaussian.h"

/* Newton's last step leaves about this error in the logarithm of the energy. */
static const double TOLERANCE = 1e-13;
/* A Gaussian is left out where the squared gap is this many times its variance. */
static const double NEGLIGIBLE = 72;

static inline bool gap_is_known(const sx_saddle_task *task, gap_bounds gap)
{
  const double doubt = gap.high - sx_max(gap.low, 0);
  if (task->exact_gap) return doubt < 1e-3 * sx_max(gap.low, task->core);
  return gap.low > 1.5 * task->core || doubt < 0.2 * task->core;
}

/* Ever narrower Gaussians close in on the gap, until rounding would stop Newton's method. */
static __attribute__((noinline)) double refine_gap(saddle at, const sx_saddle_task *task,
                                                   gap_bounds gap)
{
  double least = 0, best = gap.low;
  for (int arm = 0; arm < ARMS; arm++)
    EACH_AXIS(i) least += 1e-14 * task->arms.arm[arm][i] * task->arms.arm[arm][i];
  while (!gap_is_known(task, (gap_bounds){best, gap.high}) && at.variance[0] > 16 * least) {
    narrow(&at, band_of(at.variance[SX_BAND - 1] / 16), gap);
    if (task->round)
      find_saddle(&at, &task->arms, true, 1e-4);
    else
      find_saddle(&at, &task->arms, false, 1e-4);
    gap = bound_gap(&at, &task->arms, task->round);
    best = sx_max(best, gap.low);
  }
  return best;
}

/* The bare saddle point pushes a small body out of a large one. So the narrowest Gaussian, which
 * rules in an overlap, goes without the fitted factors. */
BAND_INLINE band trust_in_factors(const sx_gaussians *gaussians, int n)
{
  return (band){1, 1, 1, n < gaussians->bands - 1};
}

/* Returns the number of bands that count. */
BAND_INLINE int integrate_bands(gaussian_band *bands, const sx_saddle_task *task, bool round,
                                gap_bounds *gap)
{
  const sx_gaussians *gaussians = task->gaussians;
  saddle at = {.variance = band_load(gaussians->variance)};
  for (int n = 0, first = 0;; n++, first += SX_BAND) {
    find_saddle(&at, &task->arms, round, TOLERANCE);
    *gap = bound_gap(&at, &task->arms, round);
    if (gap->low >= task->cutoff) return 0;
    bands[n].at = at;
    integrate_band(&bands[n], task, round, band_load(gaussians->weight + first),
                   trust_in_factors(gaussians, n));
    if (n + 1 == gaussians->bands) return n + 1;
    const band next = band_load(gaussians->variance + first + SX_BAND);
    if (task->gauge < first + SX_BAND && gap->low > sqrt(NEGLIGIBLE * next[0])) return n + 1;
    narrow(&at, next, *gap);
  }
}

BAND_INLINE void sum_bands(const sx_saddle_task *task, bool round, sx_saddle_result *result)
{
  gaussian_band bands[SX_MOST_BANDS];
  gap_bounds gap;
  const int count = integrate_bands(bands, task, round, &gap);
  *result = (sx_saddle_result){.gap = gap.low};
  if (count == 0) return;
  if (!gap_is_known(task, gap)) result->gap = refine_gap(bands[count - 1].at, task, gap);

  double energy = 0;
  for (int n = 0; n < count; n++) energy += band_sum(bands[n].energy);
  /* The gauge's upper bound of the gap is smooth, and ends the energy no later than the gap. */
  const int home = task->gauge / SX_BAND, lane = task->gauge % SX_BAND;
  const saddle *gauge = &bands[home].at;
  const double size = sqrt(band_dot(gauge->p, gauge->p)[lane]), variance = gauge->variance[lane];
  const smooth_step fade = sx_switch(variance * size, task->cutoff, task->fade_start);
  result->energy = fade.value * energy;
  if (fade.value == 0) return;

  band_slopes slope = {{{{0}}}, {{0}}};
  for (int n = 0; n < count; n++) {
    band by_size = band_of(0);
    if (n == home && fade.slope != 0) by_size[lane] = energy * fade.slope * variance / size;
    differentiate_band(&bands[n], &task->arms, round, fade.value, by_size, &slope);
  }
  EACH_AXIS(i)
  {
    result->slope.offset[i] = band_sum(slope.offset[i]);
    for (int arm = 0; arm < ARMS; arm++) result->slope.arm[arm][i] = band_sum(slope.arm[arm][i]);
  }
}

BAND_INLINE void run_saddle(const sx_saddle_task *task, sx_saddle_result *result)
{
  if (task->round)
    sum_bands(task, true, result);
  else
    sum_bands(task, false, result);
}

#endif
