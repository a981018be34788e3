/* The cross-section of a fibre, as the builders see it. */
#ifndef SECTION_PROFILE_H
#define SECTION_PROFILE_H

typedef struct {
  enum { SX_PROFILE_ROUND, SX_PROFILE_SHELL, SX_PROFILE_RECTANGLE } form;
  double width, height; /* both the outer diameter, unless it is a rectangle */
  double bore;          /* the inner diameter of a hollow round section */
} sx_profile;

/* For a shell, these two are per unit of wall thickness. */
double sx_profile_area(const sx_profile *profile);
/* The second moment of area for bending about the direction of the height. */
double sx_profile_moment(const sx_profile *profile);
/* The diameter of the circle around it. */
double sx_profile_diameter(const sx_profile *profile);

#endif
