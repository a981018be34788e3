/* Where a table is sampled. Laws change on the scale of the distance to the nearest place where
 * outlines meet, so knots crowd geometrically towards those places. */
#ifndef SECTION_KNOTS_H
#define SECTION_KNOTS_H

#include "tables/table.h"

/* An axis whose cell follows from the bits of a double, for the vector kernel. In each stretch,
 * 1 + scale * (distance from its anchor) is cut into equal cells per octave. The stretches are:
 * inwards and outwards from where the narrower side lies flush within the wider, then inwards and
 * outwards from where the sides touch. */
enum { SX_STRETCHES = 4 };
typedef struct {
  double flush, touch; /* the two anchors, as distances between centres */
  double scale[SX_STRETCHES];
  int cells_per_octave[SX_STRETCHES], cells[SX_STRETCHES];
} sx_octave_axis;

sx_octave_axis sx_octave_axis_plan(const sx_table *table, int side);
/* Writes the knots as gaps and returns their number. */
int sx_octave_axis_knots(const sx_octave_axis *axis, double *knot);

/* The start of cell number `cell` in a row of octaves that begins at 1. */
double sx_octave_start(int cell, int cells_per_octave);
/* The number of cells that reach `value`. */
int sx_octave_cells(double value, int cells_per_octave);

/* Allocates the grids of a table whose shapes, cut-off and core are set. Cells near contact
 * shrink with the potential's `steepness` (0 if it has no well), and those of a round side with
 * `fineness`. */
bool sx_knots_lay_out(sx_table *table, double steepness, double fineness, sx_problem *problem);

#endif
