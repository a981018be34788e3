/* The field of a round fibre's face and body. `squared` is the square of the distance from its
 * centre line, and offsets are not negative. */
#ifndef SECTION_LOOK_UP_ROUND_END_H
#define SECTION_LOOK_UP_ROUND_END_H

#include "tables/look_up_graded.h"
#include "tables/round_end.h"

/* Where a source is across the wall. */
typedef struct {
  sx_real distance; /* from the axis, on which it is rounded off, so that no law has a cone there */
  sx_real foot;     /* the radius of the nearest point of the face */
  sx_real aside;    /* the first less the second */
} sx_wall_place;

SX_INLINE sx_wall_place sx_place_across_wall(const sx_round_face *face, sx_real squared)
{
  const double far = 2 * (face->outer + face->source + face->table.rows.high);
  squared = sx_max(sx_min(squared, sx_all(far * far)), sx_all(0));
  const sx_real distance = sx_sqrt(squared + face->rounding_squared);
  const sx_real foot = sx_min(sx_max(distance, sx_all(face->inner)), sx_all(face->outer));
  return (sx_wall_place){distance, foot, distance - foot};
}

/* The energy of a source `offset` before the face of a half-infinite fibre. */
SX_INLINE sx_field sx_round_face_tail(const sx_round_end *law, sx_real squared, sx_real offset)
{
  const sx_round_face *face = &law->face;
  const sx_wall_place across = sx_place_across_wall(face, squared);
  const double far = 2 * (face->source + face->table.rows.high);
  const sx_real y = sx_max(sx_min(offset, sx_all(far)), sx_all(0)), aside = across.aside;
  const sx_real away = sx_sqrt(aside * aside + (y * y + face->tiny_squared));
  sx_axis_place row, column;
  sx_locate_plain(&face->table.rows, away - face->source, &row);
  /* One division serves for three. */
  const sx_real per_all = 1 / (across.distance * away * (away + y));
  const sx_real per_turn = per_all * across.distance, per_away = per_turn * (away + y);
  const sx_real round_rim = aside * away * per_turn;
  sx_locate_folded(&face->table.columns, round_rim + (across.foot - face->outer) * face->per_wall,
                   &column);
  const sx_table_point point = sx_look_up_table(&face->table, &row, &column, away);
  const sx_real outwards = point.by_row * per_away;
  const sx_real column_by_distance =
      sx_pick(sx_less(sx_all(0), column.turn), y * per_turn, sx_all(face->per_wall));
  const sx_real by_distance = outwards * aside + point.by_column * column_by_distance;
  return (sx_field){point.value,
                    {by_distance * (per_all * away * (away + y) / 2), sx_all(0)},
                    outwards * y - point.by_column * aside * per_turn};
}

typedef struct {
  sx_real value[2], slope[2];
} sx_particle_side;

/* The first `count` of: the edge, and a particle's moment. */
SX_INLINE sx_particle_side sx_look_up_sides(const sx_round_face *face, sx_real squared, int count)
{
  const sx_wall_place across = sx_place_across_wall(face, squared);
  const uint32_t curve = 2 * (face->table.rows.cells + 1);
  const sx_real per_diameter = 0.5 / across.distance;
  const unsigned in_bore = sx_set_lanes(sx_less(across.aside, sx_all(0)));
  uint32_t start[SX_LANES];
#pragma GCC unroll 8
  for (int lane = 0; lane < SX_LANES; lane++) start[lane] = (in_bore >> lane & 1) * curve;
  sx_axis_place row;
  sx_locate_plain(&face->table.rows, sx_abs(across.aside) - face->source, &row);
  sx_particle_side side = {{sx_all(0), sx_all(0)}, {sx_all(0), sx_all(0)}};
  for (int i = 0; i < count; i++) {
    const sx_cubic_point point = sx_look_up_curve(face->sides + (size_t)2 * i * curve, start, &row);
    side.value[i] = point.value;
    side.slope[i] = sx_times_sign(point.slope, across.aside) * per_diameter;
  }
  const sx_real off_crest = across.foot - face->crest;
  const sx_real up = sx_max(1 - sx_abs(off_crest) * face->per_hump, sx_all(0));
  side.value[0] += 2 * face->hump * up * up * (3 - 2 * up);
  side.slope[0] -=
      sx_times_sign(12 * face->hump * face->per_hump * up * (1 - up), off_crest) * per_diameter;
  return side;
}

/* Twice the tail at offset 0. */
SX_INLINE sx_field sx_round_face_edge(const sx_round_end *law, sx_real squared)
{
  const sx_particle_side side = sx_look_up_sides(&law->face, squared, 1);
  return (sx_field){side.value[0], {side.slope[0], sx_all(0)}, sx_all(0)};
}

/* A particle beside an endless fibre, or in its bore. First is its energy, which is the edge.
 * Second is the integral of (d - x) psi / 2d over the fibre, which corrects for curvature: d is the
 * distance between the centres, and x a point's distance from the axis towards the particle. */
SX_INLINE sx_particle_side sx_round_particle_side(const sx_round_end *law, sx_real squared)
{
  return sx_look_up_sides(&law->face, squared, 2);
}

/* The field of the body, `offset` before the depth at which it has half its weight, less the side
 * law times the body's weight there. */
SX_INLINE sx_field sx_round_body_excess(const sx_round_end *law, sx_real squared, sx_real offset)
{
  const sx_round_body *body = &law->body;
  const sx_real y = sx_max(sx_min(offset, sx_all(body->table.columns.high)), sx_all(0));
  const sx_real clear = sx_max(y - body->half_onset, sx_all(0));
  sx_axis_place row, column;
  sx_locate_plain(&body->table.rows,
                  sx_max(squared, sx_all(0)) + (clear * clear - body->touch_squared), &row);
  sx_locate_plain(&body->table.columns, y, &column);
  const sx_table_point point = sx_look_up_table(&body->table, &row, &column, sx_all(0));
  return (sx_field){
      point.value, {point.by_row, sx_all(0)}, point.by_column + 2 * clear * point.by_row};
}

#endif
