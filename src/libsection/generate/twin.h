/* The atomistic twin of a set of fibres, as a LAMMPS data file. */
#ifndef SECTION_TWIN_H
#define SECTION_TWIN_H

#include "generate/fillings.h"
#include "geometry/strands.h"
#include "io/data_box.h"

enum { SX_MOST_ATOMS = 50000000 };

typedef struct {
  /* What to make. A fibre's kind picks its filling, and is its atom type less one. */
  const sx_strands *set;
  sx_filling filling[2];
  int kinds;
  sx_vector axis; /* a unit vector, along which rectangles keep their height */
  double mass;
  const sx_atom_style *style;
  bool walled[3]; /* faces that move out to hold the atoms */

  /* What sx_twin_plan finds. */
  sx_box box;
  long long atoms[2], fibres[2];
  double length[2];
  double most_strain;
  int seams, creased; /* fibres whose lattice does not close, and whose sections cross in a bend */
  bool protrudes[3];  /* atoms lie beyond faces that are neither periodic nor walled */
} sx_twin;

/* Makes every atom once, without keeping it, for the counts and the box. */
bool sx_twin_plan(sx_twin *twin, sx_problem *problem);
bool sx_twin_write(const sx_twin *twin, FILE *stream, sx_problem *problem);

#endif
