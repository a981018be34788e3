/* Random sequential addition: a straight fibre is drawn again until it is clear of the others. */
#include "generate/layouts.h"
#include "generate/rng.h"
#include "generate/rod_grid.h"

/* The search may test this many rods, plus so many for each rod of the finished mat. The count,
 * unlike a time limit, ends it at the same place on every machine. */
static const double base_tests = 8e6, tests_per_rod = 12;

typedef struct {
  const sx_mat_layout *mat;
  sx_rod_grid grid;
  uint64_t rng;
  int rods; /* in one fibre */
  double most_rise, tests;
} mat_search;

double sx_mat_fraction(const sx_mat_layout *mat, int fibres)
{
  const sx_shape *shape = &mat->fibre.shape;
  const double outline = shape->kind == SX_RECT ? 1 : M_PI / 4;
  return fibres * outline * sx_width(shape) * sx_height(shape) * mat->fibre.length /
         (mat->box.x * mat->box.y * mat->box.z);
}

static bool check_mat(const sx_mat_layout *mat, sx_problem *problem)
{
  const sx_fibre_size *fibre = &mat->fibre;
  const double bond = fibre->length / fibre->bonds;
  if (fibre->shape.kind == SX_RECT && mat->tilt != 0)
    return sx_fail(problem, "rectangles stay in the xy plane, so --tilt must be 0");
  for (int k = 0; k < 3; k++) {
    const bool wraps = k < 2 || mat->periodic_z, crossed = k < 2 || (wraps && mat->tilt > 0);
    const double least =
        (k < 2 ? sx_width(&fibre->shape) : sx_height(&fibre->shape)) + wraps * mat->gap;
    if (mat->box.at[k] < least)
      return sx_fail(problem, "the box must be at least %g along %c to hold a fibre", least,
                     'x' + k);
    if (crossed && mat->box.at[k] <= 2 * bond)
      return sx_fail(problem, "the box must be longer than two bonds along %c; lower --spacing",
                     'x' + k);
    if (crossed && fibre->length > 500 * mat->box.at[k])
      return sx_fail(problem, "a fibre over 500 boxes long overflows LAMMPS's image flags");
  }
  if (sx_mat_fraction(mat, mat->fibres) > 1)
    return sx_fail(problem,
                   "the fibres have %.3g times the volume of the box; take fewer of them "
                   "or a larger --box",
                   sx_mat_fraction(mat, mat->fibres));
  return sx_strands_allow((double)mat->fibres * (fibre->bonds + 1), problem);
}

/* Cuts fibres into rods so long that a cell of the grid holds about one. */
static bool start_search(mat_search *search, sx_problem *problem)
{
  const sx_mat_layout *mat = search->mat;
  const double length = mat->fibre.length, total = length * mat->fibres;
  /* Rounded, as the last bit of a sine depends on the C library. */
  search->most_rise = round(sin(mat->tilt * M_PI / 180) * 0x1p30) * 0x1p-30;
  double rod = sqrt(mat->box.x * mat->box.y * mat->box.z / total);
  rod = fmax(rod, fmax(2 * (sx_width(&mat->fibre.shape) + mat->gap), total / SX_MOST_BEADS));
  rod = fmin(rod, fmin(mat->box.x, mat->box.y));
  if (mat->periodic_z && rod * search->most_rise > mat->box.z) rod = mat->box.z / search->most_rise;
  search->rods = (int)ceil(length / rod);
  search->grid.most_half = sx_scale(length / search->rods / 2, sx_xyz(1, 1, search->most_rise));
  return sx_rod_grid_start(&search->grid, (double)search->rods * mat->fibres, problem);
}

/* Between walls, a fibre rises no more than leaves it wholly inside. */
static void draw_fibre(mat_search *search, sx_vector *start, sx_vector *span)
{
  const sx_mat_layout *mat = search->mat;
  const double length = mat->fibre.length, room = mat->box.z - sx_height(&mat->fibre.shape);
  const double rise = mat->periodic_z ? search->most_rise : fmin(search->most_rise, room / length);
  *span = sx_scale(length, sx_rng_direction(&search->rng, rise));
  const sx_vector draw = sx_rng_point(&search->rng);
  sx_vector middle = sx_box_step(&search->grid.box, draw);
  if (!mat->periodic_z) middle.z = mat->box.z / 2 + (draw.z - 0.5) * (room - fabs(span->z));
  *start = sx_add_scaled(middle, -0.5, *span);
}

static bool try_fibre(mat_search *search, sx_strands *set, sx_problem *problem)
{
  sx_vector start, span;
  draw_fibre(search, &start, &span);
  const size_t before = search->grid.rods.count;
  sx_rod rod = {.half = sx_scale(0.5 / search->rods, span), .fibre = (int)set->strands.count};
  for (int i = 0; i < search->rods; i++) {
    rod.middle = sx_add_scaled(start, 2 * i + 1, rod.half);
    search->tests++;
    /* Stored first, since in a small box a rod can meet its own image. */
    if (!sx_rod_grid_add(&search->grid, &rod, problem)) return false;
    if (!sx_rod_grid_touches(&search->grid, &rod)) continue;
    sx_rod_grid_keep(&search->grid, before);
    return true;
  }
  return sx_strands_add_line(set, 0, start, span, search->mat->fibre.bonds, problem);
}

/* Fibres only get harder to place, so the search ends once its pace cannot meet the budget. */
static bool fill(mat_search *search, sx_strands *set, sx_problem *problem)
{
  const sx_mat_layout *mat = search->mat;
  const double budget = base_tests + tests_per_rod * search->rods * mat->fibres;
  const double window = budget / 16;
  for (int placed = 0;;) {
    const double until = search->tests + window;
    while (search->tests < until && (int)set->strands.count < mat->fibres)
      if (!try_fibre(search, set, problem)) return false;
    const int lately = (int)set->strands.count - placed;
    placed += lately;
    if (placed == mat->fibres) return true;
    if (window * (mat->fibres - placed) / (lately + 1) > budget - search->tests)
      return sx_fail(
          problem,
          "the mat is too dense: %d of %d straight fibres fitted (a volume fraction of "
          "%.3g); take fewer or shorter ones, or a larger --box, and compress it in LAMMPS",
          placed, mat->fibres, sx_mat_fraction(mat, placed));
  }
}

bool sx_lay_mat(const sx_mat_layout *mat, sx_strands *set, sx_problem *problem)
{
  for (int k = 0; k < 3; k++) {
    set->box.edge[k].at[k] = mat->box.at[k];
    set->box.periodic[k] = k < 2 || mat->periodic_z;
  }
  mat_search search = {.mat = mat,
                       .grid = {.box = set->box, .shape = mat->fibre.shape, .gap = mat->gap},
                       .rng = mat->seed};
  const bool laid =
      check_mat(mat, problem) && start_search(&search, problem) && fill(&search, set, problem);
  sx_rod_grid_free(&search.grid);
  return laid;
}
