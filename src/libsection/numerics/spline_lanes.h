/* An sx_spline of gap, second gap (rectangles only) and offset, evaluated in every lane. */
#ifndef SECTION_SPLINE_LANES_H
#define SECTION_SPLINE_LANES_H

#include "numerics/lanes.h"
#include "numerics/spline.h"

typedef struct {
  int first[SX_LANES];
  sx_real value[4], slope[4];
} spline_basis;

/* As sx_spline_locate. The lanes' searches advance together, which hides their latency. */
static inline void locate_on_spline(spline_basis *basis, const sx_spline *spline, int axis,
                                    const sx_real *wanted)
{
  const int cells = spline->count[axis] - 1;
  const double *knot = spline->knot[axis];
  const sx_lanes place = {sx_min(sx_max(*wanted, sx_all(knot[0])), sx_all(knot[cells]))};
  sx_lanes start;
  const double *found[SX_LANES], *row[SX_LANES];
  for (int lane = 0; lane < SX_LANES; lane++) found[lane] = knot;
  for (int span = cells; span > 1; span -= span / 2)
    for (int lane = 0; lane < SX_LANES; lane++)
      found[lane] += (found[lane][span / 2] <= place.lane[lane]) * (span / 2);
  for (int lane = 0; lane < SX_LANES; lane++) {
    basis->first[lane] = (int)(found[lane] - knot);
    start.lane[lane] = *found[lane];
    row[lane] = (const double *)(spline->cell[axis] + basis->first[lane]);
  }

  const sx_real x = place.real - start.real;
  sx_real power[4][4];
  for (int k = 0; k < 4; k++) sx_load_rows(row, 4 * k, power[k]);
  for (int i = 0; i < 4; i++) {
    const sx_real second = power[2][i] + x * power[3][i], first = power[1][i] + x * second;
    basis->value[i] = power[0][i] + x * first;
    basis->slope[i] = first + x * (second + x * power[3][i]);
  }
}

typedef struct {
  sx_real value, slope[SX_AXES];
} spline_point;

SX_INLINE sx_real weighted(const sx_real weight[4], const sx_real value[4])
{
  return weight[0] * value[0] + weight[1] * value[1] + weight[2] * value[2] + weight[3] * value[3];
}

static inline void evaluate_spline(spline_point *point, const sx_spline *spline,
                                   const spline_basis across[2], const spline_basis *offset)
{
  const bool two_gaps = spline->count[1] > 1;
  const double *row[SX_LANES];
  for (int lane = 0; lane < SX_LANES; lane++)
    row[lane] = spline->coefficient + across[0].first[lane] * spline->stride[0] +
                (two_gaps ? across[1].first[lane] * spline->stride[1] : 0) + offset->first[lane];
  sx_real value[4], by_second[4], by_offset[4];
  for (int i = 0; i < 4; i++) {
    sx_real line[4], line_value[4], line_slope[4];
    for (int j = 0; j < (two_gaps ? 4 : 1); j++) {
      sx_load_rows(row, (int)(i * spline->stride[0] + j * spline->stride[1]), line);
      line_value[j] = weighted(offset->value, line);
      line_slope[j] = weighted(offset->slope, line);
    }
    value[i] = two_gaps ? weighted(across[1].value, line_value) : line_value[0];
    by_second[i] = two_gaps ? weighted(across[1].slope, line_value) : sx_all(0);
    by_offset[i] = two_gaps ? weighted(across[1].value, line_slope) : line_slope[0];
  }
  point->value = weighted(across[0].value, value);
  point->slope[0] = weighted(across[0].slope, value);
  point->slope[1] = weighted(across[0].value, by_second);
  point->slope[2] = weighted(across[0].value, by_offset);
}

#endif
