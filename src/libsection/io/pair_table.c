#include "io/pair_table.h"

#include "io/table_entries.h"
#include "tables/table_validate.h"
#include "words.h"

#include <float.h>
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef enum { LISTED, EVEN, EVEN_SQUARES, BITMAP, SPACINGS } spacing;
static const char *const spacing_names[SPACINGS] = {"", "R", "RSQ", "BITMAP"};

typedef struct {
  long long rows;
  spacing spacing;
  double first, last;
} parameters;

/* Like LAMMPS, this takes the header from the first line only. */
static bool next_words(sx_entries *file, sx_problem *problem)
{
  for (file->words = 0; file->words == 0;) {
    char *line;
    if (!sx_lines_next(file->lines, &line, problem)) return false;
    if (!line) return true;
    if (sx_lines_number(file->lines) == 1) sx_header_parse(&file->header, line);
    if (file->copy) fprintf(file->copy, "%s\n", line);
    line[strcspn(line, "#")] = '\0';
    file->words = sx_split_words(line, file->word, SX_MOST_WORDS);
  }
  if (file->words > SX_MOST_WORDS) file->words = SX_MOST_WORDS;
  return true;
}

static bool has_row_count(const sx_entries *file)
{
  double rows;
  for (int at = 0; at + 1 < file->words; at += 3)
    if (strcasecmp(file->word[at], "N") == 0) return sx_word_to_double(file->word[at + 1], &rows);
  return false;
}

/* Moves to the next line of parameters, which follows its key. At the end there are no words. */
static bool next_table(sx_entries *file, sx_problem *problem)
{
  for (file->key[0] = '\0'; next_words(file, problem);) {
    if (file->words == 0 || (file->key[0] && has_row_count(file))) return true;
    if (strcasecmp(file->word[0], SX_TABLE_MARK) == 0)
      return sx_lines_fail(file->lines, problem,
                           "this is a section table, not a table for pair_style table");
    snprintf(file->key, sizeof file->key, "%s", file->word[0]);
  }
  return false;
}

static bool read_parameters(const sx_entries *file, parameters *table, sx_problem *problem)
{
  *table = (parameters){0, LISTED, 0, 0};
  for (int at = 0; at < file->words;) {
    const char *name = file->word[at++];
    if (strcasecmp(name, "N") == 0) {
      if (at == file->words || !sx_word_to_long(file->word[at++], &table->rows)) table->rows = 0;
      continue;
    }
    spacing kind = BITMAP;
    while (kind != LISTED && strcasecmp(name, spacing_names[kind]) != 0) kind--;
    if (kind == LISTED && strcasecmp(name, "FPRIME") != 0)
      return sx_lines_fail(file->lines, problem,
                           "'%.40s' is not one of a pair table's N, R, RSQ, BITMAP and FPRIME",
                           name);
    double pair[2];
    for (int i = 0; i < 2; i++)
      if (at == file->words || !sx_word_to_double(file->word[at++], &pair[i]))
        return sx_lines_fail(file->lines, problem, "%s needs two numbers", name);
    if (kind == LISTED) continue; /* every row has its force, so FPRIME adds nothing */
    if (!(pair[0] >= 0 && pair[1] > pair[0] && sx_value_is_valid(pair[1])))
      return sx_lines_fail(file->lines, problem, "%s needs two rising distances", name);
    *table = (parameters){table->rows, kind, pair[0], pair[1]};
  }
  return true;
}

/* A bitmapped table's row number is the middle bits of a squared distance in single precision: the
 * fewest low bits of the exponent that span the table, then leading bits of the mantissa. The bits
 * above are those of the first distance, or of the last if that would fall short of the first. */
static int bitmap_shift(const parameters *table)
{
  const int octaves =
      (int)ceil(log2(table->last * table->last) - ilogb(table->first * table->first));
  int exponent_bits = 0;
  while (1 << exponent_bits < octaves) exponent_bits++;
  return FLT_MANT_DIG - 1 - (ilogb((double)table->rows) - exponent_bits);
}

static double bitmap_distance(const parameters *table, long long row)
{
  const int shift = bitmap_shift(table);
  const uint32_t low_bits = (uint32_t)(((uint64_t)table->rows << shift) - 1);
  union {
    float real;
    uint32_t bits;
  } square = {(float)(table->first * table->first)};
  square.bits = (square.bits & ~low_bits) | (uint32_t)row << shift;
  if (square.real >= table->first * table->first) return sqrt((double)square.real);
  square.real = (float)(table->last * table->last);
  square.bits = (square.bits & ~low_bits) | (uint32_t)row << shift;
  return sqrt((double)square.real);
}

static bool fits_bitmap(const parameters *table)
{
  return (table->rows & (table->rows - 1)) == 0 && table->first * table->first >= FLT_MIN &&
         table->last * table->last <= FLT_MAX && bitmap_shift(table) >= 0 &&
         bitmap_shift(table) < FLT_MANT_DIG;
}

/* As in LAMMPS, R, RSQ and BITMAP overrule the column of distances. */
static double distance_of(const parameters *table, long long row, double listed)
{
  const double share = (double)row / (double)(table->rows - 1);
  const double first = table->first, last = table->last;
  if (table->spacing == EVEN) return first + (last - first) * share;
  if (table->spacing == BITMAP) return bitmap_distance(table, row);
  if (table->spacing == LISTED) return listed;
  return sqrt(first * first + (last * last - first * first) * share);
}

/* Takes infinities and NaNs too, which tools write at r = 0. */
static bool any_number(const char *word, double *value)
{
  char *end;
  *value = strtod(word, &end);
  return end != word && *end == '\0';
}

static bool read_row(sx_entries *file, const parameters *table, long long row, sx_sample *sample,
                     sx_problem *problem)
{
  if (!next_words(file, problem)) return false;
  double index;
  if (file->words == 0 || !sx_word_to_double(file->word[0], &index))
    return sx_lines_fail(file->lines, problem, "table %s is truncated: it has %lld of %lld rows",
                         file->key, row, table->rows);
  if (file->words < 4 || !sx_word_to_double(file->word[1], &sample->distance) ||
      !any_number(file->word[2], &sample->energy) || !any_number(file->word[3], &sample->force))
    return sx_lines_fail(file->lines, problem,
                         "expected four numbers: index, distance, energy and force");
  sample->distance = distance_of(table, row, sample->distance);
  return (sample->distance >= 0 && sx_value_is_valid(sample->distance)) ||
         sx_lines_fail(file->lines, problem, "the distance is negative or out of range");
}

/* A last line without its end may have lost digits, which shows as a force that does not fit. */
static bool ends_whole(const sx_entries *file, const sx_sampled *sampled)
{
  if (sx_lines_terminated(file->lines) || sampled->count < 2) return true;
  const sx_sample *last = sampled->sample + sampled->count - 1, *before = last - 1;
  const double mean = (before->energy - last->energy) / (last->distance - before->distance);
  return (last->force == 0 && last->energy == 0) ||
         fabs(last->force - mean) <= 3 * fabs(before->force - mean) + 1e-6 * fabs(mean);
}

static bool read_rows(sx_entries *file, const parameters *table, sx_sampled *sampled,
                      sx_problem *problem)
{
  if (table->rows < 2 || table->rows > SX_MOST_PAIR_ROWS)
    return sx_lines_fail(file->lines, problem, "N must be a whole number from 2 to %d",
                         SX_MOST_PAIR_ROWS);
  if (table->spacing == BITMAP && !fits_bitmap(table))
    return sx_lines_fail(file->lines, problem,
                         "BITMAP needs positive distances, and an N that is a power of two and "
                         "spans them; write the table again with pair_write");
  sampled->sample = calloc(table->rows, sizeof(sx_sample));
  if (!sampled->sample) return sx_fail(problem, "out of memory for a pair table");
  for (long long row = 0; row < table->rows; row++) {
    sx_sample *sample = sampled->sample + sampled->count;
    if (!read_row(file, table, row, sample, problem)) return false;
    const bool sound = sx_value_is_valid(sample->energy) && sx_value_is_valid(sample->force);
    if (sampled->count == 0 && (!sound || sample->distance == 0)) continue;
    if (!sound) return sx_lines_fail(file->lines, problem, "energy or force is out of range");
    if (table->spacing != BITMAP && sampled->count > 0 && !(sample->distance > sample[-1].distance))
      return sx_lines_fail(file->lines, problem, "the distances must rise from row to row");
    sampled->count++;
  }
  return ends_whole(file, sampled) ||
         sx_lines_fail(file->lines, problem,
                       "the file seems truncated within this line; if not, add a line end");
}

static int by_distance(const void *first, const void *second)
{
  const sx_sample *one = first, *other = second;
  return (one->distance > other->distance) - (one->distance < other->distance);
}

/* A bitmapped table comes out of order, and runs on to a power of two. */
static void order_bitmap(sx_sampled *sampled, const parameters *table)
{
  sx_sample *sample = sampled->sample;
  qsort(sample, sampled->count, sizeof *sample, by_distance);
  int kept = 0;
  for (int at = 0; at < sampled->count; at++) {
    if (kept > 0 && sample[kept - 1].distance >= table->last) break;
    if (sample[at].distance > (kept > 0 ? sample[kept - 1].distance : 0))
      sample[kept++] = sample[at];
  }
  sampled->count = kept;
}

static bool read_table(sx_entries *file, sx_sampled *sampled, sx_problem *problem)
{
  parameters table;
  if (!read_parameters(file, &table, problem) || !read_rows(file, &table, sampled, problem))
    return false;
  if (table.spacing == BITMAP) order_bitmap(sampled, &table);
  sampled->range = table.last;
  if (table.spacing == LISTED && sampled->count > 0)
    sampled->range = sampled->sample[sampled->count - 1].distance;
  sx_problem cause;
  return sx_sampled_prepare(sampled, &cause) ||
         sx_lines_fail(file->lines, problem, "table %s cannot be used: %s", file->key, cause.text);
}

static bool find_table(sx_entries *file, sx_sampled *sampled, const char *key, sx_problem *problem)
{
  sx_key_list keys = {""};
  long long tables = 0;
  while (next_table(file, problem)) {
    if (file->words == 0 && tables == 0)
      return sx_fail(problem, "%s holds no pair table: no key followed by a line with N ROWS",
                     sx_lines_name(file->lines));
    if (file->words == 0 && key) return sx_key_missing(&keys, file->lines, key, problem);
    if (file->words == 0)
      return tables == 1 || sx_fail(problem, "%s holds several tables; name one of %s",
                                    sx_lines_name(file->lines), keys.text);
    if (key && strcmp(file->key, key) == 0) return read_table(file, sampled, problem);
    sx_key_note(&keys, file->key);
    if (++tables == 1 && !key && !read_table(file, sampled, problem)) return false;
  }
  return false;
}

bool sx_pair_table_read(sx_sampled *sampled, sx_table_header *header, sx_lines *lines,
                        const char *key, sx_problem *problem)
{
  sx_entries file = {.lines = lines};
  memset(sampled, 0, sizeof *sampled);
  const bool done = lines && find_table(&file, sampled, key, problem);
  *header = file.header;
  if (!done) sx_sampled_free(sampled);
  return done;
}

bool sx_pair_tables_copy(FILE *stream, const char *path, const char *units, const char *key,
                         sx_problem *problem)
{
  sx_entries file = {.lines = sx_lines_open(path, problem), .copy = stream};
  bool done = file.lines;
  while (done && (done = next_table(&file, problem)) && file.words > 0)
    if (strcmp(file.key, key) == 0)
      done =
          sx_lines_fail(file.lines, problem, "there is a table %s already; use another key", key);
  sx_lines_close(file.lines);
  return done && sx_header_admits(&file.header, path, units, problem);
}
