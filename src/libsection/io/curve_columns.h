/* Which columns of a table hold the fibre's label, x, y and z, and perhaps a radius or a time. */
#ifndef SECTION_CURVE_COLUMNS_H
#define SECTION_CURVE_COLUMNS_H

#include "io/csv_fields.h"

enum { SX_COLUMN_FIBRE = 3, SX_COLUMN_RADIUS = 4, SX_NO_COLUMN = -1, SX_SEVERAL_COLUMNS = -2 };

typedef struct {
  int of[4]; /* x, y, z and the fibre, counted from 0 */
} sx_curve_columns;

/* The columns that a table may have besides, or SX_NO_COLUMN. */
typedef struct {
  int radius, frame, curvature;
  double radius_factor;
  char radius_name[64];
} sx_further_columns;

/* What the user asked for, in that order and then the radius: a name, a number from 1, or "-" for
 * none. The radius may be empty. */
typedef struct {
  bool given, by_name;
  char word[5][64];
} sx_column_choice;

/* From "FIBRE,X,Y,Z[,RADIUS]", or from NULL. */
bool sx_column_choice_parse(sx_column_choice *choice, const char *text, sx_problem *problem);
/* Whether `row` is a header. Numbered choices are filled in either way. */
bool sx_curve_columns_find(const sx_csv_row *row, const sx_column_choice *choice,
                           sx_curve_columns *columns);

/* Whether `row` names any of those. A numbered choice is filled in either way. */
bool sx_further_columns_find(const sx_csv_row *row, const sx_column_choice *choice,
                             sx_further_columns *columns);
/* 1 for a name like "Radius [nm]", 1/2 for a diameter, and otherwise 0. */
double sx_radius_factor(const char *name);

#endif
