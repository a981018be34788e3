/* The energy of one piece of a fibre over a wall: the integral of the section law along it.
 *
 * Sections are normal to the centre line. A rectangle's height lies as near to `axis` as that
 * allows. Gauss's rule is applied to stretches that are halved until the gap varies little over
 * each. A stretch passes smoothly from its own sum to that of its halves, so the energy has no
 * steps, and the gradient is that of the sum as it is computed. */
#ifndef SECTION_WALL_H
#define SECTION_WALL_H

#include "contact/friction_range.h"
#include "geometry/piece.h"
#include "model/friction.h"
#include "tables/wall_law.h"

typedef struct {
  int dimension;   /* of the normal: 0, 1 or 2 */
  double side;     /* 1 if the fibres are at higher coordinates, else -1 */
  double position; /* of the surface */
} sx_wall_plane;

/* As LAMMPS names the faces of a box: xlo, xhi and so on. */
const char *sx_wall_face(const sx_wall_plane *wall);

typedef struct {
  sx_gradient gradient;
  double least_gap;             /* INFINITY if the piece is out of reach */
  double length, limit, centre; /* under friction: the length in contact, its limit, and its t */
  bool along_axis;              /* then the rest means nothing */
} sx_wall_contact;

/* `axis` is a unit vector; only rectangles read it. `rest` is as in sx_interaction, or 0. Without
 * friction, `range` is NULL. */
sx_wall_contact sx_wall_meet(const sx_wall_plane *wall, const sx_wall_law *law,
                             const double axis[3], const sx_piece *piece, double rest,
                             const sx_friction *friction, const sx_contact_range *range);

/* Adds the virial of a contact, in the order xx yy zz xy xz yz: the response to strains that leave
 * the wall in its plane. */
void sx_wall_add_virial(const sx_wall_plane *wall, const sx_piece *piece,
                        const sx_gradient *gradient, double virial[6]);

#endif
