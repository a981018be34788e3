/* The kinds of system that `section build` makes, each from its own options. */
#ifndef SECTION_CLI_BUILD_LAYOUTS_H
#define SECTION_CLI_BUILD_LAYOUTS_H

#include "generate/survey.h"
#include "io/bead_writer.h"
#include "options.h"

typedef struct {
  sx_material material;
  const char *output, *coeffs;
  double spacing, margin;
  sx_strands set;
  sx_survey survey;
  int skipped;
  bool yarn;
  bool flat; /* the curves had no z */
} build_job;

/* Each takes the last options, calls options_finish, and fills `job->set` with its box. */
bool build_pair(options *given, build_job *job, sx_problem *problem);
bool build_bundle(options *given, build_job *job, sx_problem *problem);
bool build_mat(options *given, build_job *job, sx_problem *problem);
bool build_curves(options *given, build_job *job, sx_problem *problem);

#endif
