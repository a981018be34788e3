/* Reads the box, the atoms and the bonds of a LAMMPS data file. */
#ifndef SECTION_BEAD_READER_H
#define SECTION_BEAD_READER_H

#include "geometry/strands.h"
#include "io/data_box.h"
#include "io/lines.h"

typedef struct {
  long long id, molecule, line;
  int type;
  sx_vector position, image;
} sx_read_atom;

typedef struct {
  long long atom[2], line;
  int type;
} sx_read_bond;

typedef struct {
  sx_box box;
  char boundary[4]; /* from the title that `section build` writes; otherwise empty */
  sx_array atoms, bonds;
  int atom_types, bond_types;
} sx_bead_file;

/* Atom styles bond, angle, molecular and full. Free the result even after a failure. */
bool sx_bead_file_read(sx_bead_file *file, sx_lines *lines, sx_problem *problem);
void sx_bead_file_free(sx_bead_file *file);

#endif
