/* Looks over fibres that came from a user's measurements for what would upset a simulation. */
#ifndef SECTION_SURVEY_H
#define SECTION_SURVEY_H

#include "geometry/strands.h"
#include "model/shape.h"

typedef struct {
  int count;       /* of fibres */
  sx_vector place; /* the first instance */
} sx_finding;

typedef struct {
  sx_finding overlaps; /* with an earlier fibre, on the centre lines and with rounded ends */
  sx_finding kinks;    /* turns of more than a right angle at one bead */
} sx_survey;

/* The set's box is orthogonal and encloses it. `shapes` go by the kind of fibre. */
bool sx_survey_take(sx_survey *survey, const sx_strands *set, const sx_shape *shapes, int kinds,
                    sx_problem *problem);

#endif
