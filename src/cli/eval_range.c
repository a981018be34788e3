#include "eval_range.h"

#include "words.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { MOST_FIELDS = 4, FIELD_SIZE = 128 };

/* Returns the number of fields, or 0 if there are too many or one is too long. */
static int split(const char *text, char fields[MOST_FIELDS][FIELD_SIZE])
{
  for (int i = 0; i < MOST_FIELDS; i++) {
    const size_t length = strcspn(text, ":");
    if (length >= FIELD_SIZE) return 0;
    snprintf(fields[i], FIELD_SIZE, "%.*s", (int)length, text);
    if (text[length] == '\0') return i + 1;
    text += length + 1;
  }
  return 0;
}

bool eval_range_parse(const char *name, const char *text, eval_range *range, sx_problem *problem)
{
  char fields[MOST_FIELDS][FIELD_SIZE];
  long long count;
  const int found = split(text, fields);
  if (found < 3 || !sx_word_to_double(fields[0], &range->first) ||
      !sx_word_to_double(fields[1], &range->last) || !sx_word_to_long(fields[2], &count))
    return sx_fail(problem, "--%s takes a range as FIRST:LAST:COUNT, not '%s'", name, text);
  if (count < 2 || count > MOST_RANGE_POINTS)
    return sx_fail(problem, "--%s takes a range of 2 to %d points, not %lld", name,
                   MOST_RANGE_POINTS, count);
  range->count = (int)count;
  const bool positive = range->first > 0 && range->last > 0;
  range->geometric = found == 3 ? positive : strcmp(fields[3], "log") == 0;
  if (found == 4 && !range->geometric && strcmp(fields[3], "lin") != 0)
    return sx_fail(problem, "--%s takes the spacing log or lin, not '%s'", name, fields[3]);
  if (range->geometric && !positive)
    return sx_fail(problem, "--%s needs positive ends for the spacing log; use lin", name);
  return true;
}

double eval_range_point(const eval_range *range, int index)
{
  const int steps = range->count - 1;
  if (index == 0) return range->first;
  if (index == steps) return range->last;
  /* The wider type lets round points come out round. */
  const long double before = index, after = steps - index;
  if (!range->geometric) return (double)((after * range->first + before * range->last) / steps);
  return (double)powl(10, (after * log10l(range->first) + before * log10l(range->last)) / steps);
}
