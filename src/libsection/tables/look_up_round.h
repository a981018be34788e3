/* The energy per length of a round section beside an endless fibre. */
#ifndef SECTION_LOOK_UP_ROUND_H
#define SECTION_LOOK_UP_ROUND_H

#include "tables/look_up.h"

typedef struct {
  row_starts start;
  sx_real x;
} round_cell;

/* The moment is over twice the distance between centres, and slopes are by the square of that. */
enum { ENERGY, MOMENT };
typedef struct {
  sx_real value[2], slope[2];
} round_entry;

SX_INLINE void find_round_cell(const sx_fibre_law *law, sx_real distance_squared, round_cell *cell)
{
  const int shift = MANTISSA_BITS - SX_ROUND_OCTAVE_BITS;
  const sx_real place = (distance_squared - law->touch[0] * law->touch[0]) * law->scale;
  const sx_real below_first = sx_all(1 - 0.5 / (1 << SX_ROUND_OCTAVE_BITS));
  const sx_bits leading =
      sx_to_bits(sx_min(sx_max(place, below_first), sx_all(law->last))) >> shift;
  cell->start.together = (leading - (sx_to_bits(below_first) >> shift)) * SX_ROUND_CELL;
  cell->x = place - sx_max(sx_from_bits(leading << shift), sx_all(1));
}

SX_INLINE void look_up_round(const sx_fibre_law *law, const round_cell *cell, round_entry *entry)
{
  const sx_real x = cell->x;
  const double *row[SX_LANES];
  find_rows(law->side, &cell->start, row);
  for (int i = ENERGY; i <= MOMENT; i++) {
    sx_real cubic[4];
    sx_load_rows(row, 4 * i, cubic);
    const sx_real second = cubic[2] + x * cubic[3], first = cubic[1] + x * second;
    entry->value[i] = cubic[0] + x * first;
    entry->slope[i] = (first + x * (second + x * cubic[3])) * law->scale;
  }
}

#endif
