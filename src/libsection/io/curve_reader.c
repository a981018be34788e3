#include "io/curve_reader.h"

#include "geometry/strands.h"

#include <stdlib.h>
#include <string.h>

#define NAME_THEM "say which to use with --columns=FIBRE,X,Y,Z"

/* By rank: a comma may be a decimal mark, and a space may stand in a label. */
static const char delimiters[] = "\t;|, ";

typedef struct {
  sx_curve_table *table;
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

static bool take_header(reader *in, const char *text, bool remark)
{
  for (const char *delimiter = delimiters; *delimiter; delimiter++) {
    sx_curve_columns columns;
    sx_csv_split(&in->row, text, *delimiter);
    if (!sx_curve_columns_find(&in->row, &in->choice, &columns)) continue;
    if (columns.of[SX_COLUMN_FIBRE] == SX_NO_COLUMN && !in->choice.given && in->row.count == 4 &&
        columns.of[0] > 0 && columns.of[1] > 0 && columns.of[2] > 0 && *in->row.field[0])
      columns.of[SX_COLUMN_FIBRE] = 0;
    in->table->columns = columns;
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

static bool settle_columns(reader *in, sx_problem *problem)
{
  sx_curve_columns *columns = &in->table->columns;
  if (in->remarked && in->width != in->row.count) in->headed = false;
  if (!in->headed) {
    in->width = in->row.count;
    if (in->choice.by_name)
      return sx_lines_fail(in->lines, problem, "no header above has all the names in --columns");
    *columns = (sx_curve_columns){{1, 2, 3, 0}};
    if (in->choice.given) sx_curve_columns_find(&in->row, &in->choice, columns);
    if (!in->choice.given && in->width != 4)
      return sx_lines_fail(in->lines, problem,
                           "%d columns, and no header above names fibre, x, y and z; " NAME_THEM,
                           in->width);
  }
  for (int role = 0; role < 4; role++)
    if (columns->of[role] == SX_SEVERAL_COLUMNS)
      return sx_fail(problem, "%s: several columns could be %s; " NAME_THEM,
                     sx_lines_name(in->lines), (const char *[]){"x", "y", "z", "the fibre"}[role]);
  const bool no_fibre = columns->of[SX_COLUMN_FIBRE] < 0, no_z = columns->of[2] < 0;
  if (!in->choice.given && (no_fibre || no_z) && in->width > 4 - no_fibre - no_z)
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
  const int column = in->table->columns.of[k];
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

static bool add_point(reader *in, sx_problem *problem)
{
  sx_curve_table *table = in->table;
  sx_curve_point point = {.line = sx_lines_number(in->lines)};
  sx_curve_columns again;
  if (in->headed && numbers_in(&in->row) == 0 &&
      sx_curve_columns_find(&in->row, &in->choice, &again)) {
    if (memcmp(again.of, table->columns.of, 3 * sizeof *again.of) == 0) return true;
    return sx_lines_fail(in->lines, problem, "a second header, with the columns in another order");
  }
  if (in->row.count > in->width && (in->headed || !in->choice.given))
    return sx_lines_fail(in->lines, problem,
                         "%d columns where the table has %d; name each column, and quote a field "
                         "that holds the delimiter",
                         in->row.count, in->width);
  for (int k = 0; k < 3; k++)
    if (!read_coordinate(in, k, &point.position.at[k], problem)) return false;
  if (table->points.count == SX_MOST_BEADS)
    return sx_lines_fail(in->lines, problem, "more than the limit of %d points", SX_MOST_BEADS);
  const char *label = sx_csv_field(&in->row, table->columns.of[SX_COLUMN_FIBRE]);
  return sx_array_append(&table->labels, label, strlen(label) + 1, 1, problem) &&
         sx_array_append(&table->points, &point, 1, sizeof point, problem);
}

/* A label such as "#3" does not make its row a comment: it leaves the row its full width. */
static bool is_remark(reader *in, const char *line)
{
  if (strncmp(line, "```", 3) == 0) return true;
  if (*line != '#' && *line != '%') return false;
  char *end;
  strtol(line + 1, &end, 10);
  const bool numbered = *line == '#' && line[1] > ' ' && end > line + 1;
  const char *first = in->table->points.count ? in->table->labels.items : "#";
  return !(numbered && *first == '#' && delimiter_of(in, line) && in->row.count >= 3);
}

static bool read_line(reader *in, const char *line, sx_problem *problem)
{
  const char *start = line + strspn(line, " \t");
  if (is_remark(in, start)) {
    if (!in->delimiter && (!in->headed || in->remarked))
      take_header(in, start + strspn(start, "#% "), true);
    return true;
  }
  const bool first = !in->delimiter;
  if (first && !take_header(in, line, false)) in->delimiter = delimiter_of(in, line);
  if (!in->delimiter) return true;
  in->row.unclosed = false;
  if (!split_record(in, line, problem) || (first && !settle_columns(in, problem))) return false;
  return in->row.count == 0 || add_point(in, problem);
}

static int by_first_line(const void *one, const void *other)
{
  const sx_curve_point *a = one, *b = other;
  const long long lead =
      a->first_line != b->first_line ? a->first_line - b->first_line : a->line - b->line;
  return (lead > 0) - (lead < 0);
}

static int by_label(const void *one, const void *other)
{
  const int order =
      strcmp(((const sx_curve_point *)one)->label, ((const sx_curve_point *)other)->label);
  return order ? order : by_first_line(one, other);
}

/* An empty label, as under a merged cell, continues the fibre above. */
static void group_by_fibre(sx_curve_table *table)
{
  sx_curve_point *points = table->points.items;
  const size_t count = table->points.count;
  const char *label = table->labels.items;
  for (size_t i = 0; i < count; i++, label += strlen(label) + 1)
    points[i].label = *label || i == 0 ? label : points[i - 1].label;
  qsort(points, count, sizeof *points, by_label);
  for (size_t i = 0; i < count; i++) {
    const bool same = i > 0 && strcmp(points[i].label, points[i - 1].label) == 0;
    points[i].first_line = same ? points[i - 1].first_line : points[i].line;
  }
  qsort(points, count, sizeof *points, by_first_line);
}

static bool read_rows(reader *in, sx_problem *problem)
{
  for (char *line;;) {
    if (!sx_lines_next(in->lines, &line, problem)) return false;
    if (!line) break;
    if (!read_line(in, line, problem)) return false;
  }
  if (in->table->points.count == 0)
    return sx_fail(problem, "%s has no rows of fibre, x, y, z", sx_lines_name(in->lines));
  if (in->decimal && !in->decimal_certain && in->whole_seen && in->delimiter != ';')
    return sx_fail(problem,
                   "%s: numbers like 1,234 could be thousands or decimals; save them without "
                   "separators, or with semicolons between the columns",
                   sx_lines_name(in->lines));
  group_by_fibre(in->table);
  return true;
}

bool sx_curve_table_read(sx_curve_table *table, sx_lines *lines, const char *columns,
                         sx_problem *problem)
{
  *table = (sx_curve_table){0};
  reader *in = calloc(1, sizeof *in);
  if (!in) return sx_fail(problem, "out of memory");
  in->table = table;
  in->lines = lines;
  const bool read = sx_column_choice_parse(&in->choice, columns, problem) && read_rows(in, problem);
  free(in);
  return read;
}

void sx_curve_table_free(sx_curve_table *table)
{
  free(table->points.items);
  free(table->labels.items);
}
