/* The integrals of a point-pair potential over two cross-sections, sampled on grids.
 *
 * Axis 0 is the gap between the outlines (along the widths, for rectangles), axis 1 the gap along
 * the heights (unused for round sections) and axis 2 the offset along the fibre. A negative gap
 * reaches down to coincident centres. With L(offset, gaps) the law between two sections:
 *
 *   side    the integral of L over all offsets: a section against an endless fibre
 *   moment  the same, weighted by each point pair's distance along the line of centres
 *           (round sections only; it corrects for curvature)
 *   end     the second integral of L from the offset outwards: the energy of two half-infinite
 *           parallel fibres whose end faces are that offset apart
 *   rim     `side` on the gaps of `end`, whose slope at offset 0 is -rim / 2
 *
 * Densities are included. Points closer than `core` interact as if `core` apart.
 *
 * A table also keeps the point-pair potential, from which the laws of ends and particles are made.
 * If a shape is a particle, that is all: it has none of the four grids. */
#ifndef SECTION_TABLE_H
#define SECTION_TABLE_H

#include "model/potential.h"
#include "model/shape.h"
#include "model/stored_potential.h"
#include "section.h"

typedef struct {
  sx_shape shape[2];
  double cutoff; /* everything is zero where the sections' surfaces are farther apart */
  double core;   /* below this gap the fibres count as overlapping */
  sx_grid side, moment, end, rim;
  sx_stored_potential potential;
} sx_table;

static inline bool sx_table_has_particle(const sx_table *table)
{
  return sx_is_particle(&table->shape[0]) || sx_is_particle(&table->shape[1]);
}

/* The point-pair potential times both densities, not faded, for any distance: within the core it
 * is constant. The result points into `table`. */
sx_potential sx_table_potential(const sx_table *table);

typedef struct {
  sx_shape shape[2];
  sx_potential potential;
  /* A potential of unlimited range needs a cut-off, and its law fades out from 0.6 of it.
   * Otherwise the range is the cut-off, and this is ignored. */
  double cutoff;
  /* The approximate forms need solid disks, and `powers` must describe the potential. Particles
   * ignore the form. */
  section_form form;
  const sx_powers *powers;
} sx_recipe;

/* On failure nothing is left to free. */
bool sx_table_build(sx_table *table, const sx_recipe *recipe, sx_problem *problem);
/* The same, with a round side sampled `fineness` times as closely: from 1 to SX_MOST_FINENESS. */
bool sx_table_build_finer(sx_table *table, const sx_recipe *recipe, double fineness,
                          sx_problem *problem);
/* The farthest that two points of sections within the cut-off can be apart. */
double sx_table_span(const sx_table *table);
/* For a table whose shapes, cut-off and core are set. `potential` lacks the densities. */
bool sx_table_keep_potential(sx_table *table, const sx_potential *potential, sx_problem *problem);
void sx_table_free(sx_table *table);

#endif
