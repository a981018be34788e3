/* What a table predicts for parallel fibres, and how far the kernel's view of it is from direct
 * integration. */
#ifndef SECTION_TABLE_AUDIT_H
#define SECTION_TABLE_AUDIT_H

#include "tables/direct.h"
#include "tables/extrema.h"
#include "tables/fibre_law.h"

/* Per length, between fibres. The first three are those of the deepest well, and 0 if there is
 * none. */
typedef struct {
  double rest_gap, adhesion, peak_force;
  bool repels;
  sx_extrema extrema; /* at their exact gaps */
  double least_gap;   /* errors are measured from here to the cut-off */
  /* Shares of the adhesion and of the peak force. Without those, of the value at the same gap, or
   * of the largest beyond a tenth of the cut-off if that is more. */
  double energy_error, force_error;
  double pull_error; /* the force error beyond the rest gap */
  double worst_gap;  /* where the force error is greatest */
} sx_audit;

typedef struct {
  double value, slope;
} sx_slope;

/* The energy of two bodies by the gap between them, as they approach along one `side`. */
typedef struct {
  sx_slope (*energy)(const void *law, int side, double gap);
  const void *law;
  int side;
  double touch, core, cutoff;
} sx_approach;

static inline sx_slope sx_approach_at(const sx_approach *way, double gap)
{
  return way->energy(way->law, way->side, gap);
}

sx_approach sx_parallel_approach(const sx_fibre_law *law, int side);
/* An audit without its errors. */
sx_audit sx_approach_features(const sx_approach *way, const sx_extrema *rough);

/* Rectangles approach along their widths (`side` 0) or heights (1); round sections have side 0. */
sx_audit sx_table_audit(const sx_direct *direct, const sx_table *table, const sx_fibre_law *law,
                        int side);

/* The gap of the innermost minimum, which need not be the deepest; 0 if there is none. */
double sx_innermost_rest(const sx_audit *audit);

/* The energy per length and its slope, with the other sides centred. */
sx_spline_point sx_centred_parallel(const sx_fibre_law *law, int side, double gap);

#endif
