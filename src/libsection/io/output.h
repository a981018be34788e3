/* Writes a file whole or not at all: into a temporary file beside it, which is then renamed. */
#ifndef SECTION_OUTPUT_H
#define SECTION_OUTPUT_H

#include "problem.h"

#include <stdio.h>

typedef struct {
  FILE *stream; /* write here; errors are collected by sx_output_commit */
  char *path, *temporary;
} sx_output;

/* NULL and "-" mean standard output. Devices and pipes are written directly, and symbolic links
 * are followed. Every output that opened needs sx_output_commit or sx_output_abandon. */
bool sx_output_open(sx_output *output, const char *path, sx_problem *problem);
/* Reports any write error so far. Flush all of several files before committing the first. */
bool sx_output_flush(sx_output *output, sx_problem *problem);
/* Puts the file in place and closes the output. On failure an older file stays as it was. */
bool sx_output_commit(sx_output *output, sx_problem *problem);
/* Leaves no trace. Harmless on an output that is zeroed, closed or failed to open. */
void sx_output_abandon(sx_output *output);

/* Whether `path` leads to standard output, so that a report has to go elsewhere. */
bool sx_output_is_standard(const char *path);

#endif
