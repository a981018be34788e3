#include "tables/knot_list.h"

#include <math.h>
#include <stddef.h>

/* No axis has more than six stretches. */
enum { MOST_CELLS = SX_MOST_PANELS / 6 };

static double cell_length(const sx_cell_rule *rule, double distance)
{
  const double bent = rule->bend > 0 ? distance / rule->bend : INFINITY;
  return fmin(fmin(rule->first + rule->rate * distance, rule->first * (1 + bent * bent * bent)),
              rule->longest);
}

/* Returns the number of cells that cover `length`, each `stretch` times as long as the rule says.
 */
static int march(const sx_cell_rule *rule, double length, double stretch, double *distance)
{
  int cells = 0;
  distance[0] = 0;
  for (; cells < MOST_CELLS && distance[cells] < length * (1 - 1e-9); cells++)
    distance[cells + 1] = distance[cells] + stretch * cell_length(rule, distance[cells]);
  return cells;
}

static void add_stretch(sx_knot_list *axis, double stop, const sx_cell_rule *rule, bool from_stop)
{
  double *knot = axis->knot + axis->cells, distance[MOST_CELLS + 1], stretch = 1;
  const double length = stop - knot[0];
  int cells = march(rule, length, stretch, distance);
  while (cells == MOST_CELLS) cells = march(rule, length, stretch *= 1.1, distance);
  for (int cell = 1; cell < cells; cell++) {
    const double shrunk = distance[cell] * length / distance[cells];
    knot[from_stop ? cells - cell : cell] = from_stop ? stop - shrunk : knot[0] + shrunk;
  }
  if (cells > 0) knot[cells] = stop;
  axis->cells += cells;
}

void sx_knots_extend(sx_knot_list *axis, double stop, const sx_cell_rule *from_start,
                     const sx_cell_rule *from_stop)
{
  const double middle = (axis->knot[axis->cells] + stop) / 2;
  if (from_start) add_stretch(axis, from_stop ? middle : stop, from_start, false);
  if (from_stop) add_stretch(axis, stop, from_stop, true);
}

sx_knot_list sx_knots_of_intervals(double first, double second, double beyond,
                                   const sx_cell_rule *inside, const sx_cell_rule *outside)
{
  const double flush = fabs(first - second), touch = first + second;
  const double shortest = fmin(inside->first, inside->longest) / 2;
  sx_knot_list axis = {0, {0}};
  const bool nested = flush > shortest && touch - flush > shortest;
  if (nested) sx_knots_extend(&axis, flush, NULL, inside);
  if (touch > shortest)
    sx_knots_extend(&axis, touch, nested || flush <= shortest ? inside : NULL, inside);
  sx_knots_extend(&axis, touch + beyond, outside, NULL);
  return axis;
}
