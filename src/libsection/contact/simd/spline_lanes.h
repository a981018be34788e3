/* An sx_spline of gap, second gap (rectangles only) and offset, evaluated in every lane. */
#ifndef SECTION_SPLINE_LANES_H
#define SECTION_SPLINE_LANES_H

typedef struct {
  int first[LANES];
  lanes value[4], slope[4];
} spline_basis;

/* As sx_spline_locate. The lanes' searches advance together, which hides their latency. */
static void locate_on_spline(spline_basis *basis, const sx_spline *spline, int axis,
                             const lanes *wanted)
{
  const int cells = spline->count[axis] - 1;
  const double *knot = spline->knot[axis];
  double place[LANES], start[LANES];
  const lanes clamped = smaller(larger(*wanted, all(knot[0])), all(knot[cells]));
  store(place, clamped);
  const double *found[LANES], *row[LANES];
  for (int lane = 0; lane < LANES; lane++) found[lane] = knot;
  for (int span = cells; span > 1; span -= span / 2)
    for (int lane = 0; lane < LANES; lane++)
      found[lane] += (found[lane][span / 2] <= place[lane]) * (span / 2);
  for (int lane = 0; lane < LANES; lane++) {
    basis->first[lane] = (int)(found[lane] - knot);
    start[lane] = *found[lane];
    row[lane] = (const double *)(spline->cell[axis] + basis->first[lane]);
  }

  const lanes x = clamped - load(start);
  lanes power[4][4];
  for (int k = 0; k < 4; k++) load_rows(row, 4 * k, power[k]);
  for (int i = 0; i < 4; i++) {
    const lanes second = power[2][i] + x * power[3][i], first = power[1][i] + x * second;
    basis->value[i] = power[0][i] + x * first;
    basis->slope[i] = first + x * (second + x * power[3][i]);
  }
}

typedef struct {
  lanes value, slope[SX_AXES];
} spline_point;

INLINE lanes weighted(const lanes weight[4], const lanes value[4])
{
  return weight[0] * value[0] + weight[1] * value[1] + weight[2] * value[2] + weight[3] * value[3];
}

static void evaluate_spline(spline_point *point, const sx_spline *spline, bool rect,
                            const spline_basis across[2], const spline_basis *offset)
{
  const double *row[LANES];
  for (int lane = 0; lane < LANES; lane++)
    row[lane] = spline->coefficient + across[0].first[lane] * spline->stride[0] +
                (rect ? across[1].first[lane] * spline->stride[1] : 0) + offset->first[lane];
  lanes value[4], by_second[4], by_offset[4];
  for (int i = 0; i < 4; i++) {
    lanes line[4], line_value[4], line_slope[4];
    for (int j = 0; j < (rect ? 4 : 1); j++) {
      load_rows(row, (int)(i * spline->stride[0] + j * spline->stride[1]), line);
      line_value[j] = weighted(offset->value, line);
      line_slope[j] = weighted(offset->slope, line);
    }
    value[i] = rect ? weighted(across[1].value, line_value) : line_value[0];
    by_second[i] = rect ? weighted(across[1].slope, line_value) : all(0);
    by_offset[i] = rect ? weighted(across[1].value, line_slope) : line_slope[0];
  }
  point->value = weighted(across[0].value, value);
  point->slope[0] = weighted(across[0].slope, value);
  point->slope[1] = weighted(across[0].value, by_second);
  point->slope[2] = weighted(across[0].value, by_offset);
}

#endif
