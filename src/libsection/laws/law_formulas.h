/* The formula behind each row of the table of laws, and what the formulas share. */
#ifndef SECTION_LAW_FORMULAS_H
#define SECTION_LAW_FORMULAS_H

#include "laws/law.h"

#include <math.h>

sx_formula sx_point_point, sx_point_line, sx_point_plane, sx_point_plate, sx_point_halfspace;
sx_formula sx_plate_plate, sx_plate_halfspace, sx_halfspace_halfspace;
sx_formula sx_rect_plane, sx_rect_plate, sx_rect_halfspace, sx_disk_plate, sx_disk_halfspace;
sx_formula sx_point_disk, sx_disk_disk, sx_point_cylinder, sx_disk_cylinder;
sx_formula sx_disk_disk_app, sx_disk_disk_issip, sx_point_cylinder_app, sx_disk_cylinder_app;
sx_formula sx_halfstrip_halfstrip, sx_rect_rect, sx_rect_prism, sx_sheet_sheet;

/* The paper's f_m: the integral of r^-m along a line at unit distance, for m >= 2. */
double sx_line_factor(int m);

/* How far |shift| exceeds the half heights. Subtracting the larger first is exact near contact. */
static inline double sx_gap_across(const double *at)
{
  return fabs(at[SX_SHIFT]) - fmax(at[SX_HEIGHT1], at[SX_HEIGHT2]) / 2 -
         fmin(at[SX_HEIGHT1], at[SX_HEIGHT2]) / 2;
}

static inline section_result sx_result_times(double factor, section_result a)
{
  return (section_result){factor * a.value, factor * a.d_gap, factor * a.d_offset};
}

static inline section_result sx_result_sum(section_result a, section_result b)
{
  return (section_result){a.value + b.value, a.d_gap + b.d_gap, a.d_offset + b.d_offset};
}

#endif
