/* The factor by which one part corrects the saddle point, with its slopes. It depends on how flat
 * the part lies, (a + 1) / S, and on its leverage, which is its share of F''. */
#ifndef SECTION_PLUG_PART_FACTOR_H
#define SECTION_PLUG_PART_FACTOR_H

#include "contact/simd/plug_factors.h"
#include "contact/simd/plug_newton.h"

/* Slopes are those of the logarithm of the integral. */
typedef struct {
  part part;
  band white[2][3];   /* the arms, in units in which F'' is the identity */
  band by_gram[2][2]; /* by the products of those */
  band by_tilt[2];    /* all that does not go through F'' */
} weighed_part;

/* What a part's factor depends on, or the slopes of its logarithm. */
typedef struct {
  band flat, lever;
  band area, radial; /* a disk's: the product of its leverages, and the radial one when tilted */
  band twin; /* 1 where the two disks' rims touch and curve alike, -1 where they curve apart */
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
                                 x->radial * x->radial,
                                 x->twin * lever,
                                 x->twin * x->area,
                                 x->twin * x->radial};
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
  by->lever += disk ? c[4] * x->area + c[6] * x->radial + c[8] * x->twin : 3 * c[3] * square;
  by->area = disk ? c[3] + c[4] * lever + c[9] * x->twin : band_of(0);
  by->radial = disk ? c[5] + c[6] * lever + 2 * c[7] * x->radial + c[10] * x->twin : band_of(0);
  by->twin = disk ? c[8] * lever + c[9] * x->area + c[10] * x->radial : band_of(0);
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

/* Returns the logarithm of the part's factor, times `trust`. Adds to the slope in twin[1] by
 * the value in twin[0]. */
BAND_INLINE band weigh_part(weighed_part *weighed, int count, bool round, band trust, band by_root,
                            band twin[2])
{
  const part *it = &weighed->part;
  const bool disk = count == 2;
  const double b = order(count) + 1;
  band gram[2][2] = {{{0}}}, pulled[2] = {{0}}, by_spread[2][2];
  leverage x = {.flat = b * it->per_root, .twin = twin[0]}, by;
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
  by = (leverage){trust * by.flat, trust * by.lever, trust * by.area, trust * by.radial,
                  trust * by.twin};
  twin[1] += by.twin;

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

#endif
