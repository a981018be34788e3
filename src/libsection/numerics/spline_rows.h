/* Evaluates a spline of three axes by whole rows of its last one, in half the instructions of
 * sx_spline_evaluate. Every axis must be used, unless it is said otherwise. */
#ifndef SECTION_SPLINE_ROWS_H
#define SECTION_SPLINE_ROWS_H

#include "numerics/lanes.h"
#include "numerics/spline_index.h"

typedef double sx_half_row __attribute__((vector_size(2 * sizeof(double))));
typedef struct {
  sx_half_row low, high;
} sx_row;

SX_INLINE sx_row sx_row_at(const double *start)
{
  sx_row row;
  memcpy(&row.low, start, sizeof row.low);
  memcpy(&row.high, start + 2, sizeof row.high);
  return row;
}

SX_INLINE sx_row sx_mix_rows(const sx_row row[4], const double weight[4])
{
  return (sx_row){(weight[0] * row[0].low + weight[1] * row[1].low) +
                      (weight[2] * row[2].low + weight[3] * row[3].low),
                  (weight[0] * row[0].high + weight[1] * row[1].high) +
                      (weight[2] * row[2].high + weight[3] * row[3].high)};
}

SX_INLINE double sx_sum_row(sx_row row, const double weight[4])
{
  const sx_row factor = sx_row_at(weight);
  const sx_half_row sum = row.low * factor.low + row.high * factor.high;
  return sum[0] + sum[1];
}

SX_INLINE void sx_rows_at(const double *start, size_t stride, sx_row row[4])
{
#pragma GCC unroll 4
  for (int i = 0; i < 4; i++) row[i] = sx_row_at(start + i * stride);
}

/* As sx_spline_locate. */
SX_INLINE sx_spline_basis sx_basis_at(const sx_indexed_spline *table, int axis, double place)
{
  place = sx_min(sx_max(place, 0), sx_last_knot(table, axis));
  sx_spline_basis basis = {.first = sx_find_cell(table, axis, place), .count = 4};
  const double x = place - table->spline.knot[axis][basis.first];
  const sx_spline_cell *cubic = &table->spline.cell[axis][basis.first];
#pragma GCC unroll 2
  for (int i = 0; i < 4; i += 2) {
    sx_half_row power[4];
#pragma GCC unroll 4
    for (int n = 0; n < 4; n++) memcpy(&power[n], cubic->power[n] + i, sizeof power[n]);
    const sx_half_row cube = power[3] * x, square = power[2] + cube, linear = power[1] + square * x;
    const sx_half_row value = power[0] + linear * x, slope = linear + (square + cube) * x;
    memcpy(basis.value + i, &value, sizeof value);
    memcpy(basis.slope + i, &slope, sizeof slope);
  }
  return basis;
}

/* On a plane of coefficients whose rows are `stride` apart. The slope across them comes first. */
SX_INLINE sx_spline_point sx_spline_on_plane(const double *plane, size_t stride,
                                             const sx_spline_basis *first,
                                             const sx_spline_basis *third)
{
  sx_row row[4];
  sx_rows_at(plane + first->first * stride + third->first, stride, row);
  const sx_row value = sx_mix_rows(row, first->value), slope = sx_mix_rows(row, first->slope);
  return (sx_spline_point){sx_sum_row(value, third->value),
                           {sx_sum_row(slope, third->value), 0, sx_sum_row(value, third->slope)}};
}

/* At the start of the second axis, which may be unused. The slope along it is left out. */
SX_INLINE sx_spline_point sx_spline_on_face(const sx_spline *spline, const sx_spline_basis *first,
                                            const sx_spline_basis *third)
{
  return sx_spline_on_plane(spline->coefficient, spline->stride[0], first, third);
}

SX_INLINE sx_spline_point sx_spline_inside(const sx_spline *spline, const sx_spline_basis *first,
                                           const sx_spline_basis *second,
                                           const sx_spline_basis *third)
{
  const double *start = spline->coefficient + first->first * spline->stride[0] +
                        second->first * spline->stride[1] + third->first;
  sx_row value[4], slope[4];
#pragma GCC unroll 4
  for (int i = 0; i < 4; i++) {
    sx_row row[4];
    sx_rows_at(start + i * spline->stride[0], spline->stride[1], row);
    value[i] = sx_mix_rows(row, second->value);
    slope[i] = sx_mix_rows(row, second->slope);
  }
  const sx_row whole = sx_mix_rows(value, first->value);
  return (sx_spline_point){sx_sum_row(whole, third->value),
                           {sx_sum_row(sx_mix_rows(value, first->slope), third->value),
                            sx_sum_row(sx_mix_rows(slope, first->value), third->value),
                            sx_sum_row(whole, third->slope)}};
}

#endif
