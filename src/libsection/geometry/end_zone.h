/* How a fibre is divided near a face: at an end, or where its shape changes. See docs/ends.md.
 *
 * A fibre is a line of balls (pucks, if it is a ribbon) whose radius is its half width. That line
 * would stick out of a flat face, so it sets in smoothly from one radius behind it. It is the
 * fibre's *body*. What the body leaves of the flat-ended fibre is the face's *plug*. */
#ifndef SECTION_END_ZONE_H
#define SECTION_END_ZONE_H

#include "numerics/lanes.h"

/* The onset's width in spacings of sections: the least that a sum over sections resolves. */
#define SX_ONSET_SPACINGS 3.2

typedef struct {
  double radius, onset; /* the body sets in between the depths `radius` and `radius + onset` */
} sx_end_zone;

/* The depth at which the body has half its weight. */
static inline double sx_plug_depth(sx_end_zone zone)
{
  return zone.radius + zone.onset / 2;
}

/* A stretch between two faces that is longer than this has its whole body. */
static inline double sx_longest_stub(sx_end_zone zone)
{
  return 2 * sx_plug_depth(zone) + zone.onset;
}

typedef struct {
  sx_real value, slope;
} sx_ramp;

/* From 0 at -1 to 1 at 1. Its slope, (1 - y^2)^4, has little weight at the sections' wavelength. */
SX_INLINE sx_ramp sx_ramp_at(sx_real y)
{
  const double scale = 315.0 / 256;
  y = sx_min(sx_max(y, sx_all(-1)), sx_all(1));
  const sx_real square = y * y, rest = (1 - square) * (1 - square);
  const sx_real odd =
      y * (315 + square * (-420 + square * (378 + square * (-180 + square * 35)))) / 256;
  return (sx_ramp){0.5 + odd, sx_all(scale) * rest * rest};
}

/* The body's weight at a depth behind one face. */
SX_INLINE sx_ramp sx_body_weight(sx_end_zone zone, sx_real depth)
{
  const sx_ramp ramp = sx_ramp_at((depth - sx_all(sx_plug_depth(zone))) * sx_all(2 / zone.onset));
  return (sx_ramp){ramp.value, ramp.slope * sx_all(2 / zone.onset)};
}

/* A stretch of this length between two faces has this share of its body. A short one has none, and
 * each of its plugs is a flat-ended half of it. */
SX_INLINE sx_ramp sx_body_share(sx_end_zone zone, sx_real length)
{
  const sx_ramp ramp =
      sx_ramp_at((length - sx_all(2 * sx_plug_depth(zone))) * sx_all(2 / zone.onset) - 1);
  return (sx_ramp){ramp.value, ramp.slope * sx_all(2 / zone.onset)};
}

#endif
