/* The shapes that the pair_coeff lines of a LAMMPS deck give its atom types. */
#ifndef SECTION_DECK_SHAPES_H
#define SECTION_DECK_SHAPES_H

#include "io/lines.h"
#include "model/shape.h"
#include "model/type_ranges.h"
#include "numerics/dynamic_array.h"

enum { SX_MOST_SHAPE_LINES = 1000 };

typedef struct {
  sx_type_ranges types[2];
  sx_shape shape;
} sx_shape_line;

/* Appends an sx_shape_line for each pair_coeff that has a shape, also within quotes. Nothing else
 * of the deck is followed. */
bool sx_deck_shapes_read(sx_array *found, sx_lines *lines, sx_problem *problem);

/* From the last line that has the type on both sides. Else `fallback`, unless that is NULL; else a
 * particle from a line with another type, as under pair_style hybrid; else NULL. */
const sx_shape *sx_deck_shape_of(const sx_array *found, int type, const sx_shape *fallback);

#endif
