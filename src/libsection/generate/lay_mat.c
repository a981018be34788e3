/* Straight fibres at random. Each is drawn again until it is clear of the others, or else all stay
 * where they fall and are then packed. */
#include "generate/layouts.h"
#include "generate/mat_plan.h"
#include "generate/pack.h"
#include "generate/rng.h"
#include "generate/rod_grid.h"

#include <stdlib.h>

/* The search may test this many rods, plus so many for each rod of the finished mat. The count,
 * unlike a time limit, ends it at the same place on every machine. */
static const double base_tests = 8e6, tests_per_rod = 12;

typedef struct {
  const sx_mat_layout *mat;
  sx_mat_plan plan;
  sx_rod_grid grid;
  uint64_t rng;
  int rods; /* in a fibre of the mean length */
  double most_rise, tests;
} mat_search;

static bool check_mat(const mat_search *search, sx_problem *problem)
{
  const sx_mat_layout *mat = search->mat;
  const sx_shape *widest = sx_widest_shape(mat->shapes, mat->classes);
  const sx_fibre_size *fibre = &mat->fibre;
  const double bond = fibre->length / fibre->bonds;
  if (fibre->shape.kind == SX_RECT && mat->tilt != 0)
    return sx_fail(problem, "rectangles stay in the xy plane, so --tilt must be 0");
  for (int k = 0; k < 3; k++) {
    const bool wraps = k < 2 || mat->periodic_z,
               crossed = k < 2 || (wraps && (mat->tilt > 0 || mat->pack));
    const double least = (k < 2 ? sx_width(widest) : sx_height(widest)) + wraps * mat->gap;
    if (mat->box.at[k] < least)
      return sx_fail(problem, "the box must be at least %g along %c to hold a fibre", least,
                     'x' + k);
    if (crossed && mat->box.at[k] <= 2 * bond)
      return sx_fail(problem, "the box must be longer than two bonds along %c; lower --spacing",
                     'x' + k);
    if (crossed && search->plan.longest * fibre->length > 500 * mat->box.at[k])
      return sx_fail(problem, "a fibre over 500 boxes long overflows LAMMPS's image flags");
  }
  const double fraction = sx_planned_fraction(mat, &search->plan, mat->fibres);
  return fraction <= 1 ||
         sx_fail(problem,
                 "the fibres have %.3g times the volume of the box; take fewer of them "
                 "or a larger --box",
                 fraction);
}

/* Cuts fibres into rods so long that a cell of the grid holds about one. */
static bool start_search(mat_search *search, sx_problem *problem)
{
  const sx_mat_layout *mat = search->mat;
  const double length = mat->fibre.length, total = length * mat->fibres;
  double rod = sqrt(mat->box.x * mat->box.y * mat->box.z / total);
  rod = fmax(rod, fmax(2 * (sx_width(&mat->fibre.shape) + mat->gap), total / SX_MOST_BEADS));
  rod = fmin(rod, fmin(mat->box.x, mat->box.y));
  if (mat->periodic_z && rod * search->most_rise > mat->box.z) rod = mat->box.z / search->most_rise;
  search->rods = (int)ceil(length / rod);
  search->grid.most_half = sx_scale(length / search->rods / 2, sx_xyz(1, 1, search->most_rise));
  return sx_rod_grid_start(&search->grid, (double)search->rods * mat->fibres, problem);
}

/* Between walls, a fibre rises no more than leaves it wholly inside. */
static void draw_fibre(mat_search *search, sx_planned_fibre fibre, sx_vector *start,
                       sx_vector *span)
{
  const sx_mat_layout *mat = search->mat;
  const double length = fibre.size * mat->fibre.length;
  const double room = mat->box.z - sx_height(&mat->shapes[fibre.kind]);
  const double rise = mat->periodic_z ? search->most_rise : fmin(search->most_rise, room / length);
  *span = sx_scale(length, sx_rng_direction(&search->rng, rise));
  const sx_vector draw = sx_rng_point(&search->rng);
  sx_vector middle = sx_box_step(&search->grid.box, draw);
  if (!mat->periodic_z) middle.z = mat->box.z / 2 + (draw.z - 0.5) * (room - fabs(span->z));
  *start = sx_add_scaled(middle, -0.5, *span);
}

static bool add_fibre(const mat_search *search, sx_planned_fibre fibre, sx_vector start,
                      sx_vector span, sx_strands *set, sx_problem *problem)
{
  const int bonds = (int)sx_bonds_at_size(&search->mat->fibre, fibre.size);
  return sx_strands_add_line(set, fibre.kind, start, span, bonds, problem);
}

static bool try_fibre(mat_search *search, sx_strands *set, sx_problem *problem)
{
  const sx_planned_fibre fibre = search->plan.fibres[set->strands.count];
  sx_vector start, span;
  draw_fibre(search, fibre, &start, &span);
  const size_t before = search->grid.rods.count;
  const int rods = (int)ceil(fibre.size * search->rods);
  sx_rod rod = {
      .half = sx_scale(0.5 / rods, span), .fibre = (int)set->strands.count, .kind = fibre.kind};
  for (int i = 0; i < rods; i++) {
    rod.middle = sx_add_scaled(start, 2 * i + 1, rod.half);
    search->tests++;
    /* Stored first, since in a small box a rod can meet its own image. */
    if (!sx_rod_grid_add(&search->grid, &rod, problem)) return false;
    if (!sx_rod_grid_touches(&search->grid, &rod)) continue;
    sx_rod_grid_keep(&search->grid, before);
    return true;
  }
  return add_fibre(search, fibre, start, span, set, problem);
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
      return sx_fail(problem,
                     "the mat is too dense: %d of %d straight fibres fitted (a volume fraction of "
                     "%.3g); give --pack to let round fibres bend, or take fewer or shorter ones",
                     placed, mat->fibres, sx_planned_fraction(mat, &search->plan, placed));
  }
}

static bool scatter_and_pack(mat_search *search, sx_strands *set, sx_problem *problem)
{
  const sx_mat_layout *mat = search->mat;
  for (int f = 0; f < mat->fibres; f++) {
    sx_vector start, span;
    draw_fibre(search, search->plan.fibres[f], &start, &span);
    if (!add_fibre(search, search->plan.fibres[f], start, span, set, problem)) return false;
  }
  const sx_packing packing = {.shapes = mat->shapes,
                              .kinds = mat->classes,
                              .gap = mat->gap,
                              .film = mat->periodic_z ? 0 : mat->box.z,
                              .keep_tilt = mat->tilt <= 30};
  return sx_pack(set, &packing, problem);
}

static bool start_mat(mat_search *search, const sx_mat_layout *mat, sx_strands *set,
                      sx_problem *problem)
{
  for (int k = 0; k < 3; k++) {
    set->box.edge[k].at[k] = mat->box.at[k];
    set->box.periodic[k] = k < 2 || mat->periodic_z;
  }
  *search = (mat_search){
      .mat = mat,
      .grid = {.box = set->box, .shapes = mat->shapes, .kinds = mat->classes, .gap = mat->gap},
      .rng = mat->seed,
      /* Rounded, as the last bit of a sine depends on the C library. */
      .most_rise = round(sin(mat->tilt * M_PI / 180) * 0x1p30) * 0x1p-30};
  return sx_mat_plan_make(mat, &search->plan, problem);
}

/* A small part of a large mat shows within seconds whether it will pack. The part is a little less
 * dense, so that chance does not refuse a mat that would pack. */
static bool try_small_part(const sx_mat_layout *mat, sx_problem *problem)
{
  const double edge = fmax(20 * sx_width(sx_widest_shape(mat->shapes, mat->classes)),
                           10 * mat->fibre.length / mat->fibre.bonds);
  sx_mat_layout part = *mat;
  double share = 1;
  for (int k = 0; k < 3; k++) {
    part.box.at[k] = fmin(mat->box.at[k], edge);
    share *= part.box.at[k] / mat->box.at[k];
  }
  /* Shorter fibres pack no worse, and the part then holds enough of them. */
  part.fibre.bonds =
      (int)fmin(mat->fibre.bonds, ceil(3 * edge * mat->fibre.bonds / mat->fibre.length));
  part.fibre.length *= (double)part.fibre.bonds / mat->fibre.bonds;
  part.fibres = (int)(0.985 * share * mat->fibres * mat->fibre.length / part.fibre.length);
  if (share > 0.25 || part.fibres < 8 * mat->classes) return true;
  mat_search search;
  sx_strands set = {0};
  const bool packs =
      start_mat(&search, &part, &set, problem) && scatter_and_pack(&search, &set, problem);
  free(search.plan.fibres);
  sx_strands_free(&set);
  return packs || sx_fail(problem, "the fibres jam in a small part of the mat: " SX_OUT_OF_REACH);
}

bool sx_lay_mat(const sx_mat_layout *mat, sx_strands *set, sx_problem *problem)
{
  mat_search search;
  const bool laid =
      start_mat(&search, mat, set, problem) && check_mat(&search, problem) &&
      (mat->pack ? try_small_part(mat, problem) && scatter_and_pack(&search, set, problem)
                 : start_search(&search, problem) && fill(&search, set, problem));
  sx_rod_grid_free(&search.grid);
  free(search.plan.fibres);
  return laid;
}
