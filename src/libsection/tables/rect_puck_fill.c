/* The fields of a quadrant and of a body on a puck, at all heights at once.
 *
 * In the plane, a puck's field psi is radial. Its projection P on a line is simple, since a puck
 * projects to a uniform interval, and psi(r) = -1/pi times the integral of P'(s) / sqrt(s^2 - r^2)
 * from r on (Abel's inversion). That reads P only beyond r, so no overlap enters a value outside.
 */
#include "tables/rect_end_fill.h"

#include "numerics/matrix_product.h"
#include "numerics/spline_ends.h"
#include "tables/offsets.h"
#include "tables/rect_puck.h"

#include <gsl/gsl_math.h>
#include <stdlib.h>

/* A function of a distance in the plane, with a row for each node and a column for each height. */
typedef struct {
  sx_lateral grid;
  double *value;
} profile;

typedef struct {
  const sx_rect_end *law;
  const sx_rect_plan *plan;
  const sx_puck_axes *axes;
  int heights;
  profile sheet; /* a vertical line of the source beside an endless sheet of the target */
  profile slope; /* -P' / pi, of the puck alone or with a puck of the target */
  profile pucks; /* two pucks */
  double *weight, *scratch;
} workspace;

static double *clear_weights(const workspace *work, const profile *of, int rows)
{
  return memset(work->weight, 0, (size_t)rows * of->grid.count * sizeof(double));
}

static void apply_weights(const workspace *work, const profile *of, int rows, double *result)
{
  const sx_product_layout layout = {rows, of->grid.count, work->heights, work->heights, 1};
  sx_multiply(&layout, work->weight, of->value, result);
}

static double faded_energy(const void *context, double squared)
{
  const sx_rect_plan *plan = context;
  const sx_potential *potential = &plan->recipe->potential;
  return potential->energy(potential->context, squared) * sx_fade(sqrt(squared), plan->reach);
}

/* The energy of a point beside an endless line, at each node. */
static void sample_line(const sx_rect_plan *plan, const sx_lateral *grid, double *energy)
{
  const sx_field_recipe *recipe = plan->recipe;
  const sx_potential potential = isfinite(recipe->potential.range)
                                     ? recipe->potential
                                     : (sx_potential){faded_energy, plan, plan->reach, 0};
  const double border[2] = {0, plan->reach};
  const sx_offsets offsets = {1, border, plan->cap, 0, plan->steepness, sx_gauss(SX_OFFSET_NODES)};
  for (int i = 0; i < grid->count; i++) {
    double weight[SX_OFFSET_NODES];
    sx_offsets_weigh(&offsets, 0, &potential, grid->node[i], weight);
    energy[i] = 2 * (weight[0] + weight[1] + weight[2]);
  }
}

static double interpolate(const sx_lateral *grid, const double *value, double place)
{
  if (place > grid->border[grid->panels]) return 0;
  const int panel = sx_lateral_panel(grid, place);
  double share[SX_PANEL_NODES], sum = 0;
  sx_lateral_shares(grid, panel, place, share);
  for (int i = 0; i < SX_PANEL_NODES; i++) sum += share[i] * value[panel * SX_PANEL_NODES + i];
  return sum;
}

static void fill_sheet(const workspace *work)
{
  const sx_lateral *grid = &work->sheet.grid;
  const int count = grid->count;
  double *line = work->weight, *pairs = work->scratch;
  sample_line(work->plan, grid, line);
  for (int i = 0; i < count; i++)
    for (int j = 0; j <= i; j++)
      pairs[i * count + j] = pairs[j * count + i] =
          interpolate(grid, line, hypot(grid->node[i], grid->node[j]));
  double *weight = clear_weights(work, &work->sheet, work->heights);
  for (int k = 0; k < work->heights; k++)
    sx_weigh_intervals(grid, work->law->source[1], work->law->target[1], work->axes->height.knot[k],
                       weight + k * count);
  const sx_product_layout transposed = {work->heights, count, count, 1, work->heights};
  sx_multiply(&transposed, weight, pairs, work->sheet.value);
}

/* `other` is the radius of the target's puck, or 0 for the source's field alone. */
static void fill_slope(const workspace *work, double other)
{
  const sx_lateral *grid = &work->sheet.grid;
  const double radius = work->law->source[0];
  double *weight = clear_weights(work, &work->sheet, work->slope.grid.count);
  for (int i = 0; i < work->slope.grid.count; i++, weight += grid->count)
    for (int sign = -1; sign <= 1; sign += 2) {
      const double rim = work->slope.grid.node[i] + sign * radius;
      if (other > 0)
        sx_weigh_even(grid, rim - other, rim + other, -sign / M_PI, weight);
      else
        sx_weigh_place(grid, fabs(rim), -sign / M_PI, weight);
    }
  apply_weights(work, &work->sheet, work->slope.grid.count, work->slope.value);
}

/* The integral of 1 / sqrt(s^2 - r^2) over the quadrant is the area that it cuts from a hemisphere
 * of radius s, over s. Gauss and Bonnet's theorem gives that area. */
static double quadrant_density(const void *context, double along, double distance)
{
  const double *place = context, x = place[0], z = place[1];
  const double area =
      distance * atan(distance * along / (x * z)) - x * atan(along / z) - z * atan(along / x);
  return area * along / distance;
}

static bool fill_corner(const workspace *work, sx_spline *corner, sx_problem *problem)
{
  const sx_puck_axes *axes = work->axes;
  sx_grid grid;
  if (!sx_grid_on_axes(&grid, &axes->radius, &axes->angle, &axes->height, problem)) return false;
  const int angles = grid.count[1];
  fill_slope(work, 0);
  for (int i = 0; i < grid.count[0] - 1; i++) {
    double *weight = clear_weights(work, &work->slope, angles);
    for (int j = 0; j < angles; j++, weight += work->slope.grid.count) {
      double place[2];
      sx_corner_place_from(grid.knot[0][i], 1 + grid.knot[1][j], place);
      sx_weigh_line(&work->slope.grid, grid.knot[0][i], 0, INFINITY,
                    (sx_line_density){quadrant_density, place}, weight);
    }
    apply_weights(work, &work->slope, angles, grid.value + (size_t)i * angles * work->heights);
  }
  /* At the corner itself the field falls as (x + z) P(0) / 2, which the spline holds exactly. */
  double *weight = clear_weights(work, &work->sheet, angles);
  for (int j = 0; j < angles; j++, weight += work->sheet.grid.count)
    sx_weigh_even(&work->sheet.grid, 0, work->law->source[0], -1 - grid.knot[1][j], weight);
  apply_weights(work, &work->sheet, angles, work->scratch);
  const bool fitted = sx_spline_fit(corner, &grid, 0, work->scratch, problem);
  sx_grid_free(&grid);
  return fitted && sx_spline_open_end(corner, 1, SX_AXIS_START, problem) &&
         sx_spline_open_end(corner, 1, SX_AXIS_STOP, problem) &&
         sx_spline_open_end(corner, 2, SX_AXIS_STOP, problem);
}

static double abel_density(const void *context, double along, double distance)
{
  (void)context, (void)along;
  return 1 / distance;
}

static void fill_pucks(const workspace *work)
{
  const sx_lateral *grid = &work->slope.grid;
  fill_slope(work, work->law->target[0]);
  double *weight = clear_weights(work, &work->slope, grid->count);
  for (int i = 0; i < grid->count; i++, weight += grid->count)
    sx_weigh_line(grid, grid->node[i], 0, INFINITY, (sx_line_density){abel_density, NULL}, weight);
  apply_weights(work, &work->slope, grid->count, work->pucks.value);
}

typedef struct {
  const sx_rect_end *law;
  double offset;
} body_place;

/* Beside the onset, the line runs both ways from its nearest point. */
static double beside_density(const void *context, double along, double distance)
{
  const body_place *place = context;
  (void)distance;
  return sx_weight_behind(place->law, along - place->offset).value +
         sx_weight_behind(place->law, -along - place->offset).value -
         2 * sx_weight_behind(place->law, -place->offset).value;
}

/* Before the body, `along` belongs to the line that passes at the distance of its last puck. */
static double before_density(const void *context, double along, double distance)
{
  const body_place *place = context;
  (void)distance;
  const double before = place->offset - place->law->onset / 2;
  const double from_foot = sqrt(before * before + along * along);
  return sx_weight_behind(place->law, from_foot - place->offset).value * along / from_foot;
}

static void weigh_excess(const workspace *work, double distance, double offset, double *weight)
{
  const double onset = work->law->onset, before = offset - onset / 2;
  const body_place place = {work->law, offset};
  const sx_line_density density = {before > 0 ? before_density : beside_density, &place};
  const double border[] = {0, sx_positive(-before),
                           before > 0 ? sqrt(onset * (onset + 2 * before)) : onset + before,
                           INFINITY};
  for (int i = 0; i < 3; i++)
    sx_weigh_line(&work->pucks.grid, distance, border[i], border[i + 1], density, weight);
}

static bool fill_excess(const workspace *work, sx_spline *excess, sx_problem *problem)
{
  const sx_puck_axes *axes = work->axes;
  sx_grid grid;
  if (!sx_grid_on_axes(&grid, &axes->width, &axes->excess_offset, &axes->height, problem))
    return false;
  const int offsets = grid.count[1];
  fill_pucks(work);
  for (int i = 0; i < grid.count[0]; i++) {
    double *weight = clear_weights(work, &work->pucks, offsets);
    for (int j = 1; j < offsets; j++)
      weigh_excess(work, grid.knot[0][i], grid.knot[1][j], weight + j * work->pucks.grid.count);
    apply_weights(work, &work->pucks, offsets, grid.value + (size_t)i * offsets * work->heights);
  }
  bool done = sx_spline_fit(excess, &grid, 0, NULL, problem);
  sx_grid_free(&grid);
  for (int axis = 0; axis < SX_AXES; axis++)
    done = done && sx_spline_open_end(excess, axis, SX_AXIS_STOP, problem);
  return done && sx_spline_open_end(excess, 1, SX_AXIS_START, problem);
}

/* One border is at the cap. A steep wall lies so near it that the square within needs panels too.
 */
static void lay_sheet(sx_lateral *grid, const sx_rect_plan *plan)
{
  const double growth = 0.6 * plan->panels.rate;
  double first = plan->cap;
  while (first > 2 * plan->panels.first) first /= 1 + growth;
  sx_lateral_lay_out(grid, first, growth, plan->reach, &plan->recipe->potential);
}

static void lay_panels(sx_lateral *grid, const sx_rect_plan *plan, double first, double second)
{
  sx_cell_rule inside = plan->panels;
  inside.longest = INFINITY;
  inside.rate = 1;
  const sx_knot_list axis =
      sx_knots_of_intervals(first, second, plan->reach, &inside, &plan->panels);
  sx_lateral_from_knots(grid, &axis);
}

static bool allocate(workspace *work, int most_nodes, sx_problem *problem)
{
  const int most_knots = 1 + GSL_MAX(work->axes->angle.cells, work->axes->excess_offset.cells);
  const size_t rows = GSL_MAX(GSL_MAX(most_nodes, work->heights), most_knots);
  const size_t square = rows * rows, table = (size_t)most_nodes * work->heights;
  work->weight = malloc((2 * square + 3 * table) * sizeof(double));
  if (!work->weight) return sx_fail(problem, "out of memory for a table");
  work->scratch = work->weight + square;
  work->sheet.value = work->scratch + square;
  work->slope.value = work->sheet.value + table;
  work->pucks.value = work->slope.value + table;
  return true;
}

bool sx_fill_puck(sx_rect_end *law, const sx_rect_plan *plan, const sx_puck_axes *axes,
                  sx_problem *problem)
{
  workspace work = {.law = law, .plan = plan, .axes = axes, .heights = axes->height.cells + 1};
  lay_sheet(&work.sheet.grid, plan);
  lay_panels(&work.slope.grid, plan, law->source[0], 0);
  lay_panels(&work.pucks.grid, plan, law->source[0], law->target[0]);
  const int most_nodes =
      GSL_MAX(work.sheet.grid.count, GSL_MAX(work.slope.grid.count, work.pucks.grid.count));
  if (!allocate(&work, most_nodes, problem)) return false;
  fill_sheet(&work);
  bool done = fill_corner(&work, &law->corner.spline, problem);
  work.slope.grid = work.pucks.grid;
  done = done && fill_excess(&work, &law->excess.spline, problem);
  free(work.weight);
  return done;
}
