#include "build_options.h"

#include <string.h>
#include <strings.h>
#include <sys/stat.h>

static bool check_amount(const char *name, double value, sx_problem *problem)
{
  if (value >= 1e-50 && value <= 1e50) return true;
  return sx_fail(problem, "--%s must be positive, from 1e-50 to 1e50, not %g", name, value);
}

bool option_amount(options *given, const char *name, double *value, sx_problem *problem)
{
  return options_number(given, name, value, problem) &&
         (!options_has(given, name) || check_amount(name, *value, problem));
}

bool option_amounts(options *given, const char *name, int least, int most, double *values,
                    int *count, sx_problem *problem)
{
  if (!options_numbers(given, name, least, most, values, count, problem)) return false;
  for (int i = 0; i < *count; i++)
    if (!check_amount(name, values[i], problem)) return false;
  return true;
}

bool option_triple(options *given, const char *name, sx_vector *triple, sx_problem *problem)
{
  int count;
  if (!option_amounts(given, name, 1, 3, triple->at, &count, problem)) return false;
  if (count == 1) triple->y = triple->z = triple->x;
  return count != 2 || sx_fail(problem, "--%s takes one number or three", name);
}

bool option_distance(options *given, const char *name, double *value, sx_problem *problem)
{
  if (!options_number(given, name, value, problem)) return false;
  if (!options_has(given, name) || (*value >= 0 && *value <= 1e50)) return true;
  return sx_fail(problem, "--%s must be from 0 to 1e50, not %g", name, *value);
}

bool option_choice(options *given, const char *name, const char *choices, int *index,
                   sx_problem *problem)
{
  const char *text = NULL, *choice = choices;
  if (!options_text(given, name, &text, problem)) return false;
  if (!text) return true;
  for (*index = 0; *choice; ++*index) {
    const size_t length = strcspn(choice, "|");
    if (strlen(text) == length && strncasecmp(text, choice, length) == 0) return true;
    choice += length + (choice[length] == '|');
  }
  return sx_fail(problem, "--%s takes %s, not '%s'", name, choices, text);
}

bool options_apart(const options *given, const char *one, const char *other, sx_problem *problem)
{
  if (!options_has(given, one) || !options_has(given, other)) return true;
  return sx_fail(problem, "give --%s or --%s, not both", one, other);
}

static bool read_shape_word(options *given, int word, sx_shape_values *values, sx_problem *problem)
{
  char name[16];
  snprintf(name, sizeof name, "%s%s", sx_shape_words[word].name, values->suffix);
  for (char *slash = name; (slash = strchr(slash, '/'));) *slash = '-';
  int *count = &values->count[word];
  *count = word == SX_WORD_POINT ? options_flag(given, name) : options_has(given, name);
  if (word == SX_WORD_POINT) return true;
  if (word == SX_WORD_SIZE)
    return option_amounts(given, name, 2, 2, values->value[word], count, problem);
  return (word == SX_WORD_INNER ? option_distance : option_amount)(given, name, values->value[word],
                                                                   problem);
}

/* From the first `words` of sx_shape_words, without the density. */
static bool read_shape(options *given, const char *suffix, int words, sx_shape *shape, bool *found,
                       sx_problem *problem)
{
  sx_shape_values values = {.prefix = "--", .suffix = suffix};
  for (int word = 0; word < words; word++)
    if (word != SX_WORD_DENSITY && !read_shape_word(given, word, &values, problem)) return false;
  sx_shape made;
  if (!sx_shape_assemble(&made, &values, problem)) return false;
  *found = made.kind != SX_NO_SHAPE;
  if (*found) *shape = made;
  return true;
}

bool option_shape(options *given, const char *suffix, sx_shape *shape, bool *found,
                  sx_problem *problem)
{
  return read_shape(given, suffix, SX_WORD_POINT, shape, found, problem);
}

bool option_shape_or_particle(options *given, const char *suffix, sx_shape *shape,
                              sx_problem *problem)
{
  bool found;
  return read_shape(given, suffix, SX_SHAPE_WORDS, shape, &found, problem);
}

bool option_atom_style(options *given, const sx_atom_style **style, sx_problem *problem)
{
  const char *name = "molecular";
  if (!options_text(given, "atom-style", &name, problem)) return false;
  *style = sx_atom_style_named(name);
  return *style || sx_fail(problem, "--atom-style cannot be '%s'; see --help", name);
}

bool distinct_files(const char *one, const char *other, sx_problem *problem)
{
  if (!one || !other || strcmp(one, "-") == 0) return true;
  struct stat a, b;
  const bool same = stat(one, &a) == 0 && stat(other, &b) == 0
                        ? S_ISREG(a.st_mode) && a.st_dev == b.st_dev && a.st_ino == b.st_ino
                        : strcmp(one, other) == 0;
  return !same || sx_fail(problem, "%s would be written over; choose another name", one);
}
