/* What pucks and particles share: the coordinates around a corner, and the fade by the gap. All
 * but sx_corner_place_from works in lanes. */
#ifndef SECTION_RECT_CORNER_H
#define SECTION_RECT_CORNER_H

#include "numerics/smooth_step.h"
#include "tables/rect_end.h"

#define SX_NO_FIELD ((sx_field){sx_all(0), {sx_all(0), sx_all(0)}, sx_all(0)})

/* first + factor * second */
SX_INLINE sx_field sx_field_sum(sx_field first, double factor, sx_field second)
{
  return (sx_field){first.value + factor * second.value,
                    {first.by_across[0] + factor * second.by_across[0],
                     first.by_across[1] + factor * second.by_across[1]},
                    first.by_offset + factor * second.by_offset};
}

SX_INLINE sx_field sx_field_product(sx_field first, sx_field second)
{
  return (sx_field){first.value * second.value,
                    {first.by_across[0] * second.value + first.value * second.by_across[0],
                     first.by_across[1] * second.value + first.value * second.by_across[1]},
                    first.by_offset * second.value + first.value * second.by_offset};
}

/* A function of `inner`, from its value and its slope there. */
SX_INLINE sx_field sx_field_of(sx_real value, sx_real slope, sx_field inner)
{
  return (sx_field){
      value, {slope * inner.by_across[0], slope * inner.by_across[1]}, slope * inner.by_offset};
}

SX_INLINE sx_field sx_pick_field(sx_mask chosen, sx_field yes, sx_field no)
{
  return (sx_field){sx_pick(chosen, yes.value, no.value),
                    {sx_pick(chosen, yes.by_across[0], no.by_across[0]),
                     sx_pick(chosen, yes.by_across[1], no.by_across[1])},
                    sx_pick(chosen, yes.by_offset, no.by_offset)};
}

/* Zero for NaN. */
SX_INLINE sx_real sx_positive(sx_real value)
{
  return sx_max(value, sx_all(0));
}

/* A corner's field is symmetric in x and z, so it is tabulated by r = hypot(x, z) and the sum
 * (x + z) / r, less 1. A spline in those holds x + z exactly, and so has no cusp at r = 0. */
typedef struct {
  sx_real sum, cosine, sine, turning;
} sx_corner_place;

/* A distance far below `scale` counts as 0, where rounding would decide the slopes. */
SX_INLINE sx_corner_place sx_corner_place_at(sx_real x, sx_real z, sx_real distance, double scale)
{
  const sx_mask apart = sx_less(sx_all(1e-8 * scale), distance);
  const sx_real one = sx_all(1), inverse = 1 / sx_pick(apart, distance, one);
  const sx_real cosine = sx_pick(apart, x * inverse, one), sine = sx_pick(apart, z * inverse, one);
  return (sx_corner_place){sx_pick(apart, cosine + sine, one), cosine, sine,
                           (cosine - sine) * inverse};
}

/* The slopes by x and z. */
SX_INLINE void sx_corner_slopes(const sx_corner_place *place, sx_real by_distance, sx_real by_sum,
                                sx_real slope[2])
{
  slope[0] = by_distance * place->cosine - by_sum * place->turning * place->sine;
  slope[1] = by_distance * place->sine + by_sum * place->turning * place->cosine;
}

/* The way back, to x and z. */
static inline void sx_corner_place_from(double distance, double sum, double place[2])
{
  const double difference = sqrt(fmax(2 - sum * sum, 0));
  place[0] = distance * (sum + difference) / 2;
  place[1] = distance * (sum - difference) / 2;
}

/* Whether any lane is. */
SX_INLINE bool sx_within_cutoff(const sx_rect_end *law, sx_field squared_gap)
{
  return sx_set_lanes(sx_less(squared_gap.value, sx_all(law->cutoff * law->cutoff)));
}

/* The field times sx_fade of the gap, or times a short fade that stops a spline's leak. */
SX_INLINE sx_field sx_faded(const sx_rect_end *law, sx_field field, sx_field squared_gap,
                            double width)
{
  const double start = law->cutoff - width, rate = 2 / width;
  const sx_mask fading = sx_less(sx_all(start * start), squared_gap.value);
  if (!sx_set_lanes(fading)) return field;
  const sx_real gap = sx_sqrt(sx_max(squared_gap.value, sx_all(start * start)));
  const smooth_step step = smooth_step_at((law->cutoff - gap) * rate - 1);
  const sx_field fade = sx_field_of(step.value, -step.slope * rate / (2 * gap), squared_gap);
  return sx_pick_field(fading, sx_field_product(field, fade), field);
}

/* The width of that short fade, as a share of the cut-off. */
#define SX_LEAK_WIDTH 0.01

#endif
