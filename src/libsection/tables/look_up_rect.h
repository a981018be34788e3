/* The energy per length of a rectangular section beside an endless ribbon. */
#ifndef SECTION_LOOK_UP_RECT_H
#define SECTION_LOOK_UP_RECT_H

#include "tables/fibre_law.h"
#include "tables/look_up.h"

typedef struct {
  sx_real energy, slope[2]; /* by the distances along the width and the height */
} rect_entry;

/* Hermite weights for (value, slope) at the start and at the end of a cell, and their slopes. */
typedef struct {
  sx_real cell, weight[4], slope[4];
} hermite;

SX_INLINE sx_real by_stretch(sx_mask outer, sx_mask outwards, double first, double second,
                             double third, double fourth)
{
  return sx_pick(outer, sx_pick(outwards, sx_all(fourth), sx_all(third)),
                 sx_pick(outwards, sx_all(second), sx_all(first)));
}

SX_INLINE hermite locate_on_octaves(const sx_octave_axis *axis, sx_real distance, double cutoff)
{
  const int *cells = axis->cells, *per_octave = axis->cells_per_octave;
  const sx_mask outer = sx_less(sx_all((axis->flush + axis->touch) / 2), distance);
  const sx_real from_anchor = sx_min(distance, sx_all(axis->touch + cutoff)) -
                              sx_pick(outer, sx_all(axis->touch), sx_all(axis->flush));
  const sx_mask outwards = ~sx_less(from_anchor, sx_all(0));
  const double *scales = axis->scale;
  const sx_real scale = by_stretch(outer, outwards, scales[0], scales[1], scales[2], scales[3]);
  const sx_real density =
      by_stretch(outer, outwards, -per_octave[0], per_octave[1], -per_octave[2], per_octave[3]);
  const sx_real grown = 1 + sx_abs(from_anchor) * scale;

  /* The exponent plus the mantissa's fraction: a logarithm that is linear within each octave. */
  const sx_bits exponent = sx_to_bits(grown) >> MANTISSA_BITS;
  const sx_real whole = sx_all(0x1p52),
                per_octave_start = sx_from_bits((2046 - exponent) << MANTISSA_BITS);
  const sx_real octaves =
      (sx_from_bits(exponent | sx_to_bits(whole)) - (whole + 1024)) + grown * per_octave_start;
  const int to_touch = cells[0] + cells[1] + cells[2];
  const sx_real place = sx_pick(outer, sx_all(to_touch), sx_all(cells[0])) + density * octaves;

  hermite basis;
  const sx_real nearest = (place + whole) - whole;
  basis.cell = sx_pick(sx_less(place, nearest), nearest - 1, nearest);
  basis.cell = sx_min(sx_max(basis.cell, sx_all(0)), sx_all(to_touch + cells[3] - 1));
  const sx_real t = sx_min(place - basis.cell, sx_all(1)), rest = 1 - t;
  const sx_real per_width = sx_abs(density) * scale * per_octave_start, width = 1 / per_width;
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

SX_INLINE void look_up_rect(const sx_fibre_law *law, sx_real across, sx_real along_axis,
                            rect_entry *entry)
{
  const hermite first = locate_on_octaves(&law->axis[0], across, law->cutoff);
  const hermite second = locate_on_octaves(&law->axis[1], along_axis, law->cutoff);
  const sx_real whole = sx_all(0x1p52);
  const sx_bits node =
      sx_to_bits(first.cell * (double)law->row_nodes + second.cell + whole) - sx_to_bits(whole);
  const double *row[SX_LANES];
  row_starts start = {node * SX_RECT_NODE};
  find_rows(law->rect_nodes, &start, row);

  entry->energy = entry->slope[0] = entry->slope[1] = sx_all(0);
  for (int i = 0; i < 2; i++) {
    sx_real low[4], high[4];
    sx_load_rows(row, i * law->row_nodes * SX_RECT_NODE, low);
    sx_load_rows(row, (i * law->row_nodes + 1) * SX_RECT_NODE, high);
    for (int k = 0; k < 2; k++) {
      const sx_real value = second.weight[0] * low[k] + second.weight[1] * low[k + 2] +
                            second.weight[2] * high[k] + second.weight[3] * high[k + 2];
      const sx_real slope = second.slope[2] * (high[k] - low[k]) + second.slope[1] * low[k + 2] +
                            second.slope[3] * high[k + 2];
      entry->energy += first.weight[2 * i + k] * value;
      entry->slope[0] += first.slope[2 * i + k] * value;
      entry->slope[1] += first.weight[2 * i + k] * slope;
    }
  }
}

#endif
