/* libsection: the point-pair potential r^-m, integrated over two bodies of unit density.
 *
 * The laws are those of Borkovic, Gfrerer and Sauer, "On analytical integration of interaction
 * potentials between cylindrical and rectangular bodies with a focus on van der Waals attraction".
 * docs/laws.md gives the geometry, method and accuracy of each.
 *
 *   gap     distance between the facing surfaces or rims. It is negative where two sections in
 *           different planes cover each other, down to where their centres meet.
 *   offset  distance between the parallel planes of two sections, of either sign.
 *   shift   distance between the centres of two rectangles along their heights, of either sign.
 *   sizes   full sizes, in any one unit. Width and thickness lie along the gap, height across it.
 *
 * The bodies must not touch. Every function is thread-safe and never prints, allocates or aborts.
 * On any status but SECTION_OK the result is all zeros. */
#ifndef SECTION_H
#define SECTION_H

#if defined(__GNUC__)
#define SECTION_API __attribute__((visibility("default")))
#else
#define SECTION_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* The largest exponent m of every law. The smallest stands beside each. */
#define SECTION_MOST_EXPONENT 100
/* Sizes lie within this factor of the least distance between the two bodies. */
#define SECTION_MOST_RATIO 1e30

typedef enum {
  SECTION_OK = 0,
  SECTION_BAD_FORM = 1,     /* the law has no such form */
  SECTION_BAD_EXPONENT = 2, /* the law diverges or is not defined at this m */
  SECTION_BAD_ARGUMENT = 3, /* not finite, a size not positive, a gap too negative, no result */
  SECTION_CONTACT = 4,      /* the bodies touch or overlap */
  SECTION_BAD_RATIO = 5,    /* lengths differ by more than SECTION_MOST_RATIO */
  SECTION_OVERFLOW = 6,     /* the result is too large for a double */
  SECTION_UNDERFLOW = 7     /* the result is too small for a double at full precision */
} section_status;

/* The integral itself, or one of the paper's approximations, which need a positive gap. */
typedef enum { SECTION_EXACT = 0, SECTION_APP = 1, SECTION_ISSIP = 2 } section_form;

typedef struct {
  double value;
  double d_gap;    /* derivative by the gap */
  double d_offset; /* derivative by the offset; 0 for a law without one */
} section_result;

/* A constant sentence that describes a status. */
SECTION_API const char *section_status_text(section_status status);

/* A point against: a point (m >= 1), an infinite line (m >= 2), plane or plate (m >= 3), or a
 * half-space (m >= 4). */
SECTION_API section_status section_point_point(int m, double gap, double offset,
                                               section_result *result);
SECTION_API section_status section_point_line(int m, double gap, section_result *result);
SECTION_API section_status section_point_plane(int m, double gap, section_result *result);
SECTION_API section_status section_point_plate(int m, double gap, double thickness,
                                               section_result *result);
SECTION_API section_status section_point_halfspace(int m, double gap, section_result *result);

/* Per unit area: a plate against a plane or plate (m >= 3) or a half-space (m >= 4), and two
 * half-spaces (m >= 5). */
SECTION_API section_status section_plate_plane(int m, double gap, double thickness,
                                               section_result *result);
SECTION_API section_status section_plate_plate(int m, double gap, double thickness1,
                                               double thickness2, section_result *result);
SECTION_API section_status section_plate_halfspace(int m, double gap, double thickness,
                                                   section_result *result);
SECTION_API section_status section_halfspace_halfspace(int m, double gap, section_result *result);

/* Disks in parallel planes: m >= 1, or m >= 4 for SECTION_APP and SECTION_ISSIP. */
SECTION_API section_status section_point_disk(int m, double gap, double offset, double radius,
                                              section_result *result);
SECTION_API section_status section_disk_disk(section_form form, int m, double gap, double offset,
                                             double radius1, double radius2,
                                             section_result *result);

/* Against an infinite cylinder: m >= 2. SECTION_APP takes even m for the point. For the disk it
 * takes m = 6 and is not symmetric: radius1 is the disk's and radius2 the cylinder's. */
SECTION_API section_status section_point_cylinder(section_form form, int m, double gap,
                                                  double radius, section_result *result);
SECTION_API section_status section_disk_cylinder(section_form form, int m, double gap,
                                                 double radius1, double radius2,
                                                 section_result *result);

/* A disk edge-on to a plate (m >= 3) or a half-space (m >= 4). */
SECTION_API section_status section_disk_plate(int m, double gap, double radius, double thickness,
                                              section_result *result);
SECTION_API section_status section_disk_halfspace(int m, double gap, double radius,
                                                  section_result *result);

/* Rectangles in parallel planes (m >= 1), and half-strips, which are infinitely wide (m >= 3). */
SECTION_API section_status section_rect_rect(int m, double gap, double offset, double shift,
                                             double width1, double height1, double width2,
                                             double height2, section_result *result);
SECTION_API section_status section_halfstrip_halfstrip(int m, double gap, double offset,
                                                       double shift, double height1, double height2,
                                                       section_result *result);

/* Rectangle 1 against prism 2, whose middle lies in the rectangle's plane: m >= 1, or m >= 2 with
 * a `length` of INFINITY. */
SECTION_API section_status section_rect_prism(int m, double gap, double shift, double width1,
                                              double height1, double width2, double height2,
                                              double length, section_result *result);

/* A rectangle edge-on to a plane or plate (m >= 3) or a half-space (m >= 4). */
SECTION_API section_status section_rect_plane(int m, double gap, double width, double height,
                                              section_result *result);
SECTION_API section_status section_rect_plate(int m, double gap, double width, double height,
                                              double thickness, section_result *result);
SECTION_API section_status section_rect_halfspace(int m, double gap, double width, double height,
                                                  section_result *result);

/* Two rectangles face to face, with their centres on one normal: m >= 1. */
SECTION_API section_status section_sheet_sheet(int m, double gap, double length1, double height1,
                                               double length2, double height2,
                                               section_result *result);

#ifdef __cplusplus
}
#endif

#endif
