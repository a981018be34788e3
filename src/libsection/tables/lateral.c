#include "tables/lateral.h"

#include "numerics/gauss.h"

#include <math.h>

void sx_lateral_lay_out(sx_lateral *grid, double core, double growth, double farthest,
                        const sx_potential *potential)
{
  const sx_gauss_rule rule = sx_gauss(SX_PANEL_NODES);
  const double range = potential->range, last = fmin(farthest, range);
  grid->panels = grid->count = 0;
  grid->border[0] = 0;
  for (double start = 0; start < last && grid->panels < SX_MOST_PANELS;) {
    /* A cut potential has a root at its range, and kinks where it is switched off. */
    const double near_range = fmin(range / 20, fmax(0.6 * (range - start), 2e-3 * range));
    const double length = fmin(start < core ? core - start : growth * start, near_range);
    const double next = start < potential->knee ? fmin(potential->knee, last) : last;
    const double stop = start + 1.01 * length < next ? start + length : next;
    for (int node = 0; node < SX_PANEL_NODES; node++)
      grid->node[grid->count++] = start + (stop - start) * sx_node(rule, node);
    start = grid->border[++grid->panels] = stop;
  }
  for (int i = 0; i < SX_PANEL_NODES; i++) {
    grid->barycentric[i] = 1;
    for (int j = 0; j < SX_PANEL_NODES; j++)
      if (j != i) grid->barycentric[i] /= sx_node(rule, i) - sx_node(rule, j);
  }
}

int sx_lateral_panel(const sx_lateral *grid, double distance)
{
  int panel = 0;
  for (int span = grid->panels; span > 1; span -= span / 2)
    panel += grid->border[panel + span / 2] < distance ? span / 2 : 0;
  return panel;
}

void sx_lateral_shares(const sx_lateral *grid, int panel, double distance,
                       double share[SX_PANEL_NODES])
{
  const double *node = grid->node + panel * SX_PANEL_NODES;
  const double per_length = 1 / (grid->border[panel + 1] - grid->border[panel]);
  double before[SX_PANEL_NODES], product = 1;
  for (int i = 0; i < SX_PANEL_NODES; i++) {
    before[i] = product;
    product *= (distance - node[i]) * per_length;
  }
  product = 1;
  for (int i = SX_PANEL_NODES - 1; i >= 0; i--) {
    share[i] = before[i] * product * grid->barycentric[i];
    product *= (distance - node[i]) * per_length;
  }
}
