/* How a puck's fields are put together from its tables: for look-ups, and for filling.
 *
 * `corner` is the field of a quadrant of the target's plane, with the target's height, on a puck
 * that lies x, z >= 0 outside its two edges. Its axes are those of sx_corner_place, and the
 * height. Behind an edge, Q(-x, z) = 2 Q(0, z) - Q(x, z), and a half-infinite strip
 * is the difference of two quadrants. No term is thus nearer to the puck than the target is. */
#ifndef SECTION_RECT_PUCK_H
#define SECTION_RECT_PUCK_H

#include "tables/rect_corner.h"

/* A gap's square, with slopes. */
SX_INLINE sx_field sx_gap_from_outline(sx_real across, sx_real offset, double radius)
{
  const sx_real distance = sx_max(sx_all(radius), sx_sqrt(across * across + offset * offset));
  const sx_real gap = distance - radius, rate = 2 * gap / distance;
  return (sx_field){gap * gap, {rate * across, sx_all(0)}, rate * offset};
}

/* In the plane, between a puck and the flat-ended target. */
SX_INLINE sx_field sx_gap_from_face(const sx_rect_end *law, sx_real across, sx_real offset)
{
  return sx_gap_from_outline(sx_positive(across - law->target[0]), offset, law->source[0]);
}

/* In the plane, between a puck and the target's body, whose last puck is `offset` away. */
SX_INLINE sx_field sx_gap_from_body(const sx_rect_end *law, sx_real across, sx_real offset)
{
  return sx_gap_from_outline(across, sx_positive(offset), law->source[0] + law->target[0]);
}

SX_INLINE sx_field sx_add_height_gap(const sx_rect_end *law, sx_field squared, sx_real height)
{
  const sx_real gap = sx_positive(height - law->source[1] - law->target[1]);
  squared.value += gap * gap;
  squared.by_across[1] = 2 * gap;
  return squared;
}

/* The share of `mend` that applies at an offset. It falls faster than the tail does, both as the
 * puck leaves a target that it lies on and as its gap opens. */
SX_INLINE sx_field sx_mend_share(const sx_rect_end *law, sx_real across, sx_real offset,
                                 sx_field in_plane)
{
  const double rate = 2 / (law->source[0] + law->cutoff);
  const smooth_step step = smooth_step_at(1 - offset * rate);
  const sx_real beside = sx_positive(across - law->target[0] - law->source[0]);
  const sx_field opened =
      sx_field_sum(in_plane, -1, (sx_field){beside * beside, {2 * beside, sx_all(0)}, sx_all(0)});
  const double scale = 0.1 * law->cutoff * law->cutoff;
  const sx_real inverse = 1 / (scale + opened.value);
  const sx_real share = scale * inverse * scale * inverse;
  const sx_field falling = sx_field_of(share, -2 * share * inverse, opened);
  return sx_field_product(falling,
                          (sx_field){step.value, {sx_all(0), sx_all(0)}, -rate * step.slope});
}

/* The body's weight at `depth` behind its half-weight depth. */
SX_INLINE sx_ramp sx_weight_behind(const sx_rect_end *law, sx_real depth)
{
  return sx_body_weight((sx_end_zone){-law->onset / 2, law->onset}, depth);
}

#endif
