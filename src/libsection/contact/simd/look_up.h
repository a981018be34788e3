/* The energy per length of a section beside an endless fibre. A cell's number comes from the
 * exponent and the leading mantissa bits of a distance, which grades the cells like a logarithm. */
#ifndef SECTION_LOOK_UP_H
#define SECTION_LOOK_UP_H

enum { MANTISSA_BITS = 52 };

/* Slopes are by the squared distance between centres (round), or by both distances (rectangles).
 * Rectangles have no correction for curvature. */
typedef struct {
  lanes energy, slope[2], correction, correction_slope;
} side_energy;

/* Where each lane's entry starts in a table. It goes through memory, which leaves the one shuffle
 * port to the transposition. */
typedef volatile union {
  lane_words together;
  uint64_t each[LANES];
} row_starts;

INLINE void find_rows(const double *table, const row_starts *start, const double *row[LANES])
{
  for (int lane = 0; lane < LANES; lane++) row[lane] = table + start->each[lane];
}

typedef struct {
  row_starts start;
  lanes x;
} round_cell;

INLINE void find_round_cell(const sx_fibre_law *law, lanes distance_squared, round_cell *cell)
{
  const int shift = MANTISSA_BITS - SX_ROUND_OCTAVE_BITS;
  const lanes place = (distance_squared - law->touch[0] * law->touch[0]) * law->scale;
  const lanes below_first = all(1 - 0.5 / (1 << SX_ROUND_OCTAVE_BITS));
  const lane_words leading =
      (lane_words)smaller(larger(place, below_first), all(law->last)) >> shift;
  cell->start.together = (leading - ((lane_words)below_first >> shift)) * SX_ROUND_CELL;
  cell->x = place - larger((lanes)(leading << shift), all(1));
}

INLINE void look_up_round(const sx_fibre_law *law, const round_cell *cell, side_energy *side)
{
  const lanes x = cell->x;
  const double *row[LANES];
  find_rows(law->side, &cell->start, row);
  lanes value[2], slope[2];
  for (int i = 0; i < 2; i++) {
    lanes cubic[4];
    load_rows(row, 4 * i, cubic);
    const lanes second = cubic[2] + x * cubic[3], first = cubic[1] + x * second;
    value[i] = cubic[0] + x * first;
    slope[i] = (first + x * (second + x * cubic[3])) * law->scale;
  }
  side->energy = value[0];
  side->slope[0] = slope[0];
  side->correction = value[1];
  side->correction_slope = slope[1];
}

/* Hermite weights for (value, slope) at the start and at the end of a cell, and their slopes. */
typedef struct {
  lanes cell, weight[4], slope[4];
} hermite;

INLINE lanes by_stretch(mask outer, mask outwards, double first, double second, double third,
                        double fourth)
{
  return pick(outer, pick(outwards, all(fourth), all(third)),
              pick(outwards, all(second), all(first)));
}

INLINE hermite locate(const sx_octave_axis *axis, lanes distance, double cutoff)
{
  const int *cells = axis->cells, *per_octave = axis->cells_per_octave;
  const mask outer = less(all((axis->flush + axis->touch) / 2), distance);
  const lanes from_anchor = smaller(distance, all(axis->touch + cutoff)) -
                            pick(outer, all(axis->touch), all(axis->flush));
  const mask outwards = ~less(from_anchor, all(0));
  const double *scales = axis->scale;
  const lanes scale = by_stretch(outer, outwards, scales[0], scales[1], scales[2], scales[3]);
  const lanes density =
      by_stretch(outer, outwards, -per_octave[0], per_octave[1], -per_octave[2], per_octave[3]);
  const lanes grown = 1 + magnitude(from_anchor) * scale;

  /* The exponent plus the mantissa's fraction: a logarithm that is linear within each octave. */
  const lane_words exponent = (lane_words)grown >> MANTISSA_BITS;
  const lanes whole = all(0x1p52), per_octave_start = (lanes)((2046 - exponent) << MANTISSA_BITS);
  const lanes octaves =
      ((lanes)(exponent | (lane_words)whole) - (whole + 1024)) + grown * per_octave_start;
  const int to_touch = cells[0] + cells[1] + cells[2];
  const lanes place = pick(outer, all(to_touch), all(cells[0])) + density * octaves;

  hermite basis;
  const lanes nearest = (place + whole) - whole;
  basis.cell = pick(less(place, nearest), nearest - 1, nearest);
  basis.cell = smaller(larger(basis.cell, all(0)), all(to_touch + cells[3] - 1));
  const lanes t = smaller(place - basis.cell, all(1)), rest = 1 - t;
  const lanes per_width = magnitude(density) * scale * per_octave_start, width = 1 / per_width;
  basis.weight[2] = t * t * (3 - 2 * t);
  basis.weight[0] = 1 - basis.weight[2];
  basis.weight[1] = width * t * rest * rest;
  basis.weight[3] = -width * t * t * rest;
  basis.slope[2] = 6 * per_width * t * rest;
  basis.slope[0] = -basis.slope[2];
  basis.slope[1] = rest * (1 - 3 * t);
  basis.slope[3] = t * (3 * t - 2);
  return basis;
}

INLINE void look_up_rect(const sx_fibre_law *law, lanes across, lanes along_axis, side_energy *side)
{
  const hermite first = locate(&law->axis[0], across, law->cutoff);
  const hermite second = locate(&law->axis[1], along_axis, law->cutoff);
  const lanes whole = all(0x1p52);
  const lane_words node =
      (lane_words)(first.cell * (double)law->row_nodes + second.cell + whole) - (lane_words)whole;
  const double *row[LANES];
  row_starts start = {node * SX_RECT_NODE};
  find_rows(law->side, &start, row);

  side->energy = side->slope[0] = side->slope[1] = all(0);
  for (int i = 0; i < 2; i++) {
    lanes low[4], high[4];
    load_rows(row, i * law->row_nodes * SX_RECT_NODE, low);
    load_rows(row, (i * law->row_nodes + 1) * SX_RECT_NODE, high);
    for (int k = 0; k < 2; k++) {
      const lanes value = second.weight[0] * low[k] + second.weight[1] * low[k + 2] +
                          second.weight[2] * high[k] + second.weight[3] * high[k + 2];
      const lanes slope = second.slope[2] * (high[k] - low[k]) + second.slope[1] * low[k + 2] +
                          second.slope[3] * high[k + 2];
      side->energy += first.weight[2 * i + k] * value;
      side->slope[0] += first.slope[2 * i + k] * value;
      side->slope[1] += first.weight[2 * i + k] * slope;
    }
  }
}

#endif
