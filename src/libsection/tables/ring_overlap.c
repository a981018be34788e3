#include "tables/ring_overlap.h"

#include <gsl/gsl_poly.h>
#include <stdlib.h>

void sx_breaks_insert(sx_breaks *list, double place)
{
  const double margin = 1e-9 * fabs(place);
  if (!(place > list->at[0] && place < list->at[list->count - 1])) return;
  int slot = 1;
  while (list->at[slot] < place) slot++;
  if (place - list->at[slot - 1] <= margin || list->at[slot] - place <= margin) return;
  for (int i = list->count++; i > slot; i--) list->at[i] = list->at[i - 1];
  list->at[slot] = place;
}

/* A shift whose square is base^2 + excess. Thus it keeps its digits close to a tangent. */
typedef struct {
  double base, excess;
} shifting;

/* The overlap of two disks or circles. */
static double lens(double first, bool first_filled, double second, bool second_filled,
                   shifting shift)
{
  const double sum = first + second, difference = first - second;
  const double within = (sum - shift.base) * (sum + shift.base) - shift.excess;
  const double beyond = (shift.base - difference) * (shift.base + difference) + shift.excess;
  if (within <= 0) return 0;
  if (beyond <= 0) {
    const double inner = fmin(first, second);
    if (!(difference > 0 ? first_filled : second_filled)) return 0;
    return (difference > 0 ? second_filled : first_filled) ? M_PI * inner * inner
                                                           : 2 * M_PI * inner;
  }
  /* Four times the area of the triangle of both centres and a crossing point. */
  const double root = sqrt(within * beyond);
  if (!first_filled && !second_filled) return 4 * first * second / root;
  const double first_angle = atan2(root, beyond + 2 * first * difference);
  const double second_angle =
      difference == 0 ? first_angle : atan2(root, beyond - 2 * second * difference);
  if (!first_filled) return 2 * first * first_angle;
  if (!second_filled) return 2 * second * second_angle;
  return first * first * first_angle + second * second * second_angle - root / 2;
}

static double outline_radius(const sx_shape *shape, int outline)
{
  return outline ? shape->inner : shape->half[0];
}

static int outlines(const sx_shape *shape)
{
  return shape->inner > 0 ? 2 : 1;
}

static double section_overlap(const sx_shape shape[2], shifting shift)
{
  double sum = 0;
  for (int i = 0; i < outlines(&shape[0]); i++)
    for (int j = 0; j < outlines(&shape[1]); j++)
      sum +=
          (i == j ? 1 : -1) * lens(outline_radius(&shape[0], i), shape[0].kind == SX_DISK,
                                   outline_radius(&shape[1], j), shape[1].kind == SX_DISK, shift);
  return sum;
}

double sx_ring_overlap_exact(const sx_ring_overlap *overlap, int part, int end, double share)
{
  const double near = overlap->tangent.at[part + end], far = overlap->tangent.at[part + 1 - end];
  return section_overlap(overlap->shape, (shifting){near, share * (far - near) * (far + near)});
}

/* Newton's form through 0, 1/4, 3/4 and 1 of each cell, so that neighbours join. */
static void fit_cubics(sx_ring_overlap *overlap, int part, int end)
{
  enum { PER_OCTAVE = 1 << SX_OVERLAP_CELL_BITS };
  static const double place[4] = {0, 0.25, 0.75, 1};
  for (int cell = 0; cell < SX_OVERLAP_CELLS; cell++) {
    double value[4];
    const double width = ldexp(0.25 / PER_OCTAVE, -(cell / PER_OCTAVE));
    const int start = 2 * PER_OCTAVE - 1 - cell % PER_OCTAVE;
    for (int i = 0; i < 4; i++)
      value[i] = sx_ring_overlap_exact(overlap, part, end, (start + place[i]) * width);
    gsl_poly_dd_init(overlap->cubic[part][end][cell], place, value, 4);
  }
}

bool sx_ring_overlap_create(sx_ring_overlap *overlap, const sx_shape shape[2], sx_problem *problem)
{
  *overlap =
      (sx_ring_overlap){{shape[0], shape[1]}, {2, {0, shape[0].half[0] + shape[1].half[0]}}, NULL};
  for (int i = 0; i < outlines(&shape[0]); i++)
    for (int j = 0; j < outlines(&shape[1]); j++) {
      const double first = outline_radius(&shape[0], i), second = outline_radius(&shape[1], j);
      sx_breaks_insert(&overlap->tangent, first + second);
      sx_breaks_insert(&overlap->tangent, fabs(first - second));
    }
  const int parts = overlap->tangent.count - 1;
  overlap->cubic = malloc(parts * sizeof *overlap->cubic);
  if (!overlap->cubic) return sx_fail(problem, "out of memory for a table");
  for (int part = 0; part < parts; part++)
    for (int end = 0; end < 2; end++) fit_cubics(overlap, part, end);
  return true;
}

void sx_ring_overlap_free(sx_ring_overlap *overlap)
{
  free(overlap->cubic);
  overlap->cubic = NULL;
}
