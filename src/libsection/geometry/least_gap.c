/* Branch and bound. A piece is halved into slices until each is as good as the hull of its two end
 * sections, and two slices are dropped once their hulls show that they cannot hold the best. */
#include "geometry/least_gap.h"

#include "geometry/convex_gap.h"
#include "geometry/overlap_depth.h"

enum { MOST_HALVINGS = 8 };
/* In tolerances: the step in which lengths are ranked, and the error of a gap between hulls. */
static const double STEP = 0.1, HULL_ERROR = 0.005;
/* In radii behind a face. From here on a round fibre holds the ball around its centre line. */
static const double BALL_DEPTH = 1.1;
/* A section's edge follows no exact parabola, so it may stray more than it does in the middle. */
static const double SPARE = 1.5;

typedef struct {
  sx_flat_section end[2];
  double from, to;
  int halvings;
  /* The true slice leaves the hull by at most the sum of these, each either way. */
  sx_vector bow[3]; /* of the centre line, and of a rectangle's half width and half height */
  double rim_bow;   /* of a disk's rim, in any direction */
  double error;     /* of taking the hull for the slice */
  double lead;      /* of the parameter over the distance along the chord */
} slice;

typedef struct {
  const sx_piece_pair *pair;
  /* What is swept. A line of balls is a bare centre line with a margin. */
  sx_swept_piece core[2];
  double margin[2];
  bool bare, overlapped;
  sx_approach *best;
  double parameter[2]; /* of the last approach that was offered and taken */
} search;

sx_approach sx_no_approach(void)
{
  return (sx_approach){.gap = INFINITY, .ranking = {INFINITY}};
}

bool sx_ranks_before(const sx_approach *one, const sx_approach *other)
{
  for (int n = 0; n < SX_RANKINGS; n++)
    if (one->ranking[n] != other->ranking[n]) return one->ranking[n] < other->ranking[n];
  return false;
}

/* Round numbers lie well inside a step. */
static double steps(const search *job, double length)
{
  return floor(length / (STEP * job->pair->tolerance) + M_1_PI);
}

static sx_vector off_middle(sx_vector middle, sx_vector one, sx_vector other)
{
  return sx_add_scaled(middle, -0.5, sx_plus(one, other));
}

static void add_edge_bows(slice *part, const sx_swept_piece *piece)
{
  const sx_flat_section middle = sx_section_at(piece, (part->from + part->to) / 2),
                        *end = part->end;
  const double *half = piece->outline.half;
  if (!piece->outline.is_rect) {
    part->rim_bow =
        SPARE * half[0] * sx_norm(off_middle(middle.tangent, end[0].tangent, end[1].tangent));
    part->error += part->rim_bow;
    return;
  }
  for (int k = 0; k < 2; k++) {
    part->bow[1 + k] =
        sx_scale(SPARE * half[k], off_middle(middle.side[k], end[0].side[k], end[1].side[k]));
    part->error += sx_norm(part->bow[1 + k]);
  }
  /* The hull of a twisted face holds its diagonal. */
  const double roll = sx_dot(sx_minus(end[1].side[0], end[0].side[0]), middle.side[1]);
  part->error += fabs(roll) * sx_outer_radius(piece->outline) / 2;
}

static slice slice_of(const sx_swept_piece *piece, double from, double to, int halvings)
{
  slice part = {.end = {sx_section_at(piece, from), sx_section_at(piece, to)},
                .from = from,
                .to = to,
                .halvings = halvings};
  const sx_vector chord = sx_minus(part.end[1].centre, part.end[0].centre);
  const sx_vector bend = sx_scale((to - from) * (to - from), piece->line.bend);
  const double lead = sx_dot(bend, chord) / sx_dot(chord, chord);
  /* Uneven bonds bend the parameter, but not the line, unless that turns back. */
  part.lead = fabs(lead) < 1 ? lead : 0;
  part.bow[0] = sx_scale(0.25, sx_add_scaled(bend, -part.lead, chord));
  part.error = sx_norm(part.bow[0]);
  if (piece->outline.half[0] > 0) add_edge_bows(&part, piece);
  return part;
}

/* Solves fraction = x - lead x (1 - x). */
static double parameter_at(const slice *part, double fraction)
{
  const double slope = 1 - part->lead;
  const double x = 2 * fraction / (slope + sqrt(slope * slope + 4 * part->lead * fraction));
  return part->from + x * (part->to - part->from);
}

static double stray_along(const slice *part, sx_vector direction)
{
  double stray = part->rim_bow;
  for (int k = 0; k < 3; k++) stray += fabs(sx_dot(part->bow[k], direction));
  return stray;
}

typedef struct {
  const slice *part[2];
  sx_nearest_points chords, hulls;
  double least_gap, least_centres; /* bounds for the true slices */
} meeting;

/* Hulls do not tell how deep an overlap is, so any may be the deepest. */
static double gap_to_beat(const search *job)
{
  const double gap = sx_min(job->best->gap, job->pair->limit) + job->pair->tolerance;
  return job->bare ? gap : sx_max(gap, 0);
}

static meeting meet(const search *job, const slice *first, const slice *second)
{
  meeting both = {.part = {first, second}, .chords = sx_nearest_on_chords(first->end, second->end)};
  const double margins = job->margin[0] + job->margin[1];
  both.hulls = both.chords;
  both.least_centres = both.chords.distance - fabs(sx_dot(first->bow[0], both.chords.direction)) -
                       fabs(sx_dot(second->bow[0], both.chords.direction));
  both.least_gap = both.least_centres - margins - sx_outer_radius(job->core[0].outline) -
                   sx_outer_radius(job->core[1].outline);
  if (job->bare || both.least_gap > gap_to_beat(job)) return both;
  both.hulls =
      sx_nearest_on_slices(first->end, second->end, &both.chords, HULL_ERROR * job->pair->tolerance,
                           gap_to_beat(job) + margins + first->error + second->error);
  both.least_gap = sx_max(both.hulls.clearance - stray_along(first, both.hulls.direction) -
                              stray_along(second, both.hulls.direction) - margins,
                          both.least_gap);
  return both;
}

static bool may_hold_best(const search *job, const meeting *both)
{
  if (job->overlapped || !(both->least_gap <= gap_to_beat(job))) return false;
  if (!job->bare && both->least_gap <= 0) return true;
  const double *ranking = job->best->ranking, gap = steps(job, both->least_gap);
  return gap < ranking[SX_BY_GAP] ||
         (gap == ranking[SX_BY_GAP] && steps(job, both->least_centres) <= ranking[SX_BY_CENTRES]);
}

static void offer(search *job, sx_approach found, double centres, const double parameter[2])
{
  const sx_piece_pair *pair = job->pair;
  const sx_vector place = sx_minus(found.place, pair->piece[0].line.bead);
  found.ranking[SX_BY_GAP] = steps(job, found.gap);
  found.ranking[SX_BY_CENTRES] = steps(job, centres);
  found.ranking[SX_BY_FIRST_ID] = (double)pair->id[0];
  found.ranking[SX_BY_SECOND_ID] = (double)pair->id[1];
  found.ranking[SX_BY_PLACE] = steps(job, sx_dot(place, SX_SKEW_DIRECTION));
  if (!(found.gap < pair->limit) || !sx_ranks_before(&found, job->best)) return;
  found.degrees = sx_degrees_between(sx_line_tangent(&pair->piece[0].line, parameter[0]),
                                     sx_line_tangent(&pair->piece[1].line, parameter[1]));
  *job->best = found;
  memcpy(job->parameter, parameter, sizeof job->parameter);
}

/* Of all the nearest points of flat or parallel surfaces, this prefers those between the centre
 * lines. */
static sx_nearest_points centred(const search *job, const meeting *both)
{
  sx_nearest_points near = both->chords;
  sx_flat_section section[2];
  for (int i = 0; i < 2; i++)
    section[i] = sx_section_at(&job->core[i], parameter_at(both->part[i], near.fraction[i]));
  near.point[1] = sx_scale(0.5, sx_plus(near.point[0], near.point[1]));
  for (int n = 0; n < 4; n++)
    near.point[n % 2] = sx_section_nearest(&section[n % 2], near.point[1 - n % 2]);
  const sx_vector way = sx_minus(near.point[1], near.point[0]);
  near.distance = sx_norm(way);
  if (near.distance > 0) near.direction = sx_scale(1 / near.distance, way);
  return near.distance <= both->hulls.distance + HULL_ERROR * job->pair->tolerance ? near
                                                                                   : both->hulls;
}

static void settle(search *job, const meeting *both)
{
  const sx_nearest_points near = job->bare ? both->chords : centred(job, both);
  const double gap = near.distance - job->margin[0] - job->margin[1];
  job->overlapped = !job->bare && gap <= 2 * HULL_ERROR * job->pair->tolerance;
  if (job->overlapped) return;
  const sx_vector place = sx_add_scaled(near.point[0], job->margin[0] + gap / 2, near.direction);
  offer(job, (sx_approach){.gap = gap, .place = place, .normal = near.direction},
        both->chords.distance,
        (double[]){parameter_at(both->part[0], near.fraction[0]),
                   parameter_at(both->part[1], near.fraction[1])});
}

// NOLINTNEXTLINE(misc-no-recursion): at most twice MOST_HALVINGS deep
static void descend(search *job, const meeting *both)
{
  if (!may_hold_best(job, both)) return;
  double error[2];
  for (int i = 0; i < 2; i++)
    error[i] = both->part[i]->halvings < MOST_HALVINGS ? both->part[i]->error : 0;
  const int i = error[1] > error[0];
  if (!(error[i] > job->pair->tolerance / 2)) {
    settle(job, both);
    return;
  }
  const slice *whole = both->part[i];
  const double middle = (whole->from + whole->to) / 2;
  const slice half[2] = {slice_of(&job->core[i], whole->from, middle, whole->halvings + 1),
                         slice_of(&job->core[i], middle, whole->to, whole->halvings + 1)};
  meeting next[2];
  for (int n = 0; n < 2; n++)
    next[n] = meet(job, i ? both->part[0] : &half[n], i ? &half[n] : both->part[1]);
  const bool level = steps(job, next[0].least_gap) == steps(job, next[1].least_gap);
  const int nearer =
      level ? next[1].least_centres < next[0].least_centres : next[1].least_gap < next[0].least_gap;
  descend(job, &next[nearer]);
  descend(job, &next[1 - nearer]);
}

static void run(search *job)
{
  const sx_swept_piece *core = job->core;
  const slice whole[2] = {slice_of(&core[0], core[0].start, core[0].stop, 0),
                          slice_of(&core[1], core[1].start, core[1].stop, 0)};
  job->bare = core[0].outline.half[0] == 0 && core[1].outline.half[0] == 0;
  const meeting both = meet(job, &whole[0], &whole[1]);
  descend(job, &both);
}

/* An overlap is measured where the centre lines are nearest. */
static void offer_overlap(search *job)
{
  sx_piece_pair lines = *job->pair;
  lines.limit = INFINITY;
  lines.piece[0].outline = lines.piece[1].outline = (sx_outline){.is_rect = false};
  sx_approach centres = sx_no_approach();
  search inner = {.pair = &lines, .core = {lines.piece[0], lines.piece[1]}, .best = &centres};
  run(&inner);
  sx_approach found = centres;
  found.gap = -sx_overlap_depth(job->pair->piece, inner.parameter, &found.normal);
  offer(job, found, centres.gap, inner.parameter);
}

void sx_lower_gap(const sx_piece_pair *pair, sx_approach *best)
{
  search job = {.pair = pair, .core = {pair->piece[0], pair->piece[1]}, .best = best};
  for (int i = 0; i < 2; i++) {
    sx_swept_piece *core = &job.core[i];
    const double radius = core->outline.half[0];
    if (core->outline.is_rect || sx_min(core->depth[0], core->depth[1]) < BALL_DEPTH * radius)
      continue;
    job.margin[i] = radius;
    core->outline = (sx_outline){.is_rect = false};
  }
  run(&job);
  if (job.overlapped) offer_overlap(&job);
}
