/* A Gaussian's integral over two cylinders or boxes, from its saddle point, with the exact slopes.
 * It is v^1.5 exp(F) / sqrt(det F''), times a fitted factor for each part. */
#ifndef SECTION_PLUG_GAUSSIAN_H
#define SECTION_PLUG_GAUSSIAN_H

#include "contact/simd/plug_part_factor.h"

typedef struct {
  saddle at;
  factored hessian;
  band unit[3]; /* 1 / sqrt(D) */
  weighed_part parts[ARMS];
  band by_disk[2][3]; /* by the mean point of each disk, through `twin` */
  band energy;
} gaussian_band;

BAND_INLINE void whiten(const gaussian_band *it, const double arm[3], band white[3])
{
  EACH_AXIS(i) white[i] = band_of(arm[i]);
  solve_lower(&it->hessian, white);
  EACH_AXIS(i) white[i] *= it->unit[i];
}

/* The mean points of the two disks. Returns `twin`. */
BAND_INLINE band compare_disks(gaussian_band *it, const sx_saddle_task *task, band point[2][3])
{
  UNROLLED for (int n = 0; n < 2; n++) EACH_AXIS(i) point[n][i] =
      it->at.mean[3 * n] * task->arms.arm[3 * n][i] +
      it->at.mean[3 * n + 1] * task->arms.arm[3 * n + 1][i];
  return -task->per_radii * band_dot(point[0], point[1]);
}

/* Passes the slope by `twin` on to the disks' mean points and tilts. */
BAND_INLINE void pull_disks(gaussian_band *it, const sx_saddle_task *task, band point[2][3],
                            band by_twin)
{
  UNROLLED for (int n = 0; n < 2; n++)
  {
    weighed_part *disk = &it->parts[3 * n];
    EACH_AXIS(i) it->by_disk[n][i] = -task->per_radii * by_twin * point[1 - n][i];
    EACH_ARM(a, 2)
    EACH_ARM(b, 2)
    disk->by_tilt[a] +=
        disk->part.spread[a][b] * band_along(it->by_disk[n], task->arms.arm[3 * n + b]);
  }
}

BAND_INLINE void integrate_band(gaussian_band *it, const sx_saddle_task *task, bool round,
                                band weight, band trust)
{
  const sx_arms *arms = &task->arms;
  const band variance = it->at.variance, *p = it->at.p;
  band exponent = 0.5 * variance * band_dot(p, p) - band_along(p, arms->offset);
  band hessian[3][3], under_root = variance;
  start_hessian(hessian, variance);
  EACH_PART(first, round)
  {
    const int count = arms_of(first, round);
    part *one = &it->parts[first].part;
    tilt_part(one, count, arms->arm + first, p);
    EACH_ARM(a, count) it->at.mean[first + a] = one->gain * one->tilt[a];
    spread_part(one, count, arms->arm + first, it->at.mean + first, hessian);
    exponent += one->root - (order(count) + 1);
    weight *= one->gain * (2 * order(count) + 1);
    if (count == 2) under_root *= one->gain * (2 * order(count) + 1);
  }
  factor(&it->hessian, hessian);
  EACH_AXIS(i) it->unit[i] = band_sqrt(it->hessian.inverse[i]);
  band point[2][3], twin[2] = {{0}};
  if (round) twin[0] = compare_disks(it, task, point);
  EACH_PART(first, round)
  {
    const int count = arms_of(first, round);
    weighed_part *one = &it->parts[first];
    band by_root = band_of(0);
    if (count == 2 && task->bore[first / 3] > 0)
      weight *= bore_factor(&one->part, task->bore[first / 3], &by_root);
    EACH_ARM(a, count) whiten(it, arms->arm[first + a], one->white[a]);
    exponent += weigh_part(one, count, round, trust, by_root, twin);
  }
  if (round) pull_disks(it, task, point, twin[1]);
  it->energy = variance * it->unit[0] * it->unit[1] * it->unit[2] * band_sqrt(under_root) * weight *
               band_exp(exponent);
}

typedef struct {
  band arm[ARMS][3], offset[3];
} band_slopes;

/* The slope by F'', in white units. */
BAND_INLINE void slope_by_hessian(gaussian_band *it, bool round, band by_hessian[3][3])
{
  start_hessian(by_hessian, band_of(-0.5));
  EACH_PART(first, round)
  {
    const int count = arms_of(first, round);
    weighed_part *one = &it->parts[first];
    EACH_ARM(a, count) EACH_AXIS(i)
    {
      band row = one->by_gram[a][0] * one->white[0][i];
      if (count == 2) row += one->by_gram[a][1] * one->white[1][i];
      EACH_AXIS(j) if (j <= i) by_hessian[i][j] -= row * one->white[a][j];
    }
  }
  EACH_AXIS(i) EACH_AXIS(j) if (j > i) by_hessian[i][j] = by_hessian[j][i];
}

/* Adds the slopes by the part's arms at fixed tilts, and completes those by its tilts. */
BAND_INLINE void pull_arms(const gaussian_band *it, weighed_part *one, int count,
                           band by_hessian[3][3], band energy, band (*by_arm)[3])
{
  band pulled[2][3], by_spread[2][2];
  EACH_ARM(a, count) EACH_AXIS(i) pulled[a][i] = band_dot(by_hessian[i], one->white[a]);
  EACH_ARM(a, count)
  {
    band sum[3] = {{0}};
    EACH_ARM(b, count)
    {
      by_spread[a][b] = band_dot(one->white[a], pulled[b]);
      EACH_AXIS(i)
      sum[i] += one->part.spread[a][b] * pulled[b][i] + one->by_gram[a][b] * one->white[b][i];
    }
    EACH_AXIS(i) sum[i] *= it->unit[i];
    solve_upper(&it->hessian, sum);
    EACH_AXIS(i) by_arm[a][i] += 2 * energy * sum[i];
  }
  pull_tilts(&one->part, count, by_spread, band_of(0), one->by_tilt);
}

/* Adds the slopes of `fade` times the energy, and of by_size times |p|^2 / 2. */
BAND_INLINE void differentiate_band(gaussian_band *it, const sx_arms *arms, bool round, double fade,
                                    band by_size, band_slopes *slope)
{
  const band energy = fade * it->energy, *p = it->at.p;
  band by_hessian[3][3], shift[3];
  slope_by_hessian(it, round, by_hessian);
  EACH_AXIS(i) shift[i] = by_size * p[i];
  EACH_PART(first, round)
  {
    const int count = arms_of(first, round);
    weighed_part *one = &it->parts[first];
    pull_arms(it, one, count, by_hessian, energy, slope->arm + first);
    EACH_ARM(a, count) EACH_AXIS(i) shift[i] += energy * one->by_tilt[a] * arms->arm[first + a][i];
  }
  /* The saddle point moves with the pose. */
  solve(&it->hessian, shift);
  EACH_AXIS(i) slope->offset[i] += shift[i] - energy * p[i];
  EACH_PART(first, round) EACH_ARM(a, arms_of(first, round))
  {
    const int count = arms_of(first, round);
    const weighed_part *one = &it->parts[first];
    const band mean = it->at.mean[first + a];
    band by_tilt = energy * (one->by_tilt[a] + mean);
    EACH_ARM(b, count)
    by_tilt -= one->part.spread[a][b] * band_along(shift, arms->arm[first + b]);
    EACH_AXIS(i) slope->arm[first + a][i] += by_tilt * p[i] - mean * shift[i];
    if (count == 2)
      EACH_AXIS(i) slope->arm[first + a][i] += energy * mean * it->by_disk[first / 3][i];
  }
}

#endif
