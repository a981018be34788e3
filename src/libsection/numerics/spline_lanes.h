/* Evaluates a spline of three axes at one place in each lane. */
#ifndef SECTION_SPLINE_LANES_H
#define SECTION_SPLINE_LANES_H

#include "numerics/lanes.h"
#include "numerics/spline_index.h"

/* As sx_spline_basis. `start` is where its first function's coefficients lie. */
typedef struct {
  size_t start[SX_LANES];
  sx_real value[4], slope[4];
} sx_lane_basis;

typedef struct {
  sx_real value, slope[SX_AXES];
} sx_lane_point;

SX_INLINE sx_lane_basis sx_lane_basis_at(const sx_indexed_spline *table, int axis, sx_real place)
{
  const sx_lanes clamped = {sx_min(sx_max(place, sx_all(0)), sx_all(sx_last_knot(table, axis)))};
  sx_lane_basis basis;
  sx_lanes knot;
  sx_real power[4][4];
  const double *cubic[SX_LANES];
  SX_UNROLL for (int lane = 0; lane < SX_LANES; lane++)
  {
    const int cell = sx_find_cell(table, axis, clamped.lane[lane]);
    basis.start[lane] = cell * table->spline.stride[axis];
    cubic[lane] = (const double *)(table->spline.cell[axis] + cell);
    knot.lane[lane] = table->spline.knot[axis][cell];
  }
  const sx_real x = clamped.real - knot.real;
  SX_UNROLL for (int n = 0; n < 4; n++) sx_load_rows(cubic, 4 * n, power[n]);
  SX_UNROLL for (int i = 0; i < 4; i++)
  {
    const sx_real cube = power[3][i] * x, square = power[2][i] + cube;
    const sx_real linear = power[1][i] + square * x;
    basis.value[i] = power[0][i] + linear * x;
    basis.slope[i] = linear + (square + cube) * x;
  }
  return basis;
}

SX_INLINE sx_real sx_mix_four(const sx_real term[4], const sx_real weight[4])
{
  return term[0] * weight[0] + term[1] * weight[1] + term[2] * weight[2] + term[3] * weight[3];
}

/* On four rows of the last axis, `stride` apart. The slope across them comes first. */
SX_INLINE sx_lane_point sx_lanes_on_plane(const double *const corner[SX_LANES], int start,
                                          int stride, const sx_lane_basis *across,
                                          const sx_lane_basis *third)
{
  sx_real value[4], slope[4];
  SX_UNROLL for (int i = 0; i < 4; i++)
  {
    sx_real row[4];
    sx_load_rows(corner, start + i * stride, row);
    value[i] = sx_mix_four(row, third->value);
    slope[i] = sx_mix_four(row, third->slope);
  }
  return (sx_lane_point){
      sx_mix_four(value, across->value),
      {sx_mix_four(value, across->slope), sx_all(0), sx_mix_four(slope, across->value)}};
}

/* At the start of the second axis, which may be unused. The slope along it is left out. */
SX_INLINE sx_lane_point sx_lanes_on_face(const sx_spline *spline, const sx_lane_basis *first,
                                         const sx_lane_basis *third)
{
  const double *corner[SX_LANES];
  SX_UNROLL for (int lane = 0; lane < SX_LANES; lane++) corner[lane] =
      spline->coefficient + first->start[lane] + third->start[lane];
  return sx_lanes_on_plane(corner, 0, (int)spline->stride[0], first, third);
}

SX_INLINE sx_lane_point sx_lanes_inside(const sx_spline *spline, const sx_lane_basis *first,
                                        const sx_lane_basis *second, const sx_lane_basis *third)
{
  const double *corner[SX_LANES];
  SX_UNROLL for (int lane = 0; lane < SX_LANES; lane++) corner[lane] =
      spline->coefficient + first->start[lane] + second->start[lane] + third->start[lane];
  sx_lane_point sum = {sx_all(0), {sx_all(0), sx_all(0), sx_all(0)}};
  for (int i = 0; i < 4; i++) {
    const sx_lane_point plane = sx_lanes_on_plane(corner, i * (int)spline->stride[0],
                                                  (int)spline->stride[1], second, third);
    sum.value += first->value[i] * plane.value;
    sum.slope[0] += first->slope[i] * plane.value;
    sum.slope[1] += first->value[i] * plane.slope[0];
    sum.slope[2] += first->value[i] * plane.slope[2];
  }
  return sum;
}

#endif
