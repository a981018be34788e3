/* A table of fibre, x, y and z, as spreadsheets, imaging tools and Cytosim save it. */
#include "io/curve_columns.h"
#include "io/curve_reader.h"
#include "io/curve_rows.h"
#include "words.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define NAME_THEM "say which to use with --columns=FIBRE,X,Y,Z"

/* By rank: a comma may be a decimal mark, and a space may stand in a label. */
static const char delimiters[] = "\t;|, ";

typedef struct {
  sx_curve_rows table;
  sx_curve_columns columns;
  sx_further_columns further;
  int further_width;  /* of the line that named those */
  int blanks;         /* rows since the last point */
  double frame;       /* by the comments above */
  size_t frame_start; /* its first row, from 1; 0 before any such comment */
  sx_lines *lines;
  sx_column_choice choice;
  int width;                        /* of the header, or else of the first row; 0 before either */
  bool headed, remarked;            /* a header was found; it stood in a comment */
  char delimiter, decimal;          /* 0 until the rows of numbers have shown them */
  bool whole_seen, decimal_certain; /* a number without a mark; one that cannot be thousands */
  char record[SX_MOST_LINE_BYTES + 1];
  sx_csv_row row;
} reader;

static int numbers_in(const sx_csv_row *row)
{
  int count = 0;
  for (int column = 0; column < row->count; column++) {
    double value;
    char mark;
    count += sx_csv_number(sx_csv_field(row, column), &value, &mark);
  }
  return count;
}

/* Also for columns that were chosen by number, when no line counts as the header. */
static void take_further_columns(reader *in)
{
  sx_further_columns found;
  if (in->row.count < 3 || !sx_further_columns_find(&in->row, &in->choice, &found)) return;
  in->further = found;
  in->further_width = in->row.count;
}

static bool take_header(reader *in, const char *text, bool remark)
{
  for (const char *delimiter = delimiters; *delimiter; delimiter++) {
    sx_curve_columns columns;
    sx_csv_split(&in->row, text, *delimiter);
    if (in->choice.given && numbers_in(&in->row) == 0) take_further_columns(in);
    if (!sx_curve_columns_find(&in->row, &in->choice, &columns)) continue;
    in->further_width = 0;
    take_further_columns(in);
    if (columns.of[SX_COLUMN_FIBRE] == SX_NO_COLUMN && !in->choice.given && in->row.count == 4 &&
        columns.of[0] > 0 && columns.of[1] > 0 && columns.of[2] > 0 && *in->row.field[0] &&
        !(in->further_width && (in->further.radius == 0 || in->further.frame == 0)))
      columns.of[SX_COLUMN_FIBRE] = 0;
    in->columns = columns;
    in->width = in->row.count;
    in->headed = true;
    in->remarked = remark;
    return true;
  }
  return false;
}

/* The delimiter that makes a row of numbers of `text`, or 0 for a title or a row of units. */
static char delimiter_of(reader *in, const char *text)
{
  for (const char *delimiter = delimiters; *delimiter; delimiter++) {
    sx_csv_split(&in->row, text, *delimiter);
    const int numbers = numbers_in(&in->row), count = in->row.count;
    if (numbers >= 2 && (*delimiter != ' ' || in->headed || numbers >= count - 1))
      return *delimiter;
    /* Under a header, a damaged first row must be reported, not passed over. */
    if (numbers == 1 && in->headed && !in->remarked && count > 1) return *delimiter;
  }
  return 0;
}

/* Returns how many there are. A column serves one purpose. */
static int settle_further_columns(reader *in)
{
  if (in->further_width < in->row.count || (in->remarked && !in->headed))
    sx_further_columns_find(&(sx_csv_row){0}, &in->choice, &in->further);
  int *further[] = {&in->further.radius, &in->further.frame, &in->further.curvature}, count = 0;
  for (int i = 0; i < 3; i++) {
    for (int role = 0; role < 4; role++)
      if (*further[i] == in->columns.of[role]) *further[i] = SX_NO_COLUMN;
    count += *further[i] >= 0;
  }
  return count;
}

static bool settle_columns(reader *in, sx_problem *problem)
{
  sx_curve_columns *columns = &in->columns;
  if (in->remarked && in->width != in->row.count) in->headed = false;
  if (!in->headed) {
    in->width = in->row.count;
    if (in->choice.by_name)
      return sx_lines_fail(in->lines, problem, "no header above has all the names in --columns");
    *columns = in->width == 3 ? (sx_curve_columns){{0, 1, 2, SX_NO_COLUMN}}
                              : (sx_curve_columns){{1, 2, 3, 0}};
    if (in->choice.given) sx_curve_columns_find(&in->row, &in->choice, columns);
    if (!in->choice.given && in->width != 3 && in->width != 4)
      return sx_lines_fail(in->lines, problem,
                           "%d columns, and no header above names fibre, x, y and z; " NAME_THEM,
                           in->width);
  }
  for (int role = 0; role < 4; role++)
    if (columns->of[role] == SX_SEVERAL_COLUMNS)
      return sx_fail(problem, "%s: several columns could be %s; " NAME_THEM,
                     sx_lines_name(in->lines), (const char *[]){"x", "y", "z", "the fibre"}[role]);
  const bool no_fibre = columns->of[SX_COLUMN_FIBRE] < 0, no_z = columns->of[2] < 0;
  const int further = settle_further_columns(in);
  const char *radius = in->choice.word[SX_COLUMN_RADIUS];
  if (*radius && strcmp(radius, "-") != 0 && in->further.radius < 0)
    return sx_lines_fail(in->lines, problem,
                         "no header above has a column '%s' for the radius alone", radius);
  if (!in->choice.given && (no_fibre || no_z) && in->width > 4 - no_fibre - no_z + further)
    return sx_fail(problem, "%s: no column is named %s; " NAME_THEM " ('-' for none)",
                   sx_lines_name(in->lines), no_fibre ? "fibre" : "z");
  return true;
}

/* Splits a row, together with the further lines of a quoted field that holds line breaks. */
static bool split_record(reader *in, const char *line, sx_problem *problem)
{
  const long long first = sx_lines_number(in->lines);
  size_t length = 0;
  while (line && length + strlen(line) <= SX_MOST_LINE_BYTES) {
    memcpy(in->record + length, line, strlen(line) + 1);
    length += strlen(line);
    if (!in->row.unclosed || strchr(line, '"')) sx_csv_split(&in->row, in->record, in->delimiter);
    if (!in->row.unclosed) return true;
    char *next;
    if (!sx_lines_next(in->lines, &next, problem)) return false;
    line = next;
  }
  return sx_fail(problem, "%s, line %lld: a quote is never closed", sx_lines_name(in->lines),
                 first);
}

static bool could_be_thousands(const char *number)
{
  number += strspn(number, "+-");
  const size_t lead = strspn(number, "0123456789");
  return *number != '0' && lead >= 1 && lead <= 3 && number[lead] == ',' &&
         strlen(number) == lead + 4;
}

static bool read_coordinate(reader *in, int k, double *value, sx_problem *problem)
{
  const int column = in->columns.of[k];
  const char *field = sx_csv_field(&in->row, column);
  char mark;
  if (column == SX_NO_COLUMN) return true;
  if (!sx_csv_number(field, value, &mark) || fabs(*value) > 1e50)
    return sx_lines_fail(in->lines, problem, "%c, in column %d, must be a number, not '%.60s'",
                         'x' + k, column + 1, field);
  if (mark && in->decimal && mark != in->decimal)
    return sx_lines_fail(in->lines, problem,
                         "'%.60s' has '%c' where earlier numbers have '%c'; use one decimal mark, "
                         "and no separator of thousands",
                         field, mark, in->decimal);
  if (mark) in->decimal = mark;
  in->whole_seen |= !mark;
  in->decimal_certain |= mark && !could_be_thousands(field);
  return true;
}

/* NaN if it is no number, which is an error only where it is used. */
static double further_number(const reader *in, int column, double otherwise)
{
  const char *field = sx_csv_field(&in->row, column);
  double value;
  char mark;
  if (!*field) return otherwise;
  return sx_csv_number(field, &value, &mark) && (!mark || !in->decimal || mark == in->decimal)
             ? value
             : NAN;
}

static bool add_point(reader *in, sx_problem *problem)
{
  sx_curve_rows *table = &in->table;
  sx_curve_row row = {.line = sx_lines_number(in->lines), .blanks = in->blanks};
  sx_curve_columns again;
  if (in->headed && numbers_in(&in->row) == 0 &&
      sx_curve_columns_find(&in->row, &in->choice, &again)) {
    if (memcmp(again.of, in->columns.of, 3 * sizeof *again.of) == 0) return true;
    return sx_lines_fail(in->lines, problem, "a second header, with the columns in another order");
  }
  if (in->row.count > in->width && (in->headed || !in->choice.given))
    return sx_lines_fail(in->lines, problem,
                         "%d columns where the table has %d; name each column, and quote a field "
                         "that holds the delimiter",
                         in->row.count, in->width);
  for (int k = 0; k < 3; k++)
    if (!read_coordinate(in, k, &row.point.position.at[k], problem)) return false;
  row.point.radius = in->further.radius_factor * further_number(in, in->further.radius, 0);
  const double frame = further_number(in, in->further.frame, in->frame);
  row.frame = in->frame = isnan(frame) ? in->frame : frame;
  in->blanks = 0;
  const char *label = sx_csv_field(&in->row, in->columns.of[SX_COLUMN_FIBRE]);
  return sx_array_append(&table->labels, label, strlen(label) + 1, 1, problem) &&
         sx_append_point(&table->rows, &row, sizeof row, problem);
}

/* Cytosim heads each frame with "% frame N" and "% time T". The first such line numbers it. */
static void take_frame_remark(reader *in, const char *remark)
{
  char word[16], number[32];
  double value;
  if (sscanf(remark, "%15[A-Za-z]%*[ \t:=]%31[^ \t,;]", word, number) != 2 ||
      !sx_word_to_double(number, &value) ||
      (strcasecmp(word, "frame") != 0 && strcasecmp(word, "time") != 0 &&
       strcasecmp(word, "timestep") != 0))
    return;
  const size_t rows = in->table.rows.count;
  if (in->frame_start == rows + 1) return;
  in->frame = rows == 0 || value > in->frame ? value : in->frame + 1;
  in->frame_start = rows + 1;
}

static bool is_spreadsheet_error(const char *line)
{
  static const char *const errors[] = {"#DIV/0!", "#N/A", "#NAME?", "#NUM!", "#REF!", "#VALUE!"};
  for (size_t i = 0; i < sizeof errors / sizeof *errors; i++)
    if (strncmp(line, errors[i], strlen(errors[i])) == 0) return true;
  return false;
}

/* A label such as "#3" does not make its row a comment: it leaves the row its full width. */
static bool is_remark(reader *in, const char *line)
{
  if (strncmp(line, "```", 3) == 0) return true;
  if (*line != '#' && *line != '%') return false;
  if (in->headed && in->columns.of[SX_COLUMN_FIBRE] != 0 && is_spreadsheet_error(line))
    return false;
  char *end;
  strtol(line + 1, &end, 10);
  const bool numbered = *line == '#' && line[1] > ' ' && end > line + 1;
  const char *first = in->table.rows.count ? in->table.labels.items : "#";
  return !(numbered && *first == '#' && delimiter_of(in, line) && in->row.count >= 3);
}

static bool read_line(reader *in, const char *line, sx_problem *problem)
{
  const char *start = line + strspn(line, " \t");
  if (is_remark(in, start)) {
    const char *remark = start + strspn(start, "#% \t");
    take_frame_remark(in, remark);
    if (!in->delimiter && (!in->headed || in->remarked))
      take_header(in, start + strspn(start, "#% "), true);
    return true;
  }
  const bool first = !in->delimiter;
  if (first && !take_header(in, line, false)) in->delimiter = delimiter_of(in, line);
  if (!in->delimiter) return true;
  in->row.unclosed = false;
  if (!split_record(in, line, problem) || (first && !settle_columns(in, problem))) return false;
  in->blanks += in->row.count == 0 && in->blanks < 1000;
  return in->row.count == 0 || add_point(in, problem);
}

static bool read_rows(reader *in, sx_problem *problem)
{
  for (char *line;;) {
    if (!sx_lines_next(in->lines, &line, problem)) return false;
    if (!line) break;
    if (!read_line(in, line, problem)) return false;
  }
  if (in->table.rows.count == 0)
    return sx_fail(problem, "%s has no rows of fibre, x, y, z", sx_lines_name(in->lines));
  if (in->decimal && !in->decimal_certain && in->whole_seen && in->delimiter != ';')
    return sx_fail(problem,
                   "%s: numbers like 1,234 could be thousands or decimals; save them without "
                   "separators, or with semicolons between the columns",
                   sx_lines_name(in->lines));
  return true;
}

static void describe(reader *in, sx_curves *curves)
{
  const sx_further_columns *further = &in->further;
  in->table.labelled = in->columns.of[SX_COLUMN_FIBRE] >= 0;
  in->table.frame_column = further->frame >= 0;
  curves->flat = in->columns.of[2] == SX_NO_COLUMN;
  if (!in->headed && !in->choice.given && in->width == 3)
    sx_curves_note(curves, "took the three columns for x, y and z");
  if (further->radius >= 0)
    snprintf(curves->radii, sizeof curves->radii,
             *further->radius_name ? "column %d, '%.50s'" : "column %d", further->radius + 1,
             further->radius_name);
}

bool sx_read_curve_table(sx_curves *curves, sx_lines *lines, const sx_curve_request *request,
                         sx_problem *problem)
{
  reader *in = calloc(1, sizeof *in);
  if (!in) return sx_fail(problem, "out of memory");
  in->lines = lines;
  bool read =
      sx_column_choice_parse(&in->choice, request->columns, problem) && read_rows(in, problem);
  if (read) describe(in, curves);
  read = read && sx_curve_rows_sort(&in->table, request->frame, lines, curves, problem);
  free(in->table.rows.items);
  free(in->table.labels.items);
  free(in);
  return read;
}
