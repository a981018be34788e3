#include "geometry/stretches.h"

#include <gsl/gsl_poly.h>
#include <gsl/gsl_sort_double.h>

enum { FOOT_STEPS = 3, MOST_HALVINGS = 9 };
/* In tolerances. A fibre that lies in the plane between two targets must fall to one of them. */
static const double NUDGE = 1e-2;

typedef struct {
  const sx_swept_piece *source, *target;
  double limit;
  double within[2][3]; /* how far within each plane the source is: the factors of 1, t and t^2 */
  sx_stretch *found;
  int count;
} search;

typedef struct {
  double t, foot, excess; /* of the gap over the limit */
} sample;

static double within(const search *job, int plane, double t)
{
  const double *factor = job->within[plane];
  return factor[0] + t * (factor[1] + t * factor[2]);
}

/* Newton's method, from the point's place between the planes. */
static double foot_of(const sx_swept_piece *target, sx_vector point, double share)
{
  double foot = target->start + sx_min(sx_max(share, 0), 1) * (target->stop - target->start);
  for (int step = 0; step < FOOT_STEPS; step++) {
    const sx_vector aside = sx_minus(point, sx_line_position(&target->line, foot));
    const sx_vector tangent = sx_line_tangent(&target->line, foot);
    const double squared = sx_dot(tangent, tangent);
    const double slope = sx_max(squared - 2 * sx_dot(aside, target->line.bend), squared / 4);
    foot = sx_min(sx_max(foot + sx_dot(aside, tangent) / slope, target->start), target->stop);
  }
  return foot;
}

static double gap_between_rectangles(const sx_flat_section *own, const sx_flat_section *other)
{
  double gap[2];
  for (int k = 0; k < 2; k++) {
    const sx_vector side = other->side[k];
    gap[k] = fabs(sx_dot(sx_minus(own->centre, other->centre), side)) - other->outline.half[k] -
             sx_dot(sx_section_extreme(own, side), side);
  }
  return gap[0] > 0 && gap[1] > 0 ? hypot(gap[0], gap[1]) : sx_max(gap[0], gap[1]);
}

static sample sample_at(const search *job, double t)
{
  const sx_swept_piece *source = job->source, *target = job->target;
  const sx_vector point = sx_line_position(&source->line, t);
  const double behind = within(job, 0, t);
  const double foot = foot_of(target, point, behind / (behind + within(job, 1, t)));
  if (target->outline.is_rect) {
    const sx_flat_section own = sx_section_at(source, t), other = sx_section_at(target, foot);
    return (sample){t, foot, gap_between_rectangles(&own, &other) - job->limit};
  }
  const double distance = sx_norm(sx_minus(point, sx_line_position(&target->line, foot)));
  return (sample){t, foot,
                  distance - source->outline.half[0] - target->outline.half[0] - job->limit};
}

/* Stretches come in order. Those past the most that are kept join the last. */
static void add(search *job, sample from, sample to)
{
  const bool joins = job->count == SX_MOST_STRETCHES ||
                     (job->count > 0 && job->found[job->count - 1].own[1] == from.t);
  if (!joins) job->found[job->count++] = (sx_stretch){{from.t}, {from.foot}};
  job->found[job->count - 1].own[1] = to.t;
  job->found[job->count - 1].foot[1] = to.foot;
}

static void add_linear(search *job, sample from, sample to)
{
  if (!(from.excess < 0 || to.excess < 0)) return;
  const double share = from.excess / (from.excess - to.excess);
  const sample root = {from.t + share * (to.t - from.t), from.foot + share * (to.foot - from.foot),
                       0};
  add(job, from.excess < 0 ? from : root, to.excess < 0 ? to : root);
}

/* A convex or concave gap stays as near to its middle value as it is at the farther end. */
// NOLINTNEXTLINE(misc-no-recursion): at most MOST_HALVINGS deep
static void cover(search *job, sample from, sample to, int halvings)
{
  const sample middle = sample_at(job, (from.t + to.t) / 2);
  const double swing = sx_max(fabs(from.excess - middle.excess), fabs(to.excess - middle.excess));
  if (halvings == MOST_HALVINGS || !(swing > fabs(middle.excess))) {
    add_linear(job, from, middle);
    add_linear(job, middle, to);
    return;
  }
  cover(job, from, middle, halvings + 1);
  cover(job, middle, to, halvings + 1);
}

/* Writes the parameters at which the source passes the plane, and returns how many there are. */
static int pass_plane(search *job, int plane, double tolerance, double *passes)
{
  const sx_swept_piece *source = job->source, *target = job->target;
  const double t = plane ? target->stop : target->start;
  const sx_vector inwards = sx_scale(plane ? -1 : 1, sx_unit(sx_line_tangent(&target->line, t)));
  const sx_vector apart =
      sx_minus(sx_line_position(&source->line, 0), sx_line_position(&target->line, t));
  double *factor = job->within[plane], root[2];
  factor[0] = sx_dot(sx_add_scaled(apart, NUDGE * tolerance, SX_SKEW_DIRECTION), inwards);
  factor[1] = sx_dot(source->line.heading, inwards);
  factor[2] = sx_dot(source->line.bend, inwards);
  int count = 0;
  for (int n = gsl_poly_solve_quadratic(factor[2], factor[1], factor[0], &root[0], &root[1]); n--;)
    if (root[n] > source->start && root[n] < source->stop) passes[count++] = root[n];
  return count;
}

int sx_find_stretches(const sx_swept_piece *source, const sx_swept_piece *target, double limit,
                      double tolerance, sx_stretch found[SX_MOST_STRETCHES])
{
  search job = {.source = source, .target = target, .limit = limit, .found = found};
  double border[6] = {source->start, source->stop};
  int borders = 2;
  for (int plane = 0; plane < 2; plane++)
    borders += pass_plane(&job, plane, tolerance, border + borders);
  gsl_sort(border, 1, borders);
  for (int n = 1; n < borders; n++) {
    const double middle = (border[n - 1] + border[n]) / 2;
    if (within(&job, 0, middle) > 0 && within(&job, 1, middle) > 0)
      cover(&job, sample_at(&job, border[n - 1]), sample_at(&job, border[n]), 0);
  }
  return job.count;
}
