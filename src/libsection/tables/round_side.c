#include "tables/round_side.h"

#include "numerics/spline.h"
#include "tables/knots.h"
#include "tables/look_up_round.h"

#include <gsl/gsl_poly.h>
#include <stdlib.h>

enum { PER_OCTAVE = 1 << SX_ROUND_OCTAVE_BITS };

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

/* Below the table the energy goes on as a line in the squared distance, which pushes overlapping
 * fibres apart with a bounded force. */
static void fill_cubics(sx_round_table *table, const sampler *law, int which, int cells)
{
  double *cubic = table->cells + 4L * which, low[2], high[2];
  sample(law, table, which, 1, low);
  memcpy(cubic, low, sizeof low);
  for (int cell = 0; cell < cells; cell++, memcpy(low, high, sizeof low)) {
    const double stop = sx_octave_start(cell + 1, PER_OCTAVE);
    const double width = stop - sx_octave_start(cell, PER_OCTAVE);
    sample(law, table, which, stop, high);
    const double secant = (high[0] - low[0]) / width;
    cubic += SX_ROUND_CELL;
    memcpy(cubic, low, sizeof low);
    cubic[2] = (3 * secant - 2 * low[1] - high[1]) / width;
    cubic[3] = (low[1] + high[1] - 2 * secant) / (width * width);
  }
}

/* The cells run from the core to the cut-off. */
static bool fill_cells(sx_round_table *law, const sampler *samples, const sx_table *table,
                       double gap, sx_problem *problem)
{
  const double touch = samples->touch, most = table->cutoff * (2 * touch + table->cutoff);
  const int cells =
      sx_octave_cells(most / (table->core * (2 * touch + table->core)), PER_OCTAVE) - 1;
  const size_t count = (cells + 2UL) * SX_ROUND_CELL;
  law->origin = touch * touch;
  law->last = sx_octave_start(cells, PER_OCTAVE);
  law->scale = law->last / most;
  law->cells = aligned_alloc(64, count * sizeof(double));
  law->single = aligned_alloc(32, count * sizeof(float));
  law->bytes = count * (sizeof(float) + sizeof(double));
  if (!law->cells || !law->single) return sx_fail(problem, "out of memory for a table");
  memset(law->cells, 0, count * sizeof(double));
  for (int which = ENERGY; which <= MOMENT; which++) fill_cubics(law, samples, which, cells);

  law->energy_unit = fabs(round_table_at(law, (touch + gap) * (touch + gap)).value[ENERGY]);
  if (!(law->energy_unit > 0)) law->energy_unit = 1;
  for (size_t at = 0; at < count; at++) {
    const double value = law->cells[at] / law->energy_unit;
    law->single[at] = fabs(value) < 1e-25 ? 0 : (float)value; /* subnormals are slow */
  }
  return true;
}

bool sx_round_side_prepare(sx_round_table *law, const sx_table *table, double gap,
                           sx_problem *problem)
{
  *law = (sx_round_table){.bytes = 0};
  sampler samples = {.touch = sx_touch(table->shape, 0)};
  const double slope[2] = {start_slope(&table->side), start_slope(&table->moment)};
  const bool done =
      sx_spline_fit(&samples.spline[ENERGY], &table->side, 0, &slope[ENERGY], problem) &&
      sx_spline_fit(&samples.spline[MOMENT], &table->moment, 0, &slope[MOMENT], problem) &&
      fill_cells(law, &samples, table, gap, problem);
  for (int which = ENERGY; which <= MOMENT; which++) sx_spline_free(&samples.spline[which]);
  return done;
}

void sx_round_side_free(sx_round_table *law)
{
  free(law->cells);
  free(law->single);
  *law = (sx_round_table){.bytes = 0};
}
