/* What a table predicts for parallel fibres, and how far the kernel's view of it is from direct
 * integration. */
#ifndef SECTION_TABLE_AUDIT_H
#define SECTION_TABLE_AUDIT_H

#include "tables/direct.h"
#include "tables/extrema.h"
#include "tables/fibre_law.h"

/* All per length. The first three are those of the deepest well, and 0 if there is none. */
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

/* Rectangles approach along their widths (`side` 0) or heights (1); round sections have side 0. */
sx_audit sx_table_audit(const sx_direct *direct, const sx_table *table, const sx_fibre_law *law,
                        int side);

/* The gap of the innermost minimum, which need not be the deepest; 0 if there is none. */
double sx_innermost_rest(const sx_audit *audit);

/* The energy per length and its slope, with the other sides centred. */
sx_spline_point sx_centred_parallel(const sx_fibre_law *law, int side, double gap);

#endif
