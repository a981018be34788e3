/* The stretch of centre line that one bead stands for. With the bond vectors a before it and b
 * after it, that is the quadratic B-spline
 *   c(t) = bead + t heading + (t^2 + 1/4) bend,   heading = (a + b)/2,   bend = (b - a)/2,
 * for t from -1/2 to 1/2. */
#ifndef SECTION_CENTRE_LINE_H
#define SECTION_CENTRE_LINE_H

#include "numerics/vector.h"

/* Keeps the speed from vanishing where a chain folds flat; a share of the bond, squared. */
#define SX_LEAST_SPEED_SQUARED 1e-20

/* A line, or the derivatives of something by its members. */
typedef struct {
  sx_vector bead, heading, bend;
} sx_centre_line;

/* Derivatives by a bead's position, at fixed bond vectors, and by those. */
typedef struct {
  sx_vector bead, before, after;
} sx_bead_slope;

SX_INLINE sx_centre_line sx_centre_line_of(sx_vector bead, sx_vector before, sx_vector after)
{
  const sx_vector heading = sx_scale(sx_all(0.5), sx_plus(before, after));
  return (sx_centre_line){bead, heading, sx_minus(after, heading)};
}

SX_INLINE sx_vector sx_line_position(const sx_centre_line *line, sx_real t)
{
  return sx_add_scaled(sx_add_scaled(line->bead, t, line->heading), t * t + sx_all(0.25),
                       line->bend);
}

/* dc/dt, whose length is the speed. */
SX_INLINE sx_vector sx_line_tangent(const sx_centre_line *line, sx_real t)
{
  return sx_add_scaled(line->heading, 2 * t, line->bend);
}

/* Along the line between two parameters. It has one lane, so no kernel may call it. */
double sx_line_length(const sx_centre_line *line, double from, double to);

/* The chain rule for the position and the tangent, in the order in which it is applied. */
SX_INLINE void sx_line_pull_tangent(sx_centre_line *slope, sx_real t, sx_vector by_tangent)
{
  slope->heading = sx_plus(slope->heading, by_tangent);
  slope->bend = sx_add_scaled(slope->bend, 2 * t, by_tangent);
}

SX_INLINE void sx_line_pull_position(sx_centre_line *slope, sx_real t, sx_vector by_position)
{
  slope->bead = sx_plus(slope->bead, by_position);
  slope->heading = sx_add_scaled(slope->heading, t, by_position);
  slope->bend = sx_add_scaled(slope->bend, t * t + sx_all(0.25), by_position);
}

SX_INLINE sx_bead_slope sx_line_bead_slope(const sx_centre_line *slope)
{
  return (sx_bead_slope){slope->bead, sx_scale(sx_all(0.5), sx_minus(slope->heading, slope->bend)),
                         sx_scale(sx_all(0.5), sx_plus(slope->heading, slope->bend))};
}

/* Under `material rest`, an energy is multiplied by the rest length of a piece's two bonds over
 * their present length (18). Returns the slope of the product, `energy`, from that of the energy
 * before and from the `factor` of all pieces together. */
SX_INLINE sx_bead_slope sx_rest_slope(sx_bead_slope slope, sx_real factor, sx_real energy,
                                      sx_vector before, sx_vector after)
{
  const sx_real a = sx_norm(before), b = sx_norm(after), by_length = -energy / (a + b);
  return (sx_bead_slope){sx_scale(factor, slope.bead),
                         sx_add_scaled(sx_scale(factor, slope.before), by_length / a, before),
                         sx_add_scaled(sx_scale(factor, slope.after), by_length / b, after)};
}

#endif
