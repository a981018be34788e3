/* The pairs of pieces that may interact before the beads have moved far, by pair of types. */
#ifndef SECTION_PAIR_LIST_H
#define SECTION_PAIR_LIST_H

#include "contact/friction_patch.h"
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
  /* Two bits from here on index `special`, the factors for bonded particles. That may be NULL. */
  int special_shift;
  const double *special;
  /* A pair with a ghost is listed by the owners of both beads instead. Each then keeps the sections
   * of its own pieces, as friction needs. */
  bool by_both_owners;
} sx_candidates;

typedef struct {
  sx_array pairs;
  sx_thread_plan plan;
  sx_array outcomes, contacts; /* under friction, by way; the second has indices, or -1 */
} sx_contact_list;

/* A pair of types has a list for each kind of contact and shape of the source. */
enum { SX_LISTS = 2 * SX_CONTACT_KINDS };

static inline int sx_list_index(sx_contact_kind kind, int from)
{
  return 2 * (int)kind + from;
}

typedef struct {
  int type[2];                /* of the law's first and second shape */
  sx_interaction interaction; /* the host may change its strength at any time */
  double spacing;             /* the wider of the two types' sections */
  double blend[2];            /* the widest hand-over of each type's pieces */
  double bead_reach;
  double resolved_gap; /* the narrowest that has been met and found to be resolved */
  bool needs_double;   /* single precision would be too coarse for it */
  sx_friction friction;
  sx_contact_range range;
  sx_even_law even[2]; /* by the shape of the source, for the present strength */
  sx_contact_list lists[SX_LISTS];
} sx_type_pair;

typedef struct {
  /* The host sets these. */
  sx_kernel *kernel;
  int sections;    /* for each piece; 0 for as many as each law needs */
  double axis[3];  /* the unit vector along the heights of rectangles, or zeros */
  bool skips_self; /* a fibre does not feel itself */
  bool mixed;      /* single precision will do, where it is accurate */
  sx_candidates candidates;

  bool keeps_outcomes; /* of the pairs whose friction depends on their load */
  int count, types;
  double shortest_bond; /* or the shortest reach, if that is less */
  sx_type_pair *type_pairs;
  int *type_pair_of; /* by both types; -1 for none */
  sx_array fibre;    /* each bead's label, if it skips self */
  sx_displacement_check displacement;
  sx_thread_sums thread_sums;
} sx_pair_list;

/* Takes the laws that have been made in `materials`, and frees those of earlier plans. The sections
 * of each type are counted for bonds of the length in `bond`. Pieces hand over to their neighbours
 * only if those have as many, so types along one fibre should have the same. */
bool sx_pair_list_plan(struct sx_system *system, sx_materials *materials, const double *bond,
                       sx_problem *problem);
void sx_pair_list_free(sx_pair_list *list);

/* What the kernel takes for one of a pair of types' lists. */
sx_interaction sx_list_interaction(const struct sx_system *system, const sx_type_pair *types,
                                   int index);

/* Sends the pieces to their ghosts, and chooses the pairs anew if need be. Collective. */
bool sx_pair_list_update(struct sx_system *system);
/* Adds to `tally`, with `refinement` times the sections. */
bool sx_pair_list_evaluate(struct sx_system *system, sx_tally *tally, int refinement);

#endif
