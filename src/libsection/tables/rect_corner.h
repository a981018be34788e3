/* What pucks and particles share: the coordinates around a corner, and the fade by the gap. */
#ifndef SECTION_RECT_CORNER_H
#define SECTION_RECT_CORNER_H

#include "numerics/smooth_step.h"
#include "tables/rect_end.h"

#define SX_NO_FIELD ((sx_scalar_field){0, {0, 0}, 0})

/* Zero for NaN. */
static inline double sx_positive(double value)
{
  return sx_max(value, 0);
}

/* A corner's field is symmetric in x and z, so it is tabulated by r = hypot(x, z) and the sum
 * (x + z) / r, less 1. A spline in those holds x + z exactly, and so has no cusp at r = 0. */
typedef struct {
  double sum, cosine, sine, turning;
} sx_corner_place;

/* A distance far below `scale` counts as 0, where rounding would decide the slopes. */
SX_INLINE sx_corner_place sx_corner_place_at(double x, double z, double distance, double scale)
{
  if (distance <= 1e-8 * scale) return (sx_corner_place){1, 1, 1, 0};
  const double inverse = 1 / distance, cosine = x * inverse, sine = z * inverse;
  return (sx_corner_place){cosine + sine, cosine, sine, (cosine - sine) * inverse};
}

/* The slopes by x and z. */
SX_INLINE void sx_corner_slopes(const sx_corner_place *place, double by_distance, double by_sum,
                                double slope[2])
{
  slope[0] = by_distance * place->cosine - by_sum * place->turning * place->sine;
  slope[1] = by_distance * place->sine + by_sum * place->turning * place->cosine;
}

/* The way back, to x and z. */
static inline void sx_corner_place_from(double distance, double sum, double place[2])
{
  const double difference = sqrt(sx_positive(2 - sum * sum));
  place[0] = distance * (sum + difference) / 2;
  place[1] = distance * (sum - difference) / 2;
}

static inline bool sx_within_cutoff(const sx_rect_end *law, sx_scalar_field squared_gap)
{
  return squared_gap.value < law->cutoff * law->cutoff;
}

/* The field times sx_fade of the gap, or times a short fade that stops a spline's leak. */
static inline sx_scalar_field sx_faded(const sx_rect_end *law, sx_scalar_field field,
                                       sx_scalar_field squared_gap, double width)
{
  const double start = law->cutoff - width;
  if (squared_gap.value <= start * start) return field;
  const double gap = sqrt(squared_gap.value), rate = 2 / width;
  const smooth_step step = smooth_step_at((law->cutoff - gap) * rate - 1);
  sx_scalar_field fade =
      sx_scalar_sum((sx_scalar_field){0}, -step.slope * rate / (2 * gap), squared_gap);
  fade.value = step.value;
  return sx_scalar_product(field, fade);
}

/* The width of that short fade, as a share of the cut-off. */
#define SX_LEAK_WIDTH 0.01

#endif
