/* A piece is the stretch of fibre that one bead stands for; centre_line.h gives its curve.
 * This is how pieces and their gradients lie in memory. */
#ifndef SECTION_PIECE_H
#define SECTION_PIECE_H

#include <math.h>
#include <stdbool.h>

/* An end piece is straight, and is the half from its bead on. Both its bond vectors are the one
 * that points into the fibre. A particle has no bond vectors, and 1 for their lengths. */
typedef enum { SX_INNER_PIECE, SX_END_PIECE, SX_PARTICLE } sx_piece_role;

/* Both have three rows of four doubles, which the kernel loads as vectors. */
typedef struct {
  double bead[3], role;
  double before[3], before_length;
  double after[3], after_length;
} sx_piece;

/* A face is an end of a fibre, or the middle of a bond at which its shape changes. These flags say
 * whether one is near, towards falling t and towards growing t, and whether the piece holds it. */
enum { SX_BACK_NEAR = 1, SX_FRONT_NEAR = 2, SX_BACK_FACE = 4, SX_FRONT_FACE = 8 };
enum { SX_ANY_NEAR = SX_BACK_NEAR | SX_FRONT_NEAR, SX_ANY_FACE = SX_BACK_FACE | SX_FRONT_FACE };

/* How far the bead lies behind each of those faces, along the bonds. */
typedef struct {
  double behind[2];
} sx_depths;

/* The energy given to a piece, and the derivatives of the total energy by its three vectors and
 * its two depths. */
typedef struct {
  double bead[3], energy;
  double before[3], back_depth;
  double after[3], front_depth;
} sx_gradient;

static inline bool sx_piece_is_end(const sx_piece *piece)
{
  return piece->role == (double)SX_END_PIECE;
}

/* The parameter at which it starts. */
static inline double sx_piece_start(const sx_piece *piece)
{
  return sx_piece_is_end(piece) ? 0 : -0.5;
}

static inline void sx_gradient_add(sx_gradient *sum, const sx_gradient *term)
{
  for (int k = 0; k < 3; k++) {
    sum->bead[k] += term->bead[k];
    sum->before[k] += term->before[k];
    sum->after[k] += term->after[k];
  }
  sum->energy += term->energy;
  sum->back_depth += term->back_depth;
  sum->front_depth += term->front_depth;
}

static inline void sx_gradient_scale(sx_gradient *slope, double factor)
{
  for (int k = 0; k < 3; k++)
    slope->bead[k] *= factor, slope->before[k] *= factor, slope->after[k] *= factor;
  slope->energy *= factor;
  slope->back_depth *= factor;
  slope->front_depth *= factor;
}

static inline void sx_piece_from_bonds(sx_piece *piece, const double bead[3],
                                       const double before[3], const double after[3],
                                       sx_piece_role role)
{
  const double *a = before, *b = after;
  *piece = (sx_piece){{bead[0], bead[1], bead[2]}, (double)role,
                      {a[0], a[1], a[2]},          sqrt(a[0] * a[0] + a[1] * a[1] + a[2] * a[2]),
                      {b[0], b[1], b[2]},          sqrt(b[0] * b[0] + b[1] * b[1] + b[2] * b[2])};
}

/* `previous` is NULL for an end bead. */
static inline void sx_piece_through(sx_piece *piece, const double *previous, const double bead[3],
                                    const double next[3])
{
  double before[3], after[3];
  for (int k = 0; k < 3; k++) {
    after[k] = next[k] - bead[k];
    before[k] = previous ? bead[k] - previous[k] : after[k];
  }
  sx_piece_from_bonds(piece, bead, before, after, previous ? SX_INNER_PIECE : SX_END_PIECE);
}

static inline void sx_particle_at(sx_piece *piece, const double bead[3])
{
  *piece = (sx_piece){{bead[0], bead[1], bead[2]}, (double)SX_PARTICLE, {0}, 1, {0}, 1};
}

double sx_piece_length(const sx_piece *piece);
/* Of the circle through the three beads. */
double sx_piece_curvature(const sx_piece *piece);

/* The virial is in the order xx yy zz xy xz yz. Rectangles hold on to their axis, so it is not
 * symmetric: its xz is the work of the box tilt xz, which moves x in proportion to z. */
static inline void sx_add_virial(double virial[6], const double lever[3], const double slope[3])
{
  const int row[6] = {0, 1, 2, 0, 0, 1}, column[6] = {0, 1, 2, 1, 2, 2};
  for (int k = 0; k < 6; k++) virial[k] -= slope[row[k]] * lever[column[k]];
}

#endif
