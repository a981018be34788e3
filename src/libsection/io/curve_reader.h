/* Reads points on fibres' centre lines from a table, as spreadsheets and imaging tools save it. */
#ifndef SECTION_CURVE_READER_H
#define SECTION_CURVE_READER_H

#include "io/curve_columns.h"
#include "numerics/dynamic_array.h"
#include "numerics/vector.h"

typedef struct {
  sx_vector position;
  const char *label;
  long long line, first_line; /* of this point, and of its fibre's first */
} sx_curve_point;

typedef struct {
  sx_array points; /* fibre by fibre, both in the order of the file */
  sx_array labels;
  sx_curve_columns columns;
} sx_curve_table;

/* `columns` is "FIBRE,X,Y,Z", or NULL to go by the header. Free the table even after a failure. */
bool sx_curve_table_read(sx_curve_table *table, sx_lines *lines, const char *columns,
                         sx_problem *problem);
void sx_curve_table_free(sx_curve_table *table);

#endif
