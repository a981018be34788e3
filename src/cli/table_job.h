/* What `section table` is asked to make, and the steps that it takes. */
#ifndef SECTION_CLI_TABLE_JOB_H
#define SECTION_CLI_TABLE_JOB_H

#include "model/point_pair.h"
#include "options.h"
#include "tables/particle_audit.h"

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
  sx_fibre_law law;           /* of two fibres */
  sx_particle_probe particle; /* otherwise */
  int sides;                  /* the second is along a rectangle's height */
  sx_audit audit[2];
} table_result;

/* Along the widths. */
static inline sx_approach table_approach(const table_result *result)
{
  return sx_table_has_particle(&result->table) ? sx_particle_approach(&result->particle, 0)
                                               : sx_parallel_approach(&result->law, 0);
}

void table_help(void);
/* The caller frees `pair.sampled`, also on failure. */
bool table_job_read(table_job *job, options *given, sx_problem *problem);
bool table_potential_read(table_job *job, options *given, sx_problem *problem);
/* Sets `points` for a pair table, and tells whether a table of that key was replaced. */
bool table_save(table_job *job, const table_result *result, bool *replaced, sx_problem *problem);
void table_report(FILE *stream, const table_job *job, const table_result *result, bool replaced);

#endif
