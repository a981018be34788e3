#include "tables/knots.h"

#include <math.h>
#include <stdlib.h>

double sx_octave_start(int cell, int cells_per_octave)
{
  return ldexp(1 + (double)(cell % cells_per_octave) / cells_per_octave, cell / cells_per_octave);
}

int sx_octave_cells(double value, int cells_per_octave)
{
  int exponent;
  const double mantissa = 2 * frexp(value, &exponent);
  /* Round numbers land on cell borders; the margin keeps rounding from deciding the count. */
  return (exponent - 1) * cells_per_octave + (int)ceil((mantissa - 1) * cells_per_octave - 1e-6);
}

sx_octave_axis sx_octave_axis_plan(const sx_table *table, int side)
{
  const double first = table->shape[0].half[side], second = table->shape[1].half[side];
  sx_octave_axis axis = {fabs(first - second), first + second, {0}, {0}, {0}};
  if (axis.flush < table->core / 4) axis.flush = 0;
  const double half_between = (axis.touch - axis.flush) / 2;
  const double length[SX_STRETCHES] = {axis.flush, half_between, half_between, table->cutoff};
  /* The nodes go with the square of the octaves, so the cells grow where there are many. */
  const int outer = table->cutoff > 4096 * table->core ? 16 : 32;
  const int inner = axis.touch > 2048 * table->core ? 4 : axis.touch > 64 * table->core ? 8 : 16;
  for (int stretch = 0; stretch < SX_STRETCHES; stretch++) {
    const int per_octave = stretch == SX_STRETCHES - 1 ? outer : inner;
    axis.cells_per_octave[stretch] = per_octave;
    if (length[stretch] == 0) continue;
    const int cells = sx_octave_cells(1 + length[stretch] / table->core, per_octave);
    axis.cells[stretch] = cells > 1 ? cells : 1;
    axis.scale[stretch] = (sx_octave_start(axis.cells[stretch], per_octave) - 1) / length[stretch];
  }
  return axis;
}

int sx_octave_axis_knots(const sx_octave_axis *axis, double *knot)
{
  int count = 0;
  knot[count++] = -axis->touch;
  for (int stretch = 0; stretch < SX_STRETCHES; stretch++) {
    const double anchor = stretch < 2 ? axis->flush - axis->touch : 0;
    const bool outwards = stretch % 2;
    for (int cell = 1; cell <= axis->cells[stretch]; cell++) {
      const double start = sx_octave_start(outwards ? cell : axis->cells[stretch] - cell,
                                           axis->cells_per_octave[stretch]);
      knot[count++] = anchor + (outwards ? 1 : -1) * (start - 1) / axis->scale[stretch];
    }
  }
  return count;
}

/* A cell is `rate` times its distance from the anchor, counted from `core` behind it. */
typedef struct {
  double core, near_rate, far_rate, longest;
  double near; /* the distance, in cores, at which repulsion no longer needs the finer cells */
} grading;

static double cell_length(const grading *rule, double distance)
{
  const double rate = distance < rule->near * rule->core ? rule->near_rate : rule->far_rate;
  return fmin(rate * (distance + rule->core), rule->longest);
}

/* Appends knots up to `stop`, graded from the last knot or from `stop`. */
static int append_graded(double *knot, int count, double stop, bool from_stop, const grading *rule)
{
  const double start = knot[count - 1], length = stop - start;
  int cells = 0;
  double covered = 0;
  for (; covered < length * (1 - 1e-9); cells++) covered += cell_length(rule, covered);
  double distance = 0;
  for (int cell = 1; cell < cells; cell++) {
    distance += cell_length(rule, distance);
    const double shrunk = distance * length / covered;
    knot[count - 1 + (from_stop ? cells - cell : cell)] =
        from_stop ? stop - shrunk : start + shrunk;
  }
  knot[count - 1 + cells] = stop;
  return count + cells;
}

/* The end grid's cells far from contact are `thinning` times their usual length. */
typedef struct {
  const sx_table *table;
  double steepness, thinning;
} end_plan;

static int outer_end_knots(const end_plan *plan, double *knot, int count)
{
  const sx_table *table = plan->table;
  /* Flat end faces press on each other as a whole, so their offsets get finer cells than gaps. */
  const double rect_rate = count == 1 ? fmin(0.06 * plan->thinning, 0.085) : 0.085;
  const double steepness = plan->steepness, thinning = plan->thinning;
  /* Without a wall, contact needs no finer cells than the rest. */
  const grading round = {table->core, steepness > 0 ? 0.03 / sqrt(steepness) : 0.07 * thinning,
                         0.07 * thinning, table->cutoff / 40, 30};
  const grading rect = {table->core, steepness > 0 ? rect_rate / sqrt(steepness) : 0.13 * thinning,
                        0.19 * thinning, table->cutoff / 24, 30};
  return append_graded(knot, count, table->cutoff, false,
                       table->shape[0].kind == SX_RECT ? &rect : &round);
}

static int end_gap_knots(const end_plan *plan, int side, double *knot)
{
  const sx_table *table = plan->table;
  const sx_octave_axis axis = sx_octave_axis_plan(table, side);
  const grading round = {table->core, 0.15, 0.15 * plan->thinning, axis.touch / 40, 30};
  const grading rect = {table->core, 0.35, 0.45 * plan->thinning, axis.touch / 4, 30};
  const grading *rule = table->shape[0].kind == SX_RECT ? &rect : &round;
  const double flush_gap = axis.flush - axis.touch;
  int count = 1;
  knot[0] = -axis.touch;
  if (axis.flush > 0) count = append_graded(knot, count, flush_gap, true, rule);
  count = append_graded(knot, count, flush_gap / 2, false, rule);
  count = append_graded(knot, count, 0, true, rule);
  return outer_end_knots(plan, knot, count);
}

static bool lay_out_side(sx_table *table, double fineness, double *const *knot, sx_problem *problem)
{
  int count[SX_AXES] = {1, 1, 1};
  if (table->shape[0].kind == SX_RECT) {
    for (int side = 0; side < 2; side++) {
      const sx_octave_axis axis = sx_octave_axis_plan(table, side);
      count[side] = sx_octave_axis_knots(&axis, knot[side]);
    }
    return sx_grid_create(&table->side, count, knot, problem);
  }
  /* The widest span of lengths takes 1,230 knots per unit of fineness. */
  fineness = fmin(fineness, SX_MOST_KNOTS / 1300.0);
  /* The thinner a wall, the more steeply it repels. */
  bool hollow = false;
  for (int i = 0; i < 2; i++)
    hollow |= table->shape[i].kind == SX_SHELL || table->shape[i].inner > 0;
  const grading rule = {table->core, (hollow ? 0.005 : 0.006) / fineness, 0.03 / fineness,
                        table->cutoff / 100 / fineness, hollow ? 20 : 14};
  knot[0][0] = table->core;
  count[0] = append_graded(knot[0], 1, table->cutoff, false, &rule);
  return sx_grid_create(&table->side, count, knot, problem) &&
         sx_grid_create(&table->moment, count, knot, problem);
}

/* Where lengths span many octaves, the grid thins out until its file is under 1 MB for round
 * sections and 16 MB for rectangles, but not so far that its cells stop resolving a power law. */
static bool lay_out_end(sx_table *table, double steepness, double *const *knot, sx_problem *problem)
{
  const bool rect = table->shape[0].kind == SX_RECT;
  const int most_values = rect ? 700000 : 52000, most_steps = steepness > 0 ? 30 : 10;
  int count[SX_AXES] = {1, 1, 1};
  for (int step = 0; step <= most_steps; step++) {
    const end_plan plan = {table, steepness, 1 + 0.1 * step};
    for (int side = 0; side <= rect; side++) count[side] = end_gap_knots(&plan, side, knot[side]);
    /* Wide end faces still attract strongly at offsets where sides no longer do. */
    count[2] = outer_end_knots(&(end_plan){table, steepness, fmin(plan.thinning, 2)}, knot[2], 1);
    if (count[0] * count[1] * count[2] <= most_values) break;
  }
  return sx_grid_create(&table->rim, (int[]){count[0], count[1], 1},
                        (double *[]){knot[0], knot[1], NULL}, problem) &&
         sx_grid_create(&table->end, count, knot, problem);
}

bool sx_knots_lay_out(sx_table *table, double steepness, double fineness, sx_problem *problem)
{
  double *scratch = calloc((size_t)SX_AXES * SX_MOST_KNOTS, sizeof(double));
  if (!scratch) return sx_fail(problem, "out of memory for a table");
  double *const knot[SX_AXES] = {scratch, scratch + SX_MOST_KNOTS, scratch + 2L * SX_MOST_KNOTS};
  const bool done =
      lay_out_side(table, fineness, knot, problem) && lay_out_end(table, steepness, knot, problem);
  free(scratch);
  return done;
}
