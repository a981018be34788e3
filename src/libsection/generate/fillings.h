/* Ways to fill a straight body with atoms. The body runs along x from 0 to its length, with its
 * width along y and its height along z. */
#ifndef SECTION_FILLINGS_H
#define SECTION_FILLINGS_H

#include "model/shape.h"
#include "numerics/vector.h"
#include "problem.h"

#include <stdint.h>

typedef struct {
  enum { SX_FILL_EVEN, SX_FILL_FCC, SX_FILL_CUBIC, SX_FILL_TUBE } pattern;
  sx_shape shape;
  double density; /* per volume, or per area of a shell */
  /* A lattice lies at random if it is seeded, and otherwise with this direction along the body. */
  bool seeded;
  uint64_t seed;
  int direction[3];
  double spin; /* of a lattice or a tube about the body's axis, in radians */
  int chirality[2];
} sx_filling;

typedef struct {
  double length;
  bool closed;
  uint64_t number; /* fibres with different numbers get different random lattices */
  void (*emit)(void *receiver, sx_vector atom);
  void *receiver;
  /* Results, for a closed body: the strain that makes a pattern meet itself, or that none does. */
  double strain;
  bool seam;
} sx_body;

/* The most strain by which a pattern is fitted to a closed body. */
#define SX_MOST_FITTING_STRAIN 0.1

void sx_fill_even(const sx_filling *filling, sx_body *body);
bool sx_fill_lattice(const sx_filling *filling, sx_body *body, sx_problem *problem);
bool sx_fill_tube(const sx_filling *filling, sx_body *body, sx_problem *problem);

/* The (n, m) nanotube, with its radius and density. */
sx_filling sx_tube_filling(int n, int m, double bond);

#endif
