#include "tables/fibre_law.h"

#include "tables/extrema.h"
#include "tables/look_up_rect.h"
#include "tables/look_up_round.h"

#include <gsl/gsl_poly.h>
#include <stdlib.h>

static const sx_spline_basis UNUSED_AXIS = {0, 1, {1}, {0}};

static bool allocate_side(sx_fibre_law *law, size_t doubles, sx_problem *problem)
{
  const size_t line = 64, bytes = (doubles * sizeof(double) + line - 1) / line * line;
  law->side = aligned_alloc(line, bytes);
  law->bytes += bytes;
  if (law->side) memset(law->side, 0, bytes);
  return law->side || sx_fail(problem, "out of memory for a table");
}

/* The slope of the cubic through the first four samples. */
static double start_slope(const sx_grid *grid)
{
  double divided[4], taylor[4], work[4];
  gsl_poly_dd_init(divided, grid->knot[0], grid->value, 4);
  gsl_poly_dd_taylor(taylor, grid->knot[0][0], divided, grid->knot[0], 4, work);
  return taylor[1];
}

/* Value and slope, by the cell variable, of the energy or of the moment over twice the distance. */
static void sample_round(const sx_fibre_law *law, const sx_spline *spline, bool moment,
                         double place, double sample[2])
{
  const double touch = law->touch[0], excess = place / law->scale;
  const double distance = sqrt(touch * touch + excess);
  const sx_spline_basis basis = sx_spline_locate(spline, 0, excess / (distance + touch));
  const sx_spline_point point = sx_spline_evaluate(spline, &basis, &UNUSED_AXIS, &UNUSED_AXIS);
  sample[0] = moment ? point.value / (2 * distance) : point.value;
  sample[1] = moment ? (point.slope[0] - 2 * sample[0]) / (2 * distance) : point.slope[0];
  sample[1] /= 2 * distance * law->scale;
}

/* Below the table the energy goes on as a line in the squared distance, which pushes overlapping
 * fibres apart with a bounded force. */
static bool fill_round_cubics(sx_fibre_law *law, const sx_grid *grid, bool moment, int cells,
                              sx_problem *problem)
{
  sx_spline spline;
  const double slope = start_slope(grid);
  if (!sx_spline_fit(&spline, grid, 0, &slope, problem)) return false;
  double *cubic = law->side + (moment ? 4 : 0), low[2], high[2];
  sample_round(law, &spline, moment, 1, low);
  memcpy(cubic, low, sizeof low);
  for (int cell = 0; cell < cells; cell++, memcpy(low, high, sizeof low)) {
    const double stop = sx_octave_start(cell + 1, 1 << SX_ROUND_OCTAVE_BITS);
    const double width = stop - sx_octave_start(cell, 1 << SX_ROUND_OCTAVE_BITS);
    sample_round(law, &spline, moment, stop, high);
    const double secant = (high[0] - low[0]) / width;
    cubic += SX_ROUND_CELL;
    memcpy(cubic, low, sizeof low);
    cubic[2] = (3 * secant - 2 * low[1] - high[1]) / width;
    cubic[3] = (low[1] + high[1] - 2 * secant) / (width * width);
  }
  sx_spline_free(&spline);
  return true;
}

static bool prepare_round_side(sx_fibre_law *law, const sx_table *table, sx_problem *problem)
{
  const double least = law->core * (2 * law->touch[0] + law->core);
  const double most = law->cutoff * (2 * law->touch[0] + law->cutoff);
  const int cells = sx_octave_cells(most / least, 1 << SX_ROUND_OCTAVE_BITS) - 1;
  law->last = sx_octave_start(cells, 1 << SX_ROUND_OCTAVE_BITS);
  law->scale = law->last / most;
  return allocate_side(law, (size_t)(cells + 2) * SX_ROUND_CELL, problem) &&
         fill_round_cubics(law, &table->side, false, cells, problem) &&
         fill_round_cubics(law, &table->moment, true, cells, problem);
}

/* The energy per length at a sample, with overlap made to push apart all the way. */
static double with_core(const sx_fibre_law *law, const sx_grid *grid, size_t at)
{
  const double gap[2] = {grid->knot[0][at / grid->count[1]], grid->knot[1][at % grid->count[1]]};
  if (law->family == SX_ROUND)
    return gap[0] < law->core ? sx_fibre_law_parallel(law, gap).value : grid->value[at];
  /* One rectangle inside another would feel no force without this hump. */
  double hump = 1;
  for (int side = 0; side < 2; side++) {
    const double place = 1 + fmin(gap[side], 0) / law->touch[side];
    hump *= (1 - place * place) * (1 - place * place);
  }
  return grid->value[at] * (1 + hump);
}

static void fill_rect_nodes(sx_fibre_law *law, const sx_spline *spline, const double *across,
                            int rows, const double *along_axis)
{
  double *node = law->side;
  for (int row = 0; row < rows; row++) {
    const sx_spline_basis first = sx_spline_locate(spline, 0, across[row]);
    const sx_spline_basis derived = sx_spline_derive(first);
    for (int column = 0; column < law->row_nodes; column++, node += SX_RECT_NODE) {
      if (row == rows - 1 || column == law->row_nodes - 1) continue; /* zero at the cut-off */
      const sx_spline_basis second = sx_spline_locate(spline, 1, along_axis[column]);
      const sx_spline_point point = sx_spline_evaluate(spline, &first, &second, &UNUSED_AXIS);
      node[0] = point.value;
      node[1] = point.slope[0];
      node[2] = point.slope[1];
      node[3] = sx_spline_evaluate(spline, &derived, &second, &UNUSED_AXIS).slope[1];
    }
  }
}

static bool prepare_rect_side(sx_fibre_law *law, const sx_table *table, sx_problem *problem)
{
  double across[SX_MOST_KNOTS], along_axis[SX_MOST_KNOTS];
  for (int side = 0; side < 2; side++) law->axis[side] = sx_octave_axis_plan(table, side);
  const int rows = sx_octave_axis_knots(&law->axis[0], across);
  law->row_nodes = sx_octave_axis_knots(&law->axis[1], along_axis);
  sx_grid grid;
  if (!allocate_side(law, (size_t)rows * law->row_nodes * SX_RECT_NODE, problem) ||
      !sx_grid_create(&grid, table->side.count, table->side.knot, problem))
    return false;
  for (size_t at = 0; at < sx_grid_size(&grid); at++)
    grid.value[at] = with_core(law, &table->side, at);
  sx_spline spline;
  const bool fitted = sx_spline_fit(&spline, &grid, 0, NULL, problem);
  sx_grid_free(&grid);
  if (!fitted) return false;
  fill_rect_nodes(law, &spline, across, rows, along_axis);
  sx_spline_free(&spline);
  return true;
}

/* Drops what the spline would leak past the reach, so that no neighbour list can change a result.
 */
static void trim_end(sx_fibre_law *law)
{
  const sx_spline *spline = &law->end;
  const size_t size = spline->stride[0] * (spline->count[0] + 2);
  for (size_t at = 0; at < size; at++) {
    double farthest_squared = 0;
    size_t rest = at;
    for (int axis = 0; axis < SX_AXES; rest %= spline->stride[axis++]) {
      const int last = spline->count[axis] - 1, knot = (int)(rest / spline->stride[axis]) + 1;
      const double place = spline->knot[axis][knot < last ? knot : last] - spline->knot[axis][0];
      farthest_squared += place * place;
    }
    if (farthest_squared > law->reach * law->reach) spline->coefficient[at] = 0;
  }
  law->bytes += size * sizeof(double);
}

/* At the face, the slope of the end table must be half the energy of overlapping sides, `whole`,
 * which differs from the table's `rim`. If that slope were steeper anywhere, flush ends would gain
 * energy by overlapping. */
static void match_overlap(const sx_fibre_law *law, const double *offset, int count, double whole,
                          double rim, double *end)
{
  if (law->repels && whole > 0 && whole < rim) {
    for (int k = count - 2; k >= 0; k--)
      end[k] = fmin(end[k], end[k + 1] + whole / 2 * (offset[k + 1] - offset[k]));
    return;
  }
  for (int k = 0; k < count; k++) {
    const double left = fmax(1 - offset[k] / law->core, 0);
    end[k] += (whole - rim) * law->core / 8 * left * left * left * left;
  }
}

static bool prepare_end(sx_fibre_law *law, const sx_table *table, sx_problem *problem)
{
  sx_grid end = {{0}, {0}, 0}, slope = end;
  bool done = sx_grid_create(&end, table->end.count, table->end.knot, problem) &&
              sx_grid_create(&slope, table->rim.count, NULL, problem);
  if (done) memcpy(end.value, table->end.value, sx_grid_size(&end) * sizeof(double));
  for (size_t line = 0; done && line < sx_grid_size(&slope); line++) {
    const double whole = with_core(law, &table->rim, line);
    slope.value[line] = -whole / 2;
    match_overlap(law, end.knot[2], end.count[2], whole, table->rim.value[line],
                  end.value + line * end.count[2]);
  }
  done = done && sx_spline_fit(&law->end, &end, 2, slope.value, problem);
  if (done) trim_end(law);
  sx_grid_free(&end);
  sx_grid_free(&slope);
  return done;
}

static void find_rest(sx_fibre_law *law, const sx_table *table)
{
  const sx_extrema extrema = sx_table_extrema(table, 0);
  law->repels = extrema.repels;
  for (int n = extrema.count - 1; n >= 0; n--)
    if (extrema.at[n].minimum) law->rest_gap = extrema.at[n].gap;
}

/* Past a crossing fibre, a section's energy is analytic up to a complex distance that the gap sets.
 * The midpoint rule's ripple falls exponentially with that distance over the spacing. The flat top
 * of stacked ribbons adds corners, whose ripple is half the square of spacing over width. */
static void choose_spacing(sx_fibre_law *law, const sx_table *table)
{
  const bool rect = law->family == SX_RECTANGULAR;
  const double touch = law->touch[0];
  double gap = law->rest_gap > 0 ? law->rest_gap : fmin(0.01 * touch, 0.1 * law->cutoff);
  /* LJ fibres rest at 4 to 8 cores. A minimum far beyond that is a soft one, and a load can press
   * the fibres on to the wall. */
  if (law->rest_gap > 10 * law->core && law->repels) gap = 4 * law->core;
  const double width = 2 * sqrt(table->shape[0].half[0] * table->shape[1].half[0]);
  law->spacing = rect ? fmax(width / 28, 0.4 * gap) : 0.283 * sqrt(gap * (2 * touch + gap));
}

bool sx_fibre_law_prepare(sx_fibre_law *law, const sx_table *table, sx_problem *problem)
{
  memset(law, 0, sizeof *law);
  law->family = sx_shape_family(&table->shape[0]);
  const bool rect = law->family == SX_RECTANGULAR;
  law->gap_count = rect ? 2 : 1;
  law->cutoff = table->cutoff;
  law->core = table->core;
  for (int side = 0; side < 2; side++) law->touch[side] = sx_touch(table->shape, side);
  /* With these shares, bent fibres of unequal size are right to first order in curvature. */
  for (int i = 0; i < 2; i++) law->share[i] = table->shape[1 - i].half[0] / law->touch[0];
  const double outline = rect ? hypot(law->touch[0], law->touch[1]) : law->touch[0];
  law->reach = outline + 1.05 * law->cutoff;
  law->side_reach = rect ? law->reach : outline + law->cutoff;
  find_rest(law, table);
  choose_spacing(law, table);
  if ((rect ? prepare_rect_side : prepare_round_side)(law, table, problem) &&
      prepare_end(law, table, problem))
    return true;
  sx_fibre_law_free(law);
  return false;
}

sx_spline_point sx_fibre_law_parallel(const sx_fibre_law *law, const double gap[2])
{
  const double distance = law->touch[0] + gap[0];
  if (law->family == SX_RECTANGULAR) {
    rect_entry entry;
    look_up_rect(law, distance, law->touch[1] + gap[1], &entry);
    return (sx_spline_point){entry.energy, {entry.slope[0], entry.slope[1], 0}};
  }
  round_cell cell;
  round_entry entry;
  find_round_cell(law, distance * distance, &cell);
  look_up_round(law, &cell, &entry);
  return (sx_spline_point){entry.value[ENERGY], {2 * distance * entry.slope[ENERGY], 0, 0}};
}

double sx_crossing_ripple(const sx_fibre_law *law, double gap, double spacing)
{
  enum { MOST_SECTIONS = 20000 };
  const int side = law->gap_count - 1;
  const double height = law->touch[side] + gap, reach = law->side_reach / spacing;
  if (reach > MOST_SECTIONS) return 0;
  /* The sums with a section on the common normal, and with one on each side, differ by this. */
  double difference = 0, size = 0;
  for (int n = 0; n < 2 * reach; n++) {
    const double along = n * spacing / 2, distance = side ? height : hypot(height, along);
    const double gaps[2] = {(side ? along : distance) - law->touch[0], gap};
    const double force =
        sx_fibre_law_parallel(law, gaps).slope[side] * height / distance * (n ? 1 : 0.5);
    difference += n % 2 ? -force : force;
    size += fabs(force);
  }
  return size > 0 ? fabs(difference) / size : 0;
}

void sx_fibre_law_free(sx_fibre_law *law)
{
  free(law->side);
  law->side = NULL;
  sx_spline_free(&law->end);
}
