/* Pieces, one per lane: loading them, placing sections on them, and returning their gradient. */
#ifndef SECTION_PIECE_LANES_H
#define SECTION_PIECE_LANES_H

#include "geometry/centre_line.h"
#include "geometry/piece.h"

#include <stddef.h>

#define ROW(type, member) ((int)(offsetof(type, member) / sizeof(double)))

typedef struct {
  sx_centre_line line;
  sx_vector before, after;
  sx_real before_length, after_length, role;
} piece_lanes;

/* Returns the row's first three numbers. */
SX_INLINE sx_vector load_row(const double *const row[SX_LANES], int start, sx_real *fourth)
{
  sx_real column[4];
  sx_load_rows(row, start, column);
  *fourth = column[3];
  return sx_xyz(column[0], column[1], column[2]);
}

SX_INLINE piece_lanes load_pieces(const sx_piece *pieces, const int index[SX_LANES])
{
  const double *row[SX_LANES];
  for (int lane = 0; lane < SX_LANES; lane++) row[lane] = (const double *)(pieces + index[lane]);
  piece_lanes loaded;
  const sx_vector bead = load_row(row, ROW(sx_piece, bead), &loaded.role);
  loaded.before = load_row(row, ROW(sx_piece, before), &loaded.before_length);
  loaded.after = load_row(row, ROW(sx_piece, after), &loaded.after_length);
  loaded.line = sx_centre_line_of(bead, loaded.before, loaded.after);
  return loaded;
}

SX_INLINE sx_mask is_end(const piece_lanes *piece)
{
  return sx_less(sx_all(SX_INNER_PIECE), piece->role);
}

SX_INLINE sx_real piece_start(const piece_lanes *piece)
{
  return sx_pick(is_end(piece), sx_all(0), sx_all(-0.5));
}

SX_INLINE void add_gradient(sx_gradient *gradient, const int index[SX_LANES],
                            const sx_bead_slope *slope, sx_real energy)
{
  double *row[SX_LANES];
  for (int lane = 0; lane < SX_LANES; lane++) row[lane] = (double *)(gradient + index[lane]);
  const sx_vector bead = slope->bead, before = slope->before, after = slope->after;
  sx_add_rows(row, ROW(sx_gradient, bead), (sx_real[]){bead.x, bead.y, bead.z, energy});
  sx_add_rows(row, ROW(sx_gradient, before), (sx_real[]){before.x, before.y, before.z, sx_all(0)});
  sx_add_rows(row, ROW(sx_gradient, after), (sx_real[]){after.x, after.y, after.z, sx_all(0)});
}

/* The piece that carries the sections, seen from the target's bead, with its speed as a parabola
 * in t (3). Or the derivatives by those. */
typedef struct {
  sx_centre_line line;
  sx_real speed[3];
} source_polynomial;

SX_INLINE source_polynomial source_polynomial_of(const piece_lanes *source, sx_vector origin)
{
  const sx_vector heading = source->line.heading;
  const sx_real before = source->before_length, after = source->after_length;
  const sx_real middle = sx_sqrt(sx_dot(heading, heading) + SX_LEAST_SPEED_SQUARED * after * after);
  return (source_polynomial){{sx_minus(source->line.bead, origin), heading, source->line.bend},
                             {middle, after - before, 2 * (before + after) - 4 * middle}};
}

SX_INLINE sx_real speed_at(const source_polynomial *source, sx_real t)
{
  return source->speed[0] + t * (source->speed[1] + t * source->speed[2]);
}

/* Member by member: for a whole struct, compilers pick a slow string instruction. */
SX_INLINE void clear_source_slope(source_polynomial *slope)
{
  slope->line.bead = slope->line.heading = slope->line.bend =
      sx_xyz(sx_all(0), sx_all(0), sx_all(0));
  for (int i = 0; i < 3; i++) slope->speed[i] = sx_all(0);
}

SX_INLINE void pull_section(source_polynomial *slope, sx_real t, sx_vector by_position,
                            sx_real by_speed)
{
  sx_line_pull_position(&slope->line, t, by_position);
  slope->speed[0] += by_speed;
  slope->speed[1] += t * by_speed;
  slope->speed[2] += t * t * by_speed;
}

SX_INLINE sx_bead_slope source_slope(const piece_lanes *piece, const source_polynomial *source,
                                     const source_polynomial *slope)
{
  const sx_real before = piece->before_length, after = piece->after_length,
                middle = source->speed[0];
  const sx_real inverse = 1 / (before * after * middle);
  const sx_real by_middle = (slope->speed[0] - 4 * slope->speed[2]) * inverse * before * after;
  const sx_real by_before = (2 * slope->speed[2] - slope->speed[1]) * inverse * after * middle;
  const sx_real by_after = (2 * slope->speed[2] + slope->speed[1]) * inverse * before * middle;
  const sx_centre_line by_line = {
      slope->line.bead, sx_add_scaled(slope->line.heading, by_middle, source->line.heading),
      slope->line.bend};
  const sx_bead_slope sum = sx_line_bead_slope(&by_line);
  return (sx_bead_slope){sum.bead, sx_add_scaled(sum.before, by_before, piece->before),
                         sx_add_scaled(sum.after, by_after, piece->after)};
}

#endif
