/* Curves from formats that list points once, and then join them by number. */
#ifndef SECTION_CURVE_GRAPH_H
#define SECTION_CURVE_GRAPH_H

#include "io/curves.h"

typedef struct {
  size_t first, count; /* of its members */
  long long line;
  double radius; /* in place of its points', unless 0 */
} sx_polyline;

/* Start from zeros. */
typedef struct {
  sx_array points;    /* sx_curve_point */
  sx_array members;   /* int: the points of the polylines, from 0 */
  sx_array polylines; /* sx_polyline */
} sx_curve_graph;

void sx_curve_graph_free(sx_curve_graph *graph);
bool sx_curve_graph_begin(sx_curve_graph *graph, long long line, sx_problem *problem);
/* The point need not exist yet. */
bool sx_curve_graph_add(sx_curve_graph *graph, long long point, sx_problem *problem);

/* A polyline of two points is a segment. Segments are joined wherever just two meet, so a tree is
 * split at its branches. Every other polyline is a curve of its own. */
bool sx_curve_graph_trace(const sx_curve_graph *graph, const sx_lines *lines, sx_curves *curves,
                          sx_problem *problem);

#endif
