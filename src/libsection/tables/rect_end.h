/* The field of a ribbon's face and body, on another ribbon's puck or on a particle.
 *
 * `across` holds the sizes of the source's distances from the target's centre line, along the width
 * and along the height. A puck's energies are per length of its line. All have continuous slopes,
 * and vanish where the surfaces are the cut-off apart. */
#ifndef SECTION_RECT_END_H
#define SECTION_RECT_END_H

#include "numerics/spline_index.h"
#include "tables/field.h"
#include "tables/scalar_field.h"

typedef struct {
  double range; /* behind the face, tail and excess may fade out from 0.7 of this offset */
  size_t bytes;

  bool particle;
  double source[2], target[2]; /* half the width and half the height */
  double onset, cutoff, core;
  double fade_width; /* all fades out over this last part of the cut-off */

  /* A puck's tables all have the distance along the height as their last axis. */
  sx_indexed_spline corner; /* see rect_puck.h */
  sx_indexed_spline
      mend; /* what the tail lacks of half the side law; unused if the range is finite */
  sx_indexed_spline excess; /* by the distance in the plane from the body's line, and the offset */
  /* The parts of these two that are even in the offset, by the distance along the width and it. */
  sx_indexed_spline face_on_body, body_on_body;

  sx_indexed_spline octant; /* see rect_particle.h */
  double hump;              /* pushes a particle out of the target */
} sx_rect_end;

/* The law keeps nothing of `recipe`. On failure nothing is left to free. */
bool sx_rect_end_prepare(sx_rect_end *law, const sx_field_recipe *recipe, sx_problem *problem);
void sx_rect_end_free(sx_rect_end *law);

/* The source is centred `offset` >= 0 before the face of a half-infinite target. */
sx_scalar_field sx_rect_face_tail(const sx_rect_end *law, const double across[2], double offset);
/* Twice the tail at offset 0: the energy beside an endless target. */
sx_scalar_field sx_rect_face_edge(const sx_rect_end *law, const double across[2]);

/* The rest is for pucks, and zero for particles. */

/* The field of the target's body, `offset` >= 0 before its half-weight depth, less the side law
 * times the body's weight there. */
sx_scalar_field sx_rect_body_excess(const sx_rect_end *law, const double across[2], double offset);
/* Parallel ribbons that point at each other: the source's body, with its half-weight depth `offset`
 * before the target's face or half-weight depth. The offset may have either sign. */
sx_scalar_field sx_rect_face_on_body(const sx_rect_end *law, const double across[2], double offset);
sx_scalar_field sx_rect_body_on_body(const sx_rect_end *law, const double across[2], double offset);

#endif
