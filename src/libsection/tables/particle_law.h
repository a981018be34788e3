/* The law of two particles. See look_up_particle_law.h. */
#ifndef SECTION_PARTICLE_LAW_H
#define SECTION_PARTICLE_LAW_H

#include "numerics/graded_axis.h"
#include "tables/field.h"

typedef struct sx_particle_law {
  double touch_squared;
  sx_graded_axis axis; /* the squared distance, less that at which they touch */
  double *curve;
  size_t bytes;
} sx_particle_law;

/* The recipe's source and target are both particles. On failure nothing is left to free. */
bool sx_particle_law_prepare(sx_particle_law *law, const sx_field_recipe *recipe,
                             sx_problem *problem);
void sx_particle_law_free(sx_particle_law *law);

#endif
