/* A spherical shell of radius a has the field (2 pi a / r) times the integral of s phi(s) from
 * r - a to r + a. So any source has the field
 *
 *   psi(r) = (1 / r) integral of (r - x) phi(r - x) c(x) dx,
 *
 * where c is the amount of it in a plane at x from its centre. For a fibre's ball, c is the chord
 * of the fibre's section. With psi in place of phi, the same integral gives the law of two sources.
 */
#include "tables/radial_field.h"

#include "numerics/graded_rule.h"

#include <stdlib.h>

/* What is integrated over a shape: a potential, or else the field of another source. */
typedef struct {
  const sx_potential *potential;
  const sx_radial_field *field;
  double radius, last_gap, knee, fineness;
} integrand;

static double integrand_at(const integrand *of, double gap)
{
  return of->field ? sx_radial_field_by_excess(of->field, sx_excess_at_gap(of->radius, gap))
                   : of->potential->energy(of->potential->context, gap * gap);
}

/* c dx / d(angle), at x = radius cos(angle). */
static double amount(sx_shape_kind kind, double radius, double half_sine_squared)
{
  const double chord_squared = 16 * radius * radius * half_sine_squared * (1 - half_sine_squared);
  if (kind == SX_SHELL) return 2 * radius;
  if (kind == SX_DISK) return chord_squared / 2;
  return M_PI * sqrt(chord_squared) * (kind == SX_SPHERE ? chord_squared / 8 : radius);
}

/* r psi, for one outline whose surface is `gap` away. */
static double over_outline(const integrand *of, sx_shape_kind kind, double radius, double gap)
{
  const double diameter = 2 * radius;
  sx_graded_rule rule;
  sx_graded_arc(&rule, (sx_grading){gap / diameter / 2, (of->knee - gap) / diameter,
                                    (of->last_gap - gap) / diameter, of->fineness});
  double sum = 0;
  for (int i = 0; i < rule.count; i++) {
    const double away = gap + diameter * rule.node[i];
    sum += rule.weight[i] * amount(kind, radius, rule.node[i]) * (of->radius + away) *
           integrand_at(of, away);
  }
  return sum;
}

static double over_shape(const integrand *of, const sx_shape *shape, double gap)
{
  if (shape->kind == SX_POINT) return integrand_at(of, fmin(gap, of->last_gap * (1 - 1e-14)));
  const double radius = shape->half[0];
  double sum = over_outline(of, shape->kind, radius, gap);
  if (shape->inner > 0)
    sum -= over_outline(of, shape->kind, shape->inner, gap + (radius - shape->inner));
  return sum / (of->radius + radius + gap);
}

static bool tabulate(sx_radial_field *field, const integrand *of, const sx_shape *shape,
                     double core, sx_problem *problem)
{
  const double radius = of->radius + shape->half[0];
  /* A finite range leaves kinks inside cells. */
  const int bits =
      2 + (of->fineness > 1.25) + (of->fineness > 2.5) + isfinite(of->potential->range);
  const sx_octave_mesh mesh = sx_octave_mesh_plan(sx_excess_at_gap(radius, core / 2),
                                                  sx_excess_at_gap(radius, of->last_gap), bits);
  *field = (sx_radial_field){radius, radius + of->last_gap, of->knee, of->fineness, mesh, NULL};
  field->term = malloc(mesh.cells * sizeof *field->term);
  if (!field->term) return sx_fail(problem, "out of memory for a table");
  for (int cell = 0; cell < mesh.cells; cell++) {
    for (int i = 0; i < SX_SERIES_TERMS; i++) {
      const double excess = sx_octave_mesh_place(&mesh, cell, sx_series_nodes[i]) / mesh.scale;
      field->term[cell][i] = over_shape(of, shape, sx_gap_at_excess(radius, excess));
    }
    sx_series_fit(field->term[cell]);
  }
  return true;
}

bool sx_radial_field_prepare(sx_radial_field *field, const sx_field_recipe *recipe,
                             sx_problem *problem)
{
  const sx_potential *potential = &recipe->potential;
  const double zero = sx_potential_zero(potential, 2.5 * recipe->cutoff);
  /* Laws fade by the gap between surfaces, so all of a target counts while any of it is near. */
  const double size = recipe->source.half[0] + sx_shape_diameter(&recipe->target) / 2;
  const double last_gap =
      isfinite(potential->range) ? potential->range : 4 * (recipe->cutoff + size);
  const integrand of = {.potential = potential,
                        .last_gap = last_gap,
                        .knee = potential->knee,
                        .fineness = sx_potential_steepness(potential, zero)};
  return tabulate(field, &of, &recipe->source, recipe->core, problem);
}

bool sx_radial_field_of_pair(sx_radial_field *pair, const sx_radial_field *source,
                             const sx_field_recipe *recipe, sx_problem *problem)
{
  const integrand of = {.potential = &recipe->potential,
                        .field = source,
                        .radius = source->radius,
                        .last_gap = sx_gap_at_excess(source->radius, source->mesh.most),
                        .knee = source->knee,
                        .fineness = source->fineness};
  return tabulate(pair, &of, &recipe->target, recipe->core, problem);
}

void sx_radial_field_free(sx_radial_field *field)
{
  free(field->term);
  field->term = NULL;
}
