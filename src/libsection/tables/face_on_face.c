#include "tables/face_on_face.h"

#include <math.h>

/* A smooth stand-in for the squared gap, in cores, with the slopes of its logarithm. It is even in
 * the distances between centres and in the offset, so it keeps the table's slopes where those are
 * 0. */
static sx_spline_point squared_gap(const sx_face_on_face *law, const double distance[2],
                                   double offset)
{
  const double along = offset * offset + law->core * law->core;
  sx_spline_point sum = {along, {0, 0, 2 * offset}};
  for (int side = 0; side < (law->ribbons ? 2 : 1); side++) {
    const double squared = distance[side] * distance[side],
                 touch = law->touch[side] * law->touch[side];
    const double per_size = 1 / sqrt(2 * (squared + touch)), gap = (squared - touch) * per_size;
    const double root = sqrt(gap * gap + along), clear = (gap + root) / 2, share = clear / root;
    sum.value += clear * clear;
    sum.slope[side] = 4 * clear * share * distance[side] * per_size * (1 - gap * per_size);
    sum.slope[2] += share * offset;
  }
  const double per_value = 1 / sum.value;
  for (int axis = 0; axis < SX_AXES; axis++) sum.slope[axis] *= per_value;
  sum.value /= law->core * law->core;
  return sum;
}

static void flatten(const sx_face_on_face *law, const sx_grid *from, double factor, sx_grid *to)
{
  size_t at = 0;
  for (int i = 0; i < from->count[0]; i++)
    for (int j = 0; j < from->count[1]; j++) {
      const double distance[2] = {from->knot[0][i] + law->touch[0],
                                  from->knot[1][j] + law->touch[1]};
      for (int k = 0; k < from->count[2]; k++, at++) {
        const double squared = squared_gap(law, distance, from->knot[2][k]).value;
        to->value[at] = factor * from->value[at] * squared * squared;
      }
    }
}

bool sx_face_on_face_prepare(sx_face_on_face *law, const sx_table *table, sx_problem *problem)
{
  *law = (sx_face_on_face){.ribbons = sx_shape_family(table->shape) == SX_RECTANGULAR,
                           .touch = {sx_touch(table->shape, 0), sx_touch(table->shape, 1)},
                           .core = table->core,
                           .cutoff = table->cutoff};
  sx_grid end = {{0}, {0}, 0}, slope = end;
  bool done = sx_grid_create(&end, table->end.count, table->end.knot, problem) &&
              sx_grid_create(&slope, table->rim.count, NULL, problem);
  if (done) {
    flatten(law, &table->end, 1, &end);
    flatten(law, &table->rim, -0.5, &slope);
    done = sx_spline_fit(&law->spline, &end, 2, slope.value, problem);
    law->bytes = law->spline.stride[0] * (law->spline.count[0] + 2) * sizeof(double);
  }
  sx_grid_free(&end);
  sx_grid_free(&slope);
  return done;
}

void sx_face_on_face_free(sx_face_on_face *law)
{
  sx_spline_free(&law->spline);
}

static sx_spline_point restore(const sx_face_on_face *law, sx_spline_point point,
                               const double distance[2], double offset)
{
  const sx_spline_point gap = squared_gap(law, distance, offset);
  const double factor = 1 / (gap.value * gap.value);
  for (int axis = 0; axis < SX_AXES; axis++)
    point.slope[axis] = factor * (point.slope[axis] - 2 * point.value * gap.slope[axis]);
  point.value *= factor;
  return point;
}

sx_scalar_field sx_face_on_face_at(const sx_face_on_face *law, const double across[2],
                                   double offset)
{
  const sx_spline *spline = &law->spline;
  const double distance[2] = {law->ribbons ? across[0] : sqrt(across[0]), across[1]};
  const sx_spline_basis first = sx_spline_locate(spline, 0, distance[0] - law->touch[0]);
  const sx_spline_basis second = sx_spline_locate(spline, 1, distance[1] - law->touch[1]);
  sx_spline_point sum = {0, {0, 0, 0}};
  if (fabs(offset) < law->cutoff) {
    const sx_spline_basis along = sx_spline_locate(spline, 2, fabs(offset));
    sum = restore(law, sx_spline_evaluate(spline, &first, &second, &along), distance, fabs(offset));
  }
  /* Past each other, faces add the energy of the sides between them: -2 times the slope at 0. */
  if (offset < 0) {
    const sx_spline_basis along = sx_spline_derive(sx_spline_locate(spline, 2, 0));
    const sx_spline_point rim =
        restore(law, sx_spline_evaluate(spline, &first, &second, &along), distance, 0);
    sum.value += 2 * offset * rim.value;
    for (int side = 0; side < 2; side++) sum.slope[side] += 2 * offset * rim.slope[side];
    sum.slope[2] = 2 * rim.value - sum.slope[2];
  }
  if (!law->ribbons) sum.slope[0] /= 2 * fmax(distance[0], 1e-10 * law->touch[0]);
  return (sx_scalar_field){sum.value, {sum.slope[0], sum.slope[1]}, sum.slope[2]};
}
