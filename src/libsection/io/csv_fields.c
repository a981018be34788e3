#include "io/csv_fields.h"

#include "words.h"

#include <ctype.h>
#include <string.h>

static bool ends_field(char character, char delimiter)
{
  return character == '\0' || character == delimiter || (delimiter == ' ' && character == '\t');
}

/* Copies from after an opening quote to the closing one. A doubled quote stands for one. */
static const char *copy_quoted(sx_csv_row *row, const char *in, char **out)
{
  for (; *in; *(*out)++ = *in++)
    if (*in == '"' && *++in != '"') return in;
  row->unclosed = true;
  return in;
}

void sx_csv_split(sx_csv_row *row, const char *line, char delimiter)
{
  char *out = row->text;
  row->count = 0;
  row->unclosed = false;
  for (int column = 0;; column++, line++) {
    char *field = out;
    line += strspn(line, delimiter == '\t' ? " " : " \t");
    if (*line == '"') line = copy_quoted(row, line + 1, &out);
    while (!ends_field(*line, delimiter)) *out++ = *line++;
    *out++ = '\0';
    field = sx_trim(field);
    if (column < SX_MOST_FIELDS) row->field[column] = field;
    if (*field) row->count = column + 1;
    if (!*line) return;
  }
}

const char *sx_csv_field(const sx_csv_row *row, int column)
{
  return column >= 0 && column < row->count && column < SX_MOST_FIELDS ? row->field[column] : "";
}

static bool separates_thousands(const char *at)
{
  return isdigit((unsigned char)at[-1]) && strspn(at + 1, "0123456789") == 3;
}

bool sx_csv_number(const char *field, double *value, char *mark)
{
  char plain[128];
  if (*field == '\'') field++; /* how a spreadsheet keeps a cell as text */
  if (strlen(field) >= sizeof plain) return false;
  const char *decimal = NULL;
  for (const char *at = field; *at; at++)
    if (*at == '.' || *at == ',') decimal = at;
  *mark = decimal ? *decimal : 0;
  char *out = plain;
  for (const char *at = field; *at; at++) {
    const bool grouping = strchr(".,' ", *at) && *at != *mark && (!decimal || at < decimal);
    if (grouping && at > field && separates_thousands(at)) continue;
    *out++ = at == decimal ? '.' : *at;
  }
  *out = '\0';
  return sx_word_to_double(plain, value);
}
