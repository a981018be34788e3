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

/* The look-ups of two variables are each one long chain of dependent steps. So they also come in
 * stages, which a kernel may run in separate loops over several vectors. */

/* A source in the coordinates of the face's table, and their derivatives. */
typedef struct {
  sx_real away, column; /* the first is the distance from the wall */
  sx_real away_by_squared, away_by_offset;
  sx_real turn_by_squared, flat_by_squared; /* of the column: round a rim, and over the face */
  sx_real column_by_offset;
} sx_face_place;

SX_INLINE void sx_round_face_place(const sx_round_end *law, sx_real squared, sx_real offset,
                                   sx_face_place *place)
{
  const sx_round_face *face = &law->face;
  const sx_wall_place across = sx_place_across_wall(face, squared);
  const double far = 2 * (face->source + face->table.rows.high);
  const sx_real y = sx_max(sx_min(offset, sx_all(far)), sx_all(0)), aside = across.aside;
  const sx_real away = sx_sqrt(aside * aside + (y * y + face->tiny_squared));
  const sx_real per_diameter = 0.5 / across.distance, per_turn = 1 / (away * (away + y));
  const sx_real per_away = per_turn * (away + y);
  place->away = away;
  place->column = aside * away * per_turn + (across.foot - face->outer) * face->per_wall;
  place->away_by_squared = aside * per_diameter * per_away;
  place->away_by_offset = y * per_away;
  place->turn_by_squared = y * per_diameter * per_turn;
  place->flat_by_squared = face->per_wall * per_diameter;
  place->column_by_offset = -aside * per_turn;
}

SX_INLINE void sx_round_face_locate(const sx_round_end *law, const sx_face_place *place,
                                    sx_table_place *at)
{
  sx_locate_plain(&law->face.table.rows, place->away - law->face.source, &at->row);
  sx_locate_folded(&law->face.table.columns, place->column, &at->column);
}

SX_INLINE sx_field sx_round_face_evaluate(const sx_round_end *law, const sx_face_place *place,
                                          const sx_table_place *at)
{
  const sx_table_point point = sx_look_up_table(&law->face.table, at, place->away);
  const sx_real column_by_squared =
      sx_pick(sx_less(sx_all(0), at->column.turn), place->turn_by_squared, place->flat_by_squared);
  return (sx_field){
      point.value,
      {point.by_row * place->away_by_squared + point.by_column * column_by_squared, sx_all(0)},
      point.by_row * place->away_by_offset + point.by_column * place->column_by_offset};
}

/* The energy of a source `offset` before the face of a half-infinite fibre. */
SX_INLINE sx_field sx_round_face_tail(const sx_round_end *law, sx_real squared, sx_real offset)
{
  sx_face_place place;
  sx_table_place at;
  sx_round_face_place(law, squared, offset, &place);
  sx_round_face_locate(law, &place, &at);
  return sx_round_face_evaluate(law, &place, &at);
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
  /* The hump is so high that it must end exactly at the rims, and not within rounding. */
  const double other_rim = face->inner > 0 ? face->inner : -face->outer;
  const sx_real up = sx_min(face->outer - across.foot, across.foot - other_rim) * face->per_hump;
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

typedef struct {
  sx_table_place cell;
  sx_real clear; /* the offset from the body's first ball, or 0 beside the body */
} sx_body_place;

SX_INLINE void sx_round_body_locate(const sx_round_end *law, sx_real squared, sx_real offset,
                                    sx_body_place *at)
{
  const sx_round_body *body = &law->body;
  const sx_real y = sx_max(sx_min(offset, sx_all(body->table.columns.high)), sx_all(0));
  const sx_real clear = sx_max(y - body->half_onset, sx_all(0));
  at->clear = clear;
  sx_locate_plain(&body->table.rows,
                  sx_max(squared, sx_all(0)) + (clear * clear - body->touch_squared),
                  &at->cell.row);
  sx_locate_plain(&body->table.columns, y, &at->cell.column);
}

SX_INLINE sx_field sx_round_body_evaluate(const sx_round_end *law, const sx_body_place *at)
{
  const sx_table_point point = sx_look_up_table(&law->body.table, &at->cell, sx_all(0));
  return (sx_field){
      point.value, {point.by_row, sx_all(0)}, point.by_column + 2 * at->clear * point.by_row};
}

/* The field of the body, `offset` before the depth at which it has half its weight, less the side
 * law times the body's weight there. A tube's body closes its mouth, so this is 0 only from the
 * cut-off beyond the filled outline. */
SX_INLINE sx_field sx_round_body_excess(const sx_round_end *law, sx_real squared, sx_real offset)
{
  sx_body_place at;
  sx_round_body_locate(law, squared, offset, &at);
  return sx_round_body_evaluate(law, &at);
}

#endif
