/* One section against the straight half piece at the end of a fibre. */
#ifndef SECTION_ENDS_H
#define SECTION_ENDS_H

#include "tables/fibre_law.h"

/* Where the section is, or a derivative by each of those. */
typedef struct {
  double gap[2];
  double depth;  /* along the fibre, from its end face inwards */
  double spread; /* half the range of depths that the section stands for */
  double bond;   /* the length of the end bead's bond */
} sx_end_place;

typedef struct {
  double energy; /* per length */
  double gap;    /* between the surfaces; INFINITY if they do not face each other here */
  sx_end_place slope;
} sx_end_energy;

/* `blend` is from sx_blend. `own` says that the section lies on the same fibre. */
sx_end_energy sx_end_evaluate(const sx_fibre_law *law, const sx_end_place *place, double blend,
                              bool own);

#endif
