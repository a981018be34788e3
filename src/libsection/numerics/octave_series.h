/* Polynomials of degree 7 on cells that divide each octave evenly. They hold a steep function over
 * many decades with few samples, and join without a jump. */
#ifndef SECTION_OCTAVE_SERIES_H
#define SECTION_OCTAVE_SERIES_H

#include <gsl/gsl_poly.h>
#include <math.h>
#include <stdint.h>
#include <string.h>

enum { SX_SERIES_TERMS = 8 };

/* Chebyshev's extrema on [0, 1]. */
static const double sx_series_nodes[SX_SERIES_TERMS] = {0,
                                                        0.0495155660487904,
                                                        0.188255099070633,
                                                        0.388739533021843,
                                                        0.611260466978157,
                                                        0.811744900929367,
                                                        0.950484433951210,
                                                        1};

typedef struct {
  double scale, most; /* the cells run from 1 / scale to most */
  int bits, cells;    /* an octave has 2^bits cells */
} sx_octave_mesh;

/* The whole octaves from 1 up to `number`, followed by the 52 bits of its fraction. */
static inline uint64_t sx_bits_above_one(double number)
{
  uint64_t bits;
  memcpy(&bits, &number, sizeof bits);
  return number > 1 ? bits - ((uint64_t)1023 << 52) : 0;
}

/* The place at `fraction` of a cell, times the scale. */
static inline double sx_octave_mesh_place(const sx_octave_mesh *mesh, int cell, double fraction)
{
  const int per_octave = 1 << mesh->bits;
  return ldexp(1 + (cell % per_octave + fraction) / per_octave, cell / per_octave);
}

/* It ends at `most`, and starts at `least` or less than one cell below. */
static inline sx_octave_mesh sx_octave_mesh_plan(double least, double most, int bits)
{
  sx_octave_mesh mesh = {0, most, bits, 1};
  /* A round ratio lies on a border of cells, where rounding must not decide. */
  mesh.cells += (int)(sx_bits_above_one(most / least * (1 + 1e-9)) >> (52 - bits));
  mesh.scale = sx_octave_mesh_place(&mesh, mesh.cells, 0) / most;
  return mesh;
}

/* Places outside the mesh count as its ends. */
static inline int sx_octave_mesh_locate(const sx_octave_mesh *mesh, double place, double *fraction)
{
  const uint64_t above = sx_bits_above_one(place * mesh->scale);
  const uint64_t cell = above >> (52 - mesh->bits);
  const int within = cell < (uint64_t)mesh->cells;
  *fraction = within ? 0x1p-52 * (double)(int64_t)(above << (12 + mesh->bits) >> 12) : 1;
  return within ? (int)cell : mesh->cells - 1;
}

/* Turns the values at a cell's nodes into terms, which are linear in them. */
static inline void sx_series_fit(double term[SX_SERIES_TERMS])
{
  double value[SX_SERIES_TERMS];
  memcpy(value, term, sizeof value);
  gsl_poly_dd_init(term, sx_series_nodes, value, SX_SERIES_TERMS);
}

/* As gsl_poly_dd_eval, but inline and in two halves, which do not wait for each other. */
static inline double sx_series_at(const double term[SX_SERIES_TERMS], double fraction)
{
  const double *node = sx_series_nodes;
  const double a = fraction, b = fraction - node[1], c = fraction - node[2];
  const double low = term[0] + a * (term[1] + b * (term[2] + c * term[3]));
  const double high =
      term[4] + (fraction - node[4]) *
                    (term[5] + (fraction - node[5]) * (term[6] + (fraction - node[6]) * term[7]));
  return low + a * b * (c * (fraction - node[3])) * high;
}

#endif
