#include "io/curve_rows.h"

#include "io/unicode_forms.h"

#include <limits.h>
#include <stdlib.h>

static int by_first_line(const void *one, const void *other)
{
  const sx_curve_row *a = one, *b = other;
  const long long lead =
      a->first_line != b->first_line ? a->first_line - b->first_line : a->line - b->line;
  return (lead > 0) - (lead < 0);
}

static int by_label(const void *one, const void *other)
{
  const int order =
      strcmp(((const sx_curve_row *)one)->label, ((const sx_curve_row *)other)->label);
  return order ? order : by_first_line(one, other);
}

/* An empty label, as under a merged cell, continues the fibre above. */
static void group_by_label(sx_curve_rows *table)
{
  sx_curve_row *rows = table->rows.items;
  const size_t count = table->rows.count;
  const char *label = table->labels.items;
  for (size_t i = 0; i < count; i++, label += strlen(label) + 1)
    rows[i].label = *label || i == 0 ? label : rows[i - 1].label;
  qsort(rows, count, sizeof *rows, by_label);
  for (size_t i = 0; i < count; i++) {
    const bool same = i > 0 && strcmp(rows[i].label, rows[i - 1].label) == 0;
    rows[i].first_line = same ? rows[i - 1].first_line : rows[i].line;
  }
  qsort(rows, count, sizeof *rows, by_first_line);
}

/* A file with blank lines between all rows parts its fibres by more of them. */
static void group_by_blank_lines(sx_curve_rows *table, sx_curves *curves)
{
  sx_curve_row *rows = table->rows.items;
  int fewest = INT_MAX, breaks = 0;
  for (size_t i = 1; i < table->rows.count; i++)
    if (rows[i].blanks < fewest) fewest = rows[i].blanks;
  for (size_t i = 0; i < table->rows.count; i++) {
    const bool parted = i > 0 && rows[i].blanks > fewest;
    rows[i].label = "";
    rows[i].first_line = i == 0 || parted ? rows[i].line : rows[i - 1].first_line;
    breaks += parted;
  }
  sx_curves_note(curves, "no column names the fibre, so a blank line starts a new one: %d found",
                 breaks);
}

static int by_fibre_and_frame(const void *one, const void *other)
{
  const sx_curve_row *a = one, *b = other;
  if (a->first_line != b->first_line || a->frame == b->frame) return by_first_line(a, b);
  return a->frame > b->frame ? 1 : -1;
}

/* A time that changes from point to point runs along the fibre, as in a particle's track. */
static bool runs_along_fibres(sx_curve_rows *table)
{
  sx_curve_row *rows = table->rows.items;
  size_t repeats = 0;
  qsort(rows, table->rows.count, sizeof *rows, by_fibre_and_frame);
  for (size_t i = 1; i < table->rows.count; i++)
    repeats += rows[i].first_line == rows[i - 1].first_line && rows[i].frame == rows[i - 1].frame;
  qsort(rows, table->rows.count, sizeof *rows, by_first_line);
  return 3 * repeats < table->rows.count;
}

static bool a_fibre_recurs(const sx_curve_rows *table)
{
  const sx_curve_row *rows = table->rows.items;
  for (size_t i = 1; i < table->rows.count; i++)
    if (rows[i].first_line == rows[i - 1].first_line && rows[i].frame != rows[i - 1].frame)
      return true;
  return false;
}

static bool keep_frame(sx_curve_rows *table, const char *wanted, const sx_lines *lines,
                       sx_curves *curves, sx_problem *problem)
{
  sx_curve_row *rows = table->rows.items;
  const size_t count = table->rows.count;
  sx_frames frames = {0};
  double chosen;
  if (!wanted && table->frame_column && runs_along_fibres(table)) return true;
  for (size_t i = 0; i < count; i++) sx_frames_include(&frames, wanted, rows[i].frame);
  if (!wanted && table->labelled && frames.greatest > frames.least && !a_fibre_recurs(table)) {
    sx_curves_note(curves,
                   "took the fibres of all time frames, since none is in two; --frame takes one");
    return true;
  }
  if (!sx_frames_choose(&frames, wanted, lines, curves, &chosen, problem)) return false;
  table->rows.count = 0;
  for (size_t i = 0; i < count; i++)
    if (rows[i].frame == chosen) rows[table->rows.count++] = rows[i];
  return true;
}

static double distance(const sx_curve_row *a, const sx_curve_row *b)
{
  return sx_norm(sx_minus(a->point.position, b->point.position));
}

/* Frames that nothing marks: after other lines, a fibre jumps back to its start and goes on. */
static bool starts_again(const sx_curve_row *head, const sx_curve_row *row, const sx_curve_row *end)
{
  if (row < head + 2 || row + 1 == end || row[1].first_line != row->first_line) return false;
  return row->line - row[-1].line > row[1].line - row->line &&
         2 * distance(row, head) < distance(row, row - 1);
}

typedef struct {
  const sx_curve_row *row;
  size_t start;
  const char *decomposed;
} spelling;

static int by_spelling(const void *one, const void *other)
{
  const spelling *a = one, *b = other;
  const int order = strcmp(a->decomposed, b->decomposed);
  return order ? order : by_first_line(a->row, b->row);
}

static bool refuse_spellings(const sx_lines *lines, const sx_curve_row *one,
                             const sx_curve_row *other, sx_problem *problem)
{
  return sx_fail(
      problem,
      "%s: the labels '%.*s' on lines %lld and %lld differ only in Unicode form, as when an "
      "accent is stored apart from its letter; spell them alike, or normalize the file to NFC",
      sx_lines_name(lines), sx_whole_characters(one->label, 60), one->label, one->line,
      other->line);
}

static bool check_spellings(const sx_curve_rows *table, const sx_lines *lines, sx_problem *problem)
{
  const sx_curve_row *rows = table->rows.items;
  sx_array heads = {0}, text = {0};
  bool sound = true;
  for (size_t i = 0; sound && i < table->rows.count; i++)
    if (i == 0 || rows[i].first_line != rows[i - 1].first_line)
      sound = sx_array_append(&heads, &(spelling){&rows[i], text.count, NULL}, 1, sizeof(spelling),
                              problem) &&
              sx_append_decomposed(&text, rows[i].label, problem);
  spelling *all = heads.items;
  for (size_t i = 0; sound && i < heads.count; i++)
    all[i].decomposed = (char *)text.items + all[i].start;
  if (sound && all) qsort(all, heads.count, sizeof *all, by_spelling);
  for (size_t i = 1; sound && i < heads.count; i++)
    if (strcmp(all[i].decomposed, all[i - 1].decomposed) == 0)
      sound = refuse_spellings(lines, all[i - 1].row, all[i].row, problem);
  free(heads.items);
  free(text.items);
  return sound;
}

bool sx_curve_rows_sort(sx_curve_rows *table, const char *frame, const sx_lines *lines,
                        sx_curves *curves, sx_problem *problem)
{
  if (table->labelled)
    group_by_label(table);
  else
    group_by_blank_lines(table, curves);
  if (!keep_frame(table, frame, lines, curves, problem) ||
      (table->labelled && !check_spellings(table, lines, problem)))
    return false;
  const sx_curve_row *head = NULL, *row = table->rows.items, *end = row + table->rows.count;
  for (; row < end; row++) {
    if (!head || row->first_line != head->first_line) {
      head = row;
      if (!sx_curves_begin(curves, row->label, row->line, problem)) return false;
    }
    if (starts_again(head, row, end))
      return sx_fail(problem,
                     "%s, line %lld: the fibre of line %lld starts again, as in several time "
                     "frames; keep one, "
                     "or head each with a line '# frame N' and give --frame",
                     sx_lines_name(lines), row->line, head->line);
    if (!sx_curves_add(curves, row->point, problem)) return false;
  }
  return true;
}
