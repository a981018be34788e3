#include "laws/law_formulas.h"

#include <stdio.h>

const char *const sx_argument_names[SX_ARGUMENT_COUNT] = {[SX_GAP] = "gap",
                                                          [SX_OFFSET] = "offset",
                                                          [SX_SHIFT] = "shift",
                                                          [SX_RADIUS] = "radius",
                                                          [SX_RADIUS1] = "radius1",
                                                          [SX_RADIUS2] = "radius2",
                                                          [SX_WIDTH] = "width",
                                                          [SX_HEIGHT] = "height",
                                                          [SX_WIDTH1] = "width1",
                                                          [SX_LENGTH1] = "length1",
                                                          [SX_HEIGHT1] = "height1",
                                                          [SX_WIDTH2] = "width2",
                                                          [SX_LENGTH2] = "length2",
                                                          [SX_HEIGHT2] = "height2",
                                                          [SX_THICKNESS] = "thickness",
                                                          [SX_THICKNESS1] = "thickness1",
                                                          [SX_THICKNESS2] = "thickness2",
                                                          [SX_LENGTH] = "length"};

const char *const sx_form_names[SX_FORM_COUNT] = {"exact", "app", "issip"};

enum {
  GAP = 1 << SX_GAP,
  OFFSET = 1 << SX_OFFSET,
  SHIFT = 1 << SX_SHIFT,
  RADIUS = 1 << SX_RADIUS,
  RADII = 1 << SX_RADIUS1 | 1 << SX_RADIUS2,
  SIDES = 1 << SX_WIDTH | 1 << SX_HEIGHT,
  WIDTHS = 1 << SX_WIDTH1 | 1 << SX_WIDTH2,
  HEIGHTS = 1 << SX_HEIGHT1 | 1 << SX_HEIGHT2,
  LENGTH = 1 << SX_LENGTH,
  LENGTHS = 1 << SX_LENGTH1 | 1 << SX_LENGTH2,
  THICKNESS = 1 << SX_THICKNESS,
  THICKNESSES = 1 << SX_THICKNESS1 | 1 << SX_THICKNESS2
};

// clang-format off
const sx_law sx_laws[SX_LAW_COUNT] = {
  [SX_POINT_POINT] = {
    "point-point", "two points",
    GAP | OFFSET, 0, {{sx_point_point, 1, SX_EVERY_M}}},
  [SX_POINT_LINE] = {
    "point-line", "a point and an infinite line",
    GAP, 1, {{sx_point_line, 2, SX_EVERY_M}}},
  [SX_POINT_PLANE] = {
    "point-plane", "a point and an infinite plane",
    GAP, 2, {{sx_point_plane, 3, SX_EVERY_M}}},
  [SX_POINT_PLATE] = {
    "point-plate", "a point and an infinite plate",
    GAP | THICKNESS, 3, {{sx_point_plate, 3, SX_EVERY_M}}},
  [SX_POINT_HALFSPACE] = {
    "point-halfspace", "a point and a half-space",
    GAP, 3, {{sx_point_halfspace, 4, SX_EVERY_M}}},
  [SX_PLATE_PLANE] = {
    "plate-plane", "a plate and a plane, per unit area",
    GAP | THICKNESS, 3, {{sx_point_plate, 3, SX_EVERY_M}}},
  [SX_PLATE_PLATE] = {
    "plate-plate", "two plates, per unit area",
    GAP | THICKNESSES, 4, {{sx_plate_plate, 3, SX_EVERY_M}}},
  [SX_PLATE_HALFSPACE] = {
    "plate-halfspace", "a plate and a half-space, per unit area",
    GAP | THICKNESS, 4, {{sx_plate_halfspace, 4, SX_EVERY_M}}},
  [SX_HALFSPACE_HALFSPACE] = {
    "halfspace-halfspace", "two half-spaces, per unit area",
    GAP, 4, {{sx_halfspace_halfspace, 5, SX_EVERY_M}}},
  [SX_POINT_DISK] = {
    "point-disk", "a point and a disk",
    GAP | OFFSET | RADIUS, 2, {{sx_point_disk, 1, SX_EVERY_M}}},
  [SX_DISK_DISK] = {
    "disk-disk", "two disks in parallel planes",
    GAP | OFFSET | RADII, 4,
    {{sx_disk_disk, 1, SX_EVERY_M},
     {sx_disk_disk_app, 4, SX_EVERY_M},
     {sx_disk_disk_issip, 4, SX_EVERY_M}}},
  [SX_POINT_CYLINDER] = {
    "point-cylinder", "a point and an infinite cylinder",
    GAP | RADIUS, 3,
    {{sx_point_cylinder, 2, SX_EVERY_M},
     {sx_point_cylinder_app, 2, SX_EVEN_M}}},
  [SX_DISK_CYLINDER] = {
    "disk-cylinder", "a disk (1) and an infinite cylinder (2) normal to it",
    GAP | RADII, 5,
    {{sx_disk_cylinder, 2, SX_EVERY_M},
     {sx_disk_cylinder_app, 6, SX_ONE_M}}},
  [SX_DISK_PLATE] = {
    "disk-plate", "a disk edge-on to an infinite plate",
    GAP | RADIUS | THICKNESS, 5, {{sx_disk_plate, 3, SX_EVERY_M}}},
  [SX_DISK_HALFSPACE] = {
    "disk-halfspace", "a disk edge-on to a half-space",
    GAP | RADIUS, 5, {{sx_disk_halfspace, 4, SX_EVERY_M}}},
  [SX_HALFSTRIP_HALFSTRIP] = {
    "halfstrip-halfstrip", "two half-strips, end to end in parallel planes",
    GAP | OFFSET | SHIFT | HEIGHTS, 4, {{sx_halfstrip_halfstrip, 3, SX_EVERY_M}}},
  [SX_RECT_RECT] = {
    "rect-rect", "two rectangles in parallel planes",
    GAP | OFFSET | SHIFT | WIDTHS | HEIGHTS, 4, {{sx_rect_rect, 1, SX_EVERY_M}}},
  [SX_RECT_PRISM] = {
    "rect-prism", "a rectangle (1) and a prism (2); without --length, m >= 2",
    GAP | SHIFT | WIDTHS | HEIGHTS | LENGTH, 5, {{sx_rect_prism, 1, SX_EVERY_M}}},
  [SX_RECT_PLANE] = {
    "rect-plane", "a rectangle edge-on to an infinite plane",
    GAP | SIDES, 4, {{sx_rect_plane, 3, SX_EVERY_M}}},
  [SX_RECT_PLATE] = {
    "rect-plate", "a rectangle edge-on to an infinite plate",
    GAP | SIDES | THICKNESS, 5, {{sx_rect_plate, 3, SX_EVERY_M}}},
  [SX_RECT_HALFSPACE] = {
    "rect-halfspace", "a rectangle edge-on to a half-space",
    GAP | SIDES, 5, {{sx_rect_halfspace, 4, SX_EVERY_M}}},
  [SX_SHEET_SHEET] = {
    "sheet-sheet", "two rectangles face to face",
    GAP | LENGTHS | HEIGHTS, 4, {{sx_sheet_sheet, 1, SX_EVERY_M}}},
};
// clang-format on

sx_exponents_text sx_law_exponents(const sx_law_form *form)
{
  sx_exponents_text out;
  if (form->exponents == SX_ONE_M)
    snprintf(out.text, sizeof out.text, "m = %d", form->least_m);
  else
    snprintf(out.text, sizeof out.text, "%sm = %d to %d",
             form->exponents == SX_EVEN_M ? "even " : "", form->least_m, SECTION_MOST_EXPONENT);
  return out;
}
