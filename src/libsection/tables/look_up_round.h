/* The energy per length of a round section beside an endless fibre. */
#ifndef SECTION_LOOK_UP_ROUND_H
#define SECTION_LOOK_UP_ROUND_H

#include "tables/look_up.h"
#include "tables/round_side.h"

/* A table in the precision of sx_real, for lengths in some unit. */
typedef struct {
  const sx_number *cells;
  sx_number origin, scale, last;
} round_view;

SX_INLINE round_view round_view_of(const sx_round_table *table, double unit)
{
  const bool single = sizeof(sx_number) == sizeof(float);
  return (round_view){single ? (const void *)table->single : (const void *)table->cells,
                      (sx_number)(table->origin / (unit * unit)),
                      (sx_number)(table->scale * unit * unit), (sx_number)table->last};
}

typedef struct {
  row_starts start;
  sx_real x;
} round_cell;

/* The moment is over twice the distance between centres, and slopes are by the square of that. */
enum { ENERGY, MOMENT };
typedef struct {
  sx_real value[2], slope[2];
} round_entry;

SX_INLINE void find_round_cell(const round_view *table, sx_real distance_squared, round_cell *cell)
{
  const sx_real place = (distance_squared - table->origin) * table->scale;
  const int shift =
      (sizeof(sx_number) == sizeof(float) ? 23 : MANTISSA_BITS) - SX_ROUND_OCTAVE_BITS;
  const sx_real below_first = sx_all(1 - 0.5 / (1 << SX_ROUND_OCTAVE_BITS));
  const sx_bits leading =
      sx_to_bits(sx_min(sx_max(place, below_first), sx_all(table->last))) >> shift;
  cell->start.together = (leading - (sx_to_bits(below_first) >> shift)) * SX_ROUND_CELL;
  cell->x = place - sx_max(sx_from_bits(leading << shift), sx_all(1));
}

SX_INLINE void look_up_round(const round_view *table, const round_cell *cell, round_entry *entry)
{
  const sx_real x = cell->x;
  const sx_number *row[SX_LANES];
  find_rows(table->cells, &cell->start, row);
  SX_UNROLL for (int i = ENERGY; i <= MOMENT; i++)
  {
    sx_real cubic[4];
    sx_load_rows(row, 4 * i, cubic);
    const sx_real second = cubic[2] + x * cubic[3], first = cubic[1] + x * second;
    entry->value[i] = cubic[0] + x * first;
    entry->slope[i] = (first + x * (second + x * cubic[3])) * table->scale;
  }
}

SX_INLINE round_entry round_table_at(const sx_round_table *table, sx_real distance_squared)
{
  const round_view view = round_view_of(table, 1);
  round_cell cell;
  round_entry entry;
  find_round_cell(&view, distance_squared, &cell);
  look_up_round(&view, &cell, &entry);
  return entry;
}

#endif
