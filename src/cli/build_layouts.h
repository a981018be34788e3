/* The kinds of system that `section build` makes, each from its own options. */
#ifndef SECTION_CLI_BUILD_LAYOUTS_H
#define SECTION_CLI_BUILD_LAYOUTS_H

#include "generate/survey.h"
#include "io/bead_writer.h"
#include "io/curves.h"
#include "options.h"

typedef struct {
  sx_shape shape; /* as given; curves may have none */
  sx_material material;
  const char *input, *output, *coeffs;
  double spacing, margin;
  sx_strands set;
  int kinds;   /* of cross-section in the material */
  double film; /* the thickness of a mat between walls, or 0 */
  bool yarn, mat, packed;
  sx_survey survey;
  sx_curves curves; /* only what they say about their file */
} build_job;

/* Each takes the last options, calls options_finish, and fills `job->set` with its box. */
bool build_pair(options *given, build_job *job, sx_problem *problem);
bool build_bundle(options *given, build_job *job, sx_problem *problem);
bool build_mat(options *given, build_job *job, sx_problem *problem);
bool build_curves(options *given, build_job *job, sx_problem *problem);

/* Fits the faces that are not periodic round the set. */
void build_enclose(build_job *job);

static inline double build_usual_gap(const sx_shape *shape)
{
  return fmin(sx_width(shape), sx_height(shape)) / 20;
}

#endif
