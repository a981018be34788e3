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
/* A face also resists being tilted, which no spring between centre lines does. This share of its
 * stiffness, in every direction, stands for that. */
static const double FACE_LOCK = 0.3;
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
} pair_geometry;

typedef struct {
  double foot, gap, gaps[2];
  sx_vector normal;
  int side; /* the larger of both gaps */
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
  if (fabs(foot) > 0.5 + margin) return false;
  at->foot = sx_min(sx_max(foot, pair->target_start), 0.5);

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
  at->gap = at->gaps[at->side];
  at->normal = direction[at->side];
  if (sx_min(at->gaps[0], at->gaps[1]) <= 0) return true;
  at->gap = hypot(at->gaps[0], at->gaps[1]);
  at->normal = sx_add_scaled(sx_scale(at->gaps[0] / at->gap, direction[0]), at->gaps[1] / at->gap,
                             direction[1]);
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
    if (take_sample(pair, t, 0, &at) && at.gap < near)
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

static bool spring_across(const pair_geometry *pair, sx_contact_spring *spring)
{
  const sx_interaction *interaction = pair->interaction;
  const double t = nearest_place(pair), near = near_gap(interaction->law);
  sample at;
  if (!take_sample(pair, t, SX_WIDEST_BLEND, &at) || !(at.gap < interaction->law->cutoff))
    return false;
  sx_contact_spring sum = {.stiffness = 0};
  if (at.gap < near) sum_sections(pair, interaction->sections[interaction->from], near, &sum);
  *spring = (sx_contact_spring){.stiffness = fabs(interaction->strength) * sum.stiffness};
  if (!(sx_norm(sx_vector_of(sum.normal)) > 0.5 * sum.stiffness && sum.stiffness > 0)) {
    sum = (sx_contact_spring){.stiffness = 0};
    add_sample(&sum, t, &at, 1);
  }
  const double size = sx_norm(sx_vector_of(sum.normal));
  for (int k = 0; k < 3; k++) spring->normal[k] = size > 0 ? sum.normal[k] / size : 0;
  for (int i = 0; i < 2; i++) spring->place[i] = sum.place[i] / sum.stiffness;
  set_limits(spring, at.gap, interaction->law->core);
  return true;
}

/* Sets a spring that only limits the step, by the balls round both centre lines. False if those
 * are near each other, and so say too little. */
static bool limit_from_afar(const pair_geometry *pair, sx_contact_spring *spring)
{
  const sx_fibre_law *law = pair->interaction->law;
  const sx_vector heading = pair->target.heading;
  const double t = nearest_place(pair);
  const sx_vector point = sx_line_position(&pair->source, t);
  const double along = sx_dot(point, heading) / (sx_dot(heading, heading) + DBL_MIN);
  const double foot = sx_min(sx_max(along, pair->target_start), 0.5);
  const sx_vector apart = sx_minus(point, sx_line_position(&pair->target, foot));
  const double distance = sx_norm(apart), gap = distance - (law->reach - law->cutoff);
  if (!(gap > near_gap(law))) return false;
  *spring = (sx_contact_spring){.place = {t, foot}};
  for (int k = 0; k < 3; k++) spring->normal[k] = apart.at[k] / distance;
  set_limits(spring, gap, law->core);
  return true;
}

/* A pair as it is, and with its source moved along each axis. */
enum { POSES = 4 };
typedef struct {
  sx_gradient gradient[POSES][2];
  double gap[POSES][2];
} probes;

static void probe_pair(sx_kernel *kernel, sx_interaction interaction, const sx_pieces *pieces,
                       sx_pair pair, double probe, probes *found)
{
  const int both[2] = {pair.source, (int)pair.target};
  sx_piece piece[2 * POSES];
  sx_depths depths[2 * POSES];
  unsigned char faces[2 * POSES];
  double rest[2 * POSES];
  sx_pair pairs[POSES];
  for (int n = 0; n < 2 * POSES; n++) {
    piece[n] = pieces->piece[both[n % 2]];
    faces[n] = pieces->faces[both[n % 2]];
    depths[n] = pieces->depths[both[n % 2]];
    rest[n] = interaction.rest ? interaction.rest[both[n % 2]] : 0;
    if (n > 0 && n % 2 == 0) piece[n].bead[n / 2 - 1] += probe;
    pairs[n / 2] = (sx_pair){n / 2 * 2, n / 2 * 2 + 1, pair.marks};
    found->gradient[n / 2][n % 2] = (sx_gradient){.energy = 0};
    found->gap[n / 2][n % 2] = INFINITY;
  }
  if (interaction.rest) interaction.rest = rest;
  kernel(&interaction, &(sx_pieces){piece, faces, depths}, pairs, POSES,
         &(sx_tally){.gradient = (sx_gradient *)found->gradient, .gap = (double *)found->gap});
}

/* How a face or a particle meets a piece depends on their whole pose, so the kernel is asked. */
static bool spring_by_probes(sx_kernel *kernel, const sx_interaction *interaction,
                             const sx_pieces *pieces, sx_pair pair, sx_contact_spring *spring)
{
  const sx_fibre_law *law = interaction->law;
  const double probe = PROBE * sx_max(law->rest_gap, law->core);
  probes found;
  probe_pair(kernel, *interaction, pieces, pair, probe, &found);
  const double gap = found.gap[0][0];
  if (!(gap < law->cutoff)) return false;
  sx_vector normal = sx_xyz(0, 0, 0);
  /* A probe across a plane of symmetry, as in two dimensions, must not tilt the normal. */
  const sx_vector force = sx_vector_of(found.gradient[0][0].bead);
  for (int k = 0; k < 3; k++)
    if (isfinite(found.gap[k + 1][0]) && (force.at[k] != 0 || sx_norm(force) == 0))
      normal.at[k] = found.gap[k + 1][0] - gap;
  if (!(sx_norm(normal) > 0)) return false;
  normal = sx_unit(normal);

  sx_gradient outer[2] = {found.gradient[0][0], found.gradient[0][1]};
  double trace = 0;
  for (int k = 0; k < 3; k++) {
    trace += (found.gradient[k + 1][0].bead[k] - found.gradient[0][0].bead[k]) / probe;
    for (int n = 0; n < 4; n++) {
      sx_gradient term = found.gradient[n / 2 ? k + 1 : 0][n % 2];
      sx_gradient_scale(&term, n / 2 ? normal.at[k] : -normal.at[k]);
      sx_gradient_add(&outer[n % 2], &term);
    }
  }
  const double slope[2] = {sx_dot(sx_vector_of(found.gradient[0][0].bead), normal),
                           sx_dot(sx_vector_of(outer[0].bead), normal)};
  *spring = (sx_contact_spring){.normal = {normal.x, normal.y, normal.z}};
  if (gap < near_gap(law)) {
    spring->stiffness = stiffness_from(slope[0], slope[1], probe, gap, law->core);
    spring->across = sx_max(trace - (slope[1] - slope[0]) / probe, 0);
    if (interaction->kind == SX_PLUG_CONTACT) spring->across += FACE_LOCK * spring->stiffness;
  }
  for (int i = 0; i < 2; i++)
    spring->place[i] = place_of_change(&pieces->piece[i ? (int)pair.target : pair.source],
                                       &found.gradient[0][i], &outer[i], normal);
  set_limits(spring, gap, law->core);
  return true;
}

static bool has_plug(const sx_pieces *pieces, int i, sx_end_zone zone)
{
  const sx_piece *piece = &pieces->piece[i];
  const double depth = zone.radius + zone.onset + (piece->before_length + piece->after_length) / 4;
  for (int face = 0; face < 2; face++)
    if (pieces->faces[i] & SX_BACK_NEAR << face && pieces->depths[i].behind[face] < depth)
      return true;
  return false;
}

bool sx_pair_spring(sx_kernel *kernel, const sx_interaction *interaction, const sx_pieces *pieces,
                    sx_pair pair, bool primary, sx_contact_spring *spring)
{
  const sx_fibre_law *law = interaction->law;
  const sx_piece *source = &pieces->piece[pair.source], *target = &pieces->piece[pair.target];
  const bool beside = !law->particle_count &&
                      !has_plug(pieces, pair.source, law->zone[interaction->from]) &&
                      !has_plug(pieces, (int)pair.target, law->zone[1 - interaction->from]);
  if (beside && !primary) return false;
  const pair_geometry geometry = {interaction, line_from(source, target), line_from(target, target),
                                  sx_piece_start(source), sx_piece_start(target)};
  if (beside) return spring_across(&geometry, spring);
  if (interaction->kind != SX_PLUG_CONTACT && limit_from_afar(&geometry, spring)) return true;
  return spring_by_probes(kernel, interaction, pieces, pair, spring);
}

bool sx_wall_spring(const sx_wall_plane *wall, const sx_wall_law *law, const double axis[3],
                    const sx_piece *piece, sx_contact_spring *spring)
{
  const int normal = wall->dimension;
  const sx_wall_contact inner = sx_wall_meet(wall, law, axis, piece, 0, NULL, NULL);
  if (inner.along_axis || !(inner.least_gap < law->cutoff)) return false;
  const double probe = PROBE * sx_max(inner.least_gap, law->core);
  sx_wall_plane farther = *wall;
  farther.position -= wall->side * probe;
  const sx_gradient outer = sx_wall_meet(&farther, law, axis, piece, 0, NULL, NULL).gradient;
  *spring =
      (sx_contact_spring){.stiffness = stiffness_from(wall->side * inner.gradient.bead[normal],
                                                      wall->side * outer.bead[normal], probe,
                                                      inner.least_gap, law->core)};
  spring->normal[normal] = wall->side;
  spring->place[0] = place_of_change(piece, &inner.gradient, &outer, sx_vector_of(spring->normal));
  set_limits(spring, inner.least_gap, law->core);
  return true;
}
