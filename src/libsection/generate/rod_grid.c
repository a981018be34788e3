#include "generate/rod_grid.h"

#include <stdlib.h>

typedef struct {
  sx_rod rod;   /* unwrapped */
  double reach; /* no part of it, or of half its gap, is further from its middle */
  int image[3];
  int cell, older; /* `older` and the grid's `newest` count from 1, with 0 for none */
} stored_rod;

static double clearance(const sx_rod_grid *grid, const sx_shape *a, const sx_shape *b, int k)
{
  return a->half[k == 2] + b->half[k == 2] + grid->gap;
}

bool sx_rod_grid_start(sx_rod_grid *grid, double expected_rods, sx_problem *problem)
{
  const sx_shape *widest = grid->widest = sx_widest_shape(grid->shapes, grid->kinds);
  double cells[3];
  for (int k = 0; k < 3; k++)
    cells[k] =
        grid->box.edge[k].at[k] / (2 * grid->most_half.at[k] + clearance(grid, widest, widest, k));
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

static double reach_of(const sx_rod_grid *grid, const sx_rod *rod)
{
  const sx_shape *shape = &grid->shapes[rod->kind];
  const double corner = shape->kind == SX_RECT ? shape->half[1] + grid->gap / 2 : 0;
  return sx_norm(rod->half) + shape->half[0] + grid->gap / 2 + corner;
}

static bool too_close(const sx_rod_grid *grid, sx_vector apart, const sx_rod *one,
                      const sx_rod *other)
{
  const sx_shape *first = &grid->shapes[one->kind], *second = &grid->shapes[other->kind];
  sx_vector a = one->half, b = other->half;
  for (int k = 0; k < 3; k++)
    if (fabs(apart.at[k]) >= fabs(a.at[k]) + fabs(b.at[k]) + clearance(grid, first, second, k))
      return false;
  if (first->kind == SX_RECT) apart.z = a.z = b.z = 0;
  double along[2];
  const sx_vector between = sx_between_segments(apart, a, b, along);
  const double least = clearance(grid, first, second, 0);
  return sx_dot(between, between) < least * least;
}

static bool search_cell(const sx_rod_grid *grid, const sx_rod *rod, double own_reach,
                        const long long along[3], sx_rod_found *found, void *context)
{
  const stored_rod *rods = grid->rods.items;
  int image[3];
  for (int at = grid->newest[wrap(grid, along, image)]; at; at = rods[at - 1].older) {
    const stored_rod *other = &rods[at - 1];
    sx_vector apart = sx_minus(other->rod.middle, rod->middle);
    int shift[3];
    for (int k = 0; k < 3; k++) {
      shift[k] = image[k] - other->image[k];
      apart.at[k] += shift[k] * grid->box.edge[k].at[k];
    }
    const double reach = own_reach + other->reach;
    if (sx_dot(apart, apart) <= reach * reach && too_close(grid, apart, rod, &other->rod) &&
        found(context, &other->rod, at - 1, shift))
      return true;
  }
  return false;
}

bool sx_rod_grid_search(const sx_rod_grid *grid, const sx_rod *rod, sx_rod_found *found,
                        void *context)
{
  const double own_reach = reach_of(grid, rod);
  long long low[3], high[3], at[3];
  for (int k = 0; k < 3; k++) {
    const double reach = fabs(rod->half.at[k]) + grid->most_half.at[k] +
                         clearance(grid, &grid->shapes[rod->kind], grid->widest, k);
    low[k] = cell_along(grid, k, rod->middle.at[k] - reach);
    high[k] = cell_along(grid, k, rod->middle.at[k] + reach);
  }
  for (at[0] = low[0]; at[0] <= high[0]; at[0]++)
    for (at[1] = low[1]; at[1] <= high[1]; at[1]++)
      for (at[2] = low[2]; at[2] <= high[2]; at[2]++)
        if (search_cell(grid, rod, own_reach, at, found, context)) return true;
  return false;
}

static bool is_stranger(void *fibre, const sx_rod *other, int number, const int image[3])
{
  (void)number;
  return other->fibre != *(int *)fibre || image[0] || image[1] || image[2];
}

bool sx_rod_grid_touches(const sx_rod_grid *grid, const sx_rod *rod)
{
  int fibre = rod->fibre;
  return sx_rod_grid_search(grid, rod, is_stranger, &fibre);
}

bool sx_rod_grid_add(sx_rod_grid *grid, const sx_rod *rod, sx_problem *problem)
{
  stored_rod stored = {.rod = *rod, .reach = reach_of(grid, rod)};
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
