/* The energy per length of one section of a fibre over a half-space or a plate.
 *
 * A section is given by the height of its centre over the wall and two squared extents: how far
 * each of its half sides reaches along the wall's normal. A round section has only the first. */
#ifndef SECTION_WALL_LAW_H
#define SECTION_WALL_LAW_H

#include "model/potential.h"
#include "tables/wall_profile.h"

typedef struct {
  sx_powers powers;
  sx_shape shape;   /* its density is the product of the fibre's and the wall's */
  double cutoff;    /* in the gap */
  double thickness; /* 0 for a half-space */
} sx_wall_recipe;

typedef struct {
  sx_shape shape;
  double cutoff, thickness;
  double core;        /* below this gap the fibre counts as overlapping */
  double core_force;  /* per length, on an overlapping section */
  bool repels;        /* whether that force pushes it out */
  double rounding[2]; /* of the corner that the gap has where an extent passes through zero */

  /* A point's energy is the sum of sign strength (depth / cutoff)^-power. At high powers the two
   * factors leave the range of a double before their product does, so their logarithms are added.
   */
  int terms;
  double power[2 * SX_MOST_POWERS], sign[2 * SX_MOST_POWERS], log_strength[2 * SX_MOST_POWERS];
  double highest_power;
  double stretch;
  int panel_count;
  sx_profile_panel *panels; /* `panel_count` for each term */
} sx_wall_law;

typedef struct {
  double height, extent_squared[2];
} sx_wall_section;

/* A function of a section, and its derivatives. */
typedef struct {
  double value, by_height, by_extent_squared[2];
} sx_wall_value;

/* Whether the energy of such a wall is finite. */
bool sx_wall_check_powers(const sx_powers *powers, double thickness, sx_problem *problem);

/* On failure nothing is left to free. */
bool sx_wall_law_prepare(sx_wall_law *law, const sx_wall_recipe *recipe, sx_problem *problem);
void sx_wall_law_free(sx_wall_law *law);

sx_wall_value sx_wall_gap(const sx_wall_law *law, const sx_wall_section *section);
/* Faded towards the cut-off, and continued with a bounded force into overlap. */
sx_wall_value sx_wall_energy(const sx_wall_law *law, const sx_wall_section *section,
                             const sx_wall_value *gap);

#endif
