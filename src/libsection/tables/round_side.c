#include "tables/round_side.h"

#include "numerics/spline.h"
#include "tables/knots.h"
#include "tables/look_up_round.h"

#include <gsl/gsl_poly.h>
#include <stdlib.h>

enum { STEEP_BITS = 9, SMOOTH_BITS = 7 };
/* Of the energy of a crossing: what the far part's coarse sum may add to its ripple. */
static const double MOST_RIPPLE = 1e-5;

/* The table's energy and moment. */
typedef struct {
  sx_spline spline[2];
  double touch;
} sampler;

/* The slope of the cubic through the first four samples. */
static double start_slope(const sx_grid *grid)
{
  double divided[4], taylor[4], work[4];
  gsl_poly_dd_init(divided, grid->knot[0], grid->value, 4);
  gsl_poly_dd_taylor(taylor, grid->knot[0][0], divided, grid->knot[0], 4, work);
  return taylor[1];
}

/* Value and slope by a table's cell variable. */
static void sample(const sampler *law, const sx_round_table *table, int which, double place,
                   double result[2])
{
  static const sx_spline_basis unused = {0, 1, {1}, {0}};
  const double touch = law->touch, excess = table->origin - touch * touch + place / table->scale;
  const double distance = sqrt(touch * touch + excess);
  const sx_spline *spline = &law->spline[which];
  const sx_spline_basis basis = sx_spline_locate(spline, 0, excess / (distance + touch));
  const sx_spline_point point = sx_spline_evaluate(spline, &basis, &unused, &unused);
  result[0] = which == MOMENT ? point.value / (2 * distance) : point.value;
  result[1] = which == MOMENT ? (point.slope[0] - 2 * result[0]) / (2 * distance) : point.slope[0];
  result[1] /= 2 * distance * table->scale;
}

/* Cells from `least` to `most` past the origin, in the squared distance. */
static bool lay_out(sx_round_table *table, double origin, double least, double most, int bits,
                    sx_problem *problem)
{
  const int cells = sx_octave_cells(most / least, 1 << bits) - 1;
  const double last = sx_octave_start(cells, 1 << bits);
  const size_t bytes = (size_t)(cells + 2) * SX_ROUND_CELL * sizeof(double);
  free(table->cells);
  *table = (sx_round_table){
      origin, last / most, last, origin + most, bits, aligned_alloc(64, bytes), NULL};
  if (table->cells) memset(table->cells, 0, bytes);
  return table->cells || sx_fail(problem, "out of memory for a table");
}

static int cell_count(const sx_round_table *table)
{
  return sx_octave_cells(table->last, 1 << table->octave_bits);
}

/* Below the table the energy goes on as a line in the squared distance, which pushes overlapping
 * fibres apart with a bounded force. */
static void fill_cubics(sx_round_table *table, const sampler *law, int which)
{
  const int per_octave = 1 << table->octave_bits, cells = cell_count(table);
  double *cubic = table->cells + 4L * which, low[2], high[2];
  sample(law, table, which, 1, low);
  memcpy(cubic, low, sizeof low);
  for (int cell = 0; cell < cells; cell++, memcpy(low, high, sizeof low)) {
    const double stop = sx_octave_start(cell + 1, per_octave);
    const double width = stop - sx_octave_start(cell, per_octave);
    sample(law, table, which, stop, high);
    const double secant = (high[0] - low[0]) / width;
    cubic += SX_ROUND_CELL;
    memcpy(cubic, low, sizeof low);
    cubic[2] = (3 * secant - 2 * low[1] - high[1]) / width;
    cubic[3] = (low[1] + high[1] - 2 * secant) / (width * width);
  }
}

/* Inwards, the far part goes on as the law's Taylor cubic. */
static void continue_smoothly(sx_round_table *far, const sampler *law, int which)
{
  const double step = 0.02;
  double *cubic = far->cells + 4L * which, inner[2], outer[2];
  sample(law, far, which, 1 - step, inner);
  sample(law, far, which, 1 + step, outer);
  cubic[2] = (outer[1] - inner[1]) / (4 * step);
  cubic[3] = (outer[1] - 2 * cubic[1] + inner[1]) / (6 * step * step);
}

/* Both have one origin, and `near` ends where the far part's inner cubic does. */
static void subtract_far(sx_round_table *near, const sx_round_table *far, int which)
{
  const double *from = far->cells + 4L * which, ratio = far->scale / near->scale;
  for (int cell = -1; cell < cell_count(near); cell++) {
    const double x = ratio * (cell < 0 ? 1 : sx_octave_start(cell, 1 << near->octave_bits)) - 1;
    double *cubic = near->cells + (cell + 1L) * SX_ROUND_CELL + 4L * which;
    cubic[0] -= from[0] + x * (from[1] + x * (from[2] + x * from[3]));
    cubic[1] -= (from[1] + x * (2 * from[2] + 3 * x * from[3])) * ratio;
    cubic[2] -= (from[2] + 3 * x * from[3]) * ratio * ratio;
    cubic[3] -= from[3] * ratio * ratio * ratio;
  }
}

/* The sum over sections that cross at right angles, with every other one times `sign`. */
static double crossing_sum(const sx_round_table *table, double height, double spacing, double sign)
{
  double sum = 0, factor = 1;
  for (int n = 0; n < 100000 && n * spacing < sqrt(table->reach_squared); n++, factor *= sign)
    sum += (n ? 1 : 0.5) * factor * spacing *
           round_table_at(table, height * height + n * spacing * n * spacing).value[ENERGY];
  return sum;
}

static bool is_smooth(const sx_round_side *law, double touch, double gap, double spacing)
{
  for (int n = 1; n <= 3; n++) {
    const double height = touch + n * gap;
    const double whole = crossing_sum(&law->part[SX_WHOLE], height, spacing, 1);
    /* Fibres that cross at a slant have their sections closer together. */
    for (int k = 6; k <= 10; k++)
      if (!(fabs(crossing_sum(&law->part[SX_FAR], height, SX_COARSENING * spacing * k / 20, -1)) <=
            MOST_RIPPLE * fabs(whole)))
        return false;
  }
  return true;
}

/* The near part is as short as the far part's ripple allows, and under half the law's length. */
static bool split(sx_round_side *law, const sampler *samples, double gap, double spacing,
                  sx_problem *problem)
{
  const sx_round_table *whole = &law->part[SX_WHOLE];
  sx_round_table *near = &law->part[SX_NEAR], *far = &law->part[SX_FAR];
  const double most = whole->reach_squared - whole->origin;
  for (int tenths = 14; tenths <= 40; tenths += 2) {
    const double length = 0.1 * tenths * SX_COARSENING * spacing;
    if (3 * length * length > most) break;
    if (!lay_out(far, whole->origin, length * length, most, SMOOTH_BITS, problem)) return false;
    for (int which = ENERGY; which <= MOMENT; which++) {
      fill_cubics(far, samples, which);
      continue_smoothly(far, samples, which);
    }
    if (!is_smooth(law, samples->touch, gap, spacing)) continue;
    if (!lay_out(near, whole->origin, 1 / whole->scale, 1 / far->scale, STEEP_BITS, problem))
      return false;
    for (int which = ENERGY; which <= MOMENT; which++) {
      fill_cubics(near, samples, which);
      subtract_far(near, far, which);
    }
    return true;
  }
  free(far->cells);
  far->cells = NULL;
  return true;
}

static bool copy_to_single(sx_round_side *law, sx_round_table *table, sx_problem *problem)
{
  const size_t count = (cell_count(table) + 2UL) * SX_ROUND_CELL;
  table->single = aligned_alloc(32, count * sizeof(float));
  if (!table->single) return sx_fail(problem, "out of memory for a table");
  for (size_t at = 0; at < count; at++) {
    const double value = table->cells[at] / law->energy_unit;
    table->single[at] = fabs(value) < 1e-25 ? 0 : (float)value; /* subnormals are slow */
  }
  law->bytes += count * (sizeof(float) + sizeof(double));
  return true;
}

static bool fill_parts(sx_round_side *law, const sampler *samples, const sx_table *table,
                       double gap, double spacing, sx_problem *problem)
{
  const double touch = samples->touch;
  sx_round_table *whole = &law->part[SX_WHOLE];
  if (!lay_out(whole, touch * touch, table->core * (2 * touch + table->core),
               table->cutoff * (2 * touch + table->cutoff), STEEP_BITS, problem))
    return false;
  for (int which = ENERGY; which <= MOMENT; which++) fill_cubics(whole, samples, which);
  law->energy_unit = fabs(round_table_at(whole, (touch + gap) * (touch + gap)).value[ENERGY]);
  if (!(law->energy_unit > 0)) law->energy_unit = 1;
  if (!split(law, samples, gap, spacing, problem)) return false;
  for (int n = 0; n < SX_LAW_PARTS; n++)
    if (law->part[n].cells && !copy_to_single(law, &law->part[n], problem)) return false;
  return true;
}

bool sx_round_side_prepare(sx_round_side *law, const sx_table *table, double gap, double spacing,
                           sx_problem *problem)
{
  *law = (sx_round_side){.bytes = 0};
  sampler samples = {.touch = sx_touch(table->shape, 0)};
  const double slope[2] = {start_slope(&table->side), start_slope(&table->moment)};
  const bool done =
      sx_spline_fit(&samples.spline[ENERGY], &table->side, 0, &slope[ENERGY], problem) &&
      sx_spline_fit(&samples.spline[MOMENT], &table->moment, 0, &slope[MOMENT], problem) &&
      fill_parts(law, &samples, table, gap, spacing, problem);
  for (int which = ENERGY; which <= MOMENT; which++) sx_spline_free(&samples.spline[which]);
  return done;
}

void sx_round_side_free(sx_round_side *law)
{
  for (int n = 0; n < SX_LAW_PARTS; n++) {
    free(law->part[n].cells);
    free(law->part[n].single);
  }
  *law = (sx_round_side){.bytes = 0};
}
