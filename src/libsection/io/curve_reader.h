/* Reads fibres' centre lines from the files of spreadsheets, imaging tools and other simulators. */
#ifndef SECTION_CURVE_READER_H
#define SECTION_CURVE_READER_H

#include "io/curves.h"

/* Tells the format by the request, the file's name or its first lines. Free the curves even after a
 * failure. */
bool sx_curves_read(sx_curves *curves, sx_lines *lines, const sx_curve_request *request,
                    sx_problem *problem);

/* One for each format. */
typedef bool sx_curve_format(sx_curves *curves, sx_lines *lines, const sx_curve_request *request,
                             sx_problem *problem);
sx_curve_format sx_read_curve_table, sx_read_swc, sx_read_vtk, sx_read_obj, sx_read_soax;

#endif
