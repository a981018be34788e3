/* The overlap of two rectangles is a product of two trapezoids. With the potential sampled once on
 * a graded square grid, the law at all gaps is therefore two matrix products per offset. */
#include "tables/fill.h"

#include "numerics/gauss.h"
#include "numerics/matrix_product.h"
#include "tables/lateral.h"

#include <math.h>
#include <stdlib.h>

/* Coarse, since the cost is cubic in the nodes and the trapezoids average the error out. */
static const double GROWTH = 0.45;

/* Adds points from `from` to `to` whose density is linear in their distance. */
static void add_ramp(const sx_lateral *grid, double from, double to, double start_value,
                     double slope, double *weight)
{
  const sx_gauss_rule rule = sx_gauss(SX_PANEL_NODES / 2 + 1);
  for (int panel = 0; panel < grid->panels; panel++) {
    const double low = fmax(from, grid->border[panel]), high = fmin(to, grid->border[panel + 1]);
    for (int point = 0; point < rule.count && low < high; point++) {
      const double place = low + (high - low) * sx_node(rule, point);
      const double density = start_value + slope * (place - from);
      double share[SX_PANEL_NODES];
      sx_lateral_shares(grid, panel, place, share);
      for (int i = 0; i < SX_PANEL_NODES; i++)
        weight[panel * SX_PANEL_NODES + i] +=
            (high - low) * sx_weight(rule, point) * density * share[i];
    }
  }
}

/* One row of weights per gap: the trapezoid of overlap, folded onto positive distances. */
static void fill_weights(const sx_lateral *grid, const sx_table *table, const sx_grid *samples,
                         int side, double *weight)
{
  const double first = table->shape[0].half[side], second = table->shape[1].half[side];
  const double touch = first + second, top = 2 * fmin(first, second);
  for (int row = 0; row < samples->count[side]; row++, weight += grid->count) {
    const double gap = samples->knot[side][row];
    const double starts[2] = {gap, -gap - 2 * touch};
    for (int mirror = 0; mirror < 2; mirror++) {
      const double start = starts[mirror], stop = start + 2 * touch;
      add_ramp(grid, start, start + top, 0, 1, weight);
      add_ramp(grid, start + top, stop - top, top, 0, weight);
      add_ramp(grid, stop - top, stop, top, -1, weight);
    }
  }
}

typedef struct {
  sx_lateral grid;
  double *weight[2], *points, *half_done, *law, *gap;
  sx_tail *tail;
} workspace;

static void sample_points(const workspace *work, const sx_recipe *recipe, const sx_offsets *offsets,
                          int interval)
{
  const int count = work->grid.count;
  const double *node = work->grid.node;
  const double amount = recipe->shape[0].density * recipe->shape[1].density;
  for (int i = 0; i < count; i++)
    for (int j = 0; j <= i; j++) {
      double weight[SX_OFFSET_NODES];
      sx_offsets_weigh(offsets, interval, &recipe->potential,
                       sqrt(node[i] * node[i] + node[j] * node[j]), weight);
      for (int k = 0; k < SX_OFFSET_NODES; k++)
        work->points[(k * count + i) * count + j] = work->points[(k * count + j) * count + i] =
            amount * weight[k];
    }
}

static void extend_tails(const workspace *work, const sx_grid *samples, const sx_offsets *offsets,
                         int interval)
{
  const int count = work->grid.count, rows = samples->count[0], columns = samples->count[1];
  const size_t size = sx_grid_size(samples);
  /* Each product is stored transposed. */
  const sx_product_layout first = {rows, count, count, 1, rows},
                          second = {columns, count, rows, 1, columns};
  for (int k = 0; k < SX_OFFSET_NODES; k++) {
    sx_multiply(&first, work->weight[0], work->points + k * count * count, work->half_done);
    sx_multiply(&second, work->weight[1], work->half_done, work->law + k * size);
  }
  for (size_t at = 0; at < size; at++) {
    const double weight[] = {work->law[at], work->law[size + at], work->law[2 * size + at]};
    sx_offsets_extend(offsets, interval, work->gap[at], weight, &work->tail[at]);
  }
}

/* Fills `whole` with the integral over all offsets, and `end`, if given, with the second one. */
static bool fill(const sx_table *table, const sx_recipe *recipe, const sx_offsets *offsets,
                 sx_grid *whole, sx_grid *end)
{
  workspace work;
  const double widest = fmax(sx_touch(table->shape, 0), sx_touch(table->shape, 1));
  sx_lateral_lay_out(&work.grid, table->core, GROWTH / sqrt(offsets->fineness),
                     2 * widest + table->cutoff, &recipe->potential);
  const size_t count = work.grid.count, size = sx_grid_size(whole);
  const size_t rows = whole->count[0], columns = whole->count[1];
  work.tail = calloc(size, sizeof(sx_tail));
  work.weight[0] =
      calloc((2 * rows + columns) * count + SX_OFFSET_NODES * (count * count + size) + size,
             sizeof(double));
  const bool allocated = work.tail && work.weight[0];
  if (allocated) {
    work.weight[1] = work.weight[0] + rows * count;
    work.half_done = work.weight[1] + columns * count;
    work.points = work.half_done + rows * count;
    work.law = work.points + SX_OFFSET_NODES * count * count;
    work.gap = work.law + SX_OFFSET_NODES * size;
    for (size_t at = 0; at < size; at++)
      work.gap[at] =
          hypot(fmax(whole->knot[0][at / columns], 0), fmax(whole->knot[1][at % columns], 0));
    for (int side = 0; side < 2; side++)
      fill_weights(&work.grid, table, whole, side, work.weight[side]);
    for (int interval = offsets->intervals - 1; interval >= 0; interval--) {
      sample_points(&work, recipe, offsets, interval);
      extend_tails(&work, whole, offsets, interval);
      for (size_t at = 0; end && at < size; at++)
        end->value[at * end->count[2] + interval] = work.tail[at].second;
    }
    for (size_t at = 0; at < size; at++) whole->value[at] = 2 * work.tail[at].first;
  }
  free(work.tail);
  free(work.weight[0]);
  return allocated;
}

bool sx_fill_rect(sx_table *table, const sx_recipe *recipe, const sx_offsets *side,
                  const sx_offsets *end, sx_problem *problem)
{
  return (fill(table, recipe, side, &table->side, NULL) &&
          fill(table, recipe, end, &table->rim, &table->end)) ||
         sx_fail(problem, "out of memory for a table");
}
