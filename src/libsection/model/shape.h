/* A fibre's cross-section and its density of interacting points. */
#ifndef SECTION_SHAPE_H
#define SECTION_SHAPE_H

#include "problem.h"

typedef enum { SX_NO_SHAPE, SX_DISK, SX_SHELL, SX_RECT } sx_shape_kind;

typedef struct sx_shape {
  sx_shape_kind kind;
  double half[2]; /* half the width and half the height; both the radius if round */
  double inner;   /* radius of a disk's bore, or 0 */
  double density; /* per volume, or per area for a shell; 0 if not given */
} sx_shape;

/* Reads `radius R [inner RI]`, `shell R` or `size WIDTH HEIGHT`, and `density RHO`, in any order.
 * Either part may be absent. */
bool sx_shape_parse(sx_shape *shape, int count, const char *const *words, sx_problem *problem);
bool sx_shape_is_keyword(const char *word);
/* Writes the words that sx_shape_parse reads, each after a blank, without loss of digits. */
void sx_shape_format(const sx_shape *shape, char *text, int size);
bool sx_shape_equal(const sx_shape *first, const sx_shape *second);

#endif
