/* The walls of a system, which act on the owned pieces of a group. */
#ifndef SECTION_WALLS_H
#define SECTION_WALLS_H

#include "contact/wall.h"
#include "geometry/box.h"
#include "model/coefficients.h"
#include "system/friction.h"
#include "system/law_cache.h"

enum { SX_MOST_WALLS = 6 };
struct sx_system;

typedef struct {
  sx_wall_plane plane;
  sx_coefficients coefficients;
  double density, cutoff, thickness; /* 0 if not given */
  const sx_wall_law *const *law;     /* by type, from sx_wall_law_for; the host owns the array */
  sx_friction friction;
  const sx_contact_range *range; /* under friction: by type, like the laws */
  sx_cached *cache;
  sx_problem doubt; /* a warning about a law that has been made, or empty */
  double force;     /* on the wall, from this rank */
  double friction_force[3];
} sx_wall;

typedef struct {
  int count;
  sx_wall wall[SX_MOST_WALLS];
  const double (*axis)[3]; /* by type */
  int group;               /* its bit */
  sx_box box;              /* under friction */
  sx_array spare;          /* the history's next memories */
} sx_walls;

/* For fibres whose density is 0 if not known. It lasts until two sweeps of the wall's cache. */
const sx_wall_law *sx_wall_law_for(sx_wall *wall, sx_shape shape, sx_problem *problem);

bool sx_walls_act_on(const struct sx_system *system, int bead);
/* Adds to the system's gradient. The virials may be NULL; virial.h describes the last. */
bool sx_add_wall_contacts(struct sx_system *system, sx_clock clock, double *virial,
                          double (*bead_virial)[6], double (*centroid)[9]);

#endif
