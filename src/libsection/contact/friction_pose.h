/* How two anchors stand to each other, how far they have slipped, and the forces that resist it.
 *
 * The frame is the target's tangent, the way from its centre line to the source, and the way round
 * it. Slip is a change of three numbers that no rigid motion alters: the offsets along and across
 * the target, and the angle round it from a reference. The forces are their gradients, and so
 * conserve momentum and angular momentum. docs/friction.md gives the one exception, a wrap. */
#ifndef SECTION_FRICTION_POSE_H
#define SECTION_FRICTION_POSE_H

#include "contact/friction_range.h"
#include "contact/friction_spring.h"
#include "geometry/centre_line.h"
#include "geometry/piece.h"

enum { SX_ALONG, SX_ACROSS, SX_ROUND_ABOUT };

typedef struct {
  sx_vector offset, frame[3];
  double along, across;
  double t[2], speed[2], per_speed[2]; /* of the source and of the target */
  sx_vector tangent;                   /* the source's, in the frame */
  sx_vector reference;                 /* in the frame: that tangent, or the ribbons' axis */
  double bending[2];                   /* each one's curvature towards `across` */
  double opening;                      /* the foot's rate is that of `along` over this */
  /* From 0 to 1: whether the fibres cross, whether slip round the target counts, and whether the
   * source is wound round it. */
  double crossing, gripped, wrap;
} sx_pose;

SX_INLINE sx_centre_line sx_line_of_piece(const sx_piece *piece)
{
  return sx_centre_line_of(sx_vector_of(piece->bead), sx_vector_of(piece->before),
                           sx_vector_of(piece->after));
}

SX_INLINE sx_vector sx_into_frame(const sx_pose *pose, sx_vector vector)
{
  return sx_xyz(sx_dot(vector, pose->frame[0]), sx_dot(vector, pose->frame[1]),
                sx_dot(vector, pose->frame[2]));
}

SX_INLINE sx_vector sx_out_of_frame(const sx_pose *pose, sx_vector parts)
{
  return sx_add_scaled(sx_add_scaled(sx_scale(parts.x, pose->frame[0]), parts.y, pose->frame[1]),
                       parts.z, pose->frame[2]);
}

SX_INLINE double sx_sine_squared(sx_vector unit)
{
  return unit.y * unit.y + unit.z * unit.z;
}

/* `axis` is NULL for round fibres. The wrap is left at 0. */
SX_INLINE void sx_find_pose(sx_pose *pose, const sx_piece *source, double source_t,
                            const sx_piece *target, double target_t, const double *axis)
{
  const sx_centre_line line[2] = {sx_line_of_piece(source), sx_line_of_piece(target)};
  sx_vector tangent[2];
  pose->t[0] = source_t, pose->t[1] = target_t;
  for (int n = 0; n < 2; n++) {
    const double bond = (n ? target : source)->after_length;
    tangent[n] = sx_line_tangent(&line[n], pose->t[n]);
    pose->speed[n] = sqrt(sx_dot(tangent[n], tangent[n]) + SX_LEAST_SPEED_SQUARED * bond * bond);
    pose->per_speed[n] = 1 / pose->speed[n];
  }
  const sx_vector along = sx_scale(pose->per_speed[1], tangent[1]);
  pose->offset =
      sx_minus(sx_line_position(&line[0], source_t), sx_line_position(&line[1], target_t));
  pose->along = sx_dot(pose->offset, along);
  const sx_vector lateral = sx_add_scaled(pose->offset, -pose->along, along);
  pose->across = sx_norm(lateral);
  pose->frame[SX_ALONG] = along;
  /* Before a face, the source may lie on the target's axis. */
  pose->frame[SX_ACROSS] =
      pose->across > 1e-10 * target->after_length
          ? sx_scale(1 / pose->across, lateral)
          : sx_unit(sx_normal_part(fabs(along.x) < 0.7 ? sx_xyz(1, 0, 0) : sx_xyz(0, 1, 0), along));
  pose->frame[SX_ROUND_ABOUT] = sx_cross(along, pose->frame[SX_ACROSS]);
  pose->tangent = sx_scale(pose->per_speed[0], sx_into_frame(pose, tangent[0]));
  pose->reference = axis ? sx_into_frame(pose, sx_vector_of(axis)) : pose->tangent;
  for (int n = 0; n < 2; n++)
    pose->bending[n] =
        2 * sx_dot(line[n].bend, pose->frame[SX_ACROSS]) * pose->per_speed[n] * pose->per_speed[n];
  pose->opening = 1 - pose->bending[1] * pose->across;
  /* From 6 to 25 degrees. */
  pose->crossing = sx_step_between(sx_sine_squared(pose->tangent), 0.011, 0.18);
  pose->gripped = axis && sx_sine_squared(pose->reference) > 1e-6 ? 1 : axis ? 0 : pose->crossing;
  pose->wrap = 0;
}

/* Inside a bend the foot outruns the source. The bound keeps it finite at the centre. */
SX_INLINE double sx_foot_rate(const sx_pose *pose)
{
  return 1 / sx_min(sx_max(pose->opening, 0.5), 1);
}

SX_INLINE sx_vector sx_turned_back(sx_vector parts, double cosine, double sine)
{
  return sx_xyz(parts.x, cosine * parts.y + sine * parts.z, cosine * parts.z - sine * parts.y);
}

/* Since the pose that is remembered. The spring is carried into the new frame. */
SX_INLINE sx_vector sx_find_slip(const sx_pose *pose, sx_friction_memory *memory)
{
  const sx_vector now = pose->reference;
  const double *then = memory->reference;
  sx_vector old = sx_xyz(memory->along, memory->across, 0);
  const double sizes = sx_sine_squared(now) * (then[0] * then[0] + then[1] * then[1]);
  if (pose->gripped > 0 && sizes > 0) {
    const double per_size = 1 / sqrt(sizes);
    double sine = (now.y * then[1] - now.z * then[0]) * per_size;
    if (pose->wrap > 0 && memory->across > 0)
      sine -= pose->wrap *
              (sine + sx_dot(memory->offset, pose->frame[SX_ROUND_ABOUT]) / memory->across);
    sine *= pose->gripped;
    const bool passed_axis = pose->gripped == 1 && now.y * then[0] + now.z * then[1] < 0;
    const double cosine = sqrt(sx_max(1 - sine * sine, 0)) * (passed_axis ? -1 : 1);
    old = sx_turned_back(old, cosine, sine);
    memory->spring.force = sx_turned_back(memory->spring.force, cosine, sine);
    memory->spring.drag = sx_turned_back(memory->spring.drag, cosine, sine);
  }
  return sx_xyz((pose->along - old.x) * sx_foot_rate(pose), pose->across - old.y, -old.z);
}

SX_INLINE void sx_remember_pose(sx_friction_memory *memory, const sx_pose *pose)
{
  memory->source.t = pose->t[0];
  memory->target.t = pose->t[1];
  memory->offset = pose->offset;
  memory->along = pose->along;
  memory->across = pose->across;
  memory->reference[0] = pose->reference.y;
  memory->reference[1] = pose->reference.z;
}

/* The gradient of something that has these derivatives by a piece's point and tangent at t. */
SX_INLINE sx_gradient sx_anchor_gradient(double t, sx_vector by_position, sx_vector by_tangent)
{
  const double back = 0.5 - t, ahead = 0.5 + t;
  sx_gradient slope = {.energy = 0};
  for (int k = 0; k < 3; k++) {
    slope.bead[k] = by_position.at[k];
    slope.before[k] = back * (by_tangent.at[k] - back / 2 * by_position.at[k]);
    slope.after[k] = ahead * (by_tangent.at[k] + ahead / 2 * by_position.at[k]);
  }
  return slope;
}

/* The gradient of resistance . slip by the source and by the target. */
SX_INLINE void sx_pull_slip(const sx_pose *pose, sx_vector resistance, bool ribbons,
                            sx_gradient slope[2])
{
  const sx_vector by_offset =
      sx_xyz(resistance.x * sx_foot_rate(pose), resistance.y, pose->gripped * resistance.z);
  sx_vector by_target =
      sx_xyz(0, by_offset.x * pose->across - pose->along * by_offset.y, -pose->along * by_offset.z);
  sx_vector by_source = sx_xyz(0, 0, 0);
  if (pose->gripped > 0) {
    const sx_vector reference = pose->reference;
    const double torque =
        (1 - pose->wrap) * pose->across * by_offset.z / sx_sine_squared(reference);
    const sx_vector by_reference = sx_xyz(0, torque * reference.z, -torque * reference.y);
    by_target = sx_add_scaled(by_target, -reference.x, by_reference);
    if (!ribbons) by_source = sx_out_of_frame(pose, sx_scale(pose->per_speed[0], by_reference));
  }
  const sx_vector by_position = sx_out_of_frame(pose, by_offset);
  slope[0] = sx_anchor_gradient(pose->t[0], by_position, by_source);
  slope[1] = sx_anchor_gradient(pose->t[1], sx_scale(-1, by_position),
                                sx_out_of_frame(pose, sx_scale(pose->per_speed[1], by_target)));
}

#endif
