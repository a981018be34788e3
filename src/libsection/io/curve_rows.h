/* Sorts the rows of a table into the curves of one time frame. */
#ifndef SECTION_CURVE_ROWS_H
#define SECTION_CURVE_ROWS_H

#include "io/curves.h"

typedef struct {
  sx_curve_point point;
  double frame;
  int blanks; /* the blank rows just above it */
  long long line;
  const char *label;    /* these two are set in sorting */
  long long first_line; /* of its fibre */
} sx_curve_row;

typedef struct {
  sx_array rows;
  sx_array labels;   /* one for each row, each with its NUL */
  bool labelled;     /* there is a column for the fibre */
  bool frame_column; /* frames come from a column, and not from comments */
} sx_curve_rows;

/* There is a row at least. */
bool sx_curve_rows_sort(sx_curve_rows *table, const char *frame, const sx_lines *lines,
                        sx_curves *curves, sx_problem *problem);

#endif
