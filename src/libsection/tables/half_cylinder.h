/* The energy of a source with a half-infinite, flat-ended round fibre, by quadrature and unfaded.
 */
#ifndef SECTION_HALF_CYLINDER_H
#define SECTION_HALF_CYLINDER_H

#include "tables/radial_field.h"

typedef struct {
  const sx_radial_field *field;
  sx_shape target;
  bool thin; /* whether the wall counts as shells */
  /* The kernel of the integral round the outline, by the field's cells and by the offset. */
  double least_offset;
  int offsets;
  double (*term)[SX_SERIES_TERMS];
} sx_half_cylinder;

/* The result points to `field`. On failure nothing is left to free. */
bool sx_half_cylinder_create(sx_half_cylinder *cylinder, const sx_radial_field *field,
                             const sx_field_recipe *recipe, sx_problem *problem);
void sx_half_cylinder_free(sx_half_cylinder *cylinder);

/* The source is `distance` from the axis and `offset` before the face, at a gap of at least half
 * the core and at most the cut-off. */
double sx_half_cylinder_energy(const sx_half_cylinder *cylinder, double distance, double offset);
/* The curvature moment of the endless fibre; see sx_round_particle_side. */
double sx_half_cylinder_moment(const sx_half_cylinder *cylinder, double distance);

#endif
