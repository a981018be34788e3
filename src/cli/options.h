/* The arguments of one subcommand: `--name=value`, `--name value`, `--flag` and plain words. */
#ifndef SECTION_CLI_OPTIONS_H
#define SECTION_CLI_OPTIONS_H

#include "problem.h"

enum { MOST_ARGUMENTS = 64 };

typedef struct {
  char name[32];
  const char *value; /* NULL for a flag */
  bool taken;
} option;

typedef struct {
  option named[MOST_ARGUMENTS];
  const char *words[MOST_ARGUMENTS];
  int named_count, word_count;
} options;

bool options_parse(options *given, int count, char **arguments, sx_problem *problem);
bool options_has(const options *given, const char *name);

/* Each getter marks its option as known. An absent option leaves `value` as it is. */
bool options_flag(options *given, const char *name);
bool options_text(options *given, const char *name, const char **value, sx_problem *problem);
bool options_number(options *given, const char *name, double *value, sx_problem *problem);
bool options_positive(options *given, const char *name, double *value, sx_problem *problem);
bool options_integer(options *given, const char *name, long long least, long long most,
                     long long *value, sx_problem *problem);
/* A comma-separated list of `least` to `most` numbers. `count` is 0 if the option is absent. */
bool options_numbers(options *given, const char *name, int least, int most, double *values,
                     int *count, sx_problem *problem);

bool options_require(const options *given, const char *name, sx_problem *problem);
/* Fails on an option that no getter asked for, or on more than `words` plain words. */
bool options_finish(const options *given, int words, sx_problem *problem);

#endif
