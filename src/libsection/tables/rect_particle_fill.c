/* An octant's field at the distance r from its corner is the integral of psi(s) s^2 times the solid
 * angle that it cuts from the sphere of radius s around the particle. That angle depends only on
 * the direction and on r / s. So it is sampled once, by the root of 1 - r / s, in which it is
 * smooth. */
#include "tables/rect_end_fill.h"

#include "numerics/gauss.h"
#include "numerics/matrix_product.h"
#include "numerics/spline_ends.h"
#include "tables/radial_field.h"
#include "tables/rect_corner.h"

#include <gsl/gsl_math.h>
#include <stdlib.h>

/* By Gauss and Bonnet's theorem, for a triangle of three small circles on the unit sphere. `root`
 * squared is 1 less the corner's distance from the centre. */
static double solid_angle(const double direction[3], double root)
{
  const double distance = 1 - root * root;
  double place[3], angle = -M_PI;
  for (int i = 0; i < 3; i++) place[i] = distance * direction[i];
  for (int i = 0; i < 3; i++) {
    const double first = place[(i + 1) % 3], second = place[(i + 2) % 3];
    const double vertex = sqrt(root * root * (1 + distance) + place[i] * place[i]);
    angle += atan2(vertex, first * second) - first * atan2(vertex, second) -
             second * atan2(vertex, first) + place[i] * M_PI / 2;
  }
  return angle;
}

/* A row for each direction. Then a row for each angle, with the slope at the pole: that is linear
 * in x + z, which makes the spline smooth there. */
static void sample_angles(const sx_grid *grid, const sx_lateral *roots, double *angle)
{
  for (int i = 0; i < grid->count[0]; i++)
    for (int j = 0; j < grid->count[1]; j++) {
      const double lateral = grid->knot[0][i], length = hypot(lateral, 1 - lateral);
      double direction[3] = {0, 0, (1 - lateral) / length};
      sx_corner_place_from(lateral / length, 1 + grid->knot[1][j], direction);
      for (int n = 0; n < roots->count; n++) *angle++ = solid_angle(direction, roots->node[n]);
    }
  for (int j = 0; j < grid->count[1]; j++)
    for (int n = 0; n < roots->count; n++) {
      const double distance = 1 - roots->node[n] * roots->node[n];
      *angle++ = -(1 + grid->knot[1][j]) * distance * acos(distance);
    }
}

/* The end of the panel that starts at this distance from the particle's centre. */
static double panel_end(const sx_rect_plan *plan, const sx_radial_field *field, double start)
{
  const double capped = field->radius + plan->cap;
  if (start < capped) return fmin(2 * start + plan->cap, capped);
  /* The field bends where the particle's near side passes the knee, and its far side the range. */
  const double bends[2] = {field->radius + field->knee, field->reach - 2 * field->radius};
  double stop = fmin(start + plan->panels.rate * (start - field->radius), field->reach);
  for (int i = 0; i < 2; i++)
    if (start < bends[i]) stop = fmin(stop, bends[i]);
  return stop;
}

static void weigh_spheres(const sx_rect_plan *plan, const sx_radial_field *field,
                          const sx_lateral *roots, double distance, double *weight)
{
  const sx_gauss_rule rule = sx_gauss(SX_PANEL_NODES);
  double stop = distance;
  while (stop < field->reach) {
    const double from = sqrt(stop - distance);
    /* Near an edge of the octant, its solid angle bends soon after the corner. */
    stop = fmin(panel_end(plan, field, stop), stop + 8 * (stop - distance) + 1e-3 * plan->cap);
    const double length = sqrt(stop - distance) - from;
    for (int i = 0; i < rule.count; i++) {
      const double root = from + length * sx_node(rule, i), radius = distance + root * root;
      const double gap = fmax(radius - field->radius, plan->cap);
      const double energy = sx_radial_field_by_excess(field, sx_excess_at_gap(field->radius, gap));
      sx_weigh_place(roots, fmin(root / sqrt(radius), 1),
                     2 * root * length * sx_weight(rule, i) * radius * radius * energy, weight);
    }
  }
}

static bool fit_octant(sx_spline *octant, const sx_rect_plan *plan, const sx_radial_field *field,
                       sx_grid *grid, sx_problem *problem)
{
  const double first = 0.5 * sqrt(plan->cap / (field->radius + plan->cap));
  sx_knot_list borders = {0, {0}};
  sx_knots_extend(&borders, 1, &(sx_cell_rule){first / 8, 1, 0.2, 0}, NULL);
  sx_lateral roots;
  sx_lateral_from_knots(&roots, &borders);

  const int nodes = roots.count, angles = grid->count[1], radii = grid->count[2];
  const int directions = grid->count[0] * angles;
  double *angle =
      calloc((size_t)(directions + angles + radii + 1) * nodes + angles * radii, sizeof(double));
  if (!angle) return sx_fail(problem, "out of memory for a table");
  double *weight = angle + (directions + angles) * nodes, *row = weight + nodes * radii;
  double *slope = row + nodes;
  sample_angles(grid, &roots, angle);
  for (int k = 0; k < radii; k++) {
    memset(row, 0, nodes * sizeof(double));
    weigh_spheres(plan, field, &roots, grid->knot[2][k], row);
    for (int n = 0; n < nodes; n++) weight[n * radii + k] = row[n];
  }
  sx_multiply(&(sx_product_layout){directions, nodes, radii, radii, 1}, angle, weight, grid->value);
  sx_multiply(&(sx_product_layout){angles, nodes, radii, radii, 1}, angle + directions * nodes,
              weight, slope);
  const bool fitted = sx_spline_fit(octant, grid, 0, slope, problem);
  free(angle);
  return fitted;
}

bool sx_fill_rect_particle(sx_rect_end *law, const sx_rect_plan *plan, sx_problem *problem)
{
  sx_radial_field field;
  if (!sx_radial_field_prepare(&field, plan->recipe, problem)) return false;
  /* The far corner must be in the table while the near one is within the cut-off. */
  const double farthest = 1.01 * law->cutoff + sx_shape_diameter(&plan->recipe->target);
  const bool finite = isfinite(plan->recipe->potential.range);
  const sx_knot_list radius = sx_radius_axis(plan, finite ? plan->reach : farthest);
  const sx_cell_rule turn = sx_angle_rule(plan);
  sx_knot_list polar = {0, {0}}, angle = {0, {0}};
  sx_knots_extend(&polar, 1, &turn, &turn);
  sx_knots_extend(&angle, M_SQRT2 - 1, &turn, NULL);

  sx_grid grid;
  sx_spline *octant = &law->octant.spline;
  bool done = sx_grid_on_axes(&grid, &polar, &angle, &radius, problem) &&
              fit_octant(octant, plan, &field, &grid, problem);
  for (int axis = 0; done && axis < SX_AXES; axis++)
    done = (axis == 0 || sx_spline_open_end(octant, axis, SX_AXIS_START, problem)) &&
           ((axis == 2 && finite) || sx_spline_open_end(octant, axis, SX_AXIS_STOP, problem));
  sx_grid_free(&grid);
  sx_radial_field_free(&field);
  return done;
}
