/* A system's stiffness, roughly, as a sum of springs. Each also says how far one step may strain
 * it.
 *
 * A spring acts on the vector v = sum of weight * displacement over its atoms, and has the energy
 * (along (v.normal)^2 + across |v - (v.normal) normal|^2) / 2. Neither stiffness is negative. */
#ifndef SECTION_SPRINGS_H
#define SECTION_SPRINGS_H

#include "numerics/dynamic_array.h"

enum { SX_MOST_SPRING_ATOMS = 6 };
struct sx_system;

typedef struct {
  /* In the order in which they may join atoms into chains. */
  enum { SX_ANGLE_SPRING, SX_BOND_SPRING, SX_CONTACT_SPRING } kind;
  int count, atom[SX_MOST_SPRING_ATOMS];
  double weight[SX_MOST_SPRING_ATOMS], normal[3], along, across;
  double closing, opening, swing; /* the limits of v against the normal, with it, and across it */
} sx_spring;

typedef struct {
  const double (*position)[3];
  const int *owner; /* of each known atom, if this rank has it; else the atom itself */

  sx_array stiff, slack; /* the slack ones only limit the step */
  double farthest_move;  /* past which a step could bring a contact about unseen */
  double energy_scale;   /* of the terms whose rounding shows in the energy */
  bool out_of_memory;
} sx_springs;

void sx_springs_clear(sx_springs *springs);
void sx_springs_free(sx_springs *springs);

/* Two atoms whose energy has this slope and curvature by their distance. */
void sx_add_distance_spring(sx_springs *springs, bool bonded, int i, int j, double slope,
                            double curvature);
/* Three places for the `last` atom of an angle: where the chain turns by `turn` less, by as much as
 * now, and by `turn` more. Near a straight or a folded chain, all three shift away from it. */
void sx_swing_angle(const double first[3], const double middle[3], const double last[3],
                    double turn, double swung[3][3]);
/* Three whose energy has them by the angle through which the chain turns at the second. */
void sx_add_angle_spring(sx_springs *springs, const int atom[3], double slope, double curvature);
/* Those of fibres and walls, as of the system's last force call. */
void sx_add_contact_springs(sx_springs *springs, const struct sx_system *system);

/* Adds the stiffness times `move` to `result`. Both have a row for each known atom. */
void sx_springs_multiply(const sx_springs *springs, const double (*move)[3], double (*result)[3]);
/* The most by which `move` exceeds the limit of a spring, as a factor. */
double sx_springs_strain(const sx_springs *springs, const double (*move)[3]);

#endif
