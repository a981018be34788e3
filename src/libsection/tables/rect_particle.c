#include "tables/rect_particle.h"

#include "numerics/spline_rows.h"
#include "tables/rect_corner.h"

enum { POLAR, ANGULAR, RADIAL };

/* The field of an octant whose third face holds the particle's centre. */
SX_INLINE sx_field level_octant(const sx_indexed_spline *table, double x, double z)
{
  const double distance = sqrt(x * x + z * z);
  if (distance >= sx_last_knot(table, RADIAL)) return SX_NO_FIELD;
  const sx_spline *spline = &table->spline;
  const sx_corner_place place = sx_corner_place_at(x, z, distance, spline->knot[RADIAL][1]);
  const sx_spline_basis angular = sx_basis_at(table, ANGULAR, place.sum - 1);
  const sx_spline_basis radial = sx_basis_at(table, RADIAL, distance);
  const sx_spline_point point =
      sx_spline_on_plane(spline->coefficient + (spline->count[POLAR] + 1) * spline->stride[POLAR],
                         spline->stride[ANGULAR], &angular, &radial);
  sx_field field = {.value = point.value};
  sx_corner_slopes(&place, point.slope[2], point.slope[0], field.by_across);
  return field;
}

/* The same with the centre on a second face too, and `distance` outside the last one. */
SX_INLINE sx_field level_edge(const sx_indexed_spline *table, double distance)
{
  if (distance >= sx_last_knot(table, RADIAL)) return SX_NO_FIELD;
  const sx_spline *spline = &table->spline;
  const sx_spline_basis radial = sx_basis_at(table, RADIAL, distance);
  const sx_row row = sx_row_at(spline->coefficient +
                               (spline->count[POLAR] + 1) * spline->stride[POLAR] + radial.first);
  const double slope = sx_sum_row(row, radial.slope);
  return (sx_field){sx_sum_row(row, radial.value), {slope, slope}, 0};
}

/* If the centre lies `on_face`, x or z is 0, and the slope by it is left out. */
SX_INLINE sx_field octant(const sx_indexed_spline *table, double x, double z, double y,
                          bool on_face)
{
  const double lateral = sqrt(x * x + z * z), distance = sqrt(x * x + z * z + y * y);
  if (distance >= sx_last_knot(table, RADIAL)) return SX_NO_FIELD;
  const sx_spline *spline = &table->spline;
  if (distance < 1e-7 * spline->knot[RADIAL][1]) return level_edge(table, 0);
  const double inverse = 1 / (lateral + y);
  const sx_spline_basis polar = sx_basis_at(table, POLAR, lateral * inverse);
  const sx_spline_basis radial = sx_basis_at(table, RADIAL, distance);
  const sx_corner_place place = sx_corner_place_at(x, z, lateral, distance);
  sx_spline_point point;
  if (on_face)
    point = sx_spline_on_face(spline, &polar, &radial);
  else {
    const sx_spline_basis angular = sx_basis_at(table, ANGULAR, place.sum - 1);
    point = sx_spline_inside(spline, &polar, &angular, &radial);
  }
  const double outwards = point.slope[RADIAL] / distance;
  const double turning = point.slope[POLAR] * inverse * inverse;
  sx_field field = {point.value, {0, 0}, outwards * y - turning * lateral};
  sx_corner_slopes(&place, outwards * lateral + turning * y, point.slope[ANGULAR], field.by_across);
  return field;
}

/* Along one side, the target is the half space behind its near face less that behind its far one.
 * For a centre behind the near face, a third term has the centre on a face. */
typedef struct {
  int count;
  double distance[3], factor[3], slope[3];
} half_spaces;

SX_INLINE half_spaces split(double across, double half)
{
  const bool behind = across < half;
  return (half_spaces){
      2 + behind, {fabs(across - half), across + half, 0}, {behind ? -1 : 1, -1, 2}, {1, -1, 0}};
}

/* Where the whole particle lies inside the target, the octants alone would not push it out. */
static sx_field hump(const sx_rect_end *law, const double across[2], double offset)
{
  const double margin = (law->source[0] + law->core) / sqrt(3);
  const double place[3] = {across[0], across[1], offset};
  const double reach[3] = {law->target[0] + margin, law->target[1] + margin, margin};
  sx_field field = {.value = law->hump};
  for (int i = 0; i < 3; i++) {
    const double share = place[i] / reach[i], left = sx_positive(1 - share * share);
    sx_field factor = {.value = left * left};
    *(i < 2 ? &factor.by_across[i] : &factor.by_offset) = -4 * left * share / reach[i];
    field = sx_field_product(field, factor);
  }
  return field;
}

SX_INLINE sx_field squared_gap(const sx_rect_end *law, const double across[2], double offset)
{
  const double outside[2] = {sx_positive(across[0] - law->target[0]),
                             sx_positive(across[1] - law->target[1])};
  const double distance = sqrt(outside[0] * outside[0] + outside[1] * outside[1] + offset * offset);
  if (distance <= law->source[0]) return SX_NO_FIELD;
  const double gap = distance - law->source[0], rate = 2 * gap / distance;
  return (sx_field){gap * gap, {rate * outside[0], rate * outside[1]}, rate * offset};
}

SX_INLINE sx_field tail(const sx_rect_end *law, const double across[2], double offset, bool level)
{
  const sx_field gap = squared_gap(law, across, offset);
  if (!sx_within_cutoff(law, gap)) return SX_NO_FIELD;
  const half_spaces width = split(across[0], law->target[0]);
  const half_spaces height = split(across[1], law->target[1]);
  sx_field sum = gap.value < law->core * law->core ? hump(law, across, offset) : SX_NO_FIELD;
  for (int i = 0; i < width.count; i++)
    for (int j = 0; j < height.count; j++) {
      const double x = width.distance[i], z = height.distance[j];
      const bool on_face = i == 2 || j == 2;
      const sx_field term = !level    ? octant(&law->octant, x, z, offset, on_face)
                            : on_face ? level_edge(&law->octant, x + z)
                                      : level_octant(&law->octant, x, z);
      sum.value += width.factor[i] * height.factor[j] * term.value;
      sum.by_across[0] += width.slope[i] * height.factor[j] * term.by_across[0];
      sum.by_across[1] += width.factor[i] * height.slope[j] * term.by_across[1];
      sum.by_offset += width.factor[i] * height.factor[j] * term.by_offset;
    }
  return sx_faded(law, sum, gap, law->fade_width);
}

sx_field sx_rect_particle_tail(const sx_rect_end *law, const double across[2], double offset)
{
  return tail(law, across, offset, false);
}

sx_field sx_rect_particle_side(const sx_rect_end *law, const double across[2])
{
  return sx_field_sum(SX_NO_FIELD, 2, tail(law, across, 0, true));
}
