/* The tangential spring of one contact, and what a contact remembers between force calls. */
#ifndef SECTION_FRICTION_SPRING_H
#define SECTION_FRICTION_SPRING_H

#include "numerics/vector.h"

/* Both forces point along the slip that they resist. */
typedef struct {
  sx_vector force, drag;
  double stiffness;
} sx_friction_spring;

/* A point of material on a fibre. IDs are held as doubles, as hosts send and store them. */
typedef struct {
  double bead, t;
  double neighbour[2]; /* before and after, or 0. They show a broken bond, or a change of order */
} sx_anchor;

/* Slip is the change of place of two anchors, so it needs neither velocities nor old positions. */
typedef struct {
  sx_anchor source, target; /* for a wall, the target's bead is its face's number, negated */
  sx_vector offset;         /* from the target's anchor to the source's, or from the origin */
  double along, across, reference[2]; /* as in sx_pose */
  sx_friction_spring spring;          /* between fibres, in the frame of the pose */
} sx_friction_memory;

typedef struct {
  double limit, viscosity; /* of the whole contact */
  double scale;            /* as in sx_contact_range */
  double stable_stiffness; /* the most that the time step allows */
} sx_grip;

/* In scales: how far a contact slips before it slides, unless the time step needs it softer, and
 * how far at most. */
#define SX_SHORTEST_SLIP 1e-3
#define SX_LONGEST_SLIP 3e-2

static inline double sx_stored_energy(const sx_friction_spring *spring)
{
  return spring->stiffness > 0 ? sx_dot(spring->force, spring->force) / (2 * spring->stiffness) : 0;
}

static inline sx_vector sx_resistance(const sx_friction_spring *spring)
{
  return sx_plus(spring->force, spring->drag);
}

/* Returns the work done against the contact. If no time has passed, `per_time` is 0.
 *
 * A stiffness in proportion to the limit would let a vibrating load pump energy, or ratchet. So a
 * stuck spring only stiffens, and keeps its force as it does. It softens as it slides. Neither adds
 * to its energy. */
SX_INLINE double sx_stretch_spring(sx_friction_spring *spring, sx_vector slip, const sx_grip *grip,
                                   double per_time)
{
  const sx_vector before = sx_resistance(spring);
  const double limit = grip->limit, by_scale = limit / grip->scale;
  const double wanted = sx_max(sx_min(grip->stable_stiffness, by_scale * (1 / SX_SHORTEST_SLIP)),
                               by_scale * (1 / SX_LONGEST_SLIP));
  const double stiffness = sx_max(spring->stiffness, wanted);
  const sx_vector trial = sx_add_scaled(spring->force, stiffness, slip);
  const double squared = sx_dot(trial, trial);
  const double kept = squared > limit * limit ? limit / sqrt(squared) : limit > 0;
  spring->force = sx_scale(kept, trial);
  spring->stiffness = sx_max(wanted, kept * stiffness);
  if (per_time > 0) spring->drag = sx_scale(grip->viscosity * per_time, slip);
  return sx_dot(sx_plus(before, sx_resistance(spring)), slip) / 2;
}

#endif
