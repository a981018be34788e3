/* The fields of one row of a spreadsheet's text export, and the numbers in them. */
#ifndef SECTION_CSV_FIELDS_H
#define SECTION_CSV_FIELDS_H

#include "io/lines.h"

enum { SX_MOST_FIELDS = 1024 };

typedef struct {
  int count;     /* up to the last field that is not empty; may pass the number stored */
  bool unclosed; /* the row ends inside quotes */
  const char *field[SX_MOST_FIELDS];
  char text[SX_MOST_LINE_BYTES + 1];
} sx_csv_row;

/* Fields come unquoted and trimmed. The delimiter ' ' stands for any run of spaces and tabs. */
void sx_csv_split(sx_csv_row *row, const char *line, char delimiter);
/* The empty string beyond the last field. */
const char *sx_csv_field(const sx_csv_row *row, int column);

/* Takes a decimal point or comma, and groups of thousands if the two kinds of mark tell them
 * apart. `mark` is set to the decimal mark, or to 0 if there is none. */
bool sx_csv_number(const char *field, double *value, char *mark);

#endif
