#include "tables/estimate.h"

#include "tables/direct.h"
#include "tables/knots.h"
#include "tables/potential_fit.h"
#include "tables/table_validate.h"

#include <stdlib.h>

/* Along two axes of the side, and one of the end. */
enum { NODES_PER_LINE = SX_MOST_FIT_NODES / 3 };
/* The share by which the grids' digits and quadratures may be off. */
static const double NOISE = 1e-5;

/* A node of the end grid has an offset, and one of the side has none. */
static void add_node(sx_potential_fit *fit, const sx_direct *direct, const sx_ring_pairs *pairs,
                     double gap, double offset, double energy)
{
  sx_fit_node *node = &fit->node[fit->count];
  *node = (sx_fit_node){.distance = hypot(gap, offset)};
  double total = 0;
  for (int pair = 0; pair < pairs->count; pair++) {
    const double lateral = pairs->distance[pair];
    sx_offset_rule rule;
    sx_direct_along(direct, gap, lateral, offset, &rule);
    for (int i = 0; i < rule.count; i++) {
      const double w = sx_fit_variable(fit, lateral * lateral + rule.offset[i] * rule.offset[i]);
      const double part =
          pairs->amount[pair] * rule.weight[i] * (offset > 0 ? rule.offset[i] - offset : 2) * w;
      const sx_spline_basis basis = sx_spline_locate(&fit->spline, 0, w);
      for (int k = 0; k < 4; k++) node->share[basis.first + k] += part * basis.value[k];
      total += part;
    }
  }
  for (int k = 0; k < SX_FIT_UNKNOWNS; k++) node->share[k] /= total;
  node->mean = energy / total;
  fit->count += total > 0;
}

/* The next knot to use after `at`, of those from the core to short of the cut-off. */
static int next_knot(const sx_table *table, const sx_grid *grid, int axis, int at)
{
  int first = 0;
  while (grid->knot[axis][first] < table->core) first++;
  return at < first ? first : at + 1 + (grid->count[axis] - 2 - first) / NODES_PER_LINE;
}

/* Side by side, with the other sides of rectangles centred. */
static void add_side_nodes(sx_potential_fit *fit, const sx_table *table, const sx_direct *direct,
                           int axis)
{
  const sx_grid *grid = &table->side;
  for (int at = -1; (at = next_knot(table, grid, axis, at)) < grid->count[axis] - 1;) {
    const double gap[2] = {grid->knot[0][axis ? 0 : at], grid->knot[1][axis ? at : 0]};
    sx_ring_pairs pairs;
    sx_direct_across(direct, gap, &pairs);
    add_node(fit, direct, &pairs, gap[axis], 0, grid->value[axis ? at : at * grid->count[1]]);
  }
}

/* The line of the end grid where outlines are flush: there even tubes of different radii meet. */
static const double *flush_line(const sx_table *table, double gap[2])
{
  const sx_grid *grid = &table->end;
  int place[2] = {0, 0};
  for (int axis = 0; axis < 2; axis++) {
    const sx_octave_axis plan = sx_octave_axis_plan(table, axis);
    while (place[axis] + 1 < grid->count[axis] &&
           grid->knot[axis][place[axis] + 1] < (1 - 1e-9) * (plan.flush - plan.touch))
      place[axis]++;
    gap[axis] = grid->knot[axis][place[axis]];
  }
  return grid->value + (size_t)(place[0] * grid->count[1] + place[1]) * grid->count[2];
}

static void add_end_nodes(sx_potential_fit *fit, const sx_table *table, const sx_direct *direct)
{
  const sx_grid *grid = &table->end;
  double gap[2];
  const double *energy = flush_line(table, gap);
  sx_ring_pairs pairs;
  sx_direct_across(direct, gap, &pairs);
  for (int at = -1; (at = next_knot(table, grid, 2, at)) < grid->count[2] - 1;)
    add_node(fit, direct, &pairs, 0, grid->knot[2][at], energy[at]);
}

/* Faces tell nothing of a soft potential well inside the offset at which their energy halves. */
static double least_seen(const sx_table *table)
{
  const sx_grid *grid = &table->end;
  double gap[2];
  const double *energy = flush_line(table, gap), *offset = grid->knot[2];
  const int first = next_knot(table, grid, 2, -1);
  int at = first;
  while (at < grid->count[2] - 1 && fabs(energy[at] - energy[first]) < fabs(energy[first]) / 2)
    at++;
  return fmax(fmin(0.45 * offset[at] / offset[first] * table->core, 0.3 * table->cutoff),
              table->core);
}

static bool gather_nodes(sx_potential_fit *fit, const sx_table *table, double range,
                         sx_problem *problem)
{
  const sx_recipe recipe = {.shape = {table->shape[0], table->shape[1]},
                            .potential = {sx_fit_energy, fit, range, 0},
                            .form = SECTION_EXACT};
  sx_direct direct;
  memset(fit->spline.coefficient, 0, SX_FIT_UNKNOWNS * sizeof(double));
  if (!sx_direct_create(&direct, &recipe, table, 1, problem)) return false;
  fit->count = 0;
  for (int axis = 0; axis < 2; axis++)
    if (sx_table_uses_axis(table, SX_SIDE, axis)) add_side_nodes(fit, table, &direct, axis);
  add_end_nodes(fit, table, &direct);
  sx_direct_free(&direct);
  return true;
}

/* The table does not say whether it was faded or cut, so both are tried. */
static bool keep_best(sx_table *table, sx_potential_fit *fit, sx_problem *problem)
{
  const double ranges[2] = {INFINITY, table->cutoff};
  double least = INFINITY;
  for (int i = 0; i < 2 && least > NOISE; i++) {
    if (!gather_nodes(fit, table, ranges[i], problem)) return false;
    const double miss = sx_fit_solve(fit);
    if (!(miss < least)) continue;
    least = miss;
    sx_stored_potential_free(&table->potential);
    if (!sx_table_keep_potential(table, &(sx_potential){sx_fit_energy, fit, ranges[i], fit->inner},
                                 problem))
      return false;
  }
  table->potential.estimated = true;
  return (isfinite(least) && sx_values_are_valid(&table->potential.samples)) ||
         sx_fail(problem, "no point-pair potential gives its energies");
}

bool sx_table_estimate_potential(sx_table *table, sx_problem *problem)
{
  sx_potential_fit *fit = calloc(1, sizeof *fit);
  if (!fit) return sx_fail(problem, "out of memory for a table");
  const bool done = sx_fit_start(fit, least_seen(table), table->cutoff, problem) &&
                    keep_best(table, fit, problem);
  sx_spline_free(&fit->spline);
  free(fit);
  return done;
}
