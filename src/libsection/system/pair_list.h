/* The pairs of pieces that may interact before the beads have moved far, by pair of types. */
#ifndef SECTION_PAIR_LIST_H
#define SECTION_PAIR_LIST_H

#include "system/displacement_check.h"
#include "system/materials.h"
#include "system/threaded_kernel.h"

/* Each pair of beads within the reach of their types, once over all ranks. */
typedef struct {
  int count;
  const int *bead;            /* `count` owned beads */
  const int *neighbour_count; /* by bead */
  int *const *neighbours;     /* by bead; only the bits of `mask` count */
  int mask;
} sx_candidates;

typedef struct {
  int type[2];                /* of the law's first and second shape */
  sx_interaction interaction; /* the host may change its strength at any time */
  double spacing, bond; /* the wider spacing of the two types' sections, and the shorter bond */
  double resolved_gap;  /* the narrowest that has been met and found to be resolved */
  sx_array pairs;
  sx_thread_plan plan;
} sx_type_pair;

typedef struct {
  /* The host sets these. */
  sx_kernel *kernel;
  int sections;    /* for each piece; 0 for as many as each law needs */
  double axis[3];  /* the unit vector along the heights of rectangles, or zeros */
  bool skips_self; /* a fibre does not feel itself */
  sx_candidates candidates;

  int count, types;
  sx_type_pair *type_pairs;
  int *type_pair_of; /* by both types; -1 for none */
  sx_array fibre;    /* each bead's label, if it skips self */
  sx_displacement_check displacement;
  sx_thread_sums thread_sums;
} sx_pair_list;

/* Takes the laws that have been made in `materials`, and frees those of earlier plans. The sections
 * of each type are counted for bonds of the length in `bond`. Pieces hand over to their neighbours
 * only if those have as many, so types along one fibre should have the same. */
bool sx_pair_list_plan(sx_pair_list *list, sx_materials *materials, const double *bond,
                       sx_problem *problem);
void sx_pair_list_free(sx_pair_list *list);

/* Sends the pieces to their ghosts, and chooses the pairs anew if need be. Collective. */
bool sx_pair_list_update(struct sx_system *system);
/* Adds to `tally`, with `refinement` times the sections. */
bool sx_pair_list_evaluate(struct sx_system *system, sx_tally *tally, int refinement);

#endif
