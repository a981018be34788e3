/* Tables as text files, and as binary images. Whatever is read here is safe for the kernel. */
#ifndef SECTION_TABLE_FILE_H
#define SECTION_TABLE_FILE_H

#include "tables/table.h"

/* Of both forms. Version 1 lacks the point-pair potential: it is estimated on reading, and such a
 * table is written as version 1 again. */
enum { SX_TABLE_VERSION = 2 };

static inline int sx_table_version(const sx_table *table)
{
  return table->potential.estimated ? 1 : SX_TABLE_VERSION;
}

/* The `DATE:` and `UNITS:` of a file's first line; empty if absent. */
typedef struct {
  char date[32], units[32];
  long long line; /* 1, unless files have been joined */
} sx_table_header;

/* On failure nothing is left to free. */
bool sx_table_read(sx_table *table, sx_table_header *header, const char *path, const char *key,
                   sx_problem *problem);

/* A versioned binary image, for MPI broadcast and restart files. The caller frees `bytes`. */
bool sx_table_pack(const sx_table *table, void **bytes, size_t *size, sx_problem *problem);
/* Validates everything. On failure nothing is left to free. */
bool sx_table_unpack(sx_table *table, const void *bytes, size_t size, sx_problem *problem);
/* Validates as much, but gives only the shapes. */
bool sx_table_unpack_shapes(sx_shape shape[2], const void *bytes, size_t size, sx_problem *problem);

#endif
