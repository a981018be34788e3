/* Which sections of a source piece can feel a target piece at all. The answer errs towards more;
 * docs/kernel.md derives the bounds. */
#ifndef SECTION_SCREEN_H
#define SECTION_SCREEN_H

#include "contact/side.h"

/* A range of the source's parameter; empty if `low` is the greater. */
typedef struct {
  sx_real low, high;
} window;

/* (18): the source as a straight line, from which it strays by an eighth of its bend. */
typedef struct {
  sx_real within[2][3];         /* (4), by powers of t */
  sx_real crossing[2], pace[2]; /* where the line meets each plane, and t for each span from it */
  sx_mask aligned;              /* it passes both planes the same way */
  sx_real nearest, least, per_drift, stray; /* its squared distance from the chord's line (20) */
} screen;

SX_INLINE void screen_planes(screen *line, const sx_vector position[3], const target_shape *target)
{
  sx_real(*within)[3] = line->within;
  SX_UNROLL for (int i = 0; i < 2; i++)
  {
    const sx_real scale = i ? -target->per_span : target->per_span;
    within[i][0] = within_plane(target, i, position[0]);
    for (int k = 1; k < 3; k++)
      within[i][k] = scale * sx_dot(position[k], target->normal[i]);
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

SX_INLINE void screen_distance(screen *line, const sx_vector position[3],
                               const target_shape *target, const bond_lanes *bonds)
{
  const sx_vector chord = sx_plus(bonds->bond[0], bonds->bond[1]), heading = position[1];
  const sx_vector bend = position[2];
  const sx_vector middle = sx_add_scaled(position[0], sx_all(0.125), bend);
  const sx_real per_chord = 1 / (16 * target->corner + target->arc.chord / 1024);
  const sx_real at = sx_dot(middle, chord), rate = sx_dot(heading, chord);
  /* The line's distance is understated where it is all but parallel to the chord. */
  const sx_real speed = sx_dot(heading, heading) + target->arc.chord * 1e-20;
  const sx_real exact = per_chord * sx_all(1 + 1.0 / 2048);
  const sx_real drift = sx_max(speed - rate * rate * exact, speed / 1024);
  const sx_real slope = sx_dot(middle, heading) - at * rate * exact;
  line->per_drift = 1 / drift;
  line->nearest = -slope * line->per_drift;
  line->least = sx_dot(middle, middle) - at * at * exact + slope * line->nearest - speed / 1024;
  line->stray = 24 * target->arc.bow + 3 * sx_dot(bend, bend);
}

/* (19): a section has no share if it is clearly before both planes of the target, or clearly past
 * them. `blend` is in spans. */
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

/* (20): the part of `range` that comes within the root of `squared` of the target. */
SX_INLINE window within_reach(window range, const screen *line, sx_real squared)
{
  const sx_real room = sx_all(1.03) * squared + line->stray - line->least;
  const sx_real half = sx_sqrt(sx_max(room, sx_all(0)) * line->per_drift);
  return (window){sx_max(range.low, line->nearest - half),
                  sx_min(range.high, line->nearest + half)};
}

/* Past an open plane the target takes every section, so only the other plane can drop any. */
SX_INLINE window past_faces(window closed, const screen *line, const sx_real open[2],
                            const sx_real blend[2])
{
  sx_real high = sx_all(1);
  for (int i = 0; i < 2; i++) {
    const sx_real *within = line->within[i];
    const sx_real most = within[0] + sx_abs(within[1]) / 2 + sx_abs(within[2]) / 4 + blend[i];
    high = sx_pick(sx_less(most * (1 - open[i]), sx_all(0)), sx_all(-2), high);
  }
  const sx_mask any = sx_less(sx_all(0), open[0] + open[1]);
  return (window){sx_pick(any, sx_all(-1), closed.low), sx_pick(any, high, closed.high)};
}

/* The quads that hold the sections (2) in a window. */
SX_INLINE void write_quads(sx_quad_ranges *ranges, int count, sx_sum sum, window range, int sections)
{
  const sx_real all = sx_all(sections), middle = sx_all(0.5 * sections + 0.5);
  const sx_lanes low = {sx_min(sx_max(range.low * all + middle, sx_all(0)), all)};
  const sx_lanes high = {sx_min(sx_max(range.high * all + middle, sx_all(0)), all)};
  for (int lane = 0; lane < count; lane++) {
    const int start = (int)low.lane[lane], stop = (int)high.lane[lane];
    ranges[lane].first[sum] = start / SX_QUAD;
    ranges[lane].stop[sum] = stop > start ? (stop + SX_QUAD - 1) / SX_QUAD : 0;
  }
}

/* Pairs, one in each lane. */
typedef struct {
  bond_lanes to;
  target_shape target;
  screen line;
  sx_real farthest; /* of the source from the middle of the target's chord */
  sx_real open[2];
} pair_lanes;

SX_INLINE void load_pairs(pair_lanes *lanes, const sx_pieces *pieces, const sx_pair *pairs, int count)
{
  const double *from[SX_LANES], *to[SX_LANES];
  sx_lanes open[2];
  for (int lane = 0; lane < SX_LANES; lane++) {
    const sx_pair pair = pairs[lane < count ? lane : 0];
    from[lane] = (const double *)(pieces->piece + pair.source);
    to[lane] = (const double *)(pieces->piece + pair.target);
    const int faces = pair.marks & SX_OWN ? 0 : pieces->faces[pair.target];
    for (int face = 0; face < 2; face++) open[face].lane[lane] = faces & SX_BACK_FACE << face ? 1 : 0;
  }
  bond_lanes source;
  sx_real bead[2][4];
  sx_load_rows(from, ROW(sx_piece, bead), bead[0]);
  sx_load_rows(to, ROW(sx_piece, bead), bead[1]);
  load_bonds(&source, from, 1);
  load_bonds(&lanes->to, to, 1);
  start_target(&lanes->target, &lanes->to);
  const sx_centre_line line = sx_centre_line_of(
      sx_xyz(bead[0][0] - bead[1][0], bead[0][1] - bead[1][1], bead[0][2] - bead[1][2]),
      source.bond[0], source.bond[1]);
  const sx_vector position[3] = {
      sx_add_scaled(line.bead, sx_all(0.25),
                    sx_plus(line.bend, sx_minus(lanes->to.bond[0], lanes->to.bond[1]))),
      line.heading, line.bend};
  screen_planes(&lanes->line, position, &lanes->target);
  screen_distance(&lanes->line, position, &lanes->target, &lanes->to);
  lanes->farthest =
      sx_norm(position[0]) + sx_norm(line.heading) / 2 + sx_norm(line.bend) / 4;
  for (int face = 0; face < 2; face++) lanes->open[face] = open[face].real;
}

SX_INLINE window find_window(const pair_lanes *lanes, const sx_interaction *with, sx_sum sum,
                             double skin)
{
  const sx_fibre_law *law = with->law;
  const bool near = with->kind == SX_SIDE_CONTACT && sx_part_in(with, sum) == SX_NEAR;
  const double reach = (near ? sqrt(law->round.part[SX_NEAR].reach_squared) : law->reach) + 1.25 * skin;
  const sx_real farthest = lanes->farthest + sx_sqrt(lanes->target.corner);
  sx_real blend[2];
  for (int i = 0; i < 2; i++) { /* (24) */
    const sx_real longest = lanes->to.length[i] + skin;
    blend[i] = (longest * (sx_target_blend(with, sum) * longest + skin) + skin * farthest) *
               lanes->target.per_bond[i] * lanes->target.per_span;
  }
  return past_faces(within_reach(between_planes(&lanes->line, blend), &lanes->line, sx_all(reach * reach)),
                    &lanes->line, lanes->open, blend);
}

SX_INLINE void screen_pairs(const sx_interaction *with, const sx_pieces *pieces, const sx_pair *pairs,
                            int count, double skin, sx_quad_ranges *ranges)
{
  const int sums = sx_is_split(with->law, with->sections) ? SX_SUMS : 1;
  memset(ranges, 0, count * sizeof *ranges);
  for (int first = 0; first < count; first += SX_LANES) {
    const int filled = count - first < SX_LANES ? count - first : SX_LANES;
    pair_lanes lanes;
    load_pairs(&lanes, pieces, pairs + first, filled);
    for (int sum = 0; sum < sums; sum++)
      write_quads(ranges + first, filled, sum, find_window(&lanes, with, sum, skin),
                  sx_source_sections(with, sum));
  }
  for (int n = 0; n < count; n++)
    if (!pieces->faces[pairs[n].source]) ranges[n].stop[SX_FINE_FAR_SUM] = 0;
}

#endif
