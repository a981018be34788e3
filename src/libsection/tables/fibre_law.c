#include "tables/fibre_law.h"

#include "tables/extrema.h"
#include "tables/look_up_law.h"
#include "tables/look_up_particle_law.h"

#include <stdlib.h>

static const sx_spline_basis UNUSED_AXIS = {0, 1, {1}, {0}};

static bool allocate_nodes(sx_fibre_law *law, size_t doubles, sx_problem *problem)
{
  const size_t line = 64, bytes = (doubles * sizeof(double) + line - 1) / line * line;
  law->rect_nodes = aligned_alloc(line, bytes);
  law->bytes += bytes;
  if (law->rect_nodes) memset(law->rect_nodes, 0, bytes);
  return law->rect_nodes || sx_fail(problem, "out of memory for a table");
}

/* The energy per length at a sample, with overlap made to push apart all the way. */
static double with_core(const sx_fibre_law *law, const sx_grid *grid, size_t at)
{
  const double gap[2] = {grid->knot[0][at / grid->count[1]], grid->knot[1][at % grid->count[1]]};
  /* One rectangle inside another would feel no force without this hump. */
  double hump = 1;
  for (int side = 0; side < 2; side++) {
    const double place = 1 + fmin(gap[side], 0) / law->touch[side];
    hump *= (1 - place * place) * (1 - place * place);
  }
  return grid->value[at] * (1 + hump);
}

static void fill_rect_nodes(sx_fibre_law *law, const sx_spline *spline, const double *across,
                            int rows, const double *along_axis)
{
  double *node = law->rect_nodes;
  for (int row = 0; row < rows; row++) {
    const sx_spline_basis first = sx_spline_locate(spline, 0, across[row]);
    const sx_spline_basis derived = sx_spline_derive(first);
    for (int column = 0; column < law->row_nodes; column++, node += SX_RECT_NODE) {
      if (row == rows - 1 || column == law->row_nodes - 1) continue; /* zero at the cut-off */
      const sx_spline_basis second = sx_spline_locate(spline, 1, along_axis[column]);
      const sx_spline_point point = sx_spline_evaluate(spline, &first, &second, &UNUSED_AXIS);
      node[0] = point.value;
      node[1] = point.slope[0];
      node[2] = point.slope[1];
      node[3] = sx_spline_evaluate(spline, &derived, &second, &UNUSED_AXIS).slope[1];
    }
  }
}

static bool prepare_rect_side(sx_fibre_law *law, const sx_table *table, sx_problem *problem)
{
  double across[SX_MOST_KNOTS], along_axis[SX_MOST_KNOTS];
  for (int side = 0; side < 2; side++) law->axis[side] = sx_octave_axis_plan(table, side);
  const int rows = sx_octave_axis_knots(&law->axis[0], across);
  law->row_nodes = sx_octave_axis_knots(&law->axis[1], along_axis);
  sx_grid grid;
  if (!allocate_nodes(law, (size_t)rows * law->row_nodes * SX_RECT_NODE, problem) ||
      !sx_grid_create(&grid, table->side.count, table->side.knot, problem))
    return false;
  for (size_t at = 0; at < sx_grid_size(&grid); at++)
    grid.value[at] = with_core(law, &table->side, at);
  sx_spline spline;
  const bool fitted = sx_spline_fit(&spline, &grid, 0, NULL, problem);
  sx_grid_free(&grid);
  if (!fitted) return false;
  fill_rect_nodes(law, &spline, across, rows, along_axis);
  sx_spline_free(&spline);
  return true;
}

static void find_rest(sx_fibre_law *law, const sx_table *table)
{
  const sx_extrema extrema = sx_table_extrema(table, 0);
  law->repels = extrema.repels;
  for (int n = extrema.count - 1; n >= 0; n--)
    if (extrema.at[n].minimum) law->rest_gap = extrema.at[n].gap;
}

static bool is_thin(const sx_shape *shape, double gap)
{
  return shape->kind == SX_SHELL || (shape->inner > 0 && shape->half[0] - shape->inner < gap / 2);
}

/* Past a crossing fibre, a section's energy is analytic up to a complex distance that the gap sets.
 * The midpoint rule's ripple falls exponentially with that distance over the spacing. The flat top
 * of stacked ribbons adds corners, whose ripple is half the square of spacing over width.
 * Returns the gap that the spacing resolves. */
static double choose_spacing(sx_fibre_law *law, const sx_table *table)
{
  const bool rect = law->family == SX_RECTANGULAR;
  const double touch = law->touch[0];
  double gap = law->rest_gap > 0 ? law->rest_gap : fmin(0.01 * touch, 0.1 * law->cutoff);
  /* LJ fibres rest at 4 to 8 cores. A minimum far beyond that is a soft one, and a load can press
   * the fibres on to the wall. */
  if (law->rest_gap > 10 * law->core && law->repels) gap = 4 * law->core;
  const double width = 2 * sqrt(table->shape[0].half[0] * table->shape[1].half[0]);
  law->spacing = rect ? fmax(width / 28, 0.4 * gap) : 0.283 * sqrt(gap * (2 * touch + gap));
  /* Across a rim, only the source's own radius spreads the contact. A thin wall's rim is sharper,
   * and such fibres rest far out, where a load can press them much closer. */
  const bool thin = is_thin(&table->shape[0], gap) || is_thin(&table->shape[1], gap);
  for (int i = 0; i < 2; i++) {
    const double spread = (thin ? 2.2 : 5) * table->shape[i].half[0];
    law->finest[i] = rect ? law->spacing : fmin(law->spacing, 0.283 * sqrt(gap * (spread + gap)));
  }
  return gap;
}

static void set_onset(sx_fibre_law *law)
{
  for (int i = 0; i < 2; i++)
    law->zone[i] = (sx_end_zone){law->shape[i].half[0], SX_ONSET_SPACINGS * law->spacing};
}

/* A particle has no sections to space, so its rest gap need only be rough. */
static bool prepare_particles(sx_fibre_law *law, const sx_table *table, sx_problem *problem)
{
  law->share[0] = law->share[1] = 1;
  law->spacing = 4 * law->core;
  set_onset(law);
  if (!sx_face_laws_prepare(law, table, problem)) return false;
  const double level = -law->touch[1];
  law->repels = sx_fibre_law_parallel(law, (double[]){law->core, level}).slope[0] < 0;
  for (double gap = law->core; law->repels && !law->rest_gap && gap < law->cutoff;) {
    gap *= 1.02;
    if (sx_fibre_law_parallel(law, (double[]){gap, level}).slope[0] > 0) law->rest_gap = gap;
  }
  return true;
}

static bool prepare_side(sx_fibre_law *law, const sx_table *table, sx_problem *problem)
{
  /* With these shares, bent fibres of unequal size are right to first order in curvature. */
  for (int i = 0; i < 2; i++) law->share[i] = table->shape[1 - i].half[0] / law->touch[0];
  find_rest(law, table);
  const double gap = choose_spacing(law, table);
  set_onset(law);
  if (law->family == SX_RECTANGULAR) return prepare_rect_side(law, table, problem);
  const bool prepared = sx_round_side_prepare(&law->round, table, gap, problem);
  law->bytes += law->round.bytes;
  if (!prepared) return false;
  const round_entry at_rest = round_table_at(&law->round, pow(law->touch[0] + gap, 2));
  const double lever = at_rest.value[MOMENT] / at_rest.value[ENERGY];
  law->ball_excess = isfinite(lever) ? 0.5 - fmin(fmax(lever, 0), 0.5) : 0;
  return true;
}

bool sx_fibre_law_prepare_side(sx_fibre_law *law, const sx_table *table, sx_problem *problem)
{
  memset(law, 0, sizeof *law);
  memcpy(law->shape, table->shape, sizeof law->shape);
  const bool rect = law->shape[0].kind == SX_RECT || law->shape[1].kind == SX_RECT;
  law->family = rect ? SX_RECTANGULAR : SX_ROUND;
  law->particle_count = sx_is_particle(&law->shape[0]) + sx_is_particle(&law->shape[1]);
  law->gap_count = rect ? 2 : 1;
  law->cutoff = table->cutoff;
  law->core = table->core;
  for (int side = 0; side < 2; side++) law->touch[side] = sx_touch(table->shape, side);
  /* Beside a corner, a rectangle's cells reach a little past the cut-off. */
  law->reach =
      rect ? hypot(law->touch[0], law->touch[1]) + 1.05 * law->cutoff : law->touch[0] + law->cutoff;
  if ((law->particle_count ? prepare_particles : prepare_side)(law, table, problem)) return true;
  sx_fibre_law_free(law);
  return false;
}

bool sx_fibre_law_prepare(sx_fibre_law *law, const sx_table *table, sx_problem *problem)
{
  if (!sx_fibre_law_prepare_side(law, table, problem)) return false;
  if (law->faces || sx_face_laws_prepare(law, table, problem)) return true;
  sx_fibre_law_free(law);
  return false;
}

sx_spline_point sx_fibre_law_parallel(const sx_fibre_law *law, const double gap[2])
{
  const double distance = law->touch[0] + gap[0];
  const bool rect = law->family == SX_RECTANGULAR;
  if (law->particle_count == 2) {
    const sx_field field = sx_particle_law_at(&law->faces->particles, distance * distance);
    return (sx_spline_point){field.value, {2 * distance * field.by_across[0], 0, 0}};
  }
  const side_entry side =
      whole_side(law, sx_is_particle(&law->shape[1]),
                 (double[]){rect ? distance : distance * distance, law->touch[1] + gap[1]});
  return (sx_spline_point){side.energy,
                           {(rect ? 1 : 2 * distance) * side.slope[0], side.slope[1], 0}};
}

double sx_crossing_ripple(const sx_fibre_law *law, double gap, double spacing)
{
  enum { MOST_SECTIONS = 20000 };
  const int side = law->gap_count - 1;
  const double height = law->touch[side] + gap, reach = law->reach / spacing;
  if (reach > MOST_SECTIONS) return 0;
  /* The sums with a section on the common normal, and with one on each side, differ by this. */
  double difference = 0, size = 0;
  for (int n = 0; n < 2 * reach; n++) {
    const double along = n * spacing / 2, distance = side ? height : hypot(height, along);
    const double gaps[2] = {(side ? along : distance) - law->touch[0], gap};
    const double force =
        sx_fibre_law_parallel(law, gaps).slope[side] * height / distance * (n ? 1 : 0.5);
    difference += n % 2 ? -force : force;
    size += fabs(force);
  }
  return size > 0 ? fabs(difference) / size : 0;
}

void sx_fibre_law_free(sx_fibre_law *law)
{
  sx_face_laws_free(law);
  sx_round_side_free(&law->round);
  free(law->rect_nodes);
  memset(law, 0, sizeof *law);
}
