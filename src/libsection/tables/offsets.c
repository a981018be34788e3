#include "tables/offsets.h"

#include <math.h>

/* Three nodes integrate r^-12 to 1e-7 on a panel this share of r long. */
static const double PANEL_SHARE = 0.125;

static double capped_energy(const sx_offsets *offsets, const sx_potential *potential,
                            double distance_squared)
{
  const double least = offsets->core * offsets->core;
  return potential->energy(potential->context, distance_squared > least ? distance_squared : least);
}

void sx_offsets_weigh(const sx_offsets *offsets, int interval, const sx_potential *potential,
                      double lateral, double weight[SX_OFFSET_NODES])
{
  const double start = offsets->border[interval], length = offsets->border[interval + 1] - start;
  const double lateral_squared = lateral * lateral;
  const double room_squared = potential->range * potential->range - lateral_squared;
  const bool whole = room_squared >= (start + length) * (start + length);
  const double stop = whole ? start + length : sqrt(fmax(room_squared, 0));
  const double knee =
      potential->knee > lateral ? sqrt(potential->knee * potential->knee - lateral_squared) : 0;
  const double least = lateral > offsets->core ? lateral : offsets->core;

  /* Moments about the middle, in units of the spacing of the nodes. */
  const double middle = start + length / 2,
               per_spacing = 1 / (length * (sx_node(offsets->rule, 2) - 0.5));
  double moment[3] = {0, 0, 0};
  const double share = PANEL_SHARE / offsets->fineness;
  double to = start;
  while (to < stop) {
    const double from = to;
    to = from + share * (from + least);
    if (from < knee && to > knee) to = knee;
    if (to > stop) to = stop;
    for (int node = 0; node < SX_OFFSET_NODES; node++) {
      const double offset = from + (to - from) * sx_node(offsets->rule, node);
      const double place = (offset - middle) * per_spacing;
      const double part = (to - from) * sx_weight(offsets->rule, node) *
                          capped_energy(offsets, potential, lateral_squared + offset * offset);
      moment[0] += part;
      moment[1] += part * place;
      moment[2] += part * place * place;
    }
  }
  weight[0] = (moment[2] - moment[1]) / 2;
  weight[1] = moment[0] - moment[2];
  weight[2] = (moment[2] + moment[1]) / 2;
}

void sx_offsets_extend(const sx_offsets *offsets, int interval, double gap,
                       const double weight[SX_OFFSET_NODES], sx_tail *tail)
{
  const double start = offsets->border[interval], length = offsets->border[interval + 1] - start;
  const double gap_squared = gap > 0 ? gap * gap : 0;
  const double fade_start = (1 - SX_FADE_WIDTH) * offsets->fade_end;
  tail->second += length * tail->first;
  for (int node = 0; node < SX_OFFSET_NODES; node++) {
    const double offset = start + length * sx_node(offsets->rule, node);
    double part = weight[node];
    const double distance_squared = offset * offset + gap_squared;
    if (offsets->fade_end > 0 && distance_squared > fade_start * fade_start)
      part *= sx_fade(sqrt(distance_squared), offsets->fade_end);
    tail->first += part;
    tail->second += part * length * sx_node(offsets->rule, node);
  }
}
