/* Which sections of a source piece can feel a target piece at all. The answer errs towards more. */
#ifndef SECTION_SCREEN_H
#define SECTION_SCREEN_H

/* A range of the source's parameter, in the lanes that are `kept`. */
typedef struct {
  lanes low, high;
  unsigned kept;
} window;

/* The source is taken as a straight line, from which it strays by at most an eighth of its bend. */
INLINE vector mean_position(const curve *source, const curve *target)
{
  return moved(minus(source->bead, target->bead), all(0.375), source->bend);
}

/* A section has no share if it is clearly before both planes of the target, or clearly past them.
 * An end face acts up to the cut-off. */
INLINE window between_planes(const curve *source, const curve *target,
                             const sx_interaction *interaction, int sections, double blend)
{
  const vector middle = mean_position(source, target);
  const mask end = less(all(-0.25), target->start);
  const lanes face_reach = interaction->law->cutoff +
                           larger(source->before_length, source->after_length) * (0.5 / sections);
  lanes ahead[2], rate[2], margin[2];
  for (int i = 0; i < 2; i++) {
    const vector bond = i ? target->after : target->before;
    const lanes length = i ? target->after_length : target->before_length;
    ahead[i] = (i ? all(0.5) : target->start) * length * length - dot(middle, bond);
    rate[i] = dot(source->heading, bond);
    margin[i] = length * (i ? blend * length : pick(end, face_reach, blend * length)) +
                0.125 * magnitude(dot(source->bend, bond));
  }
  const lanes slack[2] = {margin[0] + 0.5 * magnitude(rate[0]),
                          margin[1] + 0.5 * magnitude(rate[1])};
  const mask outside = (less(slack[0], ahead[0]) & less(slack[1], ahead[1])) |
                       (less(slack[0], -ahead[0]) & less(slack[1], -ahead[1]));
  window range = {source->start, all(0.5), set_lanes(~outside)};
  if (!range.kept) return range;

  const lanes product = rate[0] * rate[1];
  const mask aligned = less(1e-12 * margin[0] * margin[1], product);
  const lanes inverse = 1 / pick(aligned, product, all(1));
  lanes low[2], high[2];
  for (int i = 0; i < 2; i++) {
    const lanes per_rate = inverse * rate[1 - i], half = margin[i] * magnitude(per_rate);
    low[i] = ahead[i] * per_rate - half;
    high[i] = ahead[i] * per_rate + half;
  }
  range.low = pick(aligned, larger(smaller(low[0], low[1]), range.low), range.low);
  range.high = pick(aligned, smaller(larger(high[0], high[1]), range.high), range.high);
  range.kept &= set_lanes(less(range.low, range.high));
  return range;
}

/* Drops the lanes whose window stays out of reach of the target's mean line. */
INLINE void within_reach(window *range, const curve *source, const curve *target, double reach)
{
  const vector middle = mean_position(source, target), heading = target->heading;
  const lanes per_heading_squared =
      1 /
      (dot(heading, heading) + LEAST_SPEED_SQUARED * target->after_length * target->after_length);
  const vector lateral = moved(middle, -dot(middle, heading) * per_heading_squared, heading);
  const vector drift =
      moved(source->heading, -dot(source->heading, heading) * per_heading_squared, heading);
  const lanes nearest = -dot(lateral, drift) / (dot(drift, drift) + 1e-20 * reach * reach);
  const vector least = moved(lateral, smaller(larger(nearest, range->low), range->high), drift);

  /* Both pieces stray from their lines, and the gap is measured across a tangent that turns. */
  const lanes bend_squared = dot(target->bend, target->bend);
  const lanes stray = root(0.04 * dot(source->bend, source->bend) + 4 * bend_squared);
  const lanes limit = reach + stray + 2 * reach * bend_squared * per_heading_squared;
  range->kept &= set_lanes(~less(limit * limit, dot(least, least)));
}

#endif
