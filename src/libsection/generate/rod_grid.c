#include "generate/rod_grid.h"

#include <stdlib.h>

typedef struct {
  sx_rod rod; /* unwrapped */
  int image[3];
  int cell, older; /* `older` and the grid's `newest` count from 1, with 0 for none */
} stored_rod;

static double clearance(const sx_rod_grid *grid, int k)
{
  return (k == 2 ? sx_height(&grid->shape) : sx_width(&grid->shape)) + grid->gap;
}

bool sx_rod_grid_start(sx_rod_grid *grid, double expected_rods, sx_problem *problem)
{
  double cells[3];
  for (int k = 0; k < 3; k++)
    cells[k] = grid->box.edge[k].at[k] / (2 * grid->most_half.at[k] + clearance(grid, k));
  for (;;) {
    for (int k = 0; k < 3; k++) cells[k] = fmax(1, floor(cells[k]));
    if (cells[0] * cells[1] * cells[2] <= 4 * expected_rods + 64) break;
    for (int k = 0; k < 3; k++) cells[k] *= 0.875;
  }
  for (int k = 0; k < 3; k++) grid->cells[k] = (int)cells[k];
  grid->newest = calloc((size_t)(cells[0] * cells[1] * cells[2]), sizeof *grid->newest);
  return grid->newest || sx_fail(problem, "out of memory");
}

void sx_rod_grid_free(sx_rod_grid *grid)
{
  free(grid->newest);
  free(grid->rods.items);
}

/* Counted on through the periodic images. */
static long long cell_along(const sx_rod_grid *grid, int k, double coordinate)
{
  const double cell =
      floor((coordinate - grid->box.origin.at[k]) / grid->box.edge[k].at[k] * grid->cells[k]);
  return (long long)(grid->box.periodic[k] ? cell : fmin(fmax(cell, 0), grid->cells[k] - 1));
}

static int wrap(const sx_rod_grid *grid, const long long along[3], int image[3])
{
  int cell = 0;
  for (int k = 0; k < 3; k++) {
    const long long cells = grid->cells[k];
    image[k] = 0;
    if (along[k] >= cells) image[k] = (int)(along[k] / cells);
    if (along[k] < 0) image[k] = (int)((along[k] + 1) / cells - 1);
    cell = (int)(cell * cells + along[k] - image[k] * cells);
  }
  return cell;
}

static double clamp(double value)
{
  return value > 1 ? 1 : value > -1 ? value : -1;
}

/* The least |apart + t b - s a|^2 for s and t in [-1, 1]. */
static double squared_distance(sx_vector apart, sx_vector a, sx_vector b)
{
  const sx_vector normal = sx_cross(a, b);
  const double skew = sx_dot(normal, normal);
  double s = skew > 0 ? clamp(sx_dot(sx_cross(apart, b), normal) / skew) : 0;
  const double t = clamp(-sx_dot(sx_add_scaled(apart, -s, a), b) / sx_dot(b, b));
  const sx_vector on_b = sx_add_scaled(apart, t, b);
  s = clamp(sx_dot(on_b, a) / sx_dot(a, a));
  const sx_vector between = sx_add_scaled(on_b, -s, a);
  return sx_dot(between, between);
}

static bool too_close(const sx_rod_grid *grid, sx_vector apart, sx_vector a, sx_vector b)
{
  for (int k = 0; k < 3; k++)
    if (fabs(apart.at[k]) >= fabs(a.at[k]) + fabs(b.at[k]) + clearance(grid, k)) return false;
  if (grid->shape.kind == SX_RECT) apart.z = a.z = b.z = 0;
  return squared_distance(apart, a, b) < clearance(grid, 0) * clearance(grid, 0);
}

static bool touches_in_cell(const sx_rod_grid *grid, const sx_rod *rod, const long long along[3])
{
  const stored_rod *rods = grid->rods.items;
  int image[3];
  for (int at = grid->newest[wrap(grid, along, image)]; at; at = rods[at - 1].older) {
    const stored_rod *other = &rods[at - 1];
    sx_vector apart = sx_minus(other->rod.middle, rod->middle);
    bool itself = other->rod.fibre == rod->fibre;
    for (int k = 0; k < 3; k++) {
      apart.at[k] += (image[k] - other->image[k]) * grid->box.edge[k].at[k];
      itself &= image[k] == other->image[k];
    }
    if (!itself && too_close(grid, apart, rod->half, other->rod.half)) return true;
  }
  return false;
}

bool sx_rod_grid_touches(const sx_rod_grid *grid, const sx_rod *rod)
{
  long long low[3], high[3], at[3];
  for (int k = 0; k < 3; k++) {
    const double reach = fabs(rod->half.at[k]) + grid->most_half.at[k] + clearance(grid, k);
    low[k] = cell_along(grid, k, rod->middle.at[k] - reach);
    high[k] = cell_along(grid, k, rod->middle.at[k] + reach);
  }
  for (at[0] = low[0]; at[0] <= high[0]; at[0]++)
    for (at[1] = low[1]; at[1] <= high[1]; at[1]++)
      for (at[2] = low[2]; at[2] <= high[2]; at[2]++)
        if (touches_in_cell(grid, rod, at)) return true;
  return false;
}

bool sx_rod_grid_add(sx_rod_grid *grid, const sx_rod *rod, sx_problem *problem)
{
  stored_rod stored = {.rod = *rod};
  long long along[3];
  for (int k = 0; k < 3; k++) along[k] = cell_along(grid, k, rod->middle.at[k]);
  stored.cell = wrap(grid, along, stored.image);
  stored.older = grid->newest[stored.cell];
  if (!sx_array_append(&grid->rods, &stored, 1, sizeof stored, problem)) return false;
  grid->newest[stored.cell] = (int)grid->rods.count;
  return true;
}

void sx_rod_grid_keep(sx_rod_grid *grid, size_t count)
{
  while (grid->rods.count > count) {
    const stored_rod *last = (stored_rod *)grid->rods.items + --grid->rods.count;
    grid->newest[last->cell] = last->older;
  }
}
