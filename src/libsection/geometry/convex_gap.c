/* The slices' nearest points come from the method of Gilbert, Johnson and Keerthi. It seeks the
 * shortest vector from one body to the other within a simplex of such vectors, and then adds the
 * one that reaches farthest against it. */
#include "geometry/convex_gap.h"

enum { MOST_STEPS = 100 };
/* The squared sine of the angle under which chords count as parallel. */
static const double PARALLEL = 1e-14;

static double clamped(double fraction)
{
  return sx_min(sx_max(fraction, 0), 1);
}

sx_nearest_points sx_nearest_on_chords(const sx_flat_section first[2],
                                       const sx_flat_section second[2])
{
  const sx_vector a = sx_minus(first[1].centre, first[0].centre);
  const sx_vector b = sx_minus(second[1].centre, second[0].centre);
  const sx_vector apart = sx_minus(second[0].centre, first[0].centre), normal = sx_cross(a, b);
  const double aa = sx_dot(a, a), bb = sx_dot(b, b), ab = sx_dot(a, b);
  const double along_a = sx_dot(apart, a), along_b = sx_dot(apart, b);
  const double skew = sx_dot(normal, normal);
  double s = skew > PARALLEL * aa * bb ? clamped(sx_dot(sx_cross(apart, b), normal) / skew)
                                       : (clamped(along_a / aa) + clamped((along_a + ab) / aa)) / 2;
  const double t = clamped((s * ab - along_b) / bb);
  s = clamped((along_a + t * ab) / aa);
  const sx_vector here = sx_add_scaled(first[0].centre, s, a);
  const sx_vector there = sx_add_scaled(second[0].centre, t, b), way = sx_minus(there, here);
  const double distance = sx_norm(way);
  const sx_vector direction = distance > 0 ? sx_scale(1 / distance, way) : SX_SKEW_DIRECTION;
  return (sx_nearest_points){{here, there}, {s, t}, distance, direction, distance};
}

typedef struct {
  sx_vector from, way; /* a point of the first slice, and the way to one of the second */
  double fraction[2];
} corner;

typedef struct {
  int count;
  corner corner[4];
  corner nearest; /* the blend of the corners that has the shortest way */
} simplex;

static sx_vector farthest_point(const sx_flat_section slice[2], sx_vector direction,
                                double *fraction)
{
  sx_vector point[2];
  for (int n = 0; n < 2; n++)
    point[n] = sx_plus(slice[n].centre, sx_section_extreme(&slice[n], direction));
  const int end = sx_dot(sx_minus(point[1], point[0]), direction) > 0;
  *fraction = end;
  return point[end];
}

/* Of the shortest vector on the line, the plane or the space through the corners' ways. False
 * unless it lies between them. */
static bool find_weights(const corner *const at[4], int count, double weight[4])
{
  const sx_vector base = at[0]->way;
  sx_vector edge[4];
  for (int n = 1; n < count; n++) edge[n] = sx_minus(at[n]->way, base);
  if (count == 2) weight[1] = -sx_dot(base, edge[1]) / sx_dot(edge[1], edge[1]);
  if (count == 3) edge[3] = sx_cross(edge[1], edge[2]);
  for (int n = 1; count > 2 && n < count; n++) {
    const sx_vector normal = sx_cross(edge[n % 3 + 1], edge[(n + 1) % 3 + 1]);
    weight[n] = -sx_dot(base, normal) / sx_dot(edge[n], normal);
  }
  weight[0] = 1;
  for (int n = 1; n < count; n++) {
    if (!(weight[n] > 0)) return false;
    weight[0] -= weight[n];
  }
  return weight[0] > 0;
}

/* Tries the new corner with each choice of the old ones. Any blend is a pair of points of the
 * slices, so rounding in a flat simplex cannot give too short a way. False if none is shorter. */
static bool shorten(simplex *ways, const corner *added)
{
  const simplex old = *ways;
  double least = sx_dot(old.nearest.way, old.nearest.way);
  bool shortened = false;
  for (unsigned chosen = 0; chosen < 1U << old.count; chosen++) {
    const corner *at[4] = {added};
    int count = 1;
    for (int n = 0; n < old.count; n++)
      if (chosen >> n & 1) at[count++] = &old.corner[n];
    double weight[4];
    if (!find_weights(at, count, weight)) continue;
    corner blend = {.fraction = {0}};
    for (int n = 0; n < count; n++) blend.way = sx_add_scaled(blend.way, weight[n], at[n]->way);
    if (!(sx_dot(blend.way, blend.way) < least)) continue;
    least = sx_dot(blend.way, blend.way);
    for (int n = 0; n < count; n++) {
      blend.from = sx_add_scaled(blend.from, weight[n], at[n]->from);
      for (int i = 0; i < 2; i++) blend.fraction[i] += weight[n] * at[n]->fraction[i];
      ways->corner[n] = *at[n];
    }
    ways->count = count;
    ways->nearest = blend;
    shortened = true;
  }
  return shortened;
}

sx_nearest_points sx_nearest_on_slices(const sx_flat_section first[2],
                                       const sx_flat_section second[2],
                                       const sx_nearest_points *chords, double tolerance,
                                       double enough)
{
  sx_nearest_points found = *chords;
  const corner start = {found.point[0],
                        sx_minus(found.point[1], found.point[0]),
                        {found.fraction[0], found.fraction[1]}};
  simplex ways = {1, {start}, start};
  found.clearance = -INFINITY;
  /* Four corners are kept only if they enclose the way of no length. */
  for (int step = 0; step < MOST_STEPS && ways.count < 4 && found.distance > tolerance; step++) {
    const sx_vector direction = sx_scale(1 / found.distance, ways.nearest.way);
    corner added;
    added.from = farthest_point(first, direction, &added.fraction[0]);
    added.way =
        sx_minus(farthest_point(second, sx_scale(-1, direction), &added.fraction[1]), added.from);
    const double clearance = sx_dot(added.way, direction);
    if (clearance > found.clearance) found.clearance = clearance, found.direction = direction;
    if (found.clearance > sx_min(enough, found.distance - tolerance) || !shorten(&ways, &added))
      break;
    found.distance = ways.count < 4 ? sx_norm(ways.nearest.way) : 0;
  }
  found.point[0] = ways.nearest.from;
  found.point[1] = sx_plus(ways.nearest.from, ways.nearest.way);
  memcpy(found.fraction, ways.nearest.fraction, sizeof found.fraction);
  return found;
}
