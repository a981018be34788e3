#include "io/table_writer.h"

#include "io/table_entries.h"
#include "tables/table_validate.h"
#include "words.h"

#include <ctype.h>
#include <string.h>
#include <time.h>

/* Forces are second differences of the end grid, and first differences of the finer side. The
 * grids of rectangles are coarser, and as good with fewer digits. The potential loses none, so that
 * the laws of ends and particles do not depend on whether it went through a file. */
static const int DIGITS[2][SX_GRIDS] = {{13, 13, 13, 9, 0}, {9, 9, 9, 7, 0}};
enum { NUMBERS_PER_LINE = 6 };

bool sx_key_check(const char *key, sx_problem *problem)
{
  bool plain = *key && strlen(key) <= SX_MOST_KEY_BYTES;
  for (const char *letter = key; plain && *letter; letter++)
    plain = isalnum((unsigned char)*letter) || strchr("_-+.,:/()", *letter);
  return plain || sx_fail(problem, "a key is up to %d letters, digits and _-+.,:/() but not '%s'",
                          SX_MOST_KEY_BYTES, key);
}

void sx_header_write(FILE *stream, const char *units)
{
  const time_t now = time(NULL);
  struct tm today;
  char date[32] = "unknown";
  if (localtime_r(&now, &today)) strftime(date, sizeof date, "%Y-%m-%d", &today);
  fprintf(stream, "# DATE: %s UNITS: %s CONTRIBUTOR: USER-SECTION " SECTION_VERSION "\n", date,
          units);
}

/* With no `digits`, nothing is lost. A line never runs past the end of a `row`. */
static void write_list(FILE *stream, const char *name, const double *number, size_t count,
                       size_t row, int digits)
{
  fprintf(stream, "%s\n", name);
  for (size_t at = 0; at < count; at++) {
    if (digits)
      fprintf(stream, "%.*g", digits, number[at] == 0 ? 0 : number[at]);
    else
      fputs(sx_exact(number[at]).text, stream);
    const size_t column = at % row + 1;
    fputc(column == row || column % NUMBERS_PER_LINE == 0 ? '\n' : ' ', stream);
  }
}

static void write_grid(FILE *stream, const sx_table *table, sx_grid_role role)
{
  const sx_grid *grid = sx_table_grid(table, role);
  const int *count = grid->count;
  fprintf(stream, "grid %s %d %d %d\n", sx_grid_name(role), count[0], count[1], count[2]);
  int row = 1;
  for (int axis = 0; axis < SX_AXES; axis++) {
    if (!sx_table_uses_axis(table, role, axis)) continue;
    row = count[axis];
    write_list(stream, "knots", grid->knot[axis], row, row, 0);
  }
  write_list(stream, "values", grid->value, sx_grid_size(grid), row,
             DIGITS[table->shape[0].kind == SX_RECT][role]);
}

void sx_table_write(FILE *stream, const sx_table *table, const char *key, const char *origin)
{
  fprintf(stream, "\n%s\n" SX_TABLE_MARK " %d\n# %s\n", key, sx_table_version(table), origin);
  for (int i = 0; i < 2; i++) {
    char shape[200];
    sx_shape_format(&table->shape[i], shape, sizeof shape);
    fprintf(stream, "shape%s\n", shape);
  }
  fprintf(stream, "cutoff %s\ncore %s\n", sx_exact(table->cutoff).text, sx_exact(table->core).text);
  if (sx_table_version(table) > 1)
    fprintf(stream, "range %s\nknee %s\n", table->potential.faded ? "faded" : "cut",
            sx_exact(table->potential.knee).text);
  for (sx_grid_role role = 0; role < SX_GRIDS; role++)
    if (sx_table_has_grid(table, role)) write_grid(stream, table, role);
  fprintf(stream, "end %s\n", key);
}

static bool copy_entries(sx_entries *entries, FILE *stream, const char *key, bool *replaced,
                         sx_problem *problem)
{
  for (entries->copy = stream; sx_entries_next(entries, problem); entries->copy = stream) {
    if (!entries->key[0]) return true;
    if (strcmp(entries->key, key) == 0) {
      *replaced = true;
      entries->copy = NULL;
    } else {
      fprintf(stream, "%s\n", entries->key);
    }
    if (!sx_entries_skip(entries, problem)) return false;
  }
  return false;
}

bool sx_tables_copy(FILE *stream, const char *path, const char *units, const char *key,
                    bool *replaced, sx_problem *problem)
{
  sx_entries entries = {.lines = sx_lines_open(path, problem)};
  *replaced = false;
  const bool copied = entries.lines && copy_entries(&entries, stream, key, replaced, problem);
  sx_lines_close(entries.lines);
  return copied && sx_header_admits(&entries.header, path, units, problem);
}
