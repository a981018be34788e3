/* The energy of two parallel half-infinite fibres that point at each other: the table's `end`. */
#ifndef SECTION_FACE_ON_FACE_H
#define SECTION_FACE_ON_FACE_H

#include "numerics/spline.h"
#include "tables/scalar_field.h"
#include "tables/table.h"

typedef struct {
  bool ribbons;
  double touch[2], core, cutoff;
  sx_spline spline; /* of the energy times about the fourth power of the gap, which is smoother */
  size_t bytes;
} sx_face_on_face;

/* The law keeps nothing of `table`. Free it even on failure. */
bool sx_face_on_face_prepare(sx_face_on_face *law, const sx_table *table, sx_problem *problem);
void sx_face_on_face_free(sx_face_on_face *law);

/* `across` is as in field.h. At a negative offset the fibres lie side by side. */
sx_scalar_field sx_face_on_face_at(const sx_face_on_face *law, const double across[2],
                                   double offset);

#endif
