/* The functions of section.h: each is a row of the table of laws. */
#include "laws/law.h"

const char *section_status_text(section_status status)
{
  switch (status) {
  case SECTION_OK:
    return "success";
  case SECTION_BAD_FORM:
    return "the law has no such form";
  case SECTION_BAD_EXPONENT:
    return "the law diverges or is not defined at this exponent";
  case SECTION_BAD_ARGUMENT:
    return "an argument is outside the law's domain";
  case SECTION_CONTACT:
    return "the bodies touch or overlap";
  case SECTION_BAD_RATIO:
    return "a size differs too much from the distance between the bodies";
  case SECTION_OVERFLOW:
    return "the result is too large for a double";
  case SECTION_UNDERFLOW:
    return "the result is too small for a double";
  }
  return "unknown status";
}

/* `given` holds the arguments that the law takes, in the order of sx_argument. */
static section_status evaluate(sx_law_id law, section_form form, int m, const double *given,
                               section_result *result)
{
  sx_law_call call = {&sx_laws[law], form, {0}};
  for (unsigned left = call.law->arguments; left; left &= left - 1)
    call.at[__builtin_ctz(left)] = *given++;
  sx_problem unused;
  return result ? sx_law_power(&call, m, result, &unused) : SECTION_BAD_ARGUMENT;
}

section_status section_point_point(int m, double gap, double offset, section_result *result)
{
  return evaluate(SX_POINT_POINT, SECTION_EXACT, m, (double[]){gap, offset}, result);
}

section_status section_point_line(int m, double gap, section_result *result)
{
  return evaluate(SX_POINT_LINE, SECTION_EXACT, m, (double[]){gap}, result);
}

section_status section_point_plane(int m, double gap, section_result *result)
{
  return evaluate(SX_POINT_PLANE, SECTION_EXACT, m, (double[]){gap}, result);
}

section_status section_point_plate(int m, double gap, double thickness, section_result *result)
{
  return evaluate(SX_POINT_PLATE, SECTION_EXACT, m, (double[]){gap, thickness}, result);
}

section_status section_point_halfspace(int m, double gap, section_result *result)
{
  return evaluate(SX_POINT_HALFSPACE, SECTION_EXACT, m, (double[]){gap}, result);
}

section_status section_plate_plane(int m, double gap, double thickness, section_result *result)
{
  return evaluate(SX_PLATE_PLANE, SECTION_EXACT, m, (double[]){gap, thickness}, result);
}

section_status section_plate_plate(int m, double gap, double thickness1, double thickness2,
                                   section_result *result)
{
  return evaluate(SX_PLATE_PLATE, SECTION_EXACT, m, (double[]){gap, thickness1, thickness2},
                  result);
}

section_status section_plate_halfspace(int m, double gap, double thickness, section_result *result)
{
  return evaluate(SX_PLATE_HALFSPACE, SECTION_EXACT, m, (double[]){gap, thickness}, result);
}

section_status section_halfspace_halfspace(int m, double gap, section_result *result)
{
  return evaluate(SX_HALFSPACE_HALFSPACE, SECTION_EXACT, m, (double[]){gap}, result);
}

section_status section_point_disk(int m, double gap, double offset, double radius,
                                  section_result *result)
{
  return evaluate(SX_POINT_DISK, SECTION_EXACT, m, (double[]){gap, offset, radius}, result);
}

section_status section_disk_disk(section_form form, int m, double gap, double offset,
                                 double radius1, double radius2, section_result *result)
{
  return evaluate(SX_DISK_DISK, form, m, (double[]){gap, offset, radius1, radius2}, result);
}

section_status section_point_cylinder(section_form form, int m, double gap, double radius,
                                      section_result *result)
{
  return evaluate(SX_POINT_CYLINDER, form, m, (double[]){gap, radius}, result);
}

section_status section_disk_cylinder(section_form form, int m, double gap, double radius1,
                                     double radius2, section_result *result)
{
  return evaluate(SX_DISK_CYLINDER, form, m, (double[]){gap, radius1, radius2}, result);
}

section_status section_disk_plate(int m, double gap, double radius, double thickness,
                                  section_result *result)
{
  return evaluate(SX_DISK_PLATE, SECTION_EXACT, m, (double[]){gap, radius, thickness}, result);
}

section_status section_disk_halfspace(int m, double gap, double radius, section_result *result)
{
  return evaluate(SX_DISK_HALFSPACE, SECTION_EXACT, m, (double[]){gap, radius}, result);
}

section_status section_rect_rect(int m, double gap, double offset, double shift, double width1,
                                 double height1, double width2, double height2,
                                 section_result *result)
{
  return evaluate(SX_RECT_RECT, SECTION_EXACT, m,
                  (double[]){gap, offset, shift, width1, height1, width2, height2}, result);
}

section_status section_halfstrip_halfstrip(int m, double gap, double offset, double shift,
                                           double height1, double height2, section_result *result)
{
  return evaluate(SX_HALFSTRIP_HALFSTRIP, SECTION_EXACT, m,
                  (double[]){gap, offset, shift, height1, height2}, result);
}

section_status section_rect_prism(int m, double gap, double shift, double width1, double height1,
                                  double width2, double height2, double length,
                                  section_result *result)
{
  return evaluate(SX_RECT_PRISM, SECTION_EXACT, m,
                  (double[]){gap, shift, width1, height1, width2, height2, length}, result);
}

section_status section_rect_plane(int m, double gap, double width, double height,
                                  section_result *result)
{
  return evaluate(SX_RECT_PLANE, SECTION_EXACT, m, (double[]){gap, width, height}, result);
}

section_status section_rect_plate(int m, double gap, double width, double height, double thickness,
                                  section_result *result)
{
  return evaluate(SX_RECT_PLATE, SECTION_EXACT, m, (double[]){gap, width, height, thickness},
                  result);
}

section_status section_rect_halfspace(int m, double gap, double width, double height,
                                      section_result *result)
{
  return evaluate(SX_RECT_HALFSPACE, SECTION_EXACT, m, (double[]){gap, width, height}, result);
}

section_status section_sheet_sheet(int m, double gap, double length1, double height1,
                                   double length2, double height2, section_result *result)
{
  return evaluate(SX_SHEET_SHEET, SECTION_EXACT, m,
                  (double[]){gap, length1, height1, length2, height2}, result);
}
