/* How much two round sections overlap when their centres are shifted against each other. */
#ifndef SECTION_RING_OVERLAP_H
#define SECTION_RING_OVERLAP_H

#include "model/shape.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

enum { SX_MOST_BREAKS = 22, SX_OVERLAP_OCTAVES = 32, SX_OVERLAP_CELL_BITS = 4 };
enum { SX_OVERLAP_CELLS = SX_OVERLAP_OCTAVES << SX_OVERLAP_CELL_BITS };

/* An ascending list of the places where an integrand is not smooth. */
typedef struct {
  int count;
  double at[SX_MOST_BREAKS];
} sx_breaks;

/* Ignores a place outside the list, or one that it already has. */
void sx_breaks_insert(sx_breaks *list, double place);

/* The overlap has roots at the shifts where outlines are tangent, and costs up to eight arc
 * tangents. So it is kept as cubics, on cells that halve towards both ends of each smooth part. */
typedef struct {
  sx_shape shape[2];
  sx_breaks tangent;
  double (*cubic)[2][SX_OVERLAP_CELLS][4]; /* by part, end and cell */
} sx_ring_overlap;

bool sx_ring_overlap_create(sx_ring_overlap *overlap, const sx_shape shape[2], sx_problem *problem);
void sx_ring_overlap_free(sx_ring_overlap *overlap);

/* Both take the place within `part` as a share of its span in the squared shift, from `end`. */
double sx_ring_overlap_exact(const sx_ring_overlap *overlap, int part, int end, double share);

static inline double sx_ring_overlap_at(const sx_ring_overlap *overlap, int part, int end,
                                        double share)
{
  enum { FRACTION_BITS = 52 - SX_OVERLAP_CELL_BITS, HALF = 1022 << SX_OVERLAP_CELL_BITS };
  int64_t bits;
  memcpy(&bits, &share, sizeof bits);
  const int64_t cell = HALF - 1 - (bits >> FRACTION_BITS);
  if (cell < 0 || cell >= SX_OVERLAP_CELLS) return sx_ring_overlap_exact(overlap, part, end, share);
  const int64_t whole = (int64_t)1 << FRACTION_BITS;
  const double x = (double)(bits & (whole - 1)) / (double)whole;
  const double *cubic = overlap->cubic[part][end][cell];
  return cubic[0] + x * (cubic[1] + (x - 0.25) * (cubic[2] + (x - 0.75) * cubic[3]));
}

#endif
