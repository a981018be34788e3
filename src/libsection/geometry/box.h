/* A simulation box, which may be tilted. */
#ifndef SECTION_BOX_H
#define SECTION_BOX_H

#include "numerics/vector.h"

#include <stdbool.h>

typedef struct {
  enum { SX_BOX_ORTHOGONAL, SX_BOX_TILTED, SX_BOX_GENERAL } form;
  sx_vector origin, edge[3];
  bool periodic[3];
} sx_box;

/* A step in space as multiples of the three edges, and back. */
sx_vector sx_box_fractions(const sx_box *box, sx_vector step);
sx_vector sx_box_step(const sx_box *box, sx_vector fractions);
/* The whole periods of an orthogonal box that come nearest to a step. */
sx_vector sx_box_periods(const sx_box *box, sx_vector step);
/* The distance between the faces that edge `k` joins; not positive if the box is left-handed. */
double sx_box_thickness(const sx_box *box, int k);
/* Whether it is neither empty nor inside out. */
bool sx_box_is_sound(const sx_box *box);
/* Moves the faces that edge `k` joins to the fractions `low` and `high` of it. */
void sx_box_resize(sx_box *box, int k, double low, double high);

/* The least and the greatest coordinates of some points. */
typedef struct {
  sx_vector low, high;
} sx_bounds;

static inline sx_bounds sx_no_bounds(void)
{
  return (sx_bounds){{{INFINITY, INFINITY, INFINITY}}, {{-INFINITY, -INFINITY, -INFINITY}}};
}

static inline void sx_bounds_include(sx_bounds *bounds, sx_vector point)
{
  for (int k = 0; k < 3; k++) {
    bounds->low.at[k] = sx_min(point.at[k], bounds->low.at[k]);
    bounds->high.at[k] = sx_max(point.at[k], bounds->high.at[k]);
  }
}

#endif
