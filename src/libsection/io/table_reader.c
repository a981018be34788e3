#include "io/table_entries.h"

#include "tables/estimate.h"
#include "tables/table_validate.h"
#include "words.h"

#include <string.h>
#include <strings.h>

/* As sx_fail, with the line before the cause and the remedy after it. */
#define DAMAGED(format, ...)                                                                       \
  sx_lines_fail(entries->lines, problem, format "; make table %s again", __VA_ARGS__, entries->key)

/* Reads a line that starts with `name`, and has `words` words in all unless that is 0. */
static bool expect(sx_entries *entries, const char *name, int words, sx_problem *problem)
{
  if (!sx_entries_line(entries, problem)) return false;
  if (strcasecmp(entries->word[0], name) != 0)
    return DAMAGED("expected '%s', not '%.40s'", name, entries->word[0]);
  return !words || entries->words == words ||
         DAMAGED("the line '%s' must have %d words, not %d", name, words, entries->words);
}

static bool number(const sx_entries *entries, int word, double *value, sx_problem *problem)
{
  if (sx_word_to_double(entries->word[word], value) && sx_value_is_valid(*value)) return true;
  return DAMAGED("'%.40s' is not a number within range", entries->word[word]);
}

static bool read_list(sx_entries *entries, const char *name, double *values, size_t count,
                      sx_problem *problem)
{
  if (!expect(entries, name, 1, problem)) return false;
  for (size_t at = 0; at < count;) {
    if (!sx_entries_line(entries, problem)) return false;
    if (!strchr("+-.0123456789", entries->word[0][0]))
      return DAMAGED("found '%.40s' after only %zu of %zu %s", entries->word[0], at, count, name);
    if ((size_t)entries->words > count - at)
      return DAMAGED("more %s than the %zu announced", name, count);
    for (int word = 0; word < entries->words; word++)
      if (!number(entries, word, &values[at++], problem)) return false;
  }
  return true;
}

static bool read_grid(sx_entries *entries, sx_table *table, sx_grid_role role, sx_problem *problem)
{
  sx_grid *grid = sx_table_grid(table, role);
  sx_problem cause;
  double count[SX_AXES];
  if (!expect(entries, "grid", 2 + SX_AXES, problem)) return false;
  if (strcasecmp(entries->word[1], sx_grid_name(role)) != 0)
    return DAMAGED("expected grid %s, not '%.40s'", sx_grid_name(role), entries->word[1]);
  for (int axis = 0; axis < SX_AXES; axis++)
    if (!number(entries, 2 + axis, &count[axis], problem)) return false;
  if (!sx_check_counts(table, role, count, &cause)) return DAMAGED("%s", cause.text);
  if (!sx_grid_create(grid, (int[]){(int)count[0], (int)count[1], (int)count[2]}, NULL, problem))
    return false;
  for (int axis = 0; axis < SX_AXES; axis++) {
    if (!sx_table_uses_axis(table, role, axis)) continue;
    if (!read_list(entries, "knots", grid->knot[axis], grid->count[axis], problem)) return false;
    if (!sx_check_knots(table, role, axis, &cause)) return DAMAGED("%s", cause.text);
  }
  return read_list(entries, "values", grid->value, sx_grid_size(grid), problem);
}

static bool read_sizes(sx_entries *entries, sx_table *table, sx_problem *problem)
{
  sx_problem cause;
  for (int i = 0; i < 2; i++) {
    if (!expect(entries, "shape", 0, problem)) return false;
    for (int word = 1; word < entries->words; word++) sx_lower_case(entries->word[word]);
    if (!sx_shape_parse(&table->shape[i], entries->words - 1,
                        (const char *const *)entries->word + 1, &cause) ||
        !sx_check_shapes((sx_shape[]){table->shape[0], table->shape[i]}, &cause))
      return DAMAGED("%s", cause.text);
  }
  return expect(entries, "cutoff", 2, problem) && number(entries, 1, &table->cutoff, problem) &&
         expect(entries, "core", 2, problem) && number(entries, 1, &table->core, problem) &&
         (sx_check_lengths(table, &cause) || DAMAGED("%s", cause.text));
}

static bool read_range(sx_entries *entries, sx_stored_potential *potential, sx_problem *problem)
{
  if (!expect(entries, "range", 2, problem)) return false;
  potential->faded = strcasecmp(entries->word[1], "faded") == 0;
  if (!potential->faded && strcasecmp(entries->word[1], "cut") != 0)
    return DAMAGED("the range must be faded or cut, not '%.40s'", entries->word[1]);
  return expect(entries, "knee", 2, problem) && number(entries, 1, &potential->knee, problem);
}

static bool read_entry(sx_entries *entries, sx_table *table, sx_problem *problem)
{
  long long version;
  if (!sx_entries_enter(entries, &version, problem)) return false;
  if (version > SX_TABLE_VERSION)
    return sx_lines_fail(entries->lines, problem,
                         "table %s has format version %lld, but this USER-SECTION reads only up to "
                         "%d; update it, or make the table again",
                         entries->key, version, SX_TABLE_VERSION);
  table->potential.estimated = version == 1;
  if (!read_sizes(entries, table, problem) ||
      (version > 1 && !read_range(entries, &table->potential, problem)))
    return false;
  sx_problem cause;
  if (!sx_check_potential(table, &cause)) return DAMAGED("%s", cause.text);
  for (sx_grid_role role = 0; role < SX_GRIDS; role++)
    if (sx_table_has_grid(table, role) && !read_grid(entries, table, role, problem)) return false;
  return expect(entries, "end", 2, problem) &&
         (sx_entries_at_end(entries) || DAMAGED("%s", "this is the end of another table")) &&
         (sx_table_complete(table, &cause) || DAMAGED("%s", cause.text));
}

/* Goes on to the end of the file, so that damage to any entry shows. */
static bool find_entry(sx_entries *entries, sx_table *table, sx_table_header *header,
                       const char *key, sx_problem *problem)
{
  sx_key_list others = {""};
  bool found = false;
  while (sx_entries_next(entries, problem)) {
    if (!entries->key[0]) return found || sx_key_missing(&others, entries->lines, key, problem);
    if (strcmp(entries->key, key) != 0) {
      sx_key_note(&others, entries->key);
      if (!sx_entries_skip(entries, problem)) return false;
      continue;
    }
    if (found)
      return sx_lines_fail(entries->lines, problem, "a second table %s; remove or rename one", key);
    found = true;
    *header = entries->header;
    if (!read_entry(entries, table, problem)) return false;
  }
  return false;
}

bool sx_table_read_lines(sx_table *table, sx_table_header *header, sx_lines *lines, const char *key,
                         sx_problem *problem)
{
  memset(table, 0, sizeof *table);
  memset(header, 0, sizeof *header);
  if (lines && find_entry(&(sx_entries){.lines = lines}, table, header, key, problem)) return true;
  sx_table_free(table);
  return false;
}

bool sx_table_read(sx_table *table, sx_table_header *header, const char *path, const char *key,
                   sx_problem *problem)
{
  sx_lines *lines = sx_lines_open(path, problem);
  const bool done = sx_table_read_lines(table, header, lines, key, problem);
  sx_lines_close(lines);
  return done;
}
