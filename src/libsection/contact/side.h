/* What contacts of a section with an inner piece share. The numbers are those of docs/kernel.md.
 *
 * A section feels the law of an endless fibre, taken at its foot on the centre line. The planes
 * normal to the two bonds, through their middles, decide which piece owns that foot; the hand-over
 * between pieces is a smooth step, so that the shares always sum to one. Where the two planes fan
 * out, the material opposite the section is thinned in proportion. */
#ifndef SECTION_SIDE_H
#define SECTION_SIDE_H

#include "contact/simd/batch.h"
#include "geometry/frame.h"
#include "numerics/smooth_step.h"

/* Sections go through each stage in groups: the processor then overlaps their long chains of
 * dependent steps, and what they leave for the next stage still fits the first-level cache. */
enum { GROUP = 4, LONGEST_SIDE_RUN = 16 };

typedef struct {
  sx_vector normal[2];    /* of the planes before and after */
  sx_real distance[2];    /* from the bead */
  sx_real per_bond[2];    /* 1 / bond length */
  sx_real span, per_span; /* mean distance between the planes, on the centre line (6) */
} bounding_planes;

/* A batch in progress. The target's bead is the origin. */
typedef struct {
  piece_lanes source_piece;
  source_polynomial source, by_source;
  sx_centre_line target, by_target;
  bounding_planes planes;
  sx_vector by_normal[2];
  sx_real by_bond[2], by_log_span; /* by the bonds' lengths at a fixed span, and by that */
  sx_real blend, per_blend, least_speed_squared, energy;
} side_sum;

SX_INLINE void start_sides(side_sum *sum, const kernel_call *call, const batch *runs)
{
  const piece_lanes target = load_pieces(call->pieces, runs->target);
  const sx_vector none = sx_xyz(sx_all(0), sx_all(0), sx_all(0));
  sum->source_piece = load_pieces(call->pieces, runs->source);
  sum->source = source_polynomial_of(&sum->source_piece, target.line.bead);
  sum->target = (sx_centre_line){none, target.line.heading, target.line.bend};

  const sx_real before = target.before_length, after = target.after_length;
  const sx_real inverse = 1 / (before * after);
  bounding_planes *planes = &sum->planes;
  planes->per_bond[0] = inverse * after;
  planes->per_bond[1] = inverse * before;
  planes->normal[0] = sx_scale(planes->per_bond[0], target.before);
  planes->normal[1] = sx_scale(planes->per_bond[1], target.after);
  planes->distance[0] = -0.5 * before;
  planes->distance[1] = 0.5 * after;
  planes->span = (before + after) * (2 + sx_dot(planes->normal[0], planes->normal[1])) * (1.0 / 6);
  planes->per_span = 1 / planes->span;
  sum->least_speed_squared = SX_LEAST_SPEED_SQUARED * before * after;
  sum->blend = runs->blend.real;
  sum->per_blend = 1 / sum->blend;

  clear_source_slope(&sum->by_source);
  sum->by_target.bead = sum->by_target.heading = sum->by_target.bend = none;
  for (int i = 0; i < 2; i++) sum->by_normal[i] = none, sum->by_bond[i] = sx_all(0);
  sum->by_log_span = sum->energy = sx_all(0);
}

/* Where a section stands beside the target. */
typedef struct {
  sx_real t, share;
  sx_vector position;
  sx_real hand_over[2], hand_over_slope[2]; /* at each plane: the place, in blends, and the slope */
  sx_real opening, lead, thinning, thinning_slope;
  sx_real foot, foot_slope;
} side_section;

/* (7): 1/opening near 1, but bounded and odd. At the centre of curvature the opening passes through
 * 0, and beyond it both the opening and the share are negative. */
SX_INLINE void find_thinning(side_section *section)
{
  const sx_real opening = section->opening, damped = 1.25 / (0.25 + opening * opening);
  const sx_real ratio = damped * (0.75 + 0.25 * damped), product = opening * damped;
  section->thinning = opening * ratio;
  section->thinning_slope = ratio - product * product * (1.2 + 0.8 * damped);
}

/* (8): the foot's parameter, eased to a stop half a blend past the piece. */
SX_INLINE void find_foot(side_section *section, const side_sum *sum)
{
  const sx_real wanted = section->lead * section->thinning;
  const sx_real inside = sx_min(sx_abs(wanted), sx_all(0.5));
  const sx_real excess = sx_min(sx_abs(wanted) - inside, sum->blend);
  section->foot_slope = 1 - excess * sum->per_blend;
  section->foot = sx_times_sign(inside + excess * (0.5 + 0.5 * section->foot_slope), wanted);
}

SX_INLINE void place_beside(side_section *section, const side_sum *sum, sx_real t)
{
  const bounding_planes *planes = &sum->planes;
  section->t = t;
  section->position = sx_line_position(&sum->source.line, t);
  sx_real ahead[2], step[2];
  for (int i = 0; i < 2; i++) {
    ahead[i] = planes->distance[i] - sx_dot(section->position, planes->normal[i]);
    const smooth_step hand_over = smooth_step_at(ahead[i] * planes->per_bond[i] * sum->per_blend);
    step[i] = hand_over.value;
    section->hand_over[i] = hand_over.place;
    section->hand_over_slope[i] = hand_over.slope * planes->per_bond[i] * sum->per_blend;
  }
  section->share = step[1] - step[0];
  section->opening = (ahead[1] - ahead[0]) * planes->per_span;
  section->lead = -0.5 * (ahead[0] + ahead[1]) * planes->per_span;
  find_thinning(section);
  find_foot(section, sum);
}

SX_INLINE sx_vector from_foot(const side_section *section, const side_sum *sum)
{
  return sx_minus(section->position, sx_line_position(&sum->target, section->foot));
}

SX_INLINE sx_vector tangent_at_foot(const side_section *section, const side_sum *sum)
{
  return sx_line_tangent(&sum->target, section->foot);
}

/* Lowers `least` to `value` where the target has a share in the section. */
SX_INLINE sx_real lower_if_shared(const side_section *section, sx_real value, sx_real least)
{
  return sx_pick(sx_less(sx_all(0), sx_abs(section->share)), sx_min(value, least), least);
}

/* What the section's energy per length is multiplied by (11). */
SX_INLINE sx_real side_factor(const side_section *section, const side_sum *sum, sx_real weight)
{
  return weight * speed_at(&sum->source, section->t) * section->share * section->thinning;
}

/* Adds a section with the energy `per_length`. `by_thinning` is the derivative of that times the
 * thinning, and `across` that of the whole energy through the frame. */
SX_INLINE void add_side(side_sum *sum, const side_section *section, sx_real weight,
                        sx_real per_length, sx_real by_thinning, sx_frame_slope across)
{
  const bounding_planes *planes = &sum->planes;
  const sx_real length = weight * speed_at(&sum->source, section->t);
  const sx_real thinning = section->thinning, thinned = thinning * per_length;
  sum->energy += length * section->share * thinned;
  sx_line_pull_tangent(&sum->by_target, section->foot, across.by_tangent);
  sx_line_pull_position(&sum->by_target, section->foot, sx_scale(sx_all(-1), across.by_vector));

  const sx_real by_foot = 2 * section->foot_slope * sx_dot(across.by_tangent, sum->target.bend);
  by_thinning = length * section->share * by_thinning + by_foot * section->lead;
  const sx_real by_opening = by_thinning * section->thinning_slope, by_lead = by_foot * thinning;
  sum->by_log_span -= by_opening * section->opening + by_lead * section->lead;
  sx_vector by_position = across.by_vector;
  for (int i = 0; i < 2; i++) {
    const double sign = i ? 1 : -1;
    const sx_real by_hand_over = sign * (length * thinned) * section->hand_over_slope[i];
    const sx_real by_ahead = by_hand_over + (sign * by_opening - 0.5 * by_lead) * planes->per_span;
    sum->by_bond[i] += 0.5 * sign * by_ahead - sum->blend * by_hand_over * section->hand_over[i];
    sum->by_normal[i] = sx_add_scaled(sum->by_normal[i], -by_ahead, section->position);
    by_position = sx_add_scaled(by_position, -by_ahead, planes->normal[i]);
  }
  pull_section(&sum->by_source, section->t, by_position, weight * section->share * thinned);
}

SX_INLINE void finish_sides(const side_sum *sum, const kernel_call *call, const batch *runs,
                            sx_real gap)
{
  const bounding_planes *planes = &sum->planes;
  const sx_real by_span = sum->by_log_span * planes->per_span * (1.0 / 6);
  const sx_real by_cosine = 2 * by_span * (planes->distance[1] - planes->distance[0]);
  const sx_real by_length = by_span * (2 + sx_dot(planes->normal[0], planes->normal[1]));
  sx_vector by_bond[2];
  for (int i = 0; i < 2; i++) {
    const sx_vector by_normal = sx_scale(
        planes->per_bond[i], sx_add_scaled(sum->by_normal[i], by_cosine, planes->normal[1 - i]));
    const sx_real along = sum->by_bond[i] + by_length - sx_dot(by_normal, planes->normal[i]);
    by_bond[i] = sx_add_scaled(by_normal, along, planes->normal[i]);
  }
  sx_bead_slope target = sx_line_bead_slope(&sum->by_target);
  target.before = sx_plus(target.before, by_bond[0]);
  target.after = sx_plus(target.after, by_bond[1]);
  record(call, runs, source_slope(&sum->source_piece, &sum->source, &sum->by_source), target,
         sum->energy, gap);
}

#endif
