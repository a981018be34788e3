/* What the parts that fill an sx_rect_end share. Each of them fails only for want of memory. */
#ifndef SECTION_RECT_END_FILL_H
#define SECTION_RECT_END_FILL_H

#include "tables/lateral_weights.h"
#include "tables/rect_end.h"

/* The tables of a puck hold a potential of unlimited range up to this many cut-offs, faded. */
#define SX_PUCK_REACH 2

typedef struct {
  const sx_field_recipe *recipe;
  double steepness;             /* from sx_potential_steepness */
  double cap;                   /* points closer than this interact as if this far apart */
  double reach;                 /* no two points interact from farther */
  sx_cell_rule inside, outside; /* of knots, from where two outlines touch */
  sx_cell_rule panels;          /* of quadrature, from the same places */
} sx_rect_plan;

sx_rect_plan sx_rect_plan_for(const sx_field_recipe *recipe);
/* For the angle around a corner, from an edge. */
sx_cell_rule sx_angle_rule(const sx_rect_plan *plan);
/* The source's distance from a corner, until it is `beyond` away from it. */
sx_knot_list sx_radius_axis(const sx_rect_plan *plan, double beyond);

/* The knots of a puck's tables. */
typedef struct {
  sx_knot_list height, width, radius, angle;
  sx_knot_list excess_offset, face_offset, body_offset;
} sx_puck_axes;

/* Where lengths span many octaves, the knots thin out. */
void sx_puck_axes_lay_out(sx_puck_axes *axes, const sx_field_recipe *recipe);

/* NULL is an unused axis. */
bool sx_grid_on_axes(sx_grid *grid, const sx_knot_list *first, const sx_knot_list *second,
                     const sx_knot_list *third, sx_problem *problem);

/* `corner` and `excess`. */
bool sx_fill_puck(sx_rect_end *law, const sx_rect_plan *plan, const sx_puck_axes *axes,
                  sx_problem *problem);
bool sx_fill_puck_mend(sx_rect_end *law, const sx_rect_plan *plan, const sx_puck_axes *axes,
                       sx_problem *problem);
/* `face_on_body` and `body_on_body`, from the three above. */
bool sx_fill_puck_line(sx_rect_end *law, const sx_rect_plan *plan, const sx_puck_axes *axes,
                       sx_problem *problem);

/* `octant`. */
bool sx_fill_rect_particle(sx_rect_end *law, const sx_rect_plan *plan, sx_problem *problem);

#endif
