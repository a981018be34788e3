/* A set of bead chains in a box: what the builders make and what a data file is read into. */
#ifndef SECTION_STRANDS_H
#define SECTION_STRANDS_H

#include "geometry/box.h"
#include "numerics/dynamic_array.h"

enum { SX_MOST_BEADS = 20000000, SX_MOST_KINDS = 16 };

typedef struct {
  int first, beads;
  int kind; /* which of the cross-sections it has, from 0 */
  bool closed;
  sx_vector
      winding; /* of a closed fibre: from its first bead to the image that its last bonds to */
  long long molecule;
} sx_strand;

/* Beads follow their chains and are unwrapped. Start from zeros. */
typedef struct {
  sx_array beads, strands;
  sx_box box;
} sx_strands;

void sx_strands_free(sx_strands *set);
/* Refuses a number of beads beyond the limit. */
bool sx_strands_allow(double beads, sx_problem *problem);
/* Starts a fibre, to which the beads that follow belong. Molecule 0 means its number in the set. */
bool sx_strands_begin(sx_strands *set, sx_strand strand, sx_problem *problem);
bool sx_strands_add_bead(sx_strands *set, sx_vector bead, sx_problem *problem);
/* A straight, open fibre. */
bool sx_strands_add_line(sx_strands *set, int kind, sx_vector start, sx_vector span, int bonds,
                         sx_problem *problem);
/* Fits the box's non-periodic faces around the beads. The box is orthogonal. */
void sx_strands_enclose(sx_strands *set, double margin);

static inline sx_strand *sx_strand_at(const sx_strands *set, size_t index)
{
  return (sx_strand *)set->strands.items + index;
}

static inline int sx_strand_bonds(const sx_strand *strand)
{
  return strand->beads - !strand->closed;
}

static inline sx_vector sx_strand_bead(const sx_strands *set, const sx_strand *strand, int bead)
{
  return ((const sx_vector *)set->beads.items)[strand->first + bead];
}

/* The vector from `bead` to the next. */
static inline sx_vector sx_strand_bond(const sx_strands *set, const sx_strand *strand, int bead)
{
  const sx_vector next = bead + 1 < strand->beads
                             ? sx_strand_bead(set, strand, bead + 1)
                             : sx_add_scaled(sx_strand_bead(set, strand, 0), 1, strand->winding);
  return sx_minus(next, sx_strand_bead(set, strand, bead));
}

#endif
