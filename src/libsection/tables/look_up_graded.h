/* Cubic Hermite interpolation on graded axes. No place, not even NaN, reads outside a table. */
#ifndef SECTION_LOOK_UP_GRADED_H
#define SECTION_LOOK_UP_GRADED_H

#include "numerics/lanes.h"
#include "tables/graded_table.h"

typedef struct {
  uint32_t cell[SX_LANES];
  sx_real t; /* from 0 to 1 across the cell */
  sx_real per_width, length, turn;
} sx_axis_place;

SX_INLINE void sx_enter_cell(const sx_graded_axis *axis, sx_bits bin, sx_real place,
                             sx_axis_place *at)
{
  /* Through memory, which leaves the shuffle port to the transpositions. */
  const volatile union {
    sx_bits together;
    uint64_t each[SX_LANES];
  } bins = {bin};
  const double *row[SX_LANES];
#pragma GCC unroll 8
  for (int lane = 0; lane < SX_LANES; lane++) {
    at->cell[lane] = axis->index[(uint32_t)bins.each[lane]];
    row[lane] = axis->cell[at->cell[lane]];
  }
  sx_real cell[SX_CELL_SIZE];
  sx_load_rows(row, 0, cell);
  at->per_width = cell[SX_CELL_PER_WIDTH];
  at->t = (place - cell[SX_CELL_START]) * at->per_width;
  at->length = cell[SX_CELL_LENGTH];
  at->turn = cell[SX_CELL_TURN];
}

/* Places beyond the last bin count as a little beyond it. */
SX_INLINE void sx_locate_plain(const sx_graded_axis *axis, sx_real place, sx_axis_place *at)
{
  const int shift = 52 - axis->mesh.bits;
  const double before = 1 - 0x1p-20;
  place = sx_min(place, sx_all(axis->high * (1 + 0x1p-20)));
  const sx_real scaled = sx_max((place - axis->origin) * axis->mesh.scale, sx_all(before));
  const sx_bits bin = (sx_to_bits(scaled) >> shift) - (sx_to_bits(sx_all(before)) >> shift);
  sx_enter_cell(axis, bin, place, at);
}

SX_INLINE void sx_locate_folded(const sx_graded_axis *axis, sx_real place, sx_axis_place *at)
{
  const double whole = 0x1.8p52; /* adding it rounds, and leaves the number in the lowest bits */
  const double per_unit = 2.0 * axis->mesh.cells;
  place = sx_min(sx_max(place, sx_all(axis->low)), sx_all(1));
  const sx_real nearest = (place + whole) - whole, beyond = place - nearest;
  const sx_real scaled = 1 + sx_abs(beyond) * axis->mesh.scale;
  const sx_bits steps = (sx_to_bits(scaled) - sx_to_bits(sx_all(1))) >> (52 - axis->mesh.bits);
  const sx_bits mirror = -(sx_to_bits(beyond) >> 63);
  const sx_bits anchor = sx_to_bits(nearest * per_unit + (whole + 1 - axis->low * per_unit));
  sx_enter_cell(axis, anchor + (steps ^ mirror), place, at);
}

/* The weights of a cell's rise and of its two slopes, in the value and in its derivative by t. */
typedef struct {
  sx_real value[3], slope[3];
} sx_hermite;

SX_INLINE sx_hermite sx_hermite_at(sx_real t)
{
  const sx_real rest = 1 - t, both = t * rest;
  return (sx_hermite){{t * t * (3 - 2 * t), both * rest, -both * t},
                      {6 * both, rest - 3 * both, t - 3 * both}};
}

typedef struct {
  sx_real value, slope;
} sx_cubic_point;

/* Between two pairs of a value and its slope, on a cell whose length is its width. */
SX_INLINE sx_cubic_point sx_cubic_between(const sx_axis_place *at, const sx_real low[2],
                                          const sx_real high[2])
{
  const sx_hermite h = sx_hermite_at(at->t);
  const sx_real rise = high[0] - low[0];
  const sx_real first = h.value[1] * at->length, second = h.value[2] * at->length;
  return (sx_cubic_point){low[0] + h.value[0] * rise + first * low[1] + second * high[1],
                          h.slope[0] * at->per_width * rise + h.slope[1] * low[1] +
                              h.slope[2] * high[1]};
}

/* On a curve, which is a value and a slope for each knot, from `start` in each lane's array. */
SX_INLINE sx_cubic_point sx_look_up_curve(const double *curve, const uint32_t start[SX_LANES],
                                          const sx_axis_place *at)
{
  const double *row[SX_LANES];
#pragma GCC unroll 8
  for (int lane = 0; lane < SX_LANES; lane++)
    row[lane] = curve + start[lane] + (size_t)2 * at->cell[lane];
  sx_real ends[4];
  sx_load_rows(row, 0, ends);
  return sx_cubic_between(at, ends, ends + 2);
}

typedef struct {
  sx_axis_place row, column;
} sx_table_place;

typedef struct {
  sx_real value, by_row, by_column;
} sx_table_point;

/* `radius` is the row's place plus the table's centre. It matters where a column's cell turns. */
SX_INLINE sx_table_point sx_look_up_table(const sx_graded_table *table, const sx_table_place *at,
                                          sx_real radius)
{
  const sx_axis_place *row = &at->row, *column = &at->column;
  const int stride = table->rows.cells + 1;
  const double *corner[SX_LANES];
#pragma GCC unroll 8
  for (int lane = 0; lane < SX_LANES; lane++)
    corner[lane] = table->node[column->cell[lane] * stride + row->cell[lane]];
  sx_cubic_point value[2], slope[2];
#pragma GCC unroll 2
  for (int side = 0; side < 2; side++) {
    sx_real low[SX_NODE_SIZE], high[SX_NODE_SIZE];
    sx_load_rows(corner, side * stride * SX_NODE_SIZE, low);
    sx_load_rows(corner, (side * stride + 1) * SX_NODE_SIZE, high);
    value[side] = sx_cubic_between(row, low, high);
    slope[side] = sx_cubic_between(row, low + SX_NODE_BY_COLUMN, high + SX_NODE_BY_COLUMN);
  }
  const sx_hermite h = sx_hermite_at(column->t);
  const sx_real length = column->length + column->turn * radius;
  const sx_real rise = value[1].value - value[0].value;
  const sx_real bend = h.value[1] * slope[0].value + h.value[2] * slope[1].value;
  const sx_real bend_by_row = h.value[1] * slope[0].slope + h.value[2] * slope[1].slope;
  const sx_real bend_by_t = h.slope[1] * slope[0].value + h.slope[2] * slope[1].value;
  return (sx_table_point){value[0].value + h.value[0] * rise + length * bend,
                          value[0].slope + h.value[0] * (value[1].slope - value[0].slope) +
                              length * bend_by_row + column->turn * bend,
                          (h.slope[0] * rise + length * bend_by_t) * column->per_width};
}

#endif
