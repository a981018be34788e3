#include "words.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool sx_word_to_double(const char *word, double *value)
{
  char *end;
  *value = strtod(word, &end);
  return end != word && *end == '\0' && isfinite(*value) && !strpbrk(word, "xX");
}

bool sx_word_to_long(const char *word, long long *value)
{
  char *end;
  errno = 0;
  *value = strtoll(word, &end, 10);
  return end != word && *end == '\0' && errno == 0;
}

sx_number_word sx_exact(double value)
{
  sx_number_word word;
  for (int digits = 15; digits <= 17; digits++) {
    snprintf(word.text, sizeof word.text, "%.*g", digits, value);
    if (strtod(word.text, NULL) == value) break;
  }
  return word;
}
