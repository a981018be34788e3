/* Functions of one and of two variables, as cubic Hermite cells on graded axes. Their slopes are
 * those of splines between the joints. */
#ifndef SECTION_GRADED_TABLE_H
#define SECTION_GRADED_TABLE_H

#include "numerics/graded_axis.h"

/* The slope by the column is per length of the column's cell, so that cells of different kinds
 * join smoothly. */
enum { SX_NODE_VALUE, SX_NODE_BY_ROW, SX_NODE_BY_COLUMN, SX_NODE_BY_BOTH, SX_NODE_SIZE };

typedef struct {
  sx_graded_axis rows, columns; /* sx_graded_table_fill needs plain rows */
  double (*node)[SX_NODE_SIZE]; /* column after column */
} sx_graded_table;

typedef struct {
  double (*value)(void *context, double row, double column);
  void *context;
  double centre; /* a row's place plus this is the radius at which columns turn */
} sx_surface;

/* Gives a table whose axes are divided its nodes, all 0. */
bool sx_graded_table_allocate(sx_graded_table *table, sx_problem *problem);
/* Fills a table whose axes are divided. It is 0 from the end of the rows' bins on. The caller fills
 * row 0, and frees the table in any case. */
bool sx_graded_table_fill(sx_graded_table *table, const sx_surface *surface, sx_problem *problem);
void sx_graded_table_free(sx_graded_table *table);
size_t sx_graded_table_bytes(const sx_graded_table *table);

static inline double *sx_table_node(const sx_graded_table *table, int row, int column)
{
  return table->node[column * (table->rows.cells + 1) + row];
}

/* The values at the knots of an axis lie `stride` apart. This puts a slope after each, from the
 * first joint to the last. */
void sx_graded_curve_fit(const sx_graded_axis *axis, double *value, int stride);

/* Sets the value and the slope at knot 0 of a plain axis so that the curve goes on as a line. Those
 * at knot 1 lie `stride` after them. */
static inline void sx_graded_curve_extend(const sx_graded_axis *axis, double *value, int stride)
{
  value[1] = value[stride + 1];
  value[0] = value[stride] - value[1] * axis->cell[0][SX_CELL_LENGTH];
}

#endif
