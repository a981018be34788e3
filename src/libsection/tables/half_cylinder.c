/* Let X be the excess at a point of the face, y the offset, and psi the field by its excess. The
 * half line behind that point has the energy
 *
 *   H(X, y) = integral over u > 0 of psi(X + u^2) u / sqrt(u^2 + y^2),
 *
 * and a shell is the integral of H round its outline. For a solid, Gauss's theorem in the plane
 * turns the section into its outline: the energy is minus the integral of
 *
 *   G(X, y) = integral over u > 0 of psi(X + u^2) u (sqrt(u^2 + y^2) - y)
 *
 * over the angle under which the source sees the outline, plus 2 pi G under the source if it is
 * over the face. Whatever psi is, H and G are analytic in log y, so few offsets need a table. */
#include "tables/half_cylinder.h"

#include "numerics/gauss.h"
#include "numerics/graded_rule.h"

#include <stdlib.h>

enum { STENCIL = 6, MOST_OFFSETS = 160 };
static const double OFFSET_STEP = 0.2;

/* Offsets are even in this. */
static double offset_place(const sx_half_cylinder *cylinder, double offset)
{
  return log(1 + offset / cylinder->least_offset) / OFFSET_STEP;
}

/* How many offsets serve all up to this one. */
static int offsets_to(const sx_half_cylinder *cylinder, double offset)
{
  return (int)fmin(offset_place(cylinder, offset) + STENCIL, MOST_OFFSETS);
}

static void fill_node(const sx_half_cylinder *cylinder, const double *offset, int offsets, int cell,
                      int node)
{
  const sx_radial_field *field = cylinder->field;
  const sx_octave_mesh *mesh = &field->mesh;
  const double excess = sx_octave_mesh_place(mesh, cell, sx_series_nodes[node]) / mesh->scale;
  const double knee = sqrt(fmax(sx_excess_at_gap(field->radius, field->knee) - excess, 0));
  sx_graded_rule rule;
  sx_graded_line(&rule, (sx_grading){sqrt(excess) / 2, knee, sqrt(fmax(mesh->most - excess, 0)),
                                     field->fineness});
  /* At small offsets H has a pole close to u = 0, so the field there is integrated in closed form
   * over the first panel. */
  const double constant = cylinder->thin ? sx_radial_field_by_excess(field, excess) : 0;
  double first = 0;
  for (int i = 0; i < rule.count; i++) {
    const double u = rule.node[i], psi = sx_radial_field_by_excess(field, excess + u * u);
    if (i < SX_GRADED_ORDER) first += rule.weight[i];
    rule.weight[i] *= u * (i < SX_GRADED_ORDER ? psi - constant : psi);
    rule.node[i] = u * u;
  }
  for (int k = 0; k < offsets && rule.count > 0; k++) {
    const double y = offset[k];
    double sum = constant * first * first / (sqrt(first * first + y * y) + y);
    for (int i = 0; i < rule.count; i++) {
      const double root = sqrt(rule.node[i] + y * y);
      sum += cylinder->thin ? rule.weight[i] / root : rule.weight[i] * rule.node[i] / (root + y);
    }
    cylinder->term[cell * cylinder->offsets + k][node] = sum;
  }
}

bool sx_half_cylinder_create(sx_half_cylinder *cylinder, const sx_radial_field *field,
                             const sx_field_recipe *recipe, sx_problem *problem)
{
  const sx_shape *target = &recipe->target;
  const sx_octave_mesh *mesh = &field->mesh;
  /* A thinner wall than this would be the difference of two nearly equal solids. */
  const bool thin = target->kind == SX_SHELL ||
                    (target->inner > 0 && target->half[0] - target->inner < recipe->core / 8);
  *cylinder = (sx_half_cylinder){field, *target, thin, sqrt(1 / mesh->scale) / 2, 0, NULL};
  cylinder->offsets = offsets_to(cylinder, field->radius + recipe->cutoff);
  cylinder->term = calloc((size_t)mesh->cells * cylinder->offsets, sizeof *cylinder->term);
  if (!cylinder->term) return sx_fail(problem, "out of memory for a table");
  double offset[MOST_OFFSETS];
  for (int k = 0; k < MOST_OFFSETS; k++)
    offset[k] = cylinder->least_offset * expm1(k * OFFSET_STEP);
  for (int cell = 0; cell < mesh->cells; cell++) {
    const double most = sx_octave_mesh_place(mesh, cell, 1) / mesh->scale;
    const double farthest = sqrt(most + field->radius * field->radius);
    const int offsets = offsets_to(cylinder, fmin(farthest, field->radius + recipe->cutoff));
    for (int node = 0; node < SX_SERIES_TERMS; node++)
      fill_node(cylinder, offset, offsets, cell, node);
    for (int k = 0; k < offsets; k++) sx_series_fit(cylinder->term[cell * cylinder->offsets + k]);
  }
  return true;
}

void sx_half_cylinder_free(sx_half_cylinder *cylinder)
{
  free(cylinder->term);
  cylinder->term = NULL;
}

/* A source's place, with Lagrange's weights for its offset. */
typedef struct {
  const sx_half_cylinder *cylinder;
  double distance, under; /* the excess under the source */
  int first;
  double weight[STENCIL];
} viewpoint;

static viewpoint view_from(const sx_half_cylinder *cylinder, double distance, double offset)
{
  static const double denominator[STENCIL] = {-120, 24, -12, 12, -24, 120};
  const double radius = cylinder->field->radius, place = offset_place(cylinder, offset);
  const int first = (int)sx_min(sx_max(place - 2, 0), cylinder->offsets - STENCIL);
  viewpoint view = {cylinder, distance, (offset - radius) * (offset + radius), first, {0}};
  for (int i = 0; i < STENCIL; i++) {
    view.weight[i] = 1 / denominator[i];
    for (int k = 0; k < STENCIL; k++) view.weight[i] *= k == i ? 1 : place - (first + k);
  }
  return view;
}

/* H or G. */
static double kernel_at(const viewpoint *view, double excess)
{
  const sx_half_cylinder *cylinder = view->cylinder;
  double fraction, term[SX_SERIES_TERMS] = {0};
  const int cell = sx_octave_mesh_locate(&cylinder->field->mesh, excess, &fraction);
  const double *row = cylinder->term[cell * cylinder->offsets + view->first];
  for (int k = 0; k < STENCIL; k++, row += SX_SERIES_TERMS)
#pragma GCC unroll 8
    for (int i = 0; i < SX_SERIES_TERMS; i++) term[i] += view->weight[k] * row[i];
  return sx_series_at(term, fraction);
}

/* An outline as the source sees it: the excess is nearest + span sin^2(angle / 2). */
typedef struct {
  double radius, aside, nearest, span;
} outline;

static outline see_outline(const viewpoint *view, double radius)
{
  const double aside = view->distance - radius;
  return (outline){radius, aside, view->under + aside * aside, 4 * view->distance * radius};
}

/* For half of the outline, or as much of it as the field reaches. */
static void go_round(const viewpoint *view, const outline *line, bool whole, sx_graded_rule *rule)
{
  const sx_radial_field *field = view->cylinder->field;
  const double reach = (field->mesh.most - line->nearest) / line->span;
  sx_graded_arc(rule, (sx_grading){line->nearest / line->span / 2, reach, whole ? 1 : reach,
                                   field->fineness});
}

static double shell_energy(const viewpoint *view, double radius, bool moment)
{
  const outline line = see_outline(view, radius);
  sx_graded_rule rule;
  go_round(view, &line, false, &rule);
  double sum = 0;
  for (int i = 0; i < rule.count; i++)
    sum += rule.weight[i] * kernel_at(view, line.nearest + line.span * rule.node[i]) *
           (moment ? line.aside + 2 * radius * rule.node[i] : 1);
  return 2 * radius * sum;
}

/* Minus the integral of G over the angle. A constant taken from G cancels the pole of the angle
 * where the outline passes under the source, or saves digits where it is small. */
static double outline_energy(const viewpoint *view, double radius)
{
  const outline line = see_outline(view, radius);
  const double aside_squared = line.aside * line.aside;
  const bool passes = aside_squared < line.nearest / 8, small = line.span < line.nearest;
  const double level = passes || small ? kernel_at(view, passes ? view->under : line.nearest) : 0;
  sx_graded_rule rule;
  go_round(view, &line, passes || small, &rule);
  double sum = 0;
  for (int i = 0; i < rule.count; i++) {
    const double beyond = line.span * rule.node[i];
    const double turning = (beyond / 2 - radius * line.aside) / (aside_squared + beyond);
    sum += rule.weight[i] * turning * (kernel_at(view, line.nearest + beyond) - level);
  }
  return -2 * sum - (line.aside < 0 ? 2 * M_PI * level : 0);
}

/* The moment's weight makes the integrand a gradient, so it is 2 G cos(angle) round the outline. */
static double outline_moment(const viewpoint *view, double radius)
{
  const outline line = see_outline(view, radius);
  sx_graded_rule rule;
  go_round(view, &line, true, &rule);
  const double level = kernel_at(view, line.nearest + line.span);
  double sum = 0;
  for (int i = 0; i < rule.count; i++)
    sum += rule.weight[i] * (1 - 2 * rule.node[i]) *
           (kernel_at(view, line.nearest + line.span * rule.node[i]) - level);
  return 2 * radius * sum;
}

static double thin_wall_energy(const viewpoint *view, bool moment)
{
  const sx_shape *target = &view->cylinder->target;
  if (target->kind == SX_SHELL) return shell_energy(view, target->half[0], moment);
  const sx_gauss_rule rule = sx_gauss(3);
  const double wall = target->half[0] - target->inner;
  double sum = 0;
  for (int i = 0; i < rule.count; i++)
    sum += sx_weight(rule, i) * shell_energy(view, target->inner + wall * sx_node(rule, i), moment);
  return wall * sum;
}

double sx_half_cylinder_energy(const sx_half_cylinder *cylinder, double distance, double offset)
{
  const double radius = cylinder->target.half[0], inner = cylinder->target.inner;
  const viewpoint view = view_from(cylinder, fmax(distance, 1e-12 * radius), offset);
  if (cylinder->thin) return thin_wall_energy(&view, false);
  const bool over_face = view.distance >= inner && view.distance < radius;
  return outline_energy(&view, radius) - (inner > 0 ? outline_energy(&view, inner) : 0) +
         (over_face ? 2 * M_PI * kernel_at(&view, view.under) : 0);
}

double sx_half_cylinder_moment(const sx_half_cylinder *cylinder, double distance)
{
  /* It is even in the distance, and 0 / 0 on the axis. */
  const double radius = cylinder->target.half[0], inner = cylinder->target.inner;
  const viewpoint view = view_from(cylinder, fmax(distance, cylinder->least_offset / 100), 0);
  if (cylinder->thin) return thin_wall_energy(&view, true) / view.distance;
  return (outline_moment(&view, radius) - (inner > 0 ? outline_moment(&view, inner) : 0)) /
         view.distance;
}
