/* The sum over a thin wall, for the plugs of tubes. Each band of Gaussians has a level: nodes on
 * one plug's wall that resolve it, and its field around the other plug, which is a product of a
 * function across and a function along. */
#ifndef SECTION_PLUG_WALL_H
#define SECTION_PLUG_WALL_H

#include "model/shape.h"
#include "tables/gaussians.h"

#include <stddef.h>

/* Cubics on equal cells, for each Gaussian of a band. They are constant beyond both ends. */
typedef struct {
  double start, scale; /* a place is in cell number (place - start) scale */
  int cells;
  double (*cubic)[4][SX_BAND];
} sx_band_profile;

typedef struct {
  int count;
  double (*node)[2];
} sx_wall_rule;

typedef struct {
  double range;           /* the field is zero this far beside or beyond the target */
  sx_wall_rule around;    /* cosine and sine */
  sx_wall_rule through;   /* radius, and area over the nodes around */
  sx_wall_rule along;     /* depth and weight, as shares of the plug's length */
  sx_band_profile across; /* by the squared distance from the centre line, with the weights */
  sx_band_profile behind; /* by the depth behind a face, from 0 to 1 */
} sx_wall_level;

typedef struct {
  int levels;
  double inner, outer; /* the target's radii; a bore behind a very thick wall is closed */
  sx_wall_level level[SX_MOST_BANDS];
  size_t bytes;
} sx_plug_wall;

static inline double sx_bore_radius(const sx_shape *shape)
{
  return shape->kind == SX_SHELL ? shape->half[0] : shape->inner;
}

/* The nodes of the finest level in one section, or INFINITY if the sum does not suit the shape. */
double sx_plug_wall_nodes(const sx_shape *shape, double least_variance);

/* `length` is the source plug's greatest. On failure nothing is left to free. */
bool sx_plug_wall_prepare(sx_plug_wall *wall, const sx_gaussians *sum, const sx_shape *source,
                          double length, const sx_shape *target, sx_problem *problem);
void sx_plug_wall_free(sx_plug_wall *wall);

#endif
