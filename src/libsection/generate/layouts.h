/* Arrangements of fibres. Each adds its fibres to an empty set, and sets the periodic box edges. */
#ifndef SECTION_LAYOUTS_H
#define SECTION_LAYOUTS_H

#include "geometry/strands.h"
#include "model/shape.h"

#include <stdint.h>

typedef struct {
  sx_shape shape;
  double length;
  int bonds;
} sx_fibre_size;

/* The first fibre lies along x with its middle at the origin. Angles are in degrees. */
typedef struct {
  sx_fibre_size fibre[2];
  bool unequal; /* the second fibre is of the second kind */
  int across;   /* the axis, 1 or 2, along which the gap lies */
  double gap, angle, shift;
  double bend[2]; /* curvatures, each away from the other fibre */
  bool nested;    /* the second fibre runs round the outside of the first, at a constant gap */
  bool end_on;    /* the second fibre points at the side of the first */
  bool periodic;  /* along x */
} sx_pair_layout;

/* Parallel to x, in a grid of `columns` along y and `rows` along z, or else as a hexagon. */
typedef struct {
  sx_fibre_size fibre;
  int fibres, columns, rows;
  double gap;
  bool periodic_axis, periodic_sides;
} sx_bundle_layout;

typedef struct {
  sx_fibre_size fibre;
  int fibres;
  sx_vector box;
  double gap;
  double tilt; /* the steepest angle to the xy plane, in degrees */
  bool periodic_z;
  uint64_t seed;
} sx_mat_layout;

bool sx_lay_pair(const sx_pair_layout *pair, sx_strands *set, sx_problem *problem);
bool sx_lay_bundle(const sx_bundle_layout *bundle, sx_strands *set, sx_problem *problem);
bool sx_lay_mat(const sx_mat_layout *mat, sx_strands *set, sx_problem *problem);
/* The part of the box inside the outlines of so many fibres. */
double sx_mat_fraction(const sx_mat_layout *mat, int fibres);

/* A fibre that joins its own image along x. `start` lies on the lower face of the box, and the
 * first bead half a bond plus `shift` beyond it. */
bool sx_lay_endless(sx_strands *set, int kind, const sx_fibre_size *fibre, sx_vector start,
                    double shift, sx_problem *problem);

#endif
