/* Round fibres that lie evenly side by side, far from ends. That is most contacts of a bundle, and
 * needs no sum along the piece. */
#ifndef SECTION_FRICTION_EVEN_H
#define SECTION_FRICTION_EVEN_H

#include "contact/friction_pose.h"
#include "geometry/piece.h"
#include "numerics/smooth_step.h"

/* All that such a contact needs of its pair of types, in rows of four. */
typedef struct {
  sx_real share, touch, full, none; /* as in sx_fibre_law and sx_contact_range */
  sx_real tau, gamma, scale;
  sx_real hardening; /* how fast the limit per length falls with the gap, at rest */
  sx_real per_rest_gap, unused[3];
} sx_even_law;

/* How the source bends away from the target. */
SX_INLINE sx_real sx_parting(const sx_pose *pose)
{
  return pose->bending[0] - pose->tangent.x * pose->tangent.x * pose->bending[1];
}

/* Negative if the fibres are parallel, and the gap hardly changes along a piece of this length. */
SX_INLINE sx_real sx_unevenness(const sx_pose *pose, sx_real length, sx_real scale)
{
  const sx_real bow = pose->tangent.z * pose->tangent.z + pose->across * sx_parting(pose);
  const sx_real change =
      length * (pose->across * sx_abs(pose->tangent.y) + length / 8 * sx_abs(bow));
  return sx_max(change - 0.15 * scale * pose->across,
                sx_sine_squared(pose->tangent) - SX_PARALLEL_UP_TO);
}

/* For a piece whose middle is `centre` from the anchor. `load` is its normal force times MU.
 * Returns the limit, and sets the source's share of the length in contact. */
SX_INLINE sx_real sx_even_limit(const sx_pose *pose, const sx_even_law *law, sx_real centre,
                                sx_real length, sx_real load, sx_real *touching)
{
  const sx_real zero = sx_all(0), gap = pose->across + centre * pose->tangent.y - law->touch;
  *touching = law->share * length * (1 - sx_step_between(gap, law->full, law->none));
  const sx_real mean = law->tau * *touching + load;
  /* At a slight tilt the limit per length is a ramp, of which only the positive part counts. It is
   * level where the attraction peaks, near 1.25 rest gaps. */
  const sx_real rise = law->hardening * *touching * sx_abs(pose->tangent.y) * length / 2 *
                       sx_max(5 - 4 * gap * law->per_rest_gap, zero);
  const sx_real excess = sx_max(rise - sx_abs(mean), zero);
  return sx_max(mean, zero) + excess * excess / sx_max(4 * rise, sx_all(1e-300));
}

/* One contact of a batch. The rows are those of the types above, with one lane. */
typedef struct {
  int piece[2];
  double *state;
  const double *law, *push; /* the latter is the kernel's force on the source, times MU */
  double mass;
} sx_even_contact;

typedef struct {
  const sx_piece *piece;
  sx_gradient *gradient;
  double per_time, throw_per_acceleration;
  double work, stored; /* these are added to */
} sx_even_call;

/* Takes each contact through one force call, if it is still even, touches, and may keep its
 * anchors. Returns a bit for each that it has left as it was. */
enum { SX_EVEN_BATCH = 16 };
typedef unsigned sx_even_kernel(sx_even_call *call, const sx_even_contact contact[SX_EVEN_BATCH]);
sx_even_kernel sx_even_friction_avx2;

#endif
