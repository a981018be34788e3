#include "tables/extrema.h"

#include <math.h>

/* A turn counts once the energy has come back by more than these shares of that at the core, which
 * covers rounding, and of that at the turn, which covers the noise of a pair table. */
static const double ROUNDING = 1e-12, NOISE = 1e-4;

sx_extrema sx_grid_extrema(const sx_grid *grid, int side, double core)
{
  const double *gap = grid->knot[side], *value = grid->value;
  const int count = grid->count[side], stride = side ? 1 : grid->count[1];
  int turn = 0;
  while (turn < count - 2 && gap[turn] < core) turn++;
  const int first = turn;
  const double inside = value[turn * stride];
  bool falling = inside > value[(turn + 1) * stride];
  sx_extrema found = {.repels = inside > 0 && falling};
  for (int at = turn + 1; at < count && found.count < SX_MOST_EXTREMA; at++) {
    const double energy = value[turn * stride];
    const double back = (falling ? 1 : -1) * (value[at * stride] - energy);
    if (back < 0) turn = at;
    if (back <= ROUNDING * fabs(inside) + NOISE * fabs(energy) || turn == first) continue;
    found.at[found.count++] =
        (sx_extremum){falling, gap[turn], energy, gap[turn - 1], gap[turn + 1]};
    falling = !falling;
    turn = at;
  }
  return found;
}

sx_extrema sx_table_extrema(const sx_table *table, int side)
{
  return sx_grid_extrema(&table->side, side, table->core);
}
