/* Which columns of a table hold the fibre's label, x, y and z. */
#ifndef SECTION_CURVE_COLUMNS_H
#define SECTION_CURVE_COLUMNS_H

#include "io/csv_fields.h"

enum { SX_COLUMN_FIBRE = 3, SX_NO_COLUMN = -1, SX_SEVERAL_COLUMNS = -2 };

typedef struct {
  int of[4]; /* x, y, z and the fibre, counted from 0 */
} sx_curve_columns;

/* What the user asked for, in the same order: a name, a number from 1, or "-" for none. */
typedef struct {
  bool given, by_name;
  char word[4][64];
} sx_column_choice;

/* From "FIBRE,X,Y,Z", or from NULL. */
bool sx_column_choice_parse(sx_column_choice *choice, const char *text, sx_problem *problem);
/* Whether `row` is a header. Numbered choices are filled in either way. */
bool sx_curve_columns_find(const sx_csv_row *row, const sx_column_choice *choice,
                           sx_curve_columns *columns);

#endif
