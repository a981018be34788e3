#include "tables/lateral_weights.h"

#include "numerics/gauss.h"

#include <math.h>

/* For part of a panel: enough for its polynomial times the body's weight. */
enum { POINTS = 10 };

void sx_lateral_from_knots(sx_lateral *grid, const sx_knot_list *axis)
{
  /* An empty grid has the barycentric weights. */
  sx_lateral_lay_out(grid, 1, 1, 0, &(sx_potential){.range = INFINITY});
  const sx_gauss_rule rule = sx_gauss(SX_PANEL_NODES);
  for (; grid->panels < axis->cells; grid->panels++) {
    const double start = axis->knot[grid->panels], stop = axis->knot[grid->panels + 1];
    for (int node = 0; node < SX_PANEL_NODES; node++)
      grid->node[grid->count++] = start + (stop - start) * sx_node(rule, node);
    grid->border[grid->panels + 1] = stop;
  }
}

static void add_point(const sx_lateral *grid, int panel, double place, double factor,
                      double *weight)
{
  double share[SX_PANEL_NODES];
  sx_lateral_shares(grid, panel, place, share);
  for (int i = 0; i < SX_PANEL_NODES; i++) weight[panel * SX_PANEL_NODES + i] += factor * share[i];
}

void sx_weigh_place(const sx_lateral *grid, double place, double factor, double *weight)
{
  if (place <= grid->border[grid->panels])
    add_point(grid, sx_lateral_panel(grid, place), place, factor, weight);
}

void sx_weigh_span(const sx_lateral *grid, double from, double to, sx_density density,
                   double *weight)
{
  const sx_gauss_rule own = sx_gauss(SX_PANEL_NODES), rule = sx_gauss(POINTS);
  for (int panel = sx_lateral_panel(grid, from); panel < grid->panels; panel++) {
    const double start = grid->border[panel], stop = grid->border[panel + 1];
    const double low = fmax(from, start), high = fmin(to, stop);
    if (start >= to) break;
    if (low == start && high == stop)
      for (int i = 0, node = panel * SX_PANEL_NODES; i < SX_PANEL_NODES; i++, node++)
        weight[node] +=
            (stop - start) * sx_weight(own, i) * density.at(density.context, grid->node[node]);
    else
      for (int i = 0; i < POINTS && low < high; i++) {
        const double place = low + (high - low) * sx_node(rule, i);
        add_point(grid, panel, place,
                  (high - low) * sx_weight(rule, i) * density.at(density.context, place), weight);
      }
  }
}

typedef struct {
  double start, value, slope;
} linear;

static double linear_at(const void *context, double place)
{
  const linear *line = context;
  return line->value + line->slope * (place - line->start);
}

static void weigh_folded(const sx_lateral *grid, linear line, double to, double *weight)
{
  const linear mirrored = {-line.start, line.value, -line.slope};
  sx_weigh_span(grid, line.start, to, (sx_density){linear_at, &line}, weight);
  sx_weigh_span(grid, -to, -line.start, (sx_density){linear_at, &mirrored}, weight);
}

void sx_weigh_even(const sx_lateral *grid, double from, double to, double factor, double *weight)
{
  weigh_folded(grid, (linear){from, factor, 0}, to, weight);
}

void sx_weigh_intervals(const sx_lateral *grid, double first, double second, double distance,
                        double *weight)
{
  const double touch = first + second, flush = fabs(first - second), top = touch - flush;
  weigh_folded(grid, (linear){distance - touch, 0, 1}, distance - flush, weight);
  weigh_folded(grid, (linear){distance - flush, top, 0}, distance + flush, weight);
  weigh_folded(grid, (linear){distance + flush, top, -1}, distance + touch, weight);
}

static double along_line(double nearest, double distance)
{
  return distance > nearest ? sqrt((distance - nearest) * (distance + nearest)) : 0;
}

void sx_weigh_line(const sx_lateral *grid, double nearest, double from, double to,
                   sx_line_density density, double *weight)
{
  const sx_gauss_rule own = sx_gauss(SX_PANEL_NODES), rule = sx_gauss(POINTS);
  for (int panel = sx_lateral_panel(grid, hypot(nearest, from)); panel < grid->panels; panel++) {
    const double start = grid->border[panel], length = grid->border[panel + 1] - start;
    const double enters = along_line(nearest, start), leaves = along_line(nearest, start + length);
    const double low = fmax(from, enters), high = fmin(to, leaves);
    if (enters >= to) break;
    /* The panel's own nodes serve once the root at `nearest` is far enough from them. */
    if (low == enters && high == leaves && start - nearest > length / 2)
      for (int i = 0, node = panel * SX_PANEL_NODES; i < SX_PANEL_NODES; i++, node++) {
        const double distance = grid->node[node], along = along_line(nearest, distance);
        weight[node] += length * sx_weight(own, i) * distance / along *
                        density.at(density.context, along, distance);
      }
    else
      for (int i = 0; i < POINTS && low < high; i++) {
        const double along = low + (high - low) * sx_node(rule, i);
        const double distance = sqrt(nearest * nearest + along * along);
        const double part = density.at(density.context, along, distance);
        add_point(grid, panel, distance, (high - low) * sx_weight(rule, i) * part, weight);
      }
  }
}
