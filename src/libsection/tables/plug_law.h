/* What the contact of two plugs reads. */
#ifndef SECTION_PLUG_LAW_H
#define SECTION_PLUG_LAW_H

#include "tables/face_on_face.h"
#include "tables/field.h"
#include "tables/plug_cap.h"
#include "tables/rect_end.h"
#include "tables/round_end.h"
#include "tables/table.h"

typedef struct {
  sx_shape shape[2];
  sx_end_zone zone[2];
  double cutoff, core;
  double reach;      /* no energy at this distance between the faces' centres */
  double size;       /* the mean distance from a face's centre to its plug's farthest point */
  double fade_start; /* the gap from which the energy fades out */
  bool avx2;         /* whether to use those instructions */

  sx_gaussians gaussians;
  int gauge;         /* the Gaussian whose saddle point measures the gap for the fade */
  bool summed[2];    /* whether the energy is a sum over this shape's wall; the mean, if both */
  sx_plug_wall wall; /* has no levels if neither is summed */
  sx_plug_cap cap;

  /* Parallel plugs. Their exact energy sets in between these two gaps. */
  double exact_from[2];
  sx_face_on_face faces;
  const sx_round_end *round[2];
  const sx_rect_end *rect[2];

  size_t bytes;
} sx_plug_law;

/* A stretch that has only part of its body has a slightly longer plug. */
static inline double sx_longest_block(sx_end_zone zone)
{
  return sx_plug_depth(zone) + zone.onset / 6;
}

/* The recipe's source is the table's shape 0. round[i] or rect[i] has shape i as its source, and
 * must outlive the law; those of the other family are NULL. On failure nothing is left to free. */
bool sx_plug_law_prepare(sx_plug_law *law, const sx_table *table, const sx_field_recipe *recipe,
                         const sx_round_end *const round[2], const sx_rect_end *const rect[2],
                         sx_problem *problem);
void sx_plug_law_free(sx_plug_law *law);

#endif
