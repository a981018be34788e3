/* What `section table` is asked to make, and the steps that it takes. */
#ifndef SECTION_CLI_TABLE_JOB_H
#define SECTION_CLI_TABLE_JOB_H

#include "model/point_pair.h"
#include "options.h"
#include "tables/table_audit.h"

#include <stdio.h>

typedef struct {
  sx_point_pair pair;
  sx_recipe recipe; /* points into `pair` */
  char units[32];
  const char *key, *output, *pair_table;
  bool append, pair_format;
  long long points; /* of a pair table; 0 to choose */
  char origin[4096];
} table_job;

typedef struct {
  sx_table table;
  sx_fibre_law law;
  sx_audit audit[2]; /* the second is for stacked rectangles */
} table_result;

void table_help(void);
/* The caller frees `pair.sampled`, also on failure. */
bool table_job_read(table_job *job, options *given, sx_problem *problem);
bool table_potential_read(table_job *job, options *given, sx_problem *problem);
/* Sets `points` for a pair table, and tells whether a table of that key was replaced. */
bool table_save(table_job *job, const table_result *result, bool *replaced, sx_problem *problem);
void table_report(FILE *stream, const table_job *job, const table_result *result, bool replaced);

#endif
