/* The patch in which one piece touches another fibre: its length, centre, normal and limit.
 *
 * The kernel gives the piece's whole load. How that is spread along the piece matters only where a
 * part of it is pulled harder than TAU allows, and comes from the law of parallel fibres. */
#ifndef SECTION_FRICTION_PATCH_H
#define SECTION_FRICTION_PATCH_H

#include "contact/friction_even.h"
#include "contact/friction_range.h"
#include "contact/kernel.h"
#include "model/friction.h"

#define SX_FAR_OFF 1e100

/* The stretches are lengths from the anchors, along their tangents. */
typedef struct {
  const sx_fibre_law *law;
  const sx_friction *friction;
  const sx_contact_range *range;
  const sx_even_law *even;
  int from;           /* which of the law's shapes the source has */
  double share;       /* of the contact's length, for the source's sections */
  double strength;    /* the kernel's factor on the law */
  sx_vector push;     /* in the frame: the force on the source's sections, times MU */
  double piece[2];    /* the stretch of the source's piece */
  double fibre[2][2]; /* those of the source's and the target's fibre, or SX_FAR_OFF */
} sx_patch_setting;

typedef struct {
  double length, limit; /* the source's share of both */
  double centre;        /* from the source's anchor */
  sx_vector normal;     /* in the frame, towards the source */
  bool even;            /* as in friction_even.h */
} sx_patch;

sx_patch sx_find_patch(const sx_pose *pose, const sx_patch_setting *setting);

/* Whether the piece is sure to be out of the range of contact, by this share of that range. */
bool sx_is_clear(const sx_pose *pose, const sx_patch_setting *setting, double margin);

sx_even_law sx_even_law_of(const sx_interaction *interaction, int from, const sx_friction *friction,
                           const sx_contact_range *range);

#endif
