/* The side law fades by the distance between whole sections, and a puck's tables by that between
 * points. The difference comes from points that are far apart, so it is smooth even in an overlap,
 * and a coarse rule finds it. Subtracting the two tables would leave the errors of both walls. */
#include "tables/rect_end_fill.h"

#include "numerics/gauss.h"
#include "numerics/matrix_product.h"
#include "tables/rect_puck.h"

#include <stdlib.h>

enum { INTERVALS = 8, NODES = 3 }; /* of offsets, in each cut-off */

typedef struct {
  const sx_rect_end *law;
  const sx_rect_plan *plan;
  sx_lateral lateral;
  sx_grid grid;
  double *weight[2], *points, *far_points, *half_done, *sections;
} workspace;

/* From pairs of points at one offset to pairs of sections. */
static void sum_sections(const workspace *work, const double *points)
{
  const int count = work->lateral.count, rows = work->grid.count[0], columns = work->grid.count[2];
  const sx_product_layout first = {rows, count, count, 1, rows},
                          second = {columns, count, rows, 1, columns};
  sx_multiply(&first, work->weight[0], points, work->half_done);
  sx_multiply(&second, work->weight[1], work->half_done, work->sections);
}

/* `far_points` gathers what a side law without its fade would have, less what the tables have. */
static void sample_points(const workspace *work, double offset, double length)
{
  const sx_potential *potential = &work->plan->recipe->potential;
  const double *node = work->lateral.node, least = work->law->core * work->law->core;
  const int count = work->lateral.count;
  for (int i = 0; i < count; i++)
    for (int j = 0; j <= i; j++) {
      const double squared = node[i] * node[i] + node[j] * node[j] + offset * offset;
      const double energy = length * potential->energy(potential->context, sx_max(squared, least));
      const double share = (offset < work->law->cutoff) - sx_fade(sqrt(squared), work->plan->reach);
      work->points[i * count + j] = work->points[j * count + i] = energy;
      work->far_points[j * count + i] = work->far_points[i * count + j] += share * energy;
    }
}

/* The look-up applies the fade at offset 0 to all, so only the fade beyond that counts here. */
static void subtract_faded(const workspace *work, double offset)
{
  const sx_rect_end *law = work->law;
  const sx_grid *grid = &work->grid;
  const double start = law->cutoff - law->fade_width;
  for (int i = 0, at = 0; i < grid->count[0]; i++) {
    const sx_field in_plane = sx_gap_from_face(law, grid->knot[0][i], 0);
    for (int k = 0; k < grid->count[2]; k++, at++) {
      const double squared = sx_add_height_gap(law, in_plane, grid->knot[2][k]).value;
      if (squared + offset * offset <= start * start) continue;
      const double kept = sx_fade(sqrt(squared + offset * offset), law->cutoff);
      const double share = kept > 0 ? kept / sx_fade(sqrt(squared), law->cutoff) : 0;
      grid->value[at] -= (1 - share) * work->sections[at];
    }
  }
}

static void fill(const workspace *work)
{
  const sx_rect_end *law = work->law;
  for (int side = 0; side < 2; side++)
    for (int i = 0; i < work->grid.count[2 * side]; i++)
      sx_weigh_intervals(&work->lateral, law->source[side], law->target[side],
                         work->grid.knot[2 * side][i],
                         work->weight[side] + i * work->lateral.count);
  const sx_gauss_rule rule = sx_gauss(NODES);
  const double length = law->cutoff / INTERVALS;
  for (int interval = 0; interval < SX_PUCK_REACH * INTERVALS; interval++)
    for (int node = 0; node < NODES; node++) {
      const double offset = length * (interval + sx_node(rule, node));
      sample_points(work, offset, length * sx_weight(rule, node));
      if (interval >= INTERVALS) continue;
      sum_sections(work, work->points);
      subtract_faded(work, offset);
    }
  sum_sections(work, work->far_points);
  for (size_t at = 0; at < sx_grid_size(&work->grid); at++)
    work->grid.value[at] += work->sections[at];
}

bool sx_fill_puck_mend(sx_rect_end *law, const sx_rect_plan *plan, const sx_puck_axes *axes,
                       sx_problem *problem)
{
  workspace work = {.law = law, .plan = plan};
  const double widest = fmax(law->source[0] + law->target[0], law->source[1] + law->target[1]);
  sx_lateral_lay_out(&work.lateral, law->cutoff / 3, 0.8, 2 * widest + law->cutoff,
                     &plan->recipe->potential);
  if (!sx_grid_on_axes(&work.grid, &axes->width, NULL, &axes->height, problem)) return false;
  const size_t count = work.lateral.count, rows = work.grid.count[0], columns = work.grid.count[2];
  work.weight[0] =
      calloc((2 * rows + columns + 2 * count) * count + rows * columns, sizeof(double));
  bool done = work.weight[0];
  if (done) {
    work.weight[1] = work.weight[0] + rows * count;
    work.points = work.weight[1] + columns * count;
    work.far_points = work.points + count * count;
    work.half_done = work.far_points + count * count;
    work.sections = work.half_done + rows * count;
    fill(&work);
    done = sx_spline_fit(&law->mend.spline, &work.grid, 0, NULL, problem);
  } else
    sx_fail(problem, "out of memory for a table");
  free(work.weight[0]);
  sx_grid_free(&work.grid);
  return done;
}
