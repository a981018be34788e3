/* What the laws of faces and particles take and return. */
#ifndef SECTION_FIELD_H
#define SECTION_FIELD_H

#include "geometry/end_zone.h"
#include "model/potential.h"
#include "model/shape.h"
#include "numerics/lanes.h"

/* A place across a fibre is two numbers. For a round fibre they are the squared distance from its
 * centre line, and nothing. For a ribbon they are the sizes of the distances along its width and
 * along its height. */
typedef struct {
  sx_real value, by_across[2], by_offset;
} sx_field;

/* A source, which is a fibre's ball or a particle, near a target. */
typedef struct {
  sx_shape source, target;
  sx_potential potential; /* between points, times both densities; not faded */
  double cutoff, core;    /* as in the table */
  double onset;           /* of both bodies */
  /* Between fibres: the energy per length of endless parallel ones, as the kernel has it. */
  double (*side)(const void *context, const double across[2]);
  const void *context;
} sx_field_recipe;

#endif
