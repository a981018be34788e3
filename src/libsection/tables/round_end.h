/* The field of a round fibre's face and body, for one source. See docs/ends.md, and
 * look_up_round_end.h for the functions that the kernel calls. */
#ifndef SECTION_ROUND_END_H
#define SECTION_ROUND_END_H

#include "tables/field.h"
#include "tables/graded_table.h"

/* A half-infinite fibre with a flat face. Its table follows the wall: a row is a gap, and a column
 * a place along the outline. That is tan(angle / 2) round the outer rim, from 0 above the face to 1
 * beside it. It falls from 0 to -1 across the face, and by 1 more round the rim of a bore. */
typedef struct {
  double source, outer, inner;  /* radii; a shell's two are equal */
  double per_wall;              /* 1 / (outer - inner), or 0 for a shell */
  double rounding_squared;      /* is added to the squared distance from the axis */
  double tiny_squared;          /* and this to that from the wall */
  double crest, per_hump, hump; /* of the energy within the face, which pushes a source off it */
  sx_graded_table table;
  /* Four curves by the gap: the edge outside and in the bore, then a particle's moment likewise. */
  double *sides;
} sx_round_face;

/* The excess of the body, by the excess of the squared distance to its first ball, and the offset.
 */
typedef struct {
  double touch_squared, half_onset;
  sx_graded_table table;
} sx_round_body;

typedef struct sx_round_end {
  sx_round_face face;
  sx_round_body body;
  sx_graded_table face_on_body, body_on_body; /* see round_parallel.c */
  double range; /* behind the face, both fields are negligible from 0.7 of this on */
  size_t bytes;
} sx_round_end;

/* The law keeps nothing of the recipe. On failure nothing is left to free. For a particle there is
 * no body, and only the face may be looked up. */
bool sx_round_end_prepare(sx_round_end *law, const sx_field_recipe *recipe, sx_problem *problem);
void sx_round_end_free(sx_round_end *law);

#if SX_LANES == 1
/* Parallel fibres that point at each other. The source's body has half its weight at `offset`, of
 * either sign, before the target's face, or before the like depth of the target's body. These hold
 * where flat-ended cylinders round both are more than a core apart. */
sx_field sx_round_face_on_body(const sx_round_end *law, double squared, double offset);
sx_field sx_round_body_on_body(const sx_round_end *law, double squared, double offset);
#endif

#endif
