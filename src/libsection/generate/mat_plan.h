/* The lengths and classes of a mat's fibres. They depend on no seed. */
#ifndef SECTION_MAT_PLAN_H
#define SECTION_MAT_PLAN_H

#include "generate/layouts.h"

typedef struct {
  int kind;
  double size; /* its length over the mean, in whole bonds */
} sx_planned_fibre;

typedef struct {
  sx_planned_fibre *fibres; /* free these, even after a failure */
  double longest;           /* size */
} sx_mat_plan;

/* Thick and long fibres come first, since they are the hardest to place. */
bool sx_mat_plan_make(const sx_mat_layout *mat, sx_mat_plan *plan, sx_problem *problem);
/* The part of the box inside the outlines of the first so many. */
double sx_planned_fraction(const sx_mat_layout *mat, const sx_mat_plan *plan, int fibres);
/* Sets the count of fibres that comes nearest to such a fraction. */
bool sx_mat_count_fibres(sx_mat_layout *mat, double fraction, sx_problem *problem);

#endif
