/* The tangential spring of one contact, and what a contact remembers between force calls. */
#ifndef SECTION_FRICTION_SPRING_H
#define SECTION_FRICTION_SPRING_H

#include "numerics/vector.h"

/* Both forces point along the slip that they resist. */
typedef struct {
  sx_vector force, drag;
  sx_real stiffness;
} sx_friction_spring;

/* Slip is the change of place of two *anchors*, which are points of the source's and the target's
 * material. So it needs neither velocities nor old positions. */
typedef struct {
  sx_real t[2];
  sx_vector offset;                    /* from the target's anchor, or else from the origin */
  sx_real along, across, reference[2]; /* as in sx_pose */
  sx_friction_spring spring;           /* between fibres, in the frame of the pose */
} sx_friction_state;

typedef struct {
  sx_real limit, viscosity; /* of the whole contact */
  sx_real scale;            /* as in sx_contact_range */
  sx_real stable_stiffness; /* the most that the time step allows */
} sx_grip;

/* In scales: how far a contact slips before it slides, unless the time step needs it softer, and
 * how far at most. */
#define SX_SHORTEST_SLIP 1e-3
#define SX_LONGEST_SLIP 3e-2

/* The springs on a bead in a dense bundle add up to 18 times one, and should turn their stiffest
 * mode by no more than a radian a step. `lever` is the square of any gain in their motion. */
SX_INLINE sx_real sx_stable_stiffness(sx_real mass, sx_real lever, double throw_per_acceleration)
{
  return mass / (18 * throw_per_acceleration * (1 + lever));
}

SX_INLINE sx_real sx_stored_energy(const sx_friction_spring *spring)
{
  return sx_dot(spring->force, spring->force) / sx_max(2 * spring->stiffness, sx_all(1e-300));
}

SX_INLINE sx_vector sx_resistance(const sx_friction_spring *spring)
{
  return sx_plus(spring->force, spring->drag);
}

/* Returns the work done against the contact. If no time has passed, `per_time` is 0.
 *
 * A stiffness in proportion to the limit would let a vibrating load pump energy, or ratchet. So a
 * stuck spring only stiffens, and keeps its force as it does. It softens as it slides. Neither adds
 * to its energy. */
SX_INLINE sx_real sx_stretch_spring(sx_friction_spring *spring, sx_vector slip, const sx_grip *grip,
                                    double per_time)
{
  const sx_vector before = sx_resistance(spring);
  const sx_real by_scale = grip->limit / grip->scale;
  const sx_real wanted = sx_max(sx_min(grip->stable_stiffness, by_scale * (1 / SX_SHORTEST_SLIP)),
                                by_scale * (1 / SX_LONGEST_SLIP));
  const sx_real stiffness = sx_max(spring->stiffness, wanted);
  const sx_vector trial = sx_add_scaled(spring->force, stiffness, slip);
  const sx_real kept = grip->limit / sx_max(sx_max(sx_norm(trial), grip->limit), sx_all(1e-300));
  spring->force = sx_scale(kept, trial);
  spring->stiffness = sx_max(wanted, kept * stiffness);
  if (per_time > 0) spring->drag = sx_scale(grip->viscosity * per_time, slip);
  return sx_dot(sx_plus(before, sx_resistance(spring)), slip) / 2;
}

#endif
