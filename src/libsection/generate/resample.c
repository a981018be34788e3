#include "generate/resample.h"

#include <stdlib.h>

enum { STEPS_PER_SPAN = 32 };

typedef struct {
  const sx_vector *point;
  size_t count;
} polyline;

typedef struct {
  size_t segment;
  sx_vector at;
} walker;

/* Moves to where the line first gets `chord` away from here. False if it never does. */
static bool step(polyline line, double chord, walker *walk)
{
  for (size_t i = walk->segment; i + 1 < line.count; i++) {
    if (sx_norm(sx_minus(line.point[i + 1], walk->at)) < chord) continue;
    const sx_vector from = i == walk->segment ? walk->at : line.point[i];
    const sx_vector way = sx_unit(sx_minus(line.point[i + 1], line.point[i]));
    const sx_vector out = sx_minus(from, walk->at);
    const double ahead = sx_dot(out, way), room = fmax(0, chord * chord - sx_dot(out, out));
    *walk = (walker){i, sx_add_scaled(from, sqrt(ahead * ahead + room) - ahead, way)};
    return true;
  }
  return false;
}

/* How many chords reach the end, with the remainder as a fraction. Stops counting past `most`. */
static double chords_along(polyline line, double chord, double most)
{
  walker walk = {0, line.point[0]};
  int count = 0;
  while (count <= most && step(line, chord, &walk)) count++;
  return count + sx_norm(sx_minus(line.point[line.count - 1], walk.at)) / chord;
}

static double length_of(polyline line)
{
  double length = 0;
  for (size_t i = 1; i < line.count; i++)
    length += sx_norm(sx_minus(line.point[i], line.point[i - 1]));
  return length;
}

/* By bisection, since the count of chords jumps where a line turns back on itself. GSL's would
 * stop elsewhere, and so move the beads of files that people have built. */
static double equal_chord(polyline line, double bonds)
{
  double low = 0, high = length_of(line) / bonds;
  for (int i = 0; i < 60; i++) {
    const double chord = i == 0 ? high : (low + high) / 2;
    const double excess = chords_along(line, chord, bonds) - bonds;
    if (fabs(excess) < 1e-11) return chord;
    *(excess > 0 ? &low : &high) = chord;
  }
  return high;
}

static bool resample(polyline line, sx_strand strand, double spacing, sx_strands *set,
                     sx_problem *problem)
{
  const bool closed = strand.closed;
  const double most = length_of(line) / spacing + 3;
  if (!sx_strands_allow(floor((double)set->beads.count + most), problem)) return false;
  const double bonds = fmax(closed ? 3 : 1, round(chords_along(line, spacing, most)));
  const double chord = equal_chord(line, bonds);
  const sx_vector end = line.point[line.count - 1];
  walker walk = {0, line.point[0]};
  if (!sx_strands_begin(set, strand, problem) || !sx_strands_add_bead(set, walk.at, problem))
    return false;
  /* After a jump the last bond takes up the difference, within half a chord. */
  for (int i = 1; i < bonds && step(line, chord, &walk); i++) {
    walker further = walk;
    if (sx_norm(sx_minus(end, walk.at)) < chord / 2 && !step(line, chord, &further)) break;
    if (!sx_strands_add_bead(set, walk.at, problem)) return false;
  }
  if (closed && sx_strand_at(set, set->strands.count - 1)->beads >= 3) return true;
  sx_strand_at(set, set->strands.count - 1)->closed = false;
  sx_strand_at(set, set->strands.count - 1)->winding = sx_xyz(0, 0, 0);
  return sx_strands_add_bead(set, end, problem);
}

/* The slope at a point, by distance: that of the parabola through it and its neighbours. */
static sx_vector slope_at(polyline line, bool closed, size_t i)
{
  const size_t last = line.count - 1;
  const bool first = i == 0, final = i == last;
  const size_t middle = closed ? i : i + first - final;
  const size_t before = middle ? middle - 1 : last - 1, after = middle < last ? middle : 0;
  const sx_vector a = sx_minus(line.point[before + 1], line.point[before]);
  const sx_vector b = sx_minus(line.point[after + 1], line.point[after]);
  double weight = sx_norm(a) / (sx_norm(a) + sx_norm(b));
  if (!closed && (first || final)) weight = first ? -weight : 2 - weight;
  return sx_add_scaled(sx_unit(a), weight, sx_minus(sx_unit(b), sx_unit(a)));
}

bool sx_add_distinct(sx_array *points, sx_vector point, sx_problem *problem)
{
  const sx_vector *known = points->items;
  if (points->count > 0 && sx_norm(sx_minus(point, known[points->count - 1])) == 0) return true;
  return sx_array_append(points, &point, 1, sizeof point, problem);
}

/* Cubic Hermite spans, as a finer polyline. */
static bool smooth(polyline line, bool closed, double spacing, sx_array *fine, sx_problem *problem)
{
  for (size_t i = 0; i + 1 < line.count; i++) {
    const sx_vector span = sx_minus(line.point[i + 1], line.point[i]);
    const double length = sx_norm(span);
    const sx_vector leave = sx_add_scaled(span, -length, slope_at(line, closed, i));
    const sx_vector arrive = sx_add_scaled(span, -length, slope_at(line, closed, i + 1));
    const int steps = (int)fmin(1024, ceil(STEPS_PER_SPAN * length / spacing));
    for (int k = 0; k < steps; k++) {
      const double t = (double)k / steps;
      const sx_vector bow = sx_add_scaled(sx_scale(t - 1, leave), t, arrive);
      const sx_vector point =
          sx_add_scaled(sx_add_scaled(line.point[i], t, span), t * (1 - t), bow);
      if (!sx_add_distinct(fine, point, problem)) return false;
    }
  }
  return sx_add_distinct(fine, line.point[line.count - 1], problem);
}

bool sx_resample_curve(sx_vector *points, size_t count, double spacing, bool smoothly,
                       sx_strands *set, sx_problem *problem)
{
  const polyline line = {points, count};
  const sx_vector span = sx_minus(points[count - 1], points[0]),
                  winding = sx_box_periods(&set->box, span);
  const bool endless = sx_norm(winding) > 0;
  sx_strand strand = {0};
  if ((count > 3 || endless) && sx_norm(sx_minus(span, winding)) < 1e-9 * length_of(line)) {
    strand = (sx_strand){.closed = true, .winding = winding};
    points[count - 1] = endless ? sx_plus(points[0], winding) : points[0];
  }
  if (!smoothly || count < 3) return resample(line, strand, spacing, set, problem);
  sx_array fine = {0};
  const bool laid = smooth(line, strand.closed, spacing, &fine, problem) &&
                    resample((polyline){fine.items, fine.count}, strand, spacing, set, problem);
  free(fine.items);
  return laid;
}
