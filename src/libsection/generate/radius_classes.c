#include "generate/radius_classes.h"

#include "generate/log_normal.h"

#include <stdio.h>
#include <stdlib.h>

enum { MOST_ROUNDS = 100 };

/* Six digits keep the shape lines short, and the same with any C library's exponential. */
static double shortened(double value)
{
  char text[32];
  snprintf(text, sizeof text, "%.6g", value);
  return strtod(text, NULL);
}

static sx_shape with_radius(sx_shape shape, double radius)
{
  radius = shortened(radius);
  shape.inner = shortened(shape.inner * radius / shape.half[0]);
  shape.half[0] = shape.half[1] = radius;
  return shape;
}

static bool check_round(const sx_shape *shape, sx_problem *problem)
{
  return shape->kind != SX_RECT ||
         sx_fail(problem, "classes of radius need a round shape, not --size");
}

bool sx_log_normal_classes(sx_shape *shapes, int classes, double cv, sx_problem *problem)
{
  const sx_shape mean = shapes[0];
  double sizes[SX_MOST_KINDS];
  if (!check_round(&mean, problem)) return false;
  if (cv * cv > 0.8 * (classes - 1))
    return sx_fail(problem, "so wide a --radius-cv needs more --classes than %d", classes);
  sx_log_normal_sizes(cv, classes, sizes);
  for (int kind = 0; kind < classes; kind++)
    shapes[kind] = with_radius(mean, sizes[kind] * mean.half[0]);
  return true;
}

typedef struct {
  double radius, length;
  sx_strand *strand;
} measured;

static int by_radius(const void *one, const void *other)
{
  const measured *a = one, *b = other;
  if (a->radius != b->radius) return a->radius > b->radius ? 1 : -1;
  return (a->strand > b->strand) - (a->strand < b->strand);
}

static double mismatch(double a, double b)
{
  return a > b ? a / b : b / a;
}

static int nearest(const double *centres, int classes, double radius)
{
  int best = 0;
  for (int kind = 1; kind < classes; kind++)
    if (mismatch(centres[kind], radius) < mismatch(centres[best], radius)) best = kind;
  return best;
}

/* Starts from the thinnest fibre, and adds the worst served until none is left to serve. */
static int first_centres(const measured *fibres, size_t count, int most, double *centres)
{
  int classes = 1;
  for (centres[0] = fibres[0].radius; classes < most; classes++) {
    double worst = 1 + 1e-5;
    centres[classes] = 0;
    for (const measured *fibre = fibres; fibre < fibres + count; fibre++) {
      const double off = mismatch(centres[nearest(centres, classes, fibre->radius)], fibre->radius);
      if (off > worst) worst = off, centres[classes] = fibre->radius;
    }
    if (centres[classes] == 0) break;
  }
  return classes;
}

/* A round of Lloyd's method. The classes come out in rising order, and none is empty. */
static bool regroup(const measured *fibres, size_t count, double *centres, int *classes)
{
  double length[SX_MOST_KINDS] = {0}, volume[SX_MOST_KINDS] = {0};
  int kind = -1, last = -1;
  bool changed = false;
  for (const measured *fibre = fibres; fibre < fibres + count; fibre++) {
    const int own = nearest(centres, *classes, fibre->radius);
    kind += own != last && kind + 1 < *classes;
    last = own;
    changed |= fibre->strand->kind != kind;
    fibre->strand->kind = kind;
    length[kind] += fibre->length;
    volume[kind] += fibre->length * fibre->radius * fibre->radius;
  }
  for (*classes = kind + 1; kind >= 0; kind--) centres[kind] = sqrt(volume[kind] / length[kind]);
  return changed;
}

bool sx_measured_classes(sx_shape *shapes, int *classes, sx_strands *set, const double *radii,
                         double *change, sx_problem *problem)
{
  const sx_shape model = shapes[0];
  const size_t count = set->strands.count;
  if (!check_round(&model, problem)) return false;
  measured *fibres = malloc(count * sizeof *fibres);
  if (!fibres) return sx_fail(problem, "out of memory");
  for (size_t f = 0; f < count; f++) {
    fibres[f] = (measured){radii[f], 0, sx_strand_at(set, f)};
    for (int i = 0; i < sx_strand_bonds(fibres[f].strand); i++)
      fibres[f].length += sx_norm(sx_strand_bond(set, fibres[f].strand, i));
  }
  qsort(fibres, count, sizeof *fibres, by_radius);
  double centres[SX_MOST_KINDS];
  *classes = first_centres(fibres, count, *classes, centres);
  for (int round = 0; round < MOST_ROUNDS && regroup(fibres, count, centres, classes);) round++;
  free(fibres);
  for (int kind = 0; kind < *classes; kind++) shapes[kind] = with_radius(model, centres[kind]);
  *change = 0;
  for (size_t f = 0; f < count; f++)
    *change = fmax(*change, fabs(centres[sx_strand_at(set, f)->kind] / radii[f] - 1));
  return true;
}
