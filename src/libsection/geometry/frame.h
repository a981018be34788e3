/* How a vector lies in the cross-section of a fibre, and the gradient of that.
 *
 * Sections are normal to the tangent. A rectangle's height lies as near to `axis` as that allows.
 * `least_squared` keeps a vanishing tangent from dividing by zero. */
#ifndef SECTION_FRAME_H
#define SECTION_FRAME_H

#include "numerics/vector.h"

typedef struct {
  sx_vector lateral; /* the part of the vector that lies in the section */
  sx_real along;     /* the rest, in tangents */
  sx_real per_tangent_squared;
} sx_round_frame;

typedef struct {
  sx_vector direction[2]; /* of the width and of the height */
  sx_real distance[2];    /* the vector's signed parts along them */
  sx_real along, roll; /* `roll` is how fast a change of the tangent along the width turns them */
} sx_rect_frame;

typedef struct {
  sx_vector by_vector, by_tangent;
} sx_frame_slope;

SX_INLINE sx_round_frame sx_round_frame_of(sx_vector vector, sx_vector tangent,
                                           sx_real least_squared)
{
  const sx_real per_squared = 1 / (sx_dot(tangent, tangent) + least_squared);
  const sx_real along = sx_dot(vector, tangent) * per_squared;
  return (sx_round_frame){sx_add_scaled(vector, -along, tangent), along, per_squared};
}

/* From the derivative by the squared length of `lateral`. */
SX_INLINE sx_frame_slope sx_round_frame_slope(const sx_round_frame *frame, sx_real by_squared)
{
  const sx_vector by_vector = sx_scale(2 * by_squared, frame->lateral);
  return (sx_frame_slope){by_vector, sx_scale(-frame->along, by_vector)};
}

SX_INLINE sx_rect_frame sx_rect_frame_of(sx_vector vector, sx_vector tangent, sx_real least_squared,
                                         sx_vector axis)
{
  const sx_round_frame round = sx_round_frame_of(vector, tangent, least_squared);
  const sx_vector normal = sx_cross(axis, tangent);
  const sx_real per_normal = 1 / sx_sqrt(sx_dot(normal, normal) + least_squared);
  const sx_real per_tangent = sx_sqrt(round.per_tangent_squared);
  const sx_vector width = sx_scale(per_normal, normal);
  const sx_vector height = sx_scale(per_tangent, sx_cross(tangent, width));
  return (sx_rect_frame){{width, height},
                         {sx_dot(round.lateral, width), sx_dot(round.lateral, height)},
                         round.along,
                         sx_dot(axis, tangent) * per_tangent * per_normal};
}

/* From the derivatives by the sizes of both distances. */
SX_INLINE sx_frame_slope sx_rect_frame_slope(const sx_rect_frame *frame, sx_real by_width,
                                             sx_real by_height)
{
  by_width = sx_times_sign(by_width, frame->distance[0]);
  by_height = sx_times_sign(by_height, frame->distance[1]);
  const sx_real torque = by_width * frame->distance[1] - by_height * frame->distance[0];
  const sx_vector by_vector =
      sx_add_scaled(sx_scale(by_width, frame->direction[0]), by_height, frame->direction[1]);
  return (sx_frame_slope){by_vector, sx_add_scaled(sx_scale(-frame->along, by_vector),
                                                   torque * frame->roll, frame->direction[0])};
}

#endif
