/* Slip round the target. Round fibres have no spin, so only a source that crosses the target gives
 * that angle a reference. Ribbons have their axis.
 *
 * A source that is wound round the target turns with it as it slides, just as if both had turned.
 * There the target is taken not to spin, and the torque about its axis goes to whatever holds it.
 */
#ifndef SECTION_FRICTION_ROUND_H
#define SECTION_FRICTION_ROUND_H

#include "contact/friction_pose.h"
#include "contact/friction_range.h"

/* `axis` is NULL for round fibres. */
SX_INLINE void sx_find_reference(sx_pose *pose, const double *axis)
{
  const double sine_squared = sx_sine_squared(pose->tangent);
  if (sine_squared > SX_PARALLEL_UP_TO)
    pose->gripped = pose->crossing =
        sx_step_between(sine_squared, SX_PARALLEL_UP_TO, SX_CROSSING_FROM);
  if (!axis) return;
  pose->reference = sx_into_frame(pose, sx_vector_of(axis));
  pose->gripped = sx_sine_squared(pose->reference) > 1e-6;
}

SX_INLINE sx_vector sx_turned_back(sx_vector parts, double cosine, double sine)
{
  return sx_xyz(parts.x, cosine * parts.y + sine * parts.z, cosine * parts.z - sine * parts.y);
}

/* Since the pose that is remembered. The spring is carried into the new frame. */
SX_INLINE sx_vector sx_find_slip(const sx_pose *pose, sx_friction_state *state)
{
  const sx_vector now = pose->reference, old = sx_xyz(state->along, state->across, 0);
  const double *then = state->reference;
  const double sizes = sx_sine_squared(now) * (then[0] * then[0] + then[1] * then[1]);
  if (pose->gripped == 0 || sizes == 0) return sx_slip_from(pose, old);
  double sine = (now.y * then[1] - now.z * then[0]) / sqrt(sizes);
  if (pose->wrap > 0 && state->across > 0)
    sine -=
        pose->wrap * (sine + sx_dot(state->offset, pose->frame[SX_ROUND_ABOUT]) / state->across);
  sine *= pose->gripped;
  const bool passed_axis = pose->gripped == 1 && now.y * then[0] + now.z * then[1] < 0;
  const double cosine = sqrt(sx_max(1 - sine * sine, 0)) * (passed_axis ? -1 : 1);
  state->spring.force = sx_turned_back(state->spring.force, cosine, sine);
  state->spring.drag = sx_turned_back(state->spring.drag, cosine, sine);
  return sx_slip_from(pose, sx_turned_back(old, cosine, sine));
}

/* Adds what comes from the turning of the reference. */
SX_INLINE void sx_pull_reference(const sx_pose *pose, bool ribbons, sx_pose_slope *by)
{
  if (pose->gripped == 0) return;
  const sx_vector reference = pose->reference;
  const double torque = (1 - pose->wrap) * pose->across * by->offset.z / sx_sine_squared(reference);
  const sx_vector by_reference = sx_xyz(0, torque * reference.z, -torque * reference.y);
  by->tangent[1] = sx_add_scaled(by->tangent[1], -reference.x, by_reference);
  if (!ribbons) by->tangent[0] = by_reference;
}

/* A shallow crossing gears the lever up. */
SX_INLINE double sx_geared_lever(const sx_pose *pose)
{
  if (pose->gripped == 0) return sx_lever(pose);
  return sx_lever(pose) * (1 + pose->gripped * pose->gripped / sx_sine_squared(pose->reference));
}

#endif
