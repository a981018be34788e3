/* A Gaussian's integral over two cylinders or boxes, from its saddle point, with the exact slopes.
 *
 * It is v^1.5 exp(F) / sqrt(det F''), times a fitted factor for each part. That factor depends on
 * how flat the part lies, (a + 1) / S, and on its leverage, which is its share of F''. */
#ifndef SECTION_PLUG_GAUSSIAN_H
#define SECTION_PLUG_GAUSSIAN_H

#include "contact/simd/plug_factors.h"
#include "contact/simd/plug_newton.h"

/* Slopes are those of the logarithm of the integral. */
typedef struct {
  part part;
  band white[2][3];   /* the arms, in units in which F'' is the identity */
  band by_gram[2][2]; /* by the products of those */
  band by_tilt[2];    /* all that does not go through F'' */
} weighed_part;

typedef struct {
  saddle at;
  factored hessian;
  band unit[3]; /* 1 / sqrt(D) */
  weighed_part parts[ARMS];
  band energy;
} gaussian_band;

/* What a part's factor depends on, or the slopes of its logarithm. */
typedef struct {
  band flat, lever;
  band area, radial; /* a disk's: the product of its leverages, and the radial one when tilted */
} leverage;

BAND_INLINE band fitted_factor(const double (*fit)[3], bool disk, const leverage *x, leverage *by)
{
  const band one = band_of(1), lever = x->lever, square = lever * lever;
  const band term[DISK_TERMS] = {one,
                                 lever,
                                 square,
                                 disk ? x->area : square * lever,
                                 x->area * lever,
                                 x->radial,
                                 x->radial * lever,
                                 x->radial * x->radial};
  band c[DISK_TERMS] = {{0}}, sum = band_of(0);
  by->flat = band_of(0);
  UNROLLED for (int n = 0; n < DISK_TERMS; n++)
  {
    if (!disk && n >= SLAB_TERMS) continue;
    const band high = fit[n][2] * x->flat, middle = fit[n][1] + high;
    c[n] = fit[n][0] + middle * x->flat;
    sum += c[n] * term[n];
    by->flat += (middle + high) * term[n];
  }
  by->lever = c[1] + 2 * c[2] * lever;
  by->lever += disk ? c[4] * x->area + c[6] * x->radial : 3 * c[3] * square;
  by->area = disk ? c[3] + c[4] * lever : band_of(0);
  by->radial = disk ? c[5] + c[6] * lever + 2 * c[7] * x->radial : band_of(0);
  return sum;
}

/* Adds to the slopes by the tilts what comes through the spread, and from `by_root`. */
BAND_INLINE void pull_tilts(const part *it, int count, band by_spread[2][2], band by_root,
                            band by_tilt[2])
{
  const band rate = it->gain * it->gain * it->per_root;
  EACH_ARM(a, count)
  {
    band row = by_spread[a][0] * it->tilt[0];
    if (count == 2) row += by_spread[a][1] * it->tilt[1];
    by_tilt[a] -= 2 * rate * row;
    by_root += rate * (2 * it->gain + it->per_root) * row * it->tilt[a] -
               it->gain * it->gain * by_spread[a][a];
  }
  EACH_ARM(a, count) by_tilt[a] += by_root * it->per_root * it->tilt[a];
}

/* Returns the logarithm of the part's factor, times `trust`. */
BAND_INLINE band weigh_part(weighed_part *weighed, int count, bool round, band trust, band by_root)
{
  const part *it = &weighed->part;
  const bool disk = count == 2;
  const double b = order(count) + 1;
  band gram[2][2] = {{{0}}}, pulled[2] = {{0}}, by_spread[2][2];
  leverage x = {.flat = b * it->per_root}, by;
  EACH_ARM(i, count) EACH_ARM(j, count)
  {
    gram[i][j] = band_dot(weighed->white[i], weighed->white[j]);
    x.lever += it->spread[i][j] * gram[i][j];
    pulled[i] += gram[i][j] * it->tilt[j];
  }
  const band bend = order(count) * it->root + b * b,
             radial = it->gain * it->gain * it->per_root * bend;
  const band per_area = it->gain * radial, per_radial = radial * it->per_root * it->per_root;
  if (disk) {
    x.area = per_area * (gram[0][0] * gram[1][1] - gram[0][1] * gram[0][1]);
    x.radial = per_radial * (pulled[0] * it->tilt[0] + pulled[1] * it->tilt[1]);
  }
  const band value = fitted_factor(disk ? DISK : round ? ROUND_SLAB : BOX_SLAB, disk, &x, &by);
  by = (leverage){trust * by.flat, trust * by.lever, trust * by.area, trust * by.radial};

  by_root -= by.flat * x.flat * it->per_root;
  if (disk) {
    const band growth = order(count) / bend - 2 * it->gain - it->per_root; /* of ln radial */
    by_root +=
        by.area * x.area * (growth - it->gain) + by.radial * x.radial * (growth - 2 * it->per_root);
  }
  EACH_ARM(i, count) EACH_ARM(j, count)
  {
    by_spread[i][j] = by.lever * gram[i][j];
    weighed->by_gram[i][j] = by.lever * it->spread[i][j];
    if (disk)
      weighed->by_gram[i][j] += by.radial * per_radial * it->tilt[i] * it->tilt[j] +
                                by.area * per_area * (i == j ? gram[1 - i][1 - i] : -gram[0][1]);
  }
  EACH_ARM(i, count)
  weighed->by_tilt[i] = disk ? 2 * by.radial * per_radial * pulled[i] : band_of(0);
  pull_tilts(it, count, by_spread, by_root, weighed->by_tilt);
  return trust * value;
}

/* A tube's transform over a disk's of the same mass. A steep tilt does not see the bore. */
BAND_INLINE band bore_factor(const part *disk, double bore, band *by_root)
{
  const band tilt = disk->root - (order(2) + 1), depth = (1 - bore) * tilt;
  const band above = 1 + bore + tilt * (1 + 0.5 * depth), below = 1 + depth * (1 + 0.5 * depth);
  *by_root = (1 + depth) * (1 / above - (1 - bore) / below);
  return above / ((1 + bore) * below);
}

BAND_INLINE void whiten(const gaussian_band *it, const double arm[3], band white[3])
{
  EACH_AXIS(i) white[i] = band_of(arm[i]);
  solve_lower(&it->hessian, white);
  EACH_AXIS(i) white[i] *= it->unit[i];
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
  EACH_PART(first, round)
  {
    const int count = arms_of(first, round);
    weighed_part *one = &it->parts[first];
    band by_root = band_of(0);
    if (count == 2 && task->bore[first / 3] > 0)
      weight *= bore_factor(&one->part, task->bore[first / 3], &by_root);
    EACH_ARM(a, count) whiten(it, arms->arm[first + a], one->white[a]);
    exponent += weigh_part(one, count, round, trust, by_root);
  }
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
  }
}

#endif
