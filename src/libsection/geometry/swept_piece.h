/* A piece as a solid: its outline, swept along its centre line. A bore counts as filled. */
#ifndef SECTION_SWEPT_PIECE_H
#define SECTION_SWEPT_PIECE_H

#include "geometry/centre_line.h"
#include "geometry/piece.h"

typedef struct {
  double half[2]; /* half the width and half the height; both the radius if round */
  bool is_rect;
} sx_outline;

typedef struct {
  sx_centre_line line;
  double start, stop; /* of its parameter */
  double depth[2];    /* of its start and its stop behind the nearest faces */
  sx_outline outline;
  sx_vector axis; /* along a rectangle's height */
} sx_swept_piece;

typedef struct {
  sx_outline outline;
  sx_vector centre, tangent; /* a unit tangent */
  sx_vector side[2];         /* the directions of a rectangle's width and height */
} sx_flat_section;

/* A unit vector that no tidy pose is normal to. Ties are broken along it. */
#define SX_SKEW_DIRECTION sx_xyz(0.8191725133961645, 0.4714045207910317, 0.3267016187170532)

/* `depth` is that of the bead. The result runs the same way whichever bond is `before`. */
sx_swept_piece sx_sweep(const sx_piece *piece, const double depth[2], sx_outline outline,
                        sx_vector axis);
sx_flat_section sx_section_at(const sx_swept_piece *piece, double t);

/* Of the circle around it. */
static inline double sx_outer_radius(sx_outline outline)
{
  const double *half = outline.half;
  return outline.is_rect ? sqrt(half[0] * half[0] + half[1] * half[1]) : half[0];
}

/* From the centre to a point of the section that lies farthest along `direction`. */
sx_vector sx_section_extreme(const sx_flat_section *section, sx_vector direction);
sx_vector sx_section_nearest(const sx_flat_section *section, sx_vector point);

/* Between two lines, from 0 to 90. */
double sx_degrees_between(sx_vector one, sx_vector other);

#endif
