/* How closely the tables of faces and particles follow their law. */
#ifndef SECTION_TOLERANCE_H
#define SECTION_TOLERANCE_H

#include "tables/field.h"

typedef struct {
  double depth;   /* of the well, or a typical size of a law that has none */
  double nearest; /* the least gap that a load is likely to reach */
} sx_law_scale;

/* Of an energy by the gap. */
sx_law_scale sx_law_scale_of(double (*energy)(void *context, double gap), void *context,
                             const sx_field_recipe *recipe);
/* The error that one axis of a table may add to a value at this gap. */
double sx_allowed_error(sx_law_scale scale, double gap, double value);
/* The same for the other axis, which below the nearest gap need only keep a wall free of holes. */
double sx_allowed_error_across(sx_law_scale scale, double gap, double value);
/* The gaps at which to probe a law along that axis: the core, and then from the nearest outwards.
 */
void sx_probe_gaps(sx_law_scale scale, const sx_field_recipe *recipe, int count, double *gap);
/* The factor on a law at this gap between surfaces. */
static inline double sx_recipe_fade(const sx_field_recipe *recipe, double gap)
{
  return isfinite(recipe->potential.range) ? 1 : sx_fade(gap, recipe->cutoff);
}

#endif
