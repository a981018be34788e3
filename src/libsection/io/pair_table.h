/* The files of LAMMPS's own pair_style table. */
#ifndef SECTION_PAIR_TABLE_H
#define SECTION_PAIR_TABLE_H

#include "io/lines.h"
#include "io/table_file.h"
#include "model/sampled.h"

#include <stdio.h>

enum { SX_MOST_PAIR_ROWS = 1 << 22 };

/* Reads the first table of that `key`, or the only one if `key` is NULL, and prepares it.
 * On failure nothing is left to free. */
bool sx_pair_table_read(sx_sampled *sampled, sx_table_header *header, sx_lines *lines,
                        const char *key, sx_problem *problem);

/* Copies the file at `path`, to which a table of a new `key` is to be added. */
bool sx_pair_tables_copy(FILE *stream, const char *path, const char *units, const char *key,
                         sx_problem *problem);

#endif
