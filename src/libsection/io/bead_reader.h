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
  double value; /* of a chosen column of a dump */
} sx_read_atom;

typedef struct {
  long long atom[2], line;
  int type;
} sx_read_bond;

typedef struct {
  sx_box box;
  char boundary[4]; /* from a dump, or the title that `section build` writes; else empty */
  sx_array atoms, bonds;
  int atom_types, bond_types;
} sx_bead_file;

/* Atom styles bond, angle, molecular and full. Free the result even after a failure. */
bool sx_bead_file_read(sx_bead_file *file, sx_lines *lines, sx_problem *problem);
void sx_bead_file_free(sx_bead_file *file);

/* Words of the last line, as data files and dumps have them. Failures name the line. */
bool sx_read_number(const sx_lines *lines, const char *word, double *value, sx_problem *problem);
bool sx_read_whole(const sx_lines *lines, const char *word, const char *what, long long least,
                   long long most, long long *value, sx_problem *problem);
bool sx_read_image(const sx_lines *lines, const char *word, double *image, sx_problem *problem);

#endif
