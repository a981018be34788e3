/* Distances across the fibre at which the potential is sampled. Between them it is interpolated,
 * so that each table entry is a weighted sum of the same few samples. */
#ifndef SECTION_LATERAL_H
#define SECTION_LATERAL_H

#include "model/potential.h"

enum { SX_PANEL_NODES = 8, SX_MOST_PANELS = 768 };
enum { SX_MOST_LATERAL_NODES = SX_PANEL_NODES * SX_MOST_PANELS };

typedef struct {
  int panels, count;
  double border[SX_MOST_PANELS + 1], node[SX_MOST_LATERAL_NODES];
  double barycentric[SX_PANEL_NODES];
} sx_lateral;

/* Past `core`, a panel is `growth` times its start long. They end at `farthest` or at the
 * potential's range. */
void sx_lateral_lay_out(sx_lateral *grid, double core, double growth, double farthest,
                        const sx_potential *potential);
/* The panel that holds `distance`. */
int sx_lateral_panel(const sx_lateral *grid, double distance);
/* How a point at `distance` is shared among the nodes of its `panel`. */
void sx_lateral_shares(const sx_lateral *grid, int panel, double distance,
                       double share[SX_PANEL_NODES]);

#endif
