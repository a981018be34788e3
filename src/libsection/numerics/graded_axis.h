/* An axis with knots wherever a function needs them, whose cells are found without a search.
 *
 * The leading bits of a place give its *bin*, which is narrow and graded like a logarithm. Knots
 * lie on borders of bins, and an index gives each bin's cell. See look_up_graded.h.
 *
 * A *plain* axis has its bins on a mesh of octaves in the distance from an origin. It has one more
 * cell before the first bin, and one after the last.
 * A *folded* axis runs from a negative whole number to 1. Its bins narrow towards each whole
 * number. */
#ifndef SECTION_GRADED_AXIS_H
#define SECTION_GRADED_AXIS_H

#include "numerics/octave_series.h"
#include "problem.h"

#include <stddef.h>

enum { SX_AXIS_MOST_CELLS = 400, SX_AXIS_MOST_JOINTS = 6, SX_MOST_PROBES = 8 };

/* A cell's slopes count with its length, LENGTH + TURN * (a radius that the caller gives). */
enum { SX_CELL_START, SX_CELL_PER_WIDTH, SX_CELL_LENGTH, SX_CELL_TURN, SX_CELL_SIZE };

typedef struct {
  bool folded;
  double origin;       /* plain: of the mesh; folded: the first knot */
  double low, high;    /* the first knot, and the end of the last bin */
  sx_octave_mesh mesh; /* folded: of 1 + scale * (the distance from the nearest whole number) */
  int bins, cells;
  int joints,
      joint[SX_AXIS_MOST_JOINTS]; /* knots where the function may be less smooth; both ends */
  double (*cell)[SX_CELL_SIZE];   /* and one more, for the last knot */
  uint16_t *index;                /* with a bin to spare at each end */
} sx_graded_axis;

/* Functions that the knots must serve. `sample` gives their values at a place, and the error that
 * each may have there. They may be chosen by the middle of the cell on trial. */
typedef struct {
  int count;
  void (*sample)(void *context, double place, double middle, double *value, double *allowed);
  void *context;
} sx_probes;

/* Bins run from a little under `first` to `last`, both counted from 0. The cell before them starts
 * at `low`. */
sx_graded_axis sx_plain_axis(double low, double first, double last);
/* Bins run from 0 to beyond `last`, and `first_octave` is the end of one. */
sx_graded_axis sx_plain_axis_from_zero(double first_octave, double last);
/* Bins are even within `finest` of a whole number. Each octave beyond has 2^bits of them. */
sx_graded_axis sx_folded_axis(int low, double finest, int bits);

/* Lays out the cells of one of those, with joints near these ascending places as well. On failure
 * nothing is left to free. */
bool sx_graded_axis_divide(sx_graded_axis *axis, const sx_probes *probes, int joints,
                           const double *joint, sx_problem *problem);
void sx_graded_axis_free(sx_graded_axis *axis);
size_t sx_graded_axis_bytes(const sx_graded_axis *axis);

static inline double sx_graded_knot(const sx_graded_axis *axis, int knot)
{
  return axis->cell[knot][SX_CELL_START];
}

#endif
