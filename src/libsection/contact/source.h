/* The piece that carries the sections. The numbers are those of docs/kernel.md. */
#ifndef SECTION_SOURCE_H
#define SECTION_SOURCE_H

#include "contact/simd/batch.h"

/* Its position (1), from the middle of the target's chord, and its speed (3), by powers of t. Or
 * the derivatives by those. */
typedef struct {
  sx_vector position[3];
  sx_real speed[3];
} source_polynomial;

SX_INLINE void start_source(source_polynomial *source, const batch *lanes)
{
  const bond_lanes *from = &lanes->from, *to = &lanes->to;
  const sx_centre_line line = sx_centre_line_of(lanes->apart, from->bond[0], from->bond[1]);
  const sx_real a = from->length[0], b = from->length[1];
  const sx_real middle =
      sx_sqrt(sx_dot(line.heading, line.heading) + sx_all(SX_LEAST_SPEED_SQUARED) * b * b);
  source->position[0] = sx_add_scaled(line.bead, sx_all(0.25),
                                      sx_plus(line.bend, sx_minus(to->bond[0], to->bond[1])));
  source->position[1] = line.heading;
  source->position[2] = line.bend;
  source->speed[0] = middle;
  source->speed[1] = b - a;
  source->speed[2] = 2 * (a + b) - 4 * middle;
}

SX_INLINE sx_real parabola_at(const sx_real power[3], sx_real t)
{
  return power[0] + t * (power[1] + t * power[2]);
}

SX_INLINE void pull_parabola(sx_real by_power[3], sx_real t, sx_real square, sx_real by_value)
{
  by_power[0] += by_value;
  by_power[1] += t * by_value;
  by_power[2] += square * by_value;
}

/* `by_length` are further derivatives by the lengths of both bonds. */
SX_INLINE sx_bead_slope source_slope(const bond_lanes *bonds, const source_polynomial *source,
                                     const source_polynomial *slope, const sx_real by_length[2])
{
  const sx_real a = bonds->length[0], b = bonds->length[1], middle = source->speed[0];
  const sx_real inverse = 1 / (a * b), *by_speed = slope->speed;
  const sx_real by_middle = (by_speed[0] - 4 * by_speed[2]) / middle;
  const sx_real by_a = (2 * by_speed[2] - by_speed[1] + by_length[0]) * inverse * b;
  const sx_real by_b = (2 * by_speed[2] + by_speed[1] + by_length[1]) * inverse * a;
  const sx_centre_line by_line = {
      slope->position[0], sx_add_scaled(slope->position[1], by_middle, source->position[1]),
      sx_add_scaled(slope->position[2], sx_all(0.25), slope->position[0])};
  const sx_bead_slope sum = sx_line_bead_slope(&by_line);
  return (sx_bead_slope){sum.bead, sx_add_scaled(sum.before, by_a, bonds->bond[0]),
                         sx_add_scaled(sum.after, by_b, bonds->bond[1])};
}

#endif
