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

/* The bonds in a fibre of `size` times that length. */
static inline double sx_bonds_at_size(const sx_fibre_size *fibre, double size)
{
  return fmax(1, round(size * fibre->bonds));
}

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
  bool stagger;       /* fibres are finite, and end at different places */
  double length_cv;   /* of their log-normal lengths */
  double pitch;       /* of a right-handed twist about the axis; 0 for none */
  double yarn_length; /* to be filled with staggered fibres, end to end; 0 if not given */
  uint64_t seed;
} sx_bundle_layout;

static inline bool sx_is_yarn(const sx_bundle_layout *bundle)
{
  return bundle->stagger || bundle->length_cv > 0 || bundle->pitch != 0;
}

typedef struct {
  sx_fibre_size fibre;
  int fibres;
  sx_vector box;
  double gap;
  double tilt; /* the steepest angle to the xy plane, in degrees */
  bool periodic_z;
  uint64_t seed;
  double length_cv;
  const sx_shape *shapes; /* of the classes, which are equally frequent, in rising size */
  int classes;
  bool pack; /* fibres may bend round each other */
} sx_mat_layout;

bool sx_lay_pair(const sx_pair_layout *pair, sx_strands *set, sx_problem *problem);
bool sx_lay_bundle(const sx_bundle_layout *bundle, sx_strands *set, sx_problem *problem);
bool sx_lay_mat(const sx_mat_layout *mat, sx_strands *set, sx_problem *problem);
/* The staggered or twisted fibres of a bundle, along lines through `places`, which it reorders. */
bool sx_lay_yarn(const sx_bundle_layout *bundle, sx_vector *places, int count, sx_strands *set,
                 sx_problem *problem);

/* A fibre that joins its own image along x. `start` lies on the lower face of the box, and the
 * first bead half a bond plus `shift` beyond it. */
bool sx_lay_endless(sx_strands *set, int kind, const sx_fibre_size *fibre, sx_vector start,
                    double shift, sx_problem *problem);

#endif
