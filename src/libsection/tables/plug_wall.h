/* The sum over a thin wall, or over a fibre that fits in the other's bore. Each band of Gaussians
 * has a level: nodes on one plug's wall that resolve it, and its field around the other plug, which
 * is a product of a function across and a function along. */
#ifndef SECTION_PLUG_WALL_H
#define SECTION_PLUG_WALL_H

#include "geometry/end_zone.h"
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
  sx_wall_rule along;     /* depth and weight, as shares of `extent` times the block's length */
  sx_band_profile across; /* by the squared distance from the centre line, with the weights */
  sx_band_profile behind; /* by the depth behind a face, from 0 to 1 */
  /* A true plug has no sharp rear, which matters to the last level. There both rears are blurred,
   * in proportion to the blocks' lengths, so that the two halves of a short rod still add up. */
  double extent;        /* of the source, in lengths of its block */
  double rear_scale;    /* the length of the target's block for which `rear` is made; 0 if sharp */
  sx_band_profile rear; /* as `behind` */
  double overhang;      /* what the blur may add to the range between the blocks */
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

static inline bool sx_fits_in_bore(const sx_shape *fibre, const sx_shape *tube)
{
  return fibre->half[0] < sx_bore_radius(tube);
}

/* The nodes of the finest level in one section, or INFINITY if the sum does not suit the source. */
double sx_plug_wall_nodes(const sx_shape *source, const sx_shape *target, double least_variance);

/* There are two shapes, each with its zone. On failure nothing is left to free. */
bool sx_plug_wall_prepare(sx_plug_wall *wall, const sx_gaussians *sum, const sx_shape *shape,
                          const sx_end_zone *zone, int source, double cutoff, sx_problem *problem);
void sx_plug_wall_free(sx_plug_wall *wall);

#endif
