/* Reads one frame of a LAMMPS dump of style atom or custom, in text. */
#ifndef SECTION_DUMP_READER_H
#define SECTION_DUMP_READER_H

#include "io/bead_reader.h"

enum { SX_MOST_DUMP_COLUMNS = 1000, SX_LAST_STEP = -1 };

typedef struct {
  long long step; /* of the frame to read, or SX_LAST_STEP; replaced by that of the frame read */
  const char *column; /* that gives each atom its `value`, or NULL */
  bool has_molecules; /* found */
} sx_dump_request;

/* Looks at the first line that is neither blank nor a comment, before any has been read. */
bool sx_is_dump(const sx_lines *lines, bool *is_dump, sx_problem *problem);

/* The frame has no bonds, and without that column its types are 0. Free it even after a
 * failure. */
bool sx_dump_read(sx_bead_file *frame, sx_lines *lines, sx_dump_request *request,
                  sx_problem *problem);

#endif
