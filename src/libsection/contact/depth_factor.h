/* Functions of the depths behind a fibre's two nearest faces. The numbers are those of
 * docs/kernel.md. */
#ifndef SECTION_DEPTH_FACTOR_H
#define SECTION_DEPTH_FACTOR_H

#include "tables/fibre_law.h"

typedef struct {
  sx_real value, by_depth[2];
} depth_factor;

/* A ramp from `start` on. Most places are past it. */
SX_INLINE sx_ramp ramp_behind(sx_real depth, double start, double width)
{
  if (!sx_set_lanes(sx_less(depth, sx_all(start + width)))) return (sx_ramp){sx_all(1), sx_all(0)};
  const sx_ramp ramp = sx_ramp_at((depth - start) * (2 / width) - 1);
  return (sx_ramp){ramp.value, ramp.slope * (2 / width)};
}

SX_INLINE depth_factor behind_both(const sx_real depth[2], double start, double width)
{
  const sx_ramp back = ramp_behind(depth[0], start, width),
                front = ramp_behind(depth[1], start, width);
  return (depth_factor){back.value * front.value,
                        {back.slope * front.value, back.value * front.slope}};
}

SX_INLINE sx_ramp body_share(sx_end_zone zone, const sx_real depth[2])
{
  return ramp_behind(depth[0] + depth[1], 2 * sx_plug_depth(zone), zone.onset);
}

/* (12) */
SX_INLINE depth_factor body_weight(sx_end_zone zone, const sx_real depth[2])
{
  const sx_ramp share = body_share(zone, depth);
  const sx_ramp back = ramp_behind(depth[0], zone.radius, zone.onset);
  const sx_ramp front = ramp_behind(depth[1], zone.radius, zone.onset);
  const sx_real sum = back.value + front.value - 1;
  return (depth_factor){share.value * sum,
                        {share.slope * sum + share.value * back.slope,
                         share.slope * sum + share.value * front.slope}};
}

#endif
