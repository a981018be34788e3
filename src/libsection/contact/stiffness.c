#include "contact/stiffness.h"

#include "geometry/centre_line.h"
#include "geometry/frame.h"

#include <float.h>

/* A law changes on the scale of its gap. Steps of this share of it meet every well and barrier. */
static const double GAP_STEP = 0.2;
/* A pull gets this share of the stiffness that would keep it within one such step. */
static const double PULL_DAMPING = 0.5;
/* Beyond so many rest gaps, a contact only limits the step. */
static const double NEAR = 4;
/* An end locks into its neighbours in every direction. These shares of the stiffness of its face,
 * and of its side, stand for that. */
static const double FACE_LOCK = 1.5, SIDE_LOCK = 0.1;
/* Differences are taken over this share of the gap. */
static const double PROBE = 0.02;

static void set_limits(sx_contact_spring *spring, double gap, double core)
{
  spring->closing = GAP_STEP * sx_max(gap, core);
  spring->opening = gap > 2 * core ? GAP_STEP * gap : 2 * GAP_STEP * core + (2 * core - gap) / 2;
}

/* From the law's slopes a probe's width apart. In an overlap, and in the attractive tail, the law
 * curves the wrong way and the second term rules. */
static double stiffness_from(double inner_slope, double outer_slope, double probe, double gap,
                             double core)
{
  sx_contact_spring limits;
  set_limits(&limits, gap, core);
  const double damping =
      inner_slope < 0 ? -inner_slope / limits.opening : PULL_DAMPING * inner_slope / limits.closing;
  return sx_max((outer_slope - inner_slope) / probe, damping);
}

typedef struct {
  const sx_interaction *interaction;
  sx_centre_line source, target; /* the target's bead is the origin */
  double source_start, target_start;
  bool own;
} pair_geometry;

typedef struct {
  double foot, gap, gaps[2], offset; /* `offset` is positive before an end's face */
  sx_vector normal;
  int side;     /* the larger of both gaps */
  bool by_face; /* the offset is larger still */
} sample;

/* False if the section's foot lies over `margin` outside the target. */
static bool take_sample(const pair_geometry *pair, double t, double margin, sample *at)
{
  const sx_fibre_law *law = pair->interaction->law;
  const sx_centre_line *target = &pair->target;
  const sx_vector point = sx_line_position(&pair->source, t);
  const double least = SX_LEAST_SPEED_SQUARED * sx_dot(target->heading, target->heading) + DBL_MIN;
  double foot = sx_round_frame_of(point, target->heading, least).along;
  /* The planes of a bent target fan out, so its tangent says where the foot is. */
  const double opening =
      1 - 2 * sx_dot(point, target->bend) / (sx_dot(target->heading, target->heading) + least);
  foot /= sx_max(opening, 0.3);
  const bool before_face = pair->target_start == 0 && foot < 0;
  if (foot > 0.5 + margin || (foot < -0.5 - margin && !before_face)) return false;
  at->foot = sx_min(sx_max(foot, pair->target_start), 0.5);
  at->offset = before_face ? -foot * sx_norm(target->heading) : 0;

  const sx_vector apart = sx_minus(point, sx_line_position(target, at->foot));
  const sx_vector tangent = sx_line_tangent(target, at->foot);
  sx_vector direction[2];
  if (law->family == SX_ROUND) {
    const sx_vector lateral = sx_round_frame_of(apart, tangent, least).lateral;
    const double distance = sx_norm(lateral);
    direction[0] = direction[1] = sx_scale(distance > 0 ? 1 / distance : 0, lateral);
    at->gaps[0] = distance - law->touch[0];
    at->gaps[1] = -law->touch[1];
  } else {
    const sx_rect_frame frame =
        sx_rect_frame_of(apart, tangent, least, sx_vector_of(pair->interaction->axis));
    for (int side = 0; side < 2; side++) {
      direction[side] = sx_scale(copysign(1, frame.distance[side]), frame.direction[side]);
      at->gaps[side] = fabs(frame.distance[side]) - law->touch[side];
    }
  }
  at->side = at->gaps[1] > at->gaps[0];
  const double lateral = at->gaps[at->side];
  if (pair->own && !before_face && lateral < -law->touch[at->side] / 4) return false;
  at->by_face = at->offset > 0 && at->offset > lateral;
  at->gap = lateral;
  at->normal = direction[at->side];
  if (at->offset == 0 && sx_min(at->gaps[0], at->gaps[1]) <= 0) return true;
  sx_vector across = sx_scale(-at->offset, sx_unit(tangent));
  for (int side = 0; side < 2; side++)
    across = sx_add_scaled(across, sx_max(at->gaps[side], 0), direction[side]);
  at->gap = sx_norm(across);
  at->normal = sx_scale(1 / at->gap, across);
  return true;
}

/* Per length, beside the target. */
static double side_stiffness(const sx_fibre_law *law, const sample *at)
{
  const double probe = PROBE * sx_max(at->gap, law->core);
  double gaps[2] = {at->gaps[0], at->gaps[1]};
  const double inner = sx_fibre_law_parallel(law, gaps).slope[at->side];
  gaps[at->side] += probe;
  return stiffness_from(inner, sx_fibre_law_parallel(law, gaps).slope[at->side], probe, at->gap,
                        law->core);
}

/* On the source, with both pieces taken as straight. For parallel ones, opposite the target's bead.
 */
static double nearest_place(const pair_geometry *pair)
{
  const sx_vector along = pair->source.heading, other = pair->target.heading,
                  apart = pair->source.bead;
  const double a = sx_dot(along, along), b = sx_dot(along, other),
               c = sx_dot(other, other) * (1 + 1e-6);
  if (!(a * c > 0)) return 0;
  double t = (b * sx_dot(apart, other) - c * sx_dot(apart, along)) / (a * c - b * b);
  t = sx_min(sx_max(t, pair->source_start), 0.5);
  const double foot = sx_min(sx_max((sx_dot(apart, other) + t * b) / c, pair->target_start), 0.5);
  return sx_min(sx_max((foot * b - sx_dot(apart, along)) / a, pair->source_start), 0.5);
}

static void add_sample(sx_contact_spring *sum, double t, const sample *at, double stiffness)
{
  sum->stiffness += stiffness;
  sum->place[0] += stiffness * t;
  sum->place[1] += stiffness * at->foot;
  for (int k = 0; k < 3; k++) sum->normal[k] += stiffness * at->normal.at[k];
}

/* The spring acts at the mean of the sections, weighted by their stiffness. */
static void sum_sections(const pair_geometry *pair, int sections, double near,
                         sx_contact_spring *sum)
{
  const int count = (int)((0.5 - pair->source_start) * (sections + 2) * 0.6) + 1;
  const double step = (0.5 - pair->source_start) / count,
               length = step * sx_norm(pair->source.heading);
  for (int n = 0; n < count; n++) {
    const double t = pair->source_start + (n + 0.5) * step;
    sample at;
    if (take_sample(pair, t, 0, &at) && at.offset == 0 && at.gap < near)
      add_sample(sum, t, &at, length * side_stiffness(pair->interaction->law, &at));
  }
}

static sx_centre_line line_from(const sx_piece *piece, const sx_piece *origin)
{
  return sx_centre_line_of(sx_minus(sx_vector_of(piece->bead), sx_vector_of(origin->bead)),
                           sx_vector_of(piece->before), sx_vector_of(piece->after));
}

static double near_gap(const sx_fibre_law *law)
{
  return law->rest_gap > 0 ? NEAR * law->rest_gap : law->cutoff;
}

/* The place on a piece at which a change of force along `normal` acts. The slopes by both bonds add
 * up to its moment about the bead. */
static double place_of_change(const sx_piece *piece, const sx_gradient *from, const sx_gradient *to,
                              sx_vector normal)
{
  double force = 0, moment = 0;
  for (int k = 0; k < 3; k++) {
    force += normal.at[k] * (to->bead[k] - from->bead[k]);
    moment += normal.at[k] * (to->before[k] + to->after[k] - from->before[k] - from->after[k]);
  }
  return force != 0 ? sx_min(sx_max(moment / force, sx_piece_start(piece)), 0.5) : 0;
}

/* `from` says which of the two pieces was the source. */
static sx_contact_spring spring_across(const pair_geometry *pair, int from, double t,
                                       const sample *at)
{
  const sx_interaction *interaction = pair->interaction;
  sx_contact_spring sum = {.stiffness = 0}, spring = sum;
  if (at->gap < near_gap(interaction->law))
    sum_sections(pair, interaction->sections[from], near_gap(interaction->law), &sum);
  spring.stiffness = fabs(interaction->strength) * sum.stiffness;
  if (pair->target_start == 0) spring.across = SIDE_LOCK * spring.stiffness;
  if (!(sx_norm(sx_vector_of(sum.normal)) > 0.5 * sum.stiffness && sum.stiffness > 0)) {
    sum = (sx_contact_spring){.stiffness = 0};
    add_sample(&sum, t, at, 1);
  }
  const double size = sx_norm(sx_vector_of(sum.normal));
  for (int k = 0; k < 3; k++)
    spring.normal[k] = size > 0 ? (from ? -1 : 1) * sum.normal[k] / size : 0;
  for (int i = 0; i < 2; i++) spring.place[i ^ from] = sum.place[i] / sum.stiffness;
  set_limits(&spring, at->gap, interaction->law->core);
  return spring;
}

/* A pair on its own, for the kernel to probe. */
typedef struct {
  sx_kernel *kernel;
  sx_interaction interaction;
  sx_pair pair;
  sx_piece piece[2];
  double rest[2];
} lone_pair;

static void find_gradients(const lone_pair *lone, sx_vector shift, sx_gradient gradient[2])
{
  sx_piece pieces[2] = {lone->piece[0], lone->piece[1]};
  for (int k = 0; k < 3; k++) pieces[0].bead[k] += shift.at[k];
  gradient[0] = gradient[1] = (sx_gradient){.energy = 0};
  sx_tally tally = {.gradient = gradient, .least_gap = INFINITY};
  lone->kernel(&lone->interaction, pieces, &lone->pair, 1, &tally);
}

/* How a face meets another piece depends on their whole pose, so the kernel itself is asked. */
static sx_contact_spring spring_along(const lone_pair *lone, const sx_gradient inner[2], int end,
                                      const sample *at)
{
  const sx_fibre_law *law = lone->interaction.law;
  const sx_vector normal = sx_scale(end ? -1 : 1, sx_unit(sx_vector_of(lone->piece[end].after)));
  const double probe = PROBE * sx_max(at->gap, law->core);
  sx_gradient outer[2];
  find_gradients(lone, sx_scale(probe, normal), outer);
  const double slope[2] = {sx_dot(sx_vector_of(inner[0].bead), normal),
                           sx_dot(sx_vector_of(outer[0].bead), normal)};
  sx_contact_spring spring = {.normal = {normal.x, normal.y, normal.z},
                              .stiffness = sx_max((slope[1] - slope[0]) / probe, 0),
                              .closing = INFINITY,
                              .opening = INFINITY};
  spring.place[1 - end] =
      place_of_change(&lone->piece[1 - end], &inner[1 - end], &outer[1 - end], normal);
  spring.across = FACE_LOCK *
                  sx_norm(sx_minus(sx_vector_of(outer[0].bead), sx_vector_of(inner[0].bead))) /
                  probe;
  if (!at->by_face) return spring; /* the two only slide past each other */
  spring.stiffness = stiffness_from(slope[0], slope[1], probe, at->gap, law->core);
  set_limits(&spring, at->gap, law->core);
  return spring;
}

int sx_pair_springs(sx_kernel *kernel, const sx_interaction *interaction, const sx_piece *pieces,
                    sx_pair pair, sx_contact_spring springs[SX_MOST_PAIR_SPRINGS])
{
  const int index[2] = {pair.first, sx_pair_second(pair)};
  const int first_source = sx_piece_is_end(&pieces[pair.first]); /* an end is the target */
  const double near = near_gap(interaction->law);
  int count = 0;
  lone_pair lone;
  sx_gradient gradient[2];
  for (int turn = 0, probed = 0; turn < 2; turn++) {
    const int from = first_source ^ turn;
    const sx_piece *source = &pieces[index[from]], *target = &pieces[index[1 - from]];
    if (turn && !sx_piece_is_end(target)) break;
    const pair_geometry geometry = {interaction,
                                    line_from(source, target),
                                    line_from(target, target),
                                    sx_piece_start(source),
                                    sx_piece_start(target),
                                    pair.second & SX_OWN_END};
    const double t = nearest_place(&geometry);
    sample at;
    if (!take_sample(&geometry, t, SX_WIDEST_BLEND, &at) || !(at.gap < interaction->law->cutoff))
      continue;
    if (count == 0) springs[count++] = spring_across(&geometry, from, t, &at);
    if (!sx_piece_is_end(target) || at.gap >= near || at.foot * target->after_length >= near)
      continue;
    if (!probed++) {
      lone = (lone_pair){kernel,
                         *interaction,
                         {0, 1 | (pair.second & SX_OWN_END)},
                         {pieces[index[0]], pieces[index[1]]},
                         {0}};
      for (int i = 0; interaction->rest && i < 2; i++) lone.rest[i] = interaction->rest[index[i]];
      if (interaction->rest) lone.interaction.rest = lone.rest;
      find_gradients(&lone, sx_xyz(0, 0, 0), gradient);
    }
    springs[count++] = spring_along(&lone, gradient, 1 - from, &at);
  }
  return count;
}

bool sx_wall_spring(const sx_wall_plane *wall, const sx_wall_law *law, const double axis[3],
                    const sx_piece *piece, sx_contact_spring *spring)
{
  const int normal = wall->dimension;
  const sx_wall_contact inner = sx_wall_meet(wall, law, axis, piece, 0);
  if (inner.along_axis || !(inner.least_gap < law->cutoff)) return false;
  const double probe = PROBE * sx_max(inner.least_gap, law->core);
  sx_wall_plane farther = *wall;
  farther.position -= wall->side * probe;
  const sx_gradient outer = sx_wall_meet(&farther, law, axis, piece, 0).gradient;
  *spring =
      (sx_contact_spring){.stiffness = stiffness_from(wall->side * inner.gradient.bead[normal],
                                                      wall->side * outer.bead[normal], probe,
                                                      inner.least_gap, law->core)};
  spring->normal[normal] = wall->side;
  spring->place[0] = place_of_change(piece, &inner.gradient, &outer, sx_vector_of(spring->normal));
  set_limits(spring, inner.least_gap, law->core);
  return true;
}
