/* Which sections of a source piece can feel a target piece at all. The answer errs towards more;
 * docs/kernel.md derives the bounds. */
#ifndef SECTION_SCREEN_H
#define SECTION_SCREEN_H

#include "contact/side.h"

/* A range of the source's parameter; empty if `low` is the greater. */
typedef struct {
  sx_real low, high;
} window;

/* (23): the source as a straight line, from which it strays by an eighth of its bend. */
typedef struct {
  sx_real within[2][3];         /* (4), by powers of t */
  sx_real crossing[2], pace[2]; /* where the line meets each plane, and t for each span from it */
  sx_mask aligned;              /* it passes both planes the same way */
  sx_real nearest, least, per_drift, stray; /* its squared distance from the chord's line (25) */
} screen;

SX_INLINE void screen_planes(screen *line, const source_polynomial *source,
                             const target_shape *target)
{
  sx_real(*within)[3] = line->within;
  SX_UNROLL for (int i = 0; i < 2; i++)
  {
    const sx_real scale = i ? -target->per_span : target->per_span;
    within[i][0] = within_plane(target, i, source->position[0]);
    for (int k = 1; k < 3; k++)
      within[i][k] = scale * sx_dot(source->position[k], target->normal[i]);
  }
  const sx_real product = within[0][1] * within[1][1];
  line->aligned = sx_less(product, sx_all(-1e-8));
  const sx_real inverse = 1 / sx_pick(line->aligned, product, sx_all(1));
  SX_UNROLL for (int i = 0; i < 2; i++)
  {
    const sx_real per_rate = inverse * within[1 - i][1];
    line->crossing[i] = -(within[i][0] + within[i][2] / 8) * per_rate;
    line->pace[i] = sx_abs(per_rate);
  }
}

SX_INLINE void screen_distance(screen *line, const source_polynomial *source,
                               const target_shape *target, const bond_lanes *bonds)
{
  const sx_vector chord = sx_plus(bonds->bond[0], bonds->bond[1]), heading = source->position[1];
  const sx_vector bend = source->position[2];
  const sx_vector middle = sx_add_scaled(source->position[0], sx_all(0.125), bend);
  const sx_real per_chord = 1 / (16 * target->corner + target->chord / 1024);
  const sx_real at = sx_dot(middle, chord), rate = sx_dot(heading, chord);
  /* The line's distance is understated where it is all but parallel to the chord. */
  const sx_real speed = source->speed[0] * source->speed[0];
  const sx_real exact = per_chord * sx_all(1 + 1.0 / 2048);
  const sx_real drift = sx_max(speed - rate * rate * exact, speed / 1024);
  const sx_real slope = sx_dot(middle, heading) - at * rate * exact;
  line->per_drift = 1 / drift;
  line->nearest = -slope * line->per_drift;
  line->least = sx_dot(middle, middle) - at * at * exact + slope * line->nearest - speed / 1024;
  line->stray = 24 * target->bow + 3 * sx_dot(bend, bend);
}

/* (24): a section has no share if it is clearly before both planes of the target, or clearly past
 * them. */
SX_INLINE window between_planes(const screen *line, const sx_real blend[2])
{
  sx_real low[2], high[2], mean[2], clear[2];
  SX_UNROLL for (int i = 0; i < 2; i++)
  {
    const sx_real *within = line->within[i], margin = blend[i] + sx_abs(within[2]) / 8;
    low[i] = line->crossing[i] - margin * line->pace[i];
    high[i] = line->crossing[i] + margin * line->pace[i];
    mean[i] = within[0] + within[2] / 8;
    clear[i] = margin + sx_abs(within[1]) / 2;
  }
  const sx_mask outside = (sx_less(clear[0], mean[0]) & sx_less(clear[1], -mean[1])) |
                          (sx_less(clear[0], -mean[0]) & sx_less(clear[1], mean[1]));
  const sx_real start = sx_pick(line->aligned, sx_min(low[0], low[1]), sx_all(-1));
  const sx_real stop = sx_pick(line->aligned, sx_max(high[0], high[1]), sx_all(1));
  return (window){start, sx_pick(outside, sx_all(-2), stop)};
}

/* (25): the part of `range` that comes within the root of `squared` of the target. */
SX_INLINE window within_reach(window range, const screen *line, sx_real squared)
{
  const sx_real room = sx_all(1.03) * squared + line->stray - line->least;
  const sx_real half = sx_sqrt(sx_max(room, sx_all(0)) * line->per_drift);
  return (window){sx_max(range.low, line->nearest - half),
                  sx_min(range.high, line->nearest + half)};
}

/* Whether any lane's window holds one of so many sections. */
SX_INLINE bool any_on_piece(window range, int sections)
{
  const sx_real last = sx_all(0.5 - 0.49 / sections);
  return sx_set_lanes(sx_less(range.low, last) & sx_less(-last, range.high));
}

/* The sections in a window (2). */
typedef struct {
  sx_real first, count;
  int longest;
} section_run;

SX_INLINE section_run sections_in(window range, int sections, sx_real filled)
{
  const sx_real all = sx_all(sections), middle = sx_all(0.5 * sections + 0.5);
  const sx_real start = sx_floor(sx_min(sx_max(range.low * all + middle, sx_all(0)), all));
  const sx_real stop = sx_floor(sx_min(sx_max(range.high * all + middle, sx_all(0)), all));
  const sx_real count = filled * sx_max(stop - start, sx_all(0));
  return (section_run){(start + sx_all(0.5)) * sx_all(1.0 / sections) - sx_all(0.5), count,
                       (int)sx_greatest_lane(count)};
}

/* Counts a run, and returns whether it is to be summed. */
SX_INLINE bool takes_run(const kernel_call *call, const batch *lanes, const section_run *run,
                         int *load)
{
  for (int lane = 0; load && lane < lanes->filled; lane++)
    load[lane] = (int)sx_lane(run->count, lane);
  call->tally->sections += (long long)SX_LANES * run->longest;
  return !load && run->longest > 0;
}

#endif
