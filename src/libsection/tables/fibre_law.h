/* A table, turned into what the kernel reads. Either shape, or both, may be a particle. */
#ifndef SECTION_FIBRE_LAW_H
#define SECTION_FIBRE_LAW_H

#include "geometry/end_zone.h"
#include "numerics/spline.h"
#include "tables/knots.h"
#include "tables/round_side.h"

enum { SX_RECT_NODE = 4 };
/* Behind a face, its fields fade out over this last share of their range. */
#define SX_END_FADE 0.1

typedef struct {
  sx_shape shape[2];
  sx_family family;
  int particle_count;
  int gap_count;       /* across the fibre: one between round sections, two between rectangles */
  double touch[2];     /* distances between centres at which the outlines touch */
  double share[2];     /* of the energy, for the sum over the sections of each shape */
  double cutoff, core; /* as in the table */
  double reach;        /* no section has energy at a greater distance from a piece */
  double rest_gap;     /* the narrowest at which parallel fibres can rest; 0 if none */
  double spacing;      /* of sections, for a smooth sum down to the rest gap */
  double finest[2];    /* of each shape's sections, which also pass the other's rim */
  double ball_excess;  /* for each strain between round centre lines; see contact/plug_bend.h */
  bool repels;         /* whether overlapping fibres are pushed apart */

  sx_round_table round;
  /* Rectangles: nodes with the energy per length, both its slopes and its mixed derivative. */
  sx_octave_axis axis[2];
  int row_nodes;
  double *rect_nodes;

  struct sx_face_laws *faces;
  double end_range[2]; /* by the shape of the source: where a face's fields end behind it */
  /* By the shape that has the face: deeper than `face_depth` behind it, a fibre seems endless. */
  sx_end_zone zone[2];
  double face_depth[2];
  double plug_reach; /* between the centres of two faces */
  size_t bytes;
} sx_fibre_law;

/* The law keeps nothing of `table`. On failure nothing is left to free. */
bool sx_fibre_law_prepare(sx_fibre_law *law, const sx_table *table, sx_problem *problem);
/* Only as much as the two functions below need. */
bool sx_fibre_law_prepare_side(sx_fibre_law *law, const sx_table *table, sx_problem *problem);
void sx_fibre_law_free(sx_fibre_law *law);

/* The energy per length of parallel endless fibres as the kernel has it, or that of a particle, and
 * its slopes by the gaps. Round sections have only the first gap. */
sx_spline_point sx_fibre_law_parallel(const sx_fibre_law *law, const double gap[2]);

/* By how much the normal force on fibres that cross at right angles, `gap` apart, swings as they
 * slide, with sections this far apart. It is a share of the sum of the sections' forces' sizes. */
double sx_crossing_ripple(const sx_fibre_law *law, double gap, double spacing);

#endif
