#include "options.h"

#include "words.h"

#include <stdio.h>
#include <string.h>

static int find(const options *given, const char *name)
{
  for (int i = 0; i < given->named_count; i++)
    if (strcmp(given->named[i].name, name) == 0) return i;
  return -1;
}

static bool is_named(const char *argument)
{
  return strncmp(argument, "--", 2) == 0;
}

bool options_parse(options *given, int count, char **arguments, sx_problem *problem)
{
  memset(given, 0, sizeof *given);
  if (count > MOST_ARGUMENTS) return sx_fail(problem, "more than %d arguments", MOST_ARGUMENTS);
  for (int i = 0; i < count; i++) {
    if (!is_named(arguments[i])) {
      given->words[given->word_count++] = arguments[i];
      continue;
    }
    option *next = &given->named[given->named_count];
    const char *name = arguments[i] + 2;
    const size_t length = strcspn(name, "=");
    if (length >= sizeof next->name) return sx_fail(problem, "unknown option %s", arguments[i]);
    memcpy(next->name, name, length);
    if (find(given, next->name) >= 0) return sx_fail(problem, "--%s is given twice", next->name);
    if (name[length] == '=')
      next->value = name + length + 1;
    else if (i + 1 < count && !is_named(arguments[i + 1]))
      next->value = arguments[++i];
    given->named_count++;
  }
  return true;
}

bool options_has(const options *given, const char *name)
{
  return find(given, name) >= 0;
}

bool options_flag(options *given, const char *name)
{
  const int at = find(given, name);
  if (at < 0) return false;
  option *flag = &given->named[at];
  /* A flag takes no value, so what follows it is a plain word. */
  if (flag->value) given->words[given->word_count++] = flag->value;
  flag->value = NULL;
  flag->taken = true;
  return true;
}

bool options_text(options *given, const char *name, const char **value, sx_problem *problem)
{
  const int at = find(given, name);
  if (at < 0) return true;
  given->named[at].taken = true;
  if (!given->named[at].value || !*given->named[at].value)
    return sx_fail(problem, "--%s needs a value, as in --%s=VALUE", name, name);
  *value = given->named[at].value;
  return true;
}

bool options_number(options *given, const char *name, double *value, sx_problem *problem)
{
  const char *text = NULL;
  if (!options_text(given, name, &text, problem)) return false;
  if (!text || sx_word_to_double(text, value)) return true;
  return sx_fail(problem, "--%s must be a finite number, not '%s'", name, text);
}

bool options_positive(options *given, const char *name, double *value, sx_problem *problem)
{
  if (!options_number(given, name, value, problem)) return false;
  if (!options_has(given, name) || *value > 0) return true;
  return sx_fail(problem, "--%s must be positive, not %g", name, *value);
}

bool options_integer(options *given, const char *name, long long least, long long most,
                     long long *value, sx_problem *problem)
{
  const char *text = NULL;
  if (!options_text(given, name, &text, problem)) return false;
  if (!text || (sx_word_to_long(text, value) && *value >= least && *value <= most)) return true;
  return sx_fail(problem, "--%s must be a whole number from %lld to %lld, not '%s'", name, least,
                 most, text);
}

bool options_numbers(options *given, const char *name, int least, int most, double *values,
                     int *count, sx_problem *problem)
{
  const char *text = NULL;
  *count = 0;
  if (!options_text(given, name, &text, problem)) return false;
  if (!text) return true;
  for (const char *rest = text; *count < most;) {
    char word[64];
    const size_t length = strcspn(rest, ",");
    if (length >= sizeof word) break;
    snprintf(word, sizeof word, "%.*s", (int)length, rest);
    if (!sx_word_to_double(word, &values[(*count)++])) break;
    if (rest[length] == '\0' && *count >= least) return true;
    if (rest[length] == '\0') break;
    rest += length + 1;
  }
  if (least == most)
    return sx_fail(problem, "--%s takes %d numbers joined by commas, not '%s'", name, least, text);
  return sx_fail(problem, "--%s takes %d to %d numbers joined by commas, not '%s'", name, least,
                 most, text);
}

bool options_require(const options *given, const char *name, sx_problem *problem)
{
  return options_has(given, name) || sx_fail(problem, "--%s is required; see --help", name);
}

bool options_finish(const options *given, int words, sx_problem *problem)
{
  for (int i = 0; i < given->named_count; i++)
    if (!given->named[i].taken)
      return sx_fail(problem, "--%s does not apply here; see --help", given->named[i].name);
  if (given->word_count <= words) return true;
  return sx_fail(problem, "unexpected argument '%s'; see --help", given->words[words]);
}
