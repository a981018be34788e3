/* A source before a round fibre's face, by plain quadrature of the point-pair potential. It shares
 * no step with the tables: sources are summed over spherical shells, and targets over arcs. */
#ifndef ROUND_REFERENCE_H
#define ROUND_REFERENCE_H

#include "numerics/gauss.h"
#include "tables/field.h"

#include <stdlib.h>

typedef double (*integrand)(const void *context, double x);

/* Panels double from `first`. Within each, x is a cubic of the Gauss variable, level at both ends,
 * which takes away square roots there. */
static inline double integrate(integrand f, const void *context, double low, double high,
                               double first)
{
  const sx_gauss_rule rule = sx_gauss(14);
  double sum = 0;
  while (low < high) {
    const double width = high - low < 1.5 * first ? high - low : first;
    for (int i = 0; i < rule.count; i++) {
      const double t = sx_node(rule, i);
      sum += sx_weight(rule, i) * 6 * t * (1 - t) * width *
             f(context, low + width * t * t * (3 - 2 * t));
    }
    low = width == first ? low + width : high;
    first *= 2;
  }
  return sum;
}

enum { FIELD_SAMPLES = 3000 };

/* The source's field at even steps in the logarithm of the gap. */
typedef struct {
  const sx_field_recipe *recipe;
  double least, most, per_step, sample[FIELD_SAMPLES];
} reference;

typedef struct {
  const reference *ref;
  double radius, r, distance, offset, rho;
  bool moment;
} pose;

/* The potential at s, times the amount of the source on the sphere of radius s around the point. */
static inline double on_sphere(const void *context, double s)
{
  const pose *at = context;
  const sx_field_recipe *recipe = at->ref->recipe;
  const double left = fmax((at->radius - at->r + s) * (at->radius + at->r - s), 0);
  const double amount = recipe->source.kind == SX_SPHERE         ? M_PI * left
                        : recipe->source.kind == SX_SPHERE_SHELL ? 2 * M_PI * at->radius
                        : recipe->source.kind == SX_DISK         ? 2 * sqrt(left)
                                                                 : 2 * at->radius / sqrt(left);
  return amount * s / at->r * recipe->potential.energy(recipe->potential.context, s * s);
}

static inline double source_field(const reference *ref, double gap)
{
  const sx_shape *source = &ref->recipe->source;
  const sx_potential *potential = &ref->recipe->potential;
  if (source->kind == SX_POINT) return potential->energy(potential->context, gap * gap);
  double sum = 0;
  for (int bore = 0; bore <= (source->inner > 0); bore++) {
    const pose at = {ref, bore ? source->inner : source->half[0], source->half[0] + gap, 0, 0, 0,
                     0};
    sum += (bore ? -1 : 1) * integrate(on_sphere, &at, at.r - at.radius,
                                       fmin(at.r + at.radius, potential->range), gap / 8);
  }
  return sum;
}

static inline void reference_prepare(reference *ref, const sx_field_recipe *recipe)
{
  const double size = recipe->cutoff + recipe->source.half[0] + recipe->target.half[0];
  ref->recipe = recipe;
  ref->least = recipe->core;
  ref->most = fmin(30 * size, recipe->potential.range * (1 - 1e-9));
  ref->per_step = (FIELD_SAMPLES - 1) / log(ref->most / ref->least);
  for (int i = 0; i < FIELD_SAMPLES; i++)
    ref->sample[i] = source_field(ref, ref->least * exp(i / ref->per_step));
}

static inline double reference_field(const reference *ref, double r)
{
  const double place = log((r - ref->recipe->source.half[0]) / ref->least) * ref->per_step;
  const int i = (int)fmin(fmax(place, 1), FIELD_SAMPLES - 3);
  const double t = place - i, *f = ref->sample + i;
  return t * (t - 1) * ((t + 1) * f[2] - (t - 2) * f[-1]) / 6 +
         (t + 1) * (t - 2) * ((t - 1) * f[0] - t * f[1]) / 2;
}

static inline double along_line(const void *context, double z)
{
  const pose *at = context;
  return reference_field(at->ref, sqrt(at->rho * at->rho + z * z));
}

/* The half line at `rho` from the source. */
static inline double half_line(pose at, double rho)
{
  const double radius = at.ref->recipe->source.half[0], y = at.offset;
  const double reach = radius + at.ref->most, r = hypot(rho, y);
  at.rho = rho;
  return integrate(along_line, &at, y, sqrt(fmax(reach * reach - rho * rho, 0)),
                   (sqrt(y * y + (r - radius) * (r + radius)) - y) / 3);
}

static inline double round_shell(const void *context, double angle)
{
  const pose *at = context;
  const double radius = at->ref->recipe->target.half[0], x = at->distance - radius * cos(angle);
  return 2 * radius * half_line(*at, hypot(x, radius * sin(angle))) * (at->moment ? x : 1);
}

/* In a triangle, between the first two sides. */
static inline double angle_between(double a, double b, double opposite)
{
  return acos(fmin(fmax((b * b + (a - opposite) * (a + opposite)) / (2 * a * b), -1), 1));
}

/* Of the circle of radius rho around the source, the arc within a disk, or its moment. */
static inline double arc_within(const pose *at, double radius, double rho)
{
  const double half = angle_between(at->distance, rho, radius);
  return 2 * rho * (at->moment ? rho * sin(half) : half);
}

static inline double over_arcs(const void *context, double rho)
{
  const pose *at = context;
  const sx_shape *target = &at->ref->recipe->target;
  return (arc_within(at, target->half[0], rho) - arc_within(at, target->inner, rho)) *
         half_line(*at, rho);
}

static inline int ascending(const void *a, const void *b)
{
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static inline double reference_gap(const sx_field_recipe *recipe, double distance, double offset)
{
  const double outer = recipe->target.half[0];
  const double inner = recipe->target.kind == SX_SHELL ? outer : recipe->target.inner;
  return hypot(fmax(fmax(distance - outer, inner - distance), 0), offset) - recipe->source.half[0];
}

/* The unfaded energy, or its moment with the weight d - x. */
static inline double reference_tail(const reference *ref, double distance, double offset,
                                    bool moment)
{
  const pose at = {ref, 0, 0, distance, offset, 0, moment};
  const double outer = ref->recipe->target.half[0], inner = ref->recipe->target.inner;
  const double gap = reference_gap(ref->recipe, distance, offset);
  const double radius = ref->recipe->source.half[0], width = sqrt(gap * (2 * radius + gap));
  const double reach = sqrt(fmax(pow(radius + ref->most, 2) - offset * offset, 0));
  if (ref->recipe->target.kind == SX_SHELL)
    return integrate(round_shell, &at, 0, angle_between(distance, outer, reach),
                     fmin(width / sqrt(distance * outer) / 4, 0.5));
  const double nearest = fmax(fmax(distance - outer, inner - distance), 0);
  double border[] = {nearest, fmax(fabs(distance - outer), nearest), distance + outer,
                     fmax(fabs(distance - inner), nearest), distance + inner},
         sum = 0;
  qsort(border, 5, sizeof *border, ascending);
  for (int i = 0; i < 4; i++)
    sum += integrate(over_arcs, &at, border[i], fmin(border[i + 1], reach),
                     (hypot(border[i], width) - border[i]) / 16);
  return sum;
}

#endif
