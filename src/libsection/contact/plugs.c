/* The energy is that of two blocks. Near parallel poses it gains a share of what the true plugs
 * have more than the blocks, once both are turned parallel about their faces. */
#include "contact/plug_fade.h"
#include "contact/plug_parts.h"

/* That share ends at this tilt, or where the turn moves a plug by this part of the gap. */
static const double MOST_TILT = 0.2, MOST_SHIFT = 0.3;

/* The pose turned parallel, and the share with its slopes. */
typedef struct {
  sx_blocks pair;
  double direction, per_sum; /* the first direction is (inward0 + direction inward1) per_sum */
  sx_vector tilt;            /* inward0 - direction inward1 */
  double gap, share, by_tilt_squared;
  sx_plug_contact slope; /* of the share, by the parallel pose */
} parallel_pose;

/* The squared gap of parallel blocks of twice their length, which hold the true plugs. */
static double squared_gap(const parallel_pose *pose, sx_plug_contact *slope)
{
  const sx_plug_law *law = pose->pair.law;
  const sx_plug *block = pose->pair.block;
  const double *axis = sx_ribbon_axis(law, pose->pair.axis);
  const sx_plug_frame frame = sx_plug_frame_of(block[0].inward, axis);
  const sx_vector local = sx_into_frame(&frame, sx_between_faces(block));
  const double lead = local.z + pose->direction * block[1].length - block[0].length;
  const double beyond = sx_max(fabs(lead) - block[0].length - block[1].length, 0);
  sx_vector gap = sx_xyz(0, 0, copysign(beyond, lead));
  const double radius = sqrt(local.x * local.x + local.y * local.y);
  for (int side = 0; side < 2; side++) {
    const double distance = axis ? fabs(local.at[side]) : radius,
                 touch = sx_touch(law->shape, side);
    if (distance > touch) gap.at[side] = local.at[side] * (1 - touch / distance);
  }
  *slope = (sx_plug_contact){.energy = 0};
  sx_add_local_slope(slope, 2, &frame, local, gap);
  slope->slope[0].length = -2 * (beyond + gap.z);
  slope->slope[1].length = -2 * (beyond - pose->direction * gap.z);
  return sx_dot(gap, gap);
}

static void find_share(parallel_pose *pose)
{
  const sx_plug_law *law = pose->pair.law;
  sx_plug_contact by_squared_gap;
  const double gap = pose->gap = sqrt(squared_gap(pose, &by_squared_gap));
  if (gap <= law->exact_from[0] || gap >= law->cutoff) return;
  /* The turn never brings blocks from beyond the cut-off. */
  const double left = 1 - gap / law->cutoff, stiffness = law->size / (MOST_SHIFT * gap * left);
  const double rate = stiffness * stiffness + 1 / (MOST_TILT * MOST_TILT);
  const double tilt_squared = sx_dot(pose->tilt, pose->tilt);
  const smooth_step level = sx_switch(rate * tilt_squared, 1, 0);
  if (level.value <= 0) return;
  const sx_vector apart = sx_between_faces(pose->pair.block);
  const double distance = sx_norm(apart);
  const smooth_step clear = sx_switch(gap, law->exact_from[0], law->exact_from[1]);
  const smooth_step within = sx_switch(left, 0, 0.05);
  const smooth_step near = sx_switch(distance, law->reach, law->reach - 0.1 * law->cutoff);
  const double ranged = clear.value * within.value;
  const double by_gap = clear.slope * within.value - clear.value * within.slope / law->cutoff;
  const double rate_by_gap = 2 * stiffness * stiffness * (1 / (law->cutoff * left) - 1 / gap);
  pose->share = level.value * ranged * near.value;
  pose->by_tilt_squared = level.slope * rate * ranged * near.value;
  pose->slope = (sx_plug_contact){.energy = 0};
  sx_add_contact(&pose->slope,
                 (level.value * by_gap + level.slope * tilt_squared * rate_by_gap * ranged) *
                     near.value / (2 * gap),
                 &by_squared_gap);
  const double by_distance = level.value * ranged * near.slope / distance;
  sx_add_to(pose->slope.slope[0].face, -by_distance, apart);
  sx_add_to(pose->slope.slope[1].face, by_distance, apart);
}

/* Returns whether the parallel pose has a share. */
static bool turn_parallel(parallel_pose *pose, const sx_blocks *pair)
{
  const sx_vector first = sx_vector_of(pair->block[0].inward);
  const sx_vector second = sx_vector_of(pair->block[1].inward);
  pose->direction = copysign(1, sx_dot(first, second));
  pose->tilt = sx_add_scaled(first, -pose->direction, second);
  if (sx_dot(pose->tilt, pose->tilt) >= MOST_TILT * MOST_TILT) return false;
  const sx_vector sum = sx_add_scaled(first, pose->direction, second);
  pose->per_sum = 1 / sx_norm(sum);
  pose->pair = *pair;
  pose->pair.parallel = true;
  for (int i = 0; i < 3; i++) {
    pose->pair.block[0].inward[i] = sum.at[i] * pose->per_sum;
    pose->pair.block[1].inward[i] = sum.at[i] * pose->per_sum * pose->direction;
  }
  pose->share = 0;
  find_share(pose);
  return pose->share > 0;
}

/* From slopes by the blocks' lengths to those by the stretches'. */
static void by_stretches(sx_plug_contact *contact, const sx_blocks *pair)
{
  for (int i = 0; i < 2; i++) contact->slope[i].length *= pair->growth[i];
}

/* A tube has as much of a cap as it has of a body. */
static void add_cap(const sx_blocks *pair, sx_plug_contact *contact)
{
  const int tube = 1 - pair->law->cap.source;
  const sx_ramp share = sx_body_share(pair->law->zone[tube], pair->stretch[tube]);
  if (share.value <= 0) return;
  sx_plug_contact cap;
  sx_blocks_cap_sum(pair, &cap);
  by_stretches(&cap, pair);
  sx_add_contact(contact, share.value, &cap);
  contact->slope[tube].length += share.slope * cap.energy;
}

static void block_energy(const sx_blocks *pair, double least_gap, bool exact_gap,
                         sx_plug_contact *contact)
{
  const sx_plug_law *law = pair->law;
  if (least_gap >= law->cutoff)
    *contact = (sx_plug_contact){.gap = least_gap};
  else if (law->wall.levels > 0)
    sx_blocks_wall_sum(pair, least_gap, contact);
  else
    sx_blocks_saddle(pair, exact_gap, contact);
  by_stretches(contact, pair);
  if (law->cap.levels > 0 && least_gap < sqrt(2) * law->cap.range) add_cap(pair, contact);
}

static void add_residual(sx_plug_contact *contact, parallel_pose *pose)
{
  sx_plug turned[2] = {pose->pair.block[0], pose->pair.block[1]};
  for (int i = 0; i < 2; i++) turned[i].length = pose->pair.stretch[i];
  sx_plug_contact residual, blocks, sum = {.energy = 0};
  sx_parallel_plugs(pose->pair.law, pose->pair.axis, turned, &residual);
  block_energy(&pose->pair, pose->gap, false, &blocks);
  by_stretches(&pose->slope, &pose->pair);
  sx_add_contact(&residual, -1, &blocks);
  sx_add_contact(&sum, pose->share, &residual);
  sx_add_contact(&sum, residual.energy, &pose->slope);

  const sx_vector by_mean =
      sx_normal_part(sx_add_scaled(sx_vector_of(sum.slope[0].inward), pose->direction,
                                   sx_vector_of(sum.slope[1].inward)),
                     sx_vector_of(turned[0].inward));
  const double by_tilt = 2 * residual.energy * pose->by_tilt_squared;
  for (int i = 0; i < 3; i++) {
    const double common = pose->per_sum * by_mean.at[i], opposed = by_tilt * pose->tilt.at[i];
    sum.slope[0].inward[i] = common + opposed;
    sum.slope[1].inward[i] = pose->direction * (common - opposed);
  }
  sx_add_contact(contact, 1, &sum);
}

static double find_gap(const sx_blocks *pair, double bound, bool exact_gap)
{
  const bool walls = pair->law->wall.levels > 0;
  const double safe = walls && exact_gap ? INFINITY : 1.5 * pair->law->core;
  if (bound <= safe) bound = sx_max(sx_blocks_clearance(pair, true), bound);
  return bound <= safe && walls ? sx_blocks_wall_gap(pair, exact_gap) : bound;
}

static bool within_reach(const sx_plug_law *law, const sx_plug plug[2])
{
  const sx_vector apart = sx_between_faces(plug);
  return sx_dot(apart, apart) < law->reach * law->reach;
}

bool sx_plugs_meet(const sx_plug_law *law, const double axis[3], const sx_plug plug[2],
                   bool exact_gap, sx_plug_contact *contact)
{
  if (!within_reach(law, plug) || !(plug[0].length > 0 && plug[1].length > 0)) return false;
  sx_blocks pair = {law, axis, {plug[0], plug[1]}, {plug[0].length, plug[1].length}, {0}, false};
  for (int i = 0; i < 2; i++) {
    const sx_ramp length = sx_block_length(law->zone[i], plug[i].length);
    pair.block[i].length = length.value;
    pair.growth[i] = length.slope;
  }
  parallel_pose pose;
  const bool parallel = turn_parallel(&pose, &pair);
  const double least_gap = sx_blocks_clearance(&pair, false);
  if (least_gap >= law->cutoff && !parallel) return false;
  block_energy(&pair, least_gap, exact_gap, contact);
  contact->gap = find_gap(&pair, contact->gap, exact_gap);

  if (!parallel) return true;
  add_residual(contact, &pose);
  /* The true plugs reach beyond the blocks' rears. */
  if (contact->gap >= law->cutoff) contact->gap = pose.gap;
  return true;
}
