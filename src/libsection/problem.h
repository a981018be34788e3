/* How the internal modules report bad input: a sentence for the user, never a print or an exit. */
#ifndef SECTION_PROBLEM_H
#define SECTION_PROBLEM_H

#include <stdbool.h>

typedef struct {
  char text[512];
} sx_problem;

/* Writes the cause and the remedy into `problem`. Returns false, for `return sx_fail(...)`. */
bool sx_fail(sx_problem *problem, const char *format, ...) __attribute__((format(printf, 2, 3)));

#endif
