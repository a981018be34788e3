/* The patch in which one piece touches another fibre: its length, centre, normal and limit.
 *
 * The kernel gives the piece's whole load. How that is spread along the piece matters only where a
 * part of it is pulled harder than TAU allows, and comes from the law of parallel fibres. */
#ifndef SECTION_FRICTION_PATCH_H
#define SECTION_FRICTION_PATCH_H

#include "contact/friction_pose.h"
#include "model/friction.h"

/* The stretches are lengths from the anchors, along their tangents. */
typedef struct {
  const sx_fibre_law *law;
  const sx_friction *friction;
  const sx_contact_range *range;
  int from;           /* which of the law's shapes the source has */
  double share; /* of the contact's length, for the source's sections */
  double strength;    /* the kernel's factor on the law */
  sx_vector push;     /* in the frame: the force on the source's sections, times MU */
  double piece[2];    /* the stretch of the source's piece */
  double fibre[2][2]; /* those of the source's and the target's fibre; far off if no end is near */
} sx_patch_setting;

typedef struct {
  double length, limit; /* the source's share of both */
  double centre;        /* from the source's anchor */
  sx_vector normal;     /* in the frame, towards the source */
} sx_patch;

sx_patch sx_sum_patch(const sx_pose *pose, const sx_patch_setting *setting);

/* How the source bends away from the target. */
SX_INLINE double sx_parting(const sx_pose *pose)
{
  return pose->bending[0] - pose->tangent.x * pose->tangent.x * pose->bending[1];
}

/* Whether the gap hardly changes along the piece. */
SX_INLINE bool sx_is_even(const sx_pose *pose, const sx_patch_setting *setting)
{
  const double length = setting->piece[1] - setting->piece[0], across = pose->across;
  const double sideways = pose->tangent.z * pose->tangent.z, most = 0.15 * setting->range->scale;
  if (setting->law->family != SX_ROUND && sideways * length * length > most * most) return false;
  return pose->crossing == 0 && length * (across * fabs(pose->tangent.y) +
                                          length / 8 * fabs(sideways + across * sx_parting(pose))) <
                                    most * across;
}

/* The same for round fibres that lie evenly side by side, far from ends: the usual case. */
SX_INLINE sx_patch sx_even_patch(const sx_pose *pose, const sx_patch_setting *setting)
{
  const sx_contact_range *range = setting->range;
  const double centre = (setting->piece[0] + setting->piece[1]) / 2;
  const double length = setting->piece[1] - setting->piece[0];
  const double gap = pose->across + centre * pose->tangent.y - setting->law->touch[0];
  const double touching = setting->share * length * sx_touching(range, gap);
  const double mean = setting->friction->tau * touching + setting->push.y;
  /* At a slight tilt the limit per length is a ramp, of which only the positive part counts. */
  const double rise = setting->friction->mu * setting->strength * range->stiffness * touching *
                      fabs(pose->tangent.y) * length / 2 *
                      sx_max(5 - 4 * gap / sx_max(range->rest, range->scale / 4), 0);
  const double limit =
      fabs(mean) < rise ? (mean + rise) * (mean + rise) / (4 * rise) : sx_max(mean, 0);
  return (sx_patch){touching, limit, centre, sx_xyz(0, 1, 0)};
}

#endif
