/* The box of a LAMMPS data file, and atoms' lines within it. */
#ifndef SECTION_DATA_BOX_H
#define SECTION_DATA_BOX_H

#include "numerics/vector.h"

#include <stdbool.h>
#include <stdio.h>

typedef struct {
  enum { SX_BOX_ORTHOGONAL, SX_BOX_TILTED, SX_BOX_GENERAL } form;
  sx_point origin, edge[3];
  bool periodic[3];
} sx_box;

/* A step in space as multiples of the three edges, and back. */
sx_point sx_box_fractions(const sx_box *box, sx_point step);
sx_point sx_box_step(const sx_box *box, sx_point fractions);
/* The distance between the two faces that edge `k` joins; not positive if the box is left-handed.
 */
double sx_box_thickness(const sx_box *box, int k);
/* Moves those faces to the fractions `low` and `high` of the edge. */
void sx_box_resize(sx_box *box, int k, double low, double high);

typedef struct {
  const char *name;
  bool molecule, charge, angles;
} sx_atom_style;

/* NULL for a style that is not known here. */
const sx_atom_style *sx_atom_style_named(const char *name);

void sx_box_write(const sx_box *box, FILE *stream);
/* One line of the Atoms section, wrapped along the periodic edges, with image flags. */
void sx_box_write_atom(const sx_box *box, const sx_atom_style *style, long long id,
                       long long molecule, int type, sx_point position, FILE *stream);

#endif
