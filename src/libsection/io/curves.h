/* Points on fibres' centre lines, as every reader of such files delivers them. */
#ifndef SECTION_CURVES_H
#define SECTION_CURVES_H

#include "io/lines.h"
#include "numerics/dynamic_array.h"
#include "numerics/vector.h"

typedef struct {
  sx_vector position;
  double radius; /* 0 if there is none */
} sx_curve_point;

typedef struct {
  size_t first, count; /* of its points */
  long long line;      /* where it starts in the file; in VTK the number of its cell */
  char label[56];      /* may be empty, or cut short */
} sx_curve;

/* What the user asked for. Each may be NULL. */
typedef struct {
  const char *format;  /* table, swc, vtk, obj or soax */
  const char *columns; /* FIBRE,X,Y,Z[,RADIUS] */
  const char *frame;   /* first, last or a number */
} sx_curve_request;

/* Start from zeros. */
typedef struct {
  sx_array points, curves;
  char radii[80];   /* where the file keeps radii; empty if it has none */
  bool flat;        /* it has no z */
  bool by_cell;     /* curves are numbered by cell, not by line */
  char notes[1024]; /* lines that tell how it was understood */
} sx_curves;

void sx_curves_free(sx_curves *curves);
/* Starts a curve, to which the points that follow belong. */
bool sx_curves_begin(sx_curves *curves, const char *label, long long line, sx_problem *problem);
bool sx_curves_add(sx_curves *curves, sx_curve_point point, sx_problem *problem);
/* Appends an item to `points`, unless they have reached the limit of points in a file. */
bool sx_append_point(sx_array *points, const void *item, size_t size, sx_problem *problem);
void sx_curves_note(sx_curves *curves, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* A word of the line last read, as x, y or z for `k` from 0 to 2. */
bool sx_curve_coordinate(const sx_lines *lines, const char *word, int k, double *value,
                         sx_problem *problem);

/* The time frames that a file has, by their numbers. Start from zeros. */
typedef struct {
  bool any, has_wanted;
  double least, greatest;
} sx_frames;

void sx_frames_include(sx_frames *frames, const char *wanted, double frame);
/* Several frames are an error unless one is `wanted`. */
bool sx_frames_choose(const sx_frames *frames, const char *wanted, const sx_lines *lines,
                      sx_curves *curves, double *chosen, sx_problem *problem);

#endif
