#include "io/curve_graph.h"

#include "geometry/strands.h"

#include <stdlib.h>

void sx_curve_graph_free(sx_curve_graph *graph)
{
  free(graph->points.items);
  free(graph->members.items);
  free(graph->polylines.items);
}

bool sx_curve_graph_begin(sx_curve_graph *graph, long long line, sx_problem *problem)
{
  const sx_polyline polyline = {.first = graph->members.count, .line = line};
  return sx_append_point(&graph->polylines, &polyline, sizeof polyline, problem);
}

bool sx_curve_graph_add(sx_curve_graph *graph, long long point, sx_problem *problem)
{
  const int member = point >= 0 && point < SX_MOST_BEADS ? (int)point : -1;
  ((sx_polyline *)graph->polylines.items)[graph->polylines.count - 1].count++;
  if (graph->members.count < 2 * (size_t)SX_MOST_BEADS)
    return sx_array_append(&graph->members, &member, 1, sizeof member, problem);
  return sx_fail(problem, "the file's lines have more than the limit of %d points",
                 2 * SX_MOST_BEADS);
}

typedef struct {
  int degree, segment[2]; /* the first two that meet here */
} junction;

typedef struct {
  const sx_curve_graph *graph;
  const sx_polyline *polylines;
  junction *junctions; /* by point */
  bool *done;          /* by polyline */
} tracer;

static const int *members_of(const tracer *of, int polyline)
{
  return (const int *)of->graph->members.items + of->polylines[polyline].first;
}

static int other_end(const tracer *of, int segment, int point)
{
  return members_of(of, segment)[members_of(of, segment)[0] == point];
}

/* The segment that goes on from `point`, or -1. */
static int next_segment(const tracer *of, int segment, int point)
{
  const junction *at = &of->junctions[point];
  return at->degree == 2 ? at->segment[at->segment[0] == segment] : -1;
}

static bool is_segment(const tracer *of, int polyline)
{
  return of->polylines[polyline].count == 2 &&
         members_of(of, polyline)[0] != members_of(of, polyline)[1];
}

/* Some programs write each segment in both directions. */
static bool is_repeated(const tracer *of, const int *ends)
{
  for (int side = 0; side < 2; side++) {
    const junction *at = &of->junctions[ends[side]];
    for (int k = 0; k < 2 && k < at->degree; k++)
      if (other_end(of, at->segment[k], ends[side]) == ends[!side]) return true;
  }
  return false;
}

static void link_segment(tracer *of, int segment)
{
  const int *ends = members_of(of, segment);
  of->done[segment] = is_repeated(of, ends);
  for (int side = 0; side < 2 && !of->done[segment]; side++) {
    junction *at = &of->junctions[ends[side]];
    if (at->degree < 2) at->segment[at->degree] = segment;
    at->degree++;
  }
}

static bool add_point(const tracer *of, int polyline, int point, sx_curves *curves,
                      sx_problem *problem)
{
  sx_curve_point found = ((const sx_curve_point *)of->graph->points.items)[point];
  if (of->polylines[polyline].radius != 0) found.radius = of->polylines[polyline].radius;
  return sx_curves_add(curves, found, problem);
}

/* Goes back to where the chain starts, or once round, and then forwards. */
static bool trace_chain(tracer *of, int start, sx_curves *curves, sx_problem *problem)
{
  int segment = start, point = members_of(of, start)[0];
  for (int before; (before = next_segment(of, segment, point)) >= 0;) {
    segment = before;
    point = other_end(of, segment, point);
    if (segment == start) break;
  }
  if (!add_point(of, segment, point, curves, problem)) return false;
  for (; segment >= 0 && !of->done[segment]; segment = next_segment(of, segment, point)) {
    of->done[segment] = true;
    point = other_end(of, segment, point);
    if (!add_point(of, segment, point, curves, problem)) return false;
  }
  return true;
}

static bool trace_all(tracer *of, sx_curves *curves, sx_problem *problem)
{
  const int count = (int)of->graph->polylines.count;
  for (int i = 0; i < count; i++)
    if (is_segment(of, i)) link_segment(of, i);
  for (int i = 0; i < count; i++) {
    if (of->done[i] || of->polylines[i].count == 0) continue;
    if (!sx_curves_begin(curves, "", of->polylines[i].line, problem)) return false;
    if (is_segment(of, i) && !trace_chain(of, i, curves, problem)) return false;
    for (size_t k = 0; !of->done[i] && k < of->polylines[i].count; k++)
      if (!add_point(of, i, members_of(of, i)[k], curves, problem)) return false;
  }
  int branches = 0;
  for (size_t i = 0; i < of->graph->points.count; i++) branches += of->junctions[i].degree > 2;
  if (branches)
    sx_curves_note(curves,
                   "split at %d branch point(s), where the fibres now end and are not bonded",
                   branches);
  return true;
}

bool sx_curve_graph_trace(const sx_curve_graph *graph, const sx_lines *lines, sx_curves *curves,
                          sx_problem *problem)
{
  tracer of = {graph, graph->polylines.items, NULL, NULL};
  for (int i = 0; i < (int)graph->polylines.count; i++)
    for (size_t k = 0; k < of.polylines[i].count; k++)
      if ((size_t)members_of(&of, i)[k] >= graph->points.count)
        return sx_fail(problem, "%s, %s %lld: it joins a point that is not among the file's %zu",
                       sx_lines_name(lines), curves->by_cell ? "cell" : "line",
                       of.polylines[i].line, graph->points.count);
  of.junctions = calloc(graph->points.count + 1, sizeof *of.junctions);
  of.done = calloc(graph->polylines.count + 1, sizeof *of.done);
  const bool traced =
      of.junctions && of.done ? trace_all(&of, curves, problem) : sx_fail(problem, "out of memory");
  free(of.junctions);
  free(of.done);
  return traced;
}
