/* Writes table files, for pair_style section/disk and section/rect or for pair_style table. */
#ifndef SECTION_TABLE_WRITER_H
#define SECTION_TABLE_WRITER_H

#include "io/table_file.h"

#include <stdio.h>

/* Whether LAMMPS and the readers would take `key` as one plain word. */
bool sx_key_check(const char *key, sx_problem *problem);

/* The first line of a file, with today's date. */
void sx_header_write(FILE *stream, const char *units);
/* `origin` is one line that tells how the table was made. */
void sx_table_write(FILE *stream, const sx_table *table, const char *key, const char *origin);

/* Copies the file at `path`, to which a table is to be added, but for the one of that `key`. */
bool sx_tables_copy(FILE *stream, const char *path, const char *units, const char *key,
                    bool *replaced, sx_problem *problem);

#endif
