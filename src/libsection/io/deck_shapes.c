#include "io/deck_shapes.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

enum { MOST_WORDS = 64, WORD_BYTES = 64, FIRST_COEFFICIENT = 2, MOST_SHAPE_WORDS = 4 };

/* The words that have followed a pair_coeff. */
typedef struct {
  bool open;
  int count;
  char word[MOST_WORDS][WORD_BYTES];
} command;

/* The words of the outline alone, since a density may be a variable. */
static int outline_words(const command *line, const char *words[MOST_SHAPE_WORDS])
{
  int count = 0;
  for (int at = FIRST_COEFFICIENT; at < line->count; at++) {
    /* A table's file and key may be spelt like a shape. */
    if (strcmp(line->word[at], "table") == 0) return 0;
    const int index = sx_shape_word_index(line->word[at]);
    if (index < 0 || index == SX_WORD_DENSITY) continue;
    for (int n = at; n <= at + sx_shape_words[index].values && n < line->count; n++)
      if (count < MOST_SHAPE_WORDS) words[count++] = line->word[n];
  }
  return count;
}

static bool finish(command *line, sx_array *found, const sx_lines *lines, sx_problem *problem)
{
  const char *words[MOST_SHAPE_WORDS];
  const int count = outline_words(line, words);
  line->open = false;
  line->count = 0;
  if (count == 0) return true;
  sx_shape_line made;
  sx_problem cause;
  for (int i = 0; i < 2; i++)
    if (!sx_type_ranges_parse(&made.types[i], line->word[i], INT_MAX))
      return sx_lines_fail(lines, problem, "write the types as numbers or ranges, not '%s'",
                           line->word[i]);
  if (!sx_shape_parse(&made.shape, count, words, &cause))
    return sx_lines_fail(lines, problem, "%.300s; write shapes without variables", cause.text);
  if (found->count == SX_MOST_SHAPE_LINES)
    return sx_lines_fail(lines, problem, "more shapes than the limit of %d", SX_MOST_SHAPE_LINES);
  return sx_array_append(found, &made, 1, sizeof made, problem);
}

bool sx_deck_shapes_read(sx_array *found, sx_lines *lines, sx_problem *problem)
{
  static const char between[] = " \t\f\v\"'&";
  command line = {0};
  for (char *text; sx_lines_next_content(lines, &text, problem);) {
    if (!text)
      return finish(&line, found, lines, problem) &&
             (found->count > 0 ||
              sx_fail(problem, "%s has no pair_coeff line with a shape; give --radius or the like",
                      sx_lines_name(lines)));
    const bool goes_on = text[strlen(text) - 1] == '&';
    for (char *rest, *word = strtok_r(text, between, &rest); word;
         word = strtok_r(NULL, between, &rest)) {
      if (strcasecmp(word, "pair_coeff") == 0) {
        if (!finish(&line, found, lines, problem)) return false;
        line.open = true;
      } else if (line.open && line.count < MOST_WORDS) {
        snprintf(line.word[line.count++], WORD_BYTES, "%s", word);
      }
    }
    if (!goes_on && !finish(&line, found, lines, problem)) return false;
  }
  return false;
}

const sx_shape *sx_deck_shape_of(const sx_array *found, int type, const sx_shape *fallback)
{
  for (size_t n = found->count; n--;) {
    const sx_shape_line *line = (const sx_shape_line *)found->items + n;
    const int sides =
        sx_type_ranges_hold(&line->types[0], type) + sx_type_ranges_hold(&line->types[1], type);
    if (sides == 2) return &line->shape;
    if (sides == 1 && !fallback && sx_is_particle(&line->shape)) fallback = &line->shape;
  }
  return fallback;
}
