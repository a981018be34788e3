/* How two anchors stand to each other, how far they have slipped, and the forces that resist it.
 *
 * The frame is the target's tangent, the way from its centre line to the source, and the way round
 * it. Slip is a change of three numbers that no rigid motion alters: the offsets along and across
 * the target, and the angle round it from a reference. The forces are their gradients, and so
 * conserve momentum and angular momentum. friction_round.h has the third. */
#ifndef SECTION_FRICTION_POSE_H
#define SECTION_FRICTION_POSE_H

#include "contact/friction_spring.h"
#include "geometry/centre_line.h"

enum { SX_ALONG, SX_ACROSS, SX_ROUND_ABOUT };

/* Squared sines of 6 and 25 degrees: fibres are parallel up to the first, and cross from the
 * second. */
#define SX_PARALLEL_UP_TO 0.011
#define SX_CROSSING_FROM 0.18

typedef struct {
  sx_vector offset, frame[3];
  sx_real along, across;
  sx_real t[2], speed[2], per_speed[2]; /* of the source and of the target */
  sx_vector tangent;                    /* the source's, in the frame */
  sx_vector reference;                  /* in the frame: that tangent, or the ribbons' axis */
  sx_real bending[2];                   /* each one's curvature towards `across` */
  sx_real opening, foot_rate;           /* the second is the foot's speed over that of `along` */
  /* From 0 to 1: whether the fibres cross, whether slip round the target counts, and whether the
   * source is wound round it. */
  sx_real crossing, gripped, wrap;
} sx_pose;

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

SX_INLINE sx_real sx_sine_squared(sx_vector unit)
{
  return unit.y * unit.y + unit.z * unit.z;
}

/* As for parallel round fibres. `bond` is a length of the order of their bonds. */
SX_INLINE void sx_find_pose(sx_pose *pose, const sx_centre_line line[2], const sx_real t[2],
                            sx_real bond)
{
  sx_vector tangent[2];
  SX_UNROLL for (int n = 0; n < 2; n++)
  {
    pose->t[n] = t[n];
    tangent[n] = sx_line_tangent(&line[n], t[n]);
    pose->speed[n] = sx_sqrt(sx_dot(tangent[n], tangent[n]) + SX_LEAST_SPEED_SQUARED * bond * bond);
    pose->per_speed[n] = 1 / pose->speed[n];
  }
  const sx_vector along = pose->frame[SX_ALONG] = sx_scale(pose->per_speed[1], tangent[1]);
  pose->offset = sx_minus(sx_line_position(&line[0], t[0]), sx_line_position(&line[1], t[1]));
  pose->along = sx_dot(pose->offset, along);
  sx_vector lateral = sx_add_scaled(pose->offset, -pose->along, along);
  sx_real size = pose->across = sx_norm(lateral);
  /* Before a face the source may lie on the target's axis. Then any normal will do. */
  const sx_mask on_axis = sx_less(size, 1e-10 * bond);
  if (sx_set_lanes(on_axis)) {
    const sx_real first = sx_pick(sx_less(sx_abs(along.x), sx_all(0.7)), sx_all(1), sx_all(0));
    const sx_vector normal = sx_normal_part(sx_xyz(first, 1 - first, sx_all(0)), along);
    for (int k = 0; k < 3; k++) lateral.at[k] = sx_pick(on_axis, normal.at[k], lateral.at[k]);
    size = sx_norm(lateral);
  }
  pose->frame[SX_ACROSS] = sx_scale(1 / size, lateral);
  pose->frame[SX_ROUND_ABOUT] = sx_cross(along, pose->frame[SX_ACROSS]);
  pose->reference = pose->tangent = sx_scale(pose->per_speed[0], sx_into_frame(pose, tangent[0]));
  SX_UNROLL for (int n = 0; n < 2; n++) pose->bending[n] =
      2 * sx_dot(line[n].bend, pose->frame[SX_ACROSS]) * pose->per_speed[n] * pose->per_speed[n];
  pose->opening = 1 - pose->bending[1] * pose->across;
  /* Inside a bend the foot outruns the source. The bound keeps it finite at the centre. */
  pose->foot_rate = 1 / sx_min(sx_max(pose->opening, sx_all(0.5)), sx_all(1));
  pose->crossing = pose->gripped = pose->wrap = sx_all(0);
}

/* `old` is the offset that was, in the present frame. */
SX_INLINE sx_vector sx_slip_from(const sx_pose *pose, sx_vector old)
{
  return sx_xyz((pose->along - old.x) * pose->foot_rate, pose->across - old.y, -old.z);
}

SX_INLINE void sx_remember_pose(sx_friction_state *state, const sx_pose *pose)
{
  state->t[0] = pose->t[0];
  state->t[1] = pose->t[1];
  state->offset = pose->offset;
  state->along = pose->along;
  state->across = pose->across;
  state->reference[0] = pose->reference.y;
  state->reference[1] = pose->reference.z;
}

/* Anchors stay on their material until the centre of the contact is this far off. So a stuck
 * contact is an exact spring. */
SX_INLINE sx_real sx_allowed_drift(const sx_pose *pose, sx_real touch)
{
  return 0.02 * sx_min(sx_min(pose->speed[0], pose->speed[1]), touch);
}

/* A bead that turns a tangent moves the slip by the offset over a bond. This is its square. */
SX_INLINE sx_real sx_lever(const sx_pose *pose)
{
  const sx_real per_bond = sx_max(pose->per_speed[0], pose->per_speed[1]);
  return sx_dot(pose->offset, pose->offset) * per_bond * per_bond;
}

/* In the frame: derivatives by the offset, and by the source's and the target's unit tangent. */
typedef struct {
  sx_vector offset, tangent[2];
} sx_pose_slope;

/* Those of resistance . slip, while the reference stays as it is. */
SX_INLINE sx_pose_slope sx_pull_slip(const sx_pose *pose, sx_vector resistance)
{
  const sx_real zero = sx_all(0);
  const sx_vector by =
      sx_xyz(resistance.x * pose->foot_rate, resistance.y, pose->gripped * resistance.z);
  return (sx_pose_slope){
      by,
      {sx_xyz(zero, zero, zero),
       sx_xyz(zero, by.x * pose->across - pose->along * by.y, -pose->along * by.z)}};
}

/* From derivatives by a piece's point and tangent at t. */
SX_INLINE sx_bead_slope sx_anchor_slope(sx_real t, sx_vector by_position, sx_vector by_tangent)
{
  const sx_real back = 0.5 - t, ahead = 0.5 + t;
  return (sx_bead_slope){by_position,
                         sx_scale(back, sx_add_scaled(by_tangent, -back / 2, by_position)),
                         sx_scale(ahead, sx_add_scaled(by_tangent, ahead / 2, by_position))};
}

/* `side` is 0 for the source's piece and 1 for the target's. */
SX_INLINE sx_bead_slope sx_piece_slope(const sx_pose *pose, const sx_pose_slope *by, int side)
{
  return sx_anchor_slope(pose->t[side],
                         sx_scale(sx_all(side ? -1 : 1), sx_out_of_frame(pose, by->offset)),
                         sx_out_of_frame(pose, sx_scale(pose->per_speed[side], by->tangent[side])));
}

#endif
