/* A range of values, written FIRST:LAST:COUNT or FIRST:LAST:COUNT:log|lin. */
#ifndef SECTION_CLI_EVAL_RANGE_H
#define SECTION_CLI_EVAL_RANGE_H

#include "problem.h"

enum { MOST_RANGE_POINTS = 1000000 };

typedef struct {
  double first, last;
  int count;
  bool geometric; /* the default when both ends are positive */
} eval_range;

bool eval_range_parse(const char *name, const char *text, eval_range *range, sx_problem *problem);
double eval_range_point(const eval_range *range, int index);

#endif
