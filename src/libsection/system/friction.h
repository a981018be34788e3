/* Friction between fibres: a pass after the kernel, which gives it the loads.
 *
 * A contact is one owned piece against one passage of another fibre, whichever of that fibre's
 * pieces is opposite. So its load is whole, and nothing is handed over as it slides along them. */
#ifndef SECTION_SYSTEM_FRICTION_H
#define SECTION_SYSTEM_FRICTION_H

#include "contact/kernel.h"
#include "system/history.h"

struct sx_system;

/* The time that a force call stands for. */
typedef struct {
  double elapsed;                /* since the last call */
  double throw_per_acceleration; /* the time step squared */
} sx_clock;

static inline double sx_per_time(sx_clock clock)
{
  return clock.elapsed > 0 ? 1 / clock.elapsed : 0;
}

typedef struct {
  int piece[2];     /* the source, and the target's piece that has the anchor */
  bool near_end[2]; /* of each one's fibre */
  bool reshaped;    /* a bond has changed since the last call, so there is no slip to measure */
  bool even;        /* it is anchored, and worth trying as in friction_even.h */
} sx_friction_contact;

/* The kernel's force on a contact's source, times MU. */
typedef struct {
  sx_vector force;
  double unused; /* it is loaded as a row of four */
} sx_push;

typedef struct {
  sx_history *history; /* the host's. Without it nothing has friction */
  sx_array contacts;   /* in step with the history's memories */
  sx_array pushes;     /* one for pairs without a contact, and then one for each contact */
  bool current;        /* whether they belong to the present lists of pairs */
  double stored;       /* in this rank's springs, at the last call */
} sx_frictions;

/* Makes the contacts for the present lists of pairs, and hands the history on to them. */
bool sx_list_frictions(struct sx_system *system);
/* After the kernel has left its outcomes. */
void sx_add_friction(struct sx_system *system, sx_tally *tally, sx_clock clock);

/* Visits each contact of this rank that bore friction in the last force call. `source` is an owned
 * bead, `target` a known one, and `force` acts on the source's fibre, and its opposite on the
 * target's. Each fibre has contacts with the other, and their forces add. */
typedef void sx_friction_visitor(void *data, int source, int target, const double force[3]);
void sx_visit_frictions(const struct sx_system *system, sx_friction_visitor *visit, void *data);

#endif
