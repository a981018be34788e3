/* The box of a LAMMPS data file, and atoms' lines within it. */
#ifndef SECTION_DATA_BOX_H
#define SECTION_DATA_BOX_H

#include "geometry/box.h"

#include <stdio.h>

typedef struct {
  const char *name;
  bool molecule, charge, angles;
} sx_atom_style;

/* NULL for a style that is not known here. */
const sx_atom_style *sx_atom_style_named(const char *name);

void sx_box_write(const sx_box *box, FILE *stream);
/* One line of the Atoms section, wrapped along the periodic edges, with image flags. */
void sx_box_write_atom(const sx_box *box, const sx_atom_style *style, long long id,
                       long long molecule, int type, sx_vector position, FILE *stream);

#endif
