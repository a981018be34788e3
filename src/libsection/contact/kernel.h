/* The energy of pairs of pieces, and its gradient. docs/kernel.md derives it. */
#ifndef SECTION_KERNEL_H
#define SECTION_KERNEL_H

#include "geometry/piece.h"
#include "tables/fibre_law.h"

/* In bonds: the most by which a piece reaches past its end, to hand over to the next. */
#define SX_WIDEST_BLEND 0.25
/* A section at right angles to an end piece still spreads over this share of its length. */
#define SX_LEAST_SPREAD 0.03

enum { SX_OWN_END = 1 << 30, SX_MOST_SECTIONS = 100000 };

/* Indices of a piece with the law's first shape and one with its second. SX_OWN_END is added to
 * `second` if one is an end piece and the other lies on the same fibre, near that end. Pieces that
 * share a bond must not be paired. */
typedef struct {
  int first, second;
} sx_pair;

static inline int sx_pair_second(sx_pair pair)
{
  return pair.second & ~SX_OWN_END;
}

typedef struct {
  const sx_fibre_law *law;
  int sections[2];    /* per inner piece of each shape */
  double strength;    /* multiplies the energy */
  double axis[3];     /* unit vector along the heights of rectangles */
  const double *rest; /* by piece, for `material rest`: the sum of both bonds' rest lengths */
} sx_interaction;

/* The kernel adds to these. The arrays are indexed like the pieces. */
typedef struct {
  sx_gradient *gradient;
  /* Optional, from the first on. For each of a gradient's three vectors, the sum over contacts of
   * lever[a] slope[b], at 3a + b. The lever runs from the middle of both beads to the piece's. */
  double (*moment[3])[9];
  double *gap;      /* optional: lowered to the least gap of each piece */
  double least_gap; /* lowered to the least gap of all, which is between these pieces: */
  int closest[2];
  long long sections; /* evaluated against a piece */
} sx_tally;

typedef void sx_kernel(const sx_interaction *interaction, const sx_piece *pieces,
                       const sx_pair *pairs, size_t count, sx_tally *tally);

sx_kernel sx_kernel_portable, sx_kernel_avx2, sx_kernel_avx512;

/* The kernel called "portable", "avx2" or "avx512", or the fastest for NULL. Returns NULL if there
 * is none of that name or this processor cannot run it. `chosen` may be NULL. */
sx_kernel *sx_kernel_select(const char *name, const char **chosen);

/* The even number of sections that a piece between bonds of this length needs. */
double sx_sections_needed(const sx_fibre_law *law, double bond);

/* Neighbouring pieces with this many sections hand over within this many bonds of their node: wide
 * enough for the sections to resolve, and no wider, since a piece is extrapolated across it. */
static inline double sx_blend(int sections)
{
  return sections * SX_WIDEST_BLEND < 1.5 ? SX_WIDEST_BLEND : 1.5 / sections;
}

#endif
