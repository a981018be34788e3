/* The energy is that of two blocks. Near parallel poses it gains a share of what the true plugs
 * have more than the blocks, once both are turned parallel about their faces. Round plugs that are
 * also side by side need no blocks at all. */
#include "contact/plug_fade.h"
#include "contact/plug_parts.h"

/* A pose's skew is 1 at this tilt, or where the turn moves a plug by this part of the gap. */
static const double MOST_TILT = 0.2, MOST_SHIFT = 0.3;
/* Plugs side by side hand over to the blocks between these squared skews. */
static const double FLANK_SKEW[2] = {1.5, 3};

typedef struct {
  sx_turned_plugs turned;
  sx_turned_term gap;
  double stiffness, stiffness_slope; /* the skew of a unit tilt through the gap, and by the gap */
  sx_turned_term ranged;             /* falls to 0 in an overlap, and at the end of the reach */
} parallel_pose;

static void add_term(sx_turned_term *sum, double factor, const sx_turned_term *term)
{
  sx_add_contact(&sum->of, factor, &term->of);
  sum->by_tilt = sx_add_scaled(sum->by_tilt, factor, term->by_tilt);
}

static sx_turned_term function_of(const sx_turned_term *term, double value, double slope)
{
  sx_turned_term result = {.of.energy = 0};
  if (slope != 0) add_term(&result, slope, term);
  result.of.energy = value;
  return result;
}

static sx_turned_term product_of(const sx_turned_term *first, const sx_turned_term *second)
{
  sx_turned_term result = {.of.energy = 0};
  add_term(&result, first->of.energy, second);
  add_term(&result, second->of.energy, first);
  result.of.energy /= 2;
  return result;
}

/* Multiplies `share` by a switch on `term`. */
static void switch_share(sx_turned_term *share, const sx_turned_term *term, double off, double on)
{
  const smooth_step step = sx_switch(term->of.energy, off, on);
  if (step.place >= 1) return;
  const sx_turned_term factor = function_of(term, step.value, step.slope);
  *share = product_of(share, &factor);
}

/* From slopes by the blocks' lengths to those by the stretches'. */
static void by_stretches(sx_plug_contact *contact, const sx_blocks *pair)
{
  for (int i = 0; i < 2; i++) contact->slope[i].length *= pair->growth[i];
}

/* The gap of parallel blocks of twice their length, which hold the true plugs. */
static void measure_gap(parallel_pose *pose)
{
  const sx_blocks *pair = &pose->turned.pair;
  const sx_plug *block = pair->block;
  const double *axis = sx_ribbon_axis(pair->law, pair->axis), direction = pose->turned.direction;
  const sx_plug_frame frame = sx_plug_frame_of(block[0].inward, axis);
  const sx_vector local = sx_into_frame(&frame, sx_between_faces(block));
  const double lead = local.z + direction * block[1].length - block[0].length;
  const double beyond = sx_max(fabs(lead) - block[0].length - block[1].length, 0);
  sx_vector gap = sx_xyz(0, 0, copysign(beyond, lead));
  const double radius = sqrt(local.x * local.x + local.y * local.y);
  for (int side = 0; side < 2; side++) {
    const double distance = axis ? fabs(local.at[side]) : radius,
                 touch = sx_touch(pair->law->shape, side);
    if (distance > touch) gap.at[side] = local.at[side] * (1 - touch / distance);
  }
  const double size = sx_norm(gap);
  pose->gap = (sx_turned_term){.of.energy = size};
  if (size == 0) return;
  sx_add_local_slope(&pose->gap.of, 1 / size, &frame, local, gap);
  pose->gap.of.slope[0].length = -(beyond + gap.z) / size;
  pose->gap.of.slope[1].length = -(beyond - direction * gap.z) / size;
  by_stretches(&pose->gap.of, pair);
}

/* The distance between the faces' centres, or between the centre lines. */
static sx_turned_term distance_of(const sx_blocks *pair, bool across)
{
  const sx_vector along = sx_vector_of(pair->block[0].inward),
                  apart = sx_between_faces(pair->block);
  const double place = across ? sx_dot(apart, along) : 0;
  const sx_vector line = sx_add_scaled(apart, -place, along);
  const double size = sx_norm(line), per_size = size > 0 ? 1 / size : 0;
  sx_turned_term distance = {.of.energy = size};
  sx_add_to(distance.of.slope[0].face, -per_size, line);
  sx_add_to(distance.of.slope[1].face, per_size, line);
  sx_add_to(distance.of.slope[0].inward, -place * per_size, line);
  return distance;
}

/* Returns whether the gap allows any share. */
static bool measure_range(parallel_pose *pose)
{
  const sx_plug_law *law = pose->turned.pair.law;
  measure_gap(pose);
  const double gap = pose->gap.of.energy;
  if (gap <= law->exact_from[0] || gap >= law->cutoff) return false;
  /* The turn never brings blocks from beyond the cut-off. */
  const double left = 1 - gap / law->cutoff;
  pose->stiffness = law->size / (MOST_SHIFT * gap * left);
  pose->stiffness_slope = pose->stiffness * (1 / (law->cutoff * left) - 1 / gap);
  const sx_turned_term distance = distance_of(&pose->turned.pair, false);
  pose->ranged = (sx_turned_term){.of.energy = 1};
  switch_share(&pose->ranged, &pose->gap, law->exact_from[0], law->exact_from[1]);
  switch_share(&pose->ranged, &pose->gap, law->cutoff, 0.95 * law->cutoff);
  switch_share(&pose->ranged, &distance, law->reach, law->reach - 0.1 * law->cutoff);
  return true;
}

static bool turn_parallel(parallel_pose *pose, const sx_blocks *pair)
{
  sx_turned_plugs *turned = &pose->turned;
  const sx_vector first = sx_vector_of(pair->block[0].inward);
  const sx_vector second = sx_vector_of(pair->block[1].inward);
  turned->direction = copysign(1, sx_dot(first, second));
  turned->tilt = sx_add_scaled(first, -turned->direction, second);
  if (sx_dot(turned->tilt, turned->tilt) >= FLANK_SKEW[1] * MOST_TILT * MOST_TILT) return false;
  const sx_vector sum = sx_add_scaled(first, turned->direction, second);
  turned->per_sum = 1 / sx_norm(sum);
  turned->pair = *pair;
  turned->pair.parallel = true;
  for (int i = 0; i < 3; i++) {
    turned->pair.block[0].inward[i] = sum.at[i] * turned->per_sum;
    turned->pair.block[1].inward[i] = sum.at[i] * turned->per_sum * turned->direction;
  }
  return measure_range(pose);
}

/* Adds a term, with its slopes taken back to the plugs as they lie. */
static void add_turned(sx_plug_contact *contact, const sx_turned_plugs *turned, sx_turned_term term)
{
  sx_plug *slope = term.of.slope;
  const sx_vector by_mean =
      sx_normal_part(sx_add_scaled(sx_vector_of(slope[0].inward), turned->direction,
                                   sx_vector_of(slope[1].inward)),
                     sx_vector_of(turned->pair.block[0].inward));
  for (int i = 0; i < 3; i++) {
    const double common = turned->per_sum * by_mean.at[i];
    slope[0].inward[i] = common + term.by_tilt.at[i];
    slope[1].inward[i] = turned->direction * (common - term.by_tilt.at[i]);
  }
  sx_add_contact(contact, 1, &term.of);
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

static void add_residual(sx_plug_contact *contact, const parallel_pose *pose)
{
  const sx_vector tilt = pose->turned.tilt;
  const double squared = sx_dot(tilt, tilt), stiffness = pose->stiffness;
  const double rate = stiffness * stiffness + 1 / (MOST_TILT * MOST_TILT);
  if (rate * squared >= 1) return;
  sx_turned_term share = pose->ranged, residual = {.of.energy = 0};
  sx_turned_term skew =
      function_of(&pose->gap, rate * squared, 2 * stiffness * pose->stiffness_slope * squared);
  skew.by_tilt = sx_scale(2 * rate, tilt);
  switch_share(&share, &skew, 1, 0);
  sx_plug_contact blocks;
  sx_parallel_plugs(&pose->turned.pair, &residual.of);
  block_energy(&pose->turned.pair, pose->gap.of.energy, false, &blocks);
  sx_add_contact(&residual.of, -1, &blocks);
  add_turned(contact, &pose->turned, product_of(&share, &residual));
}

/* Side by side, only the tilt towards each other changes the gap in the first order. */
static sx_turned_term flank_skew(const parallel_pose *pose, const sx_turned_term *distance)
{
  const sx_blocks *pair = &pose->turned.pair;
  const sx_vector tilt = pose->turned.tilt, outward = sx_vector_of(distance->of.slope[1].face);
  const double lean = sx_dot(tilt, outward), squared = sx_dot(tilt, tilt),
               apart = distance->of.energy;
  const double stiffness = pose->stiffness, curve = pair->law->size / apart;
  const double rate = stiffness * curve + 1 / (MOST_TILT * MOST_TILT);
  const double value = stiffness * stiffness * lean * lean + rate * squared;
  if (value <= FLANK_SKEW[0]) return (sx_turned_term){.of.energy = value};
  sx_turned_term skew = function_of(
      &pose->gap, 0, (2 * stiffness * lean * lean + curve * squared) * pose->stiffness_slope);
  add_term(&skew, -stiffness * curve * squared / apart, distance);
  const double by_lean = 2 * stiffness * stiffness * lean;
  const sx_vector by_line = sx_scale(by_lean / apart, sx_normal_part(tilt, outward));
  sx_add_to(skew.of.slope[0].face, -1, by_line);
  sx_add_to(skew.of.slope[1].face, 1, by_line);
  sx_add_to(skew.of.slope[0].inward,
            -sx_dot(sx_between_faces(pair->block), sx_vector_of(pair->block[0].inward)), by_line);
  skew.by_tilt = sx_add_scaled(sx_scale(2 * rate, tilt), by_lean, outward);
  skew.of.energy = value;
  return skew;
}

static sx_turned_term flank_share(const parallel_pose *pose)
{
  const sx_plug_law *law = pose->turned.pair.law;
  const double touch = sx_touch(law->shape, 0);
  const sx_turned_term distance = distance_of(&pose->turned.pair, true);
  if (sx_shape_family(&law->shape[0]) != SX_ROUND || distance.of.energy <= touch)
    return (sx_turned_term){.of.energy = 0};
  const sx_turned_term skew = flank_skew(pose, &distance);
  sx_turned_term share = pose->ranged;
  switch_share(&share, &skew, FLANK_SKEW[1], FLANK_SKEW[0]);
  switch_share(&share, &distance, touch + law->exact_from[0], touch + law->exact_from[1]);
  return share;
}

static void blend_flanks(sx_plug_contact *contact, const sx_turned_plugs *turned,
                         const sx_turned_term *share)
{
  const sx_plug_contact blocks = *contact;
  sx_turned_term excess;
  sx_flank_energy(turned, &excess);
  excess.of.energy -= blocks.energy;
  *contact = (sx_plug_contact){.gap = blocks.gap};
  sx_add_contact(contact, 1 - share->of.energy, &blocks);
  contact->energy = blocks.energy;
  add_turned(contact, turned, product_of(share, &excess));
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

  const sx_turned_term flanks = parallel ? flank_share(&pose) : (sx_turned_term){.of.energy = 0};
  const bool only_flanks = flanks.of.energy == 1;
  *contact = (sx_plug_contact){.gap = only_flanks ? find_gap(&pair, least_gap, false) : 0};
  if (exact_gap || contact->gap <= 1.5 * law->core) {
    block_energy(&pair, least_gap, exact_gap, contact);
    contact->gap = find_gap(&pair, contact->gap, exact_gap);
  }
  if (!parallel) return true;
  if (!only_flanks) add_residual(contact, &pose);
  if (flanks.of.energy > 0) blend_flanks(contact, &pose.turned, &flanks);
  /* The true plugs reach beyond the blocks' rears. */
  if (contact->gap >= law->cutoff) contact->gap = pose.gap.of.energy;
  return true;
}
