/* Which sections of a source piece can feel a target piece at all. The answer errs towards more;
 * docs/kernel.md derives the bounds. */
#ifndef SECTION_SCREEN_H
#define SECTION_SCREEN_H

#include "contact/kernel.h"
#include "contact/simd/piece_lanes.h"

/* A range of the source's parameter, in the lanes that are `kept`. */
typedef struct {
  sx_real low, high;
  unsigned kept;
} window;

/* (21): the source is taken as a straight line, from which it strays by an eighth of its bend. */
SX_INLINE sx_vector mean_position(const piece_lanes *source, const piece_lanes *target)
{
  return sx_add_scaled(sx_minus(source->line.bead, target->line.bead), sx_all(0.375),
                       source->line.bend);
}

/* (22): a section has no share if it is clearly before both planes of the target, or clearly past
 * them. An end face acts up to the cut-off. */
SX_INLINE window between_planes(const piece_lanes *source, const piece_lanes *target,
                                const sx_interaction *interaction, int sections, double blend)
{
  const sx_vector middle = mean_position(source, target);
  const sx_mask end = is_end(target);
  const sx_real face_reach = interaction->law->cutoff +
                             sx_max(source->before_length, source->after_length) * (0.5 / sections);
  sx_real ahead[2], rate[2], margin[2];
  for (int i = 0; i < 2; i++) {
    const sx_vector bond = i ? target->after : target->before;
    const sx_real length = i ? target->after_length : target->before_length;
    ahead[i] = (i ? sx_all(0.5) : piece_start(target)) * length * length - sx_dot(middle, bond);
    rate[i] = sx_dot(source->line.heading, bond);
    margin[i] = length * (i ? blend * length : sx_pick(end, face_reach, blend * length)) +
                0.125 * sx_abs(sx_dot(source->line.bend, bond));
  }
  const sx_real clear[2] = {margin[0] + 0.5 * sx_abs(rate[0]), margin[1] + 0.5 * sx_abs(rate[1])};
  const sx_mask outside = (sx_less(clear[0], ahead[0]) & sx_less(clear[1], ahead[1])) |
                          (sx_less(clear[0], -ahead[0]) & sx_less(clear[1], -ahead[1]));
  window range = {piece_start(source), sx_all(0.5), sx_set_lanes(~outside)};
  if (!range.kept) return range;

  const sx_real product = rate[0] * rate[1];
  const sx_mask aligned = sx_less(1e-12 * margin[0] * margin[1], product);
  const sx_real inverse = 1 / sx_pick(aligned, product, sx_all(1));
  sx_real low[2], high[2];
  for (int i = 0; i < 2; i++) {
    const sx_real per_rate = inverse * rate[1 - i], half = margin[i] * sx_abs(per_rate);
    low[i] = ahead[i] * per_rate - half;
    high[i] = ahead[i] * per_rate + half;
  }
  range.low = sx_pick(aligned, sx_max(sx_min(low[0], low[1]), range.low), range.low);
  range.high = sx_pick(aligned, sx_min(sx_max(high[0], high[1]), range.high), range.high);
  range.kept &= sx_set_lanes(sx_less(range.low, range.high));
  return range;
}

/* (23): drops the lanes whose window stays out of reach of the target's mean line. */
SX_INLINE void within_reach(window *range, const piece_lanes *source, const piece_lanes *target,
                            double reach)
{
  const sx_vector middle = mean_position(source, target), heading = target->line.heading;
  const sx_real per_heading_squared =
      1 / (sx_dot(heading, heading) +
           SX_LEAST_SPEED_SQUARED * target->after_length * target->after_length);
  const sx_vector lateral =
      sx_add_scaled(middle, -sx_dot(middle, heading) * per_heading_squared, heading);
  const sx_vector drift = sx_add_scaled(
      source->line.heading, -sx_dot(source->line.heading, heading) * per_heading_squared, heading);
  const sx_real nearest = -sx_dot(lateral, drift) / (sx_dot(drift, drift) + 1e-20 * reach * reach);
  const sx_vector least =
      sx_add_scaled(lateral, sx_min(sx_max(nearest, range->low), range->high), drift);

  /* Both pieces stray from their lines, and the gap is measured across a tangent that turns. */
  const sx_real bend_squared = sx_dot(target->line.bend, target->line.bend);
  const sx_real stray =
      sx_sqrt(0.04 * sx_dot(source->line.bend, source->line.bend) + 4 * bend_squared);
  const sx_real limit = reach + stray + 2 * reach * bend_squared * per_heading_squared;
  range->kept &= sx_set_lanes(~sx_less(limit * limit, sx_dot(least, least)));
}

#endif
