#include "generate/helices.h"

#include "numerics/root.h"

#include <stdlib.h>
#include <string.h>

sx_vector sx_helix_point(sx_vector place, double twist, double x)
{
  const double cosine = cos(twist * x), sine = sin(twist * x);
  return sx_xyz(x, cosine * place.y - sine * place.z, sine * place.y + cosine * place.z);
}

double sx_helix_curvature(sx_vector place, double twist)
{
  const double slope = twist * sx_norm(place);
  return twist * slope / (1 + slope * slope);
}

/* From a place on one helix to the point of another at x. */
typedef struct {
  sx_vector from, to;
  double twist, chord;
} helix_span;

static sx_vector span_at(const helix_span *span, double x)
{
  return sx_minus(sx_helix_point(span->to, span->twist, x), span->from);
}

static double excess_chord(double x, void *context)
{
  const helix_span *span = context;
  return sx_norm(span_at(span, x)) - span->chord;
}

double sx_helix_advance(sx_vector place, double twist, double chord)
{
  helix_span span = {place, place, twist, chord};
  return twist == 0 ? chord : sx_find_root((gsl_function){excess_chord, &span}, 0, chord);
}

/* Half the derivative of the squared distance. It rises with x while helices are within 45 degrees
 * of the axis. */
static double receding(double x, void *context)
{
  const helix_span *span = context;
  return x + span->twist * sx_cross(span->from, sx_helix_point(span->to, span->twist, x)).x;
}

static double helix_distance(sx_vector a, sx_vector b, double twist)
{
  helix_span span = {a, b, twist, 0};
  const double most = fabs(twist) * sx_norm(a) * sx_norm(b);
  const double x = most > 0 ? sx_find_root((gsl_function){receding, &span}, -most, most) : 0;
  return sx_norm(span_at(&span, x));
}

/* The places at one distance from the axis, from `first` to before `last`, move out together. */
typedef struct {
  const sx_vector *lattice, *moved;
  int first, last;
  double twist, apart, bond;
} shell;

/* A chain's centre line runs inside its helix by up to this: a little over curvature h^2/8. */
static sx_vector sag(const shell *ring, sx_vector place)
{
  const double depth = sx_helix_curvature(place, ring->twist) * ring->bond * ring->bond / 7;
  return depth > 0 ? sx_scale(depth, sx_unit(place)) : sx_xyz(0, 0, 0);
}

/* Within 45 degrees, only the lattice's nearest neighbours can come too close. */
static double least_clearance(double scale, void *context)
{
  const shell *ring = context;
  const double near = 1.01 * ring->apart, inmost = sx_norm(ring->lattice[ring->first]) - near;
  double least = ring->apart;
  for (int i = ring->first; i < ring->last; i++)
    for (int j = i - 1; j >= 0 && sx_norm(ring->lattice[j]) > inmost; j--) {
      if (sx_norm(sx_minus(ring->lattice[i], ring->lattice[j])) > near) continue;
      const sx_vector a = sx_scale(scale, ring->lattice[i]);
      const sx_vector b = j < ring->first ? ring->moved[j] : sx_scale(scale, ring->lattice[j]);
      const double stray = fmax(sx_norm(sx_minus(sag(ring, a), sag(ring, b))),
                                fmax(sx_norm(sag(ring, a)), sx_norm(sag(ring, b))));
      least = fmin(least, helix_distance(a, b, ring->twist) - stray - ring->apart);
    }
  return least;
}

static int by_radius(const void *one, const void *other)
{
  const sx_vector *a = one, *b = other;
  const double order[] = {sx_dot(*a, *a) - sx_dot(*b, *b), a->y - b->y, a->z - b->z};
  const double lead = order[0] != 0 ? order[0] : order[1] != 0 ? order[1] : order[2];
  return (lead > 0) - (lead < 0);
}

/* False if a helix would be steeper than 45 degrees. */
static bool move_shells(shell *ring, sx_vector *places, int count)
{
  for (double scale = 1; ring->first < count; ring->first = ring->last) {
    const double radius = sx_norm(ring->lattice[ring->first]);
    while (ring->last < count && sx_norm(ring->lattice[ring->last]) < radius + 1e-9 * ring->apart)
      ring->last++;
    if (fabs(ring->twist) * radius * scale > 1) return false;
    if (least_clearance(scale, ring) < 0) {
      const double widest = fmin(2 * scale, 1 / (fabs(ring->twist) * radius));
      if (least_clearance(widest, ring) < 0) return false;
      scale = sx_find_root((gsl_function){least_clearance, ring}, scale, widest);
    }
    for (int i = ring->first; i < ring->last; i++) places[i] = sx_scale(scale, ring->lattice[i]);
  }
  return true;
}

bool sx_helices_spread(sx_vector *places, int count, double twist, double apart, double bond,
                       sx_problem *problem)
{
  if (count > SX_MOST_HELICES)
    return sx_fail(problem, "%d twisted fibres side by side are more than the limit of %d", count,
                   SX_MOST_HELICES);
  qsort(places, count, sizeof *places, by_radius);
  sx_vector *lattice = malloc(count * sizeof *lattice);
  if (!lattice) return sx_fail(problem, "out of memory");
  memcpy(lattice, places, count * sizeof *lattice);
  shell ring = {lattice, places, 0, 0, twist, apart, bond};
  const bool moved = move_shells(&ring, places, count);
  free(lattice);
  return moved || sx_fail(problem, "the twist is too tight: the outer fibres would be steeper than "
                                   "45 degrees; lengthen --pitch, or take fewer fibres");
}
