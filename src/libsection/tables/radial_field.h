/* The field around a source with spherical symmetry: a particle, or the ball of a round fibre.
 *
 * It is tabulated by the *excess* r^2 - radius^2 of the squared distance from the centre. It is not
 * faded, and serves to fill tables: its slope is not continuous to the last digit. */
#ifndef SECTION_RADIAL_FIELD_H
#define SECTION_RADIAL_FIELD_H

#include "numerics/octave_series.h"
#include "tables/field.h"
#include "tables/look_up_particle_law.h"

typedef struct {
  double radius;   /* of the source */
  double reach;    /* from the centre: the potential's range, or where nothing is left to matter */
  double knee;     /* the gap at which the potential has its knee, or 0 */
  double fineness; /* how many times finer than for LJ a quadrature over the field must be */
  sx_octave_mesh mesh;
  double (*term)[SX_SERIES_TERMS];
} sx_radial_field;

/* The energy of the recipe's source with a unit of the target's volume (or area, for a shell). On
 * failure nothing is left to free. */
bool sx_radial_field_prepare(sx_radial_field *field, const sx_field_recipe *recipe,
                             sx_problem *problem);
/* The energy of that source with the recipe's whole target, if it is a particle, or with its ball.
 * The radius is the sum of both. */
bool sx_radial_field_of_pair(sx_radial_field *pair, const sx_radial_field *source,
                             const sx_field_recipe *recipe, sx_problem *problem);
void sx_radial_field_free(sx_radial_field *field);

static inline double sx_excess_at_gap(double radius, double gap)
{
  return gap * (2 * radius + gap);
}

static inline double sx_gap_at_excess(double radius, double excess)
{
  return excess / (radius + sqrt(radius * radius + excess));
}

/* Constant below a gap of about half the core, and 0 beyond the reach. */
static inline double sx_radial_field_by_excess(const sx_radial_field *field, double excess)
{
  if (excess > field->mesh.most) return 0;
  double fraction;
  const int cell = sx_octave_mesh_locate(&field->mesh, excess, &fraction);
  return sx_series_at(field->term[cell], fraction);
}

/* By the squared distance from the centre. */
static inline double sx_radial_field_at(const sx_radial_field *field, double squared)
{
  return sx_radial_field_by_excess(field, squared - field->radius * field->radius);
}

#endif
