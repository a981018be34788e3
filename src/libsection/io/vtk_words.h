/* The words and arrays of a legacy VTK file. Keywords are always text. Arrays are text too, or
 * big-endian bytes that start on the line after their heading. */
#ifndef SECTION_VTK_WORDS_H
#define SECTION_VTK_WORDS_H

#include "io/lines.h"

typedef struct {
  const char *name;
  enum { SX_VTK_UNSIGNED, SX_VTK_SIGNED, SX_VTK_REAL, SX_VTK_BIT, SX_VTK_STRING } kind;
  int bytes;
} sx_vtk_type;

/* Set the first three, and zero the rest. */
typedef struct {
  sx_lines *lines;
  sx_problem *problem;
  bool binary;
  bool line_ended; /* by what followed the last word */
  char word[256];  /* empty at the end of the file */
} sx_vtk_words;

bool sx_vtk_next(sx_vtk_words *in);
/* The same, but the end of the file is an error. */
bool sx_vtk_require(sx_vtk_words *in);
/* Whether the last word is this one, in any letter case. */
bool sx_vtk_is(const sx_vtk_words *in, const char *keyword);
/* Fails with "expected WHAT", and the last word. */
bool sx_vtk_unexpected(const sx_vtk_words *in, const char *what);
/* The last word, as a count up to 2^31. */
bool sx_vtk_count(const sx_vtk_words *in, long long *count);
bool sx_vtk_next_count(sx_vtk_words *in, long long *count);
bool sx_vtk_next_type(sx_vtk_words *in, const sx_vtk_type **type);
const sx_vtk_type *sx_vtk_type_named(const char *name);

/* Call this between an array's heading and its values. */
bool sx_vtk_start_array(sx_vtk_words *in);
/* It may be NaN. */
bool sx_vtk_value(sx_vtk_words *in, const sx_vtk_type *type, double *value);
bool sx_vtk_skip_values(sx_vtk_words *in, const sx_vtk_type *type, long long count);
/* After the word METADATA, for an array of so many components. */
bool sx_vtk_skip_metadata(sx_vtk_words *in, long long components);

#endif
