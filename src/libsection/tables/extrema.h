/* The minima and barriers of the energy of parallel fibres, from the core outwards. */
#ifndef SECTION_EXTREMA_H
#define SECTION_EXTREMA_H

#include "tables/table.h"

enum { SX_MOST_EXTREMA = 32 };

typedef struct {
  bool minimum;
  double gap, energy; /* at the nearest knot */
  double low, high;   /* the knots on either side */
} sx_extremum;

typedef struct {
  bool repels; /* at the core */
  int count;
  sx_extremum at[SX_MOST_EXTREMA];
} sx_extrema;

/* Side 1 is for rectangles stacked along their axis. Their other sides are centred. */
sx_extrema sx_table_extrema(const sx_table *table, int side);
/* The same, for any energies on a grid of gaps. */
sx_extrema sx_grid_extrema(const sx_grid *grid, int side, double core);

#endif
