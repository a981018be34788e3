/* The rows of atoms in a LAMMPS dump. */
#ifndef SECTION_DUMP_ATOMS_H
#define SECTION_DUMP_ATOMS_H

#include "io/bead_reader.h"

/* Where each is in a row, or -1. */
typedef struct {
  int count;
  int id, type, molecule, value, position[3], image[3];
  bool scaled; /* positions are fractions of the box */
} sx_dump_columns;

/* From the names in the header, which `lines` has just given. `value` may be NULL. */
bool sx_dump_columns_find(sx_dump_columns *columns, const sx_lines *lines, char *const *names,
                          int count, const char *value, sx_problem *problem);
/* Appends to the frame's atoms, and raises its number of types. Its box must be set. */
bool sx_dump_add_atom(sx_bead_file *frame, const sx_dump_columns *columns, const sx_lines *lines,
                      char *const *words, int count, sx_problem *problem);

#endif
