/* SWC: a row for each sample, with its index, type, x, y, z, radius and parent's index. A root's
 * parent is -1. Rows may stand in any order. */
#include "io/curve_graph.h"
#include "io/curve_reader.h"
#include "words.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>

enum { INDEX, TYPE, X, RADIUS = X + 3, PARENT, COLUMNS, SOMA = 1, NO_PARENT = -1 };

typedef struct {
  long long index, line;
  int row;
} indexed_row;

typedef struct {
  long long parent_index, line;
  int parent; /* its row */
  int mark;   /* the row, from 1, whose walk to the root came here first */
  bool joined;
} sample;

typedef struct {
  sx_lines *lines;
  sx_curve_graph graph;
  sx_array samples, indices;
  int somata;
} swc_reader;

/* Some programs write indices as 12.0. */
static bool read_whole(const swc_reader *in, const char *word, const char *what, long long *whole,
                       sx_problem *problem)
{
  double value;
  if (sx_word_to_long(word, whole)) return true;
  if (!sx_word_to_double(word, &value) || value != floor(value) || fabs(value) > 0x1p53)
    return sx_lines_fail(in->lines, problem, "the %s must be a whole number, not '%.60s'", what,
                         word);
  *whole = (long long)value;
  return true;
}

static bool read_sample(swc_reader *in, char *line, sx_problem *problem)
{
  char *words[COLUMNS];
  if (!strpbrk(line, " \t"))
    for (char *comma = line; (comma = strchr(comma, ','));) *comma = ' ';
  const int count = sx_split_words(line, words, COLUMNS);
  if (count > 0 && in->samples.count == 0 && isalpha((unsigned char)*words[0])) return true;
  if (count < COLUMNS)
    return sx_lines_fail(
        in->lines, problem,
        "%d columns where the format SWC has 7: index, type, x, y, z, radius and parent", count);
  sample own = {.line = sx_lines_number(in->lines)};
  indexed_row indexed = {.line = own.line, .row = (int)in->samples.count};
  sx_curve_point point;
  long long type;
  if (!read_whole(in, words[INDEX], "index", &indexed.index, problem) ||
      !read_whole(in, words[TYPE], "type", &type, problem) ||
      !read_whole(in, words[PARENT], "parent", &own.parent_index, problem))
    return false;
  for (int k = 0; k < 3; k++)
    if (!sx_curve_coordinate(in->lines, words[X + k], k, &point.position.at[k], problem))
      return false;
  if (!sx_word_to_double(words[RADIUS], &point.radius)) point.radius = NAN;
  in->somata += type == SOMA;
  return sx_append_point(&in->graph.points, &point, sizeof point, problem) &&
         sx_array_append(&in->samples, &own, 1, sizeof own, problem) &&
         sx_array_append(&in->indices, &indexed, 1, sizeof indexed, problem);
}

static int by_index(const void *one, const void *other)
{
  const long long a = ((const indexed_row *)one)->index, b = ((const indexed_row *)other)->index;
  return (a > b) - (a < b);
}

static bool find_parents(swc_reader *in, sx_problem *problem)
{
  const char *name = sx_lines_name(in->lines);
  const size_t count = in->samples.count;
  indexed_row *indices = in->indices.items;
  sample *samples = in->samples.items;
  qsort(indices, count, sizeof *indices, by_index);
  for (size_t i = 1; i < count; i++)
    if (indices[i].index == indices[i - 1].index)
      return sx_fail(problem, "%s, line %lld: index %lld is also on line %lld", name,
                     indices[i].line, indices[i].index, indices[i - 1].line);
  for (sample *own = samples; own < samples + count; own++) {
    const indexed_row key = {.index = own->parent_index};
    const indexed_row *parent =
        key.index < 0 ? NULL : bsearch(&key, indices, count, sizeof key, by_index);
    if (!parent && key.index > 0)
      return sx_fail(problem, "%s, line %lld: no sample has the parent's index %lld; a root has -1",
                     name, own->line, key.index);
    own->parent = parent ? parent->row : NO_PARENT;
    if (parent) own->joined = samples[parent->row].joined = true;
  }
  return true;
}

static bool join_samples(swc_reader *in, sx_problem *problem)
{
  sample *samples = in->samples.items;
  for (int row = 0; row < (int)in->samples.count; row++) {
    int at = row;
    for (; at != NO_PARENT && !samples[at].mark; at = samples[at].parent)
      samples[at].mark = row + 1;
    if (at != NO_PARENT && samples[at].mark == row + 1)
      return sx_fail(problem,
                     "%s, line %lld: the sample is its own ancestor; a root has the parent -1",
                     sx_lines_name(in->lines), samples[at].line);
    const int parent = samples[row].parent;
    if (parent == NO_PARENT && samples[row].joined) continue;
    if (!sx_curve_graph_begin(&in->graph, samples[row].line, problem) ||
        (parent != NO_PARENT && !sx_curve_graph_add(&in->graph, parent, problem)) ||
        !sx_curve_graph_add(&in->graph, row, problem))
      return false;
  }
  return true;
}

bool sx_read_swc(sx_curves *curves, sx_lines *lines, const sx_curve_request *request,
                 sx_problem *problem)
{
  (void)request;
  swc_reader in = {.lines = lines};
  char *line;
  bool read;
  while ((read = sx_lines_next_content(lines, &line, problem)) && line &&
         (read = read_sample(&in, line, problem))) {
  }
  read = read && (in.samples.count == 0 || find_parents(&in, problem)) &&
         join_samples(&in, problem) && sx_curve_graph_trace(&in.graph, lines, curves, problem);
  snprintf(curves->radii, sizeof curves->radii, "column %d", RADIUS + 1);
  if (in.somata)
    sx_curves_note(curves, "%d sample(s) of a soma count as points of fibres", in.somata);
  sx_curve_graph_free(&in.graph);
  free(in.samples.items);
  free(in.indices.items);
  return read;
}
