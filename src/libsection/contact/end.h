/* What contacts of a section with an end piece share: the geometry around look_up_end. */
#ifndef SECTION_END_H
#define SECTION_END_H

#include "contact/end_law.h"
#include "contact/simd/batch.h"
#include "geometry/frame.h"

/* Ends are few and dear, so their runs are cut short to fill the lanes. */
enum { LONGEST_END_RUN = 4 };

/* A batch in progress. The target's bead is the origin. */
typedef struct {
  piece_lanes source_piece;
  source_polynomial source, by_source;
  sx_vector bond, inwards, by_bond, by_inwards;
  sx_real bond_length, by_bond_length, least_speed_squared, energy, least_gap;
  sx_lanes own;
} end_sum;

SX_INLINE void start_ends(end_sum *sum, const kernel_call *call, const batch *runs)
{
  const piece_lanes target = load_pieces(call->pieces, runs->target);
  sum->source_piece = load_pieces(call->pieces, runs->source);
  sum->source = source_polynomial_of(&sum->source_piece, target.line.bead);
  sum->bond = target.after;
  sum->bond_length = target.after_length;
  sum->inwards = sx_scale(1 / sum->bond_length, sum->bond);
  sum->least_speed_squared = SX_LEAST_SPEED_SQUARED * sum->bond_length * sum->bond_length;
  for (int lane = 0; lane < SX_LANES; lane++) sum->own.lane[lane] = runs->own[lane];
  clear_source_slope(&sum->by_source);
  sum->by_bond = sum->by_inwards = sx_xyz(sx_all(0), sx_all(0), sx_all(0));
  sum->by_bond_length = sum->energy = sx_all(0);
  sum->least_gap = sx_all(INFINITY);
}

SX_INLINE sx_vector section_position(const end_sum *sum, const batch *runs, int section)
{
  return sx_line_position(&sum->source.line, section_parameter(runs, section));
}

/* Adds a section that has these gaps across the end piece, but for the gradient through them: it
 * sets `by_gap`, and add_across takes the rest. */
SX_INLINE void add_end(end_sum *sum, const sx_fibre_law *law, const batch *runs, int section,
                       const sx_real gap[2], sx_real by_gap[2])
{
  const double slant = SX_LEAST_SPREAD * SX_LEAST_SPREAD;
  const sx_real t = section_parameter(runs, section), half_step = runs->step.real / 2;
  const sx_vector position = section_position(sum, runs, section);
  const sx_vector tangent = sx_line_tangent(&sum->source.line, t);
  const sx_real parallel = sx_dot(tangent, sum->inwards);
  const sx_real extent =
      sx_sqrt((1 - slant) * parallel * parallel + slant * sx_dot(tangent, tangent) +
              sum->least_speed_squared); /* (12) */
  const end_place place = {
      {gap[0], gap[1]}, sx_dot(position, sum->inwards), half_step * extent, sum->bond_length};
  end_energy found;
  look_up_end(&found, law, &place, runs->blend.real, sum->own.real);
  sum->least_gap = sx_min(found.gap, sum->least_gap);

  const sx_real weight = section_weight(runs, section), length = weight * speed_at(&sum->source, t);
  const sx_real by_depth = length * found.slope.depth;
  const sx_real by_extent = length * found.slope.spread * half_step / extent;
  const sx_real by_parallel = by_extent * (1 - slant) * parallel;
  sum->energy += length * found.energy;
  for (int side = 0; side < 2; side++) by_gap[side] = length * found.slope.gap[side];
  sum->by_bond_length += length * found.slope.bond;
  sum->by_inwards =
      sx_add_scaled(sx_add_scaled(sum->by_inwards, by_depth, position), by_parallel, tangent);
  pull_section(&sum->by_source, t, sx_scale(by_depth, sum->inwards), weight * found.energy);
  sx_line_pull_tangent(
      &sum->by_source.line, t,
      sx_add_scaled(sx_scale(by_parallel, sum->inwards), slant * by_extent, tangent));
}

SX_INLINE void add_across(end_sum *sum, const batch *runs, int section, sx_frame_slope across)
{
  sx_line_pull_position(&sum->by_source.line, section_parameter(runs, section), across.by_vector);
  sum->by_bond = sx_plus(sum->by_bond, across.by_tangent);
}

SX_INLINE void finish_ends(const end_sum *sum, const kernel_call *call, const batch *runs)
{
  const sx_vector by_turn = sx_normal_part(sum->by_inwards, sum->inwards);
  const sx_bead_slope target = {
      .after = sx_add_scaled(sx_add_scaled(sum->by_bond, 1 / sum->bond_length, by_turn),
                             sum->by_bond_length, sum->inwards)};
  record(call, runs, source_slope(&sum->source_piece, &sum->source, &sum->by_source), target,
         sum->energy, sum->least_gap);
}

#endif
