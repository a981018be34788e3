/* What the contacts of each owned bead remember. The host moves it with its beads. */
#ifndef SECTION_HISTORY_H
#define SECTION_HISTORY_H

#include "contact/friction_spring.h"
#include "numerics/dynamic_array.h"
#include "system/beads.h"

/* The bead whose piece has an anchor. IDs are held as doubles, as hosts send and store them. */
typedef struct {
  double bead;
  double neighbour[2]; /* before and after, or 0. They show a broken bond, or a change of order */
} sx_anchor;

typedef struct {
  sx_friction_state state;
  sx_anchor anchor[2]; /* the second bead of a wall's contact is its face's number, negated */
} sx_friction_memory;

/* A packed bead is a count, then that many memories. Restart files hold them in this form. */
enum {
  SX_MOST_MEMORIES = 500,
  SX_MEMORY_WIDTH = sizeof(sx_friction_memory) / sizeof(double),
  SX_WIDEST_HISTORY = 1 + SX_MOST_MEMORIES * SX_MEMORY_WIDTH
};

typedef struct {
  int first, count;
} sx_memory_span;

/* Start from zeros. */
typedef struct sx_history {
  sx_array memories;
  sx_array spans; /* by bead */
  double work;    /* done against friction on this rank: dissipated, or stored on any rank */
} sx_history;

static inline sx_memory_span *sx_span_of(const sx_history *history, int bead)
{
  return (sx_memory_span *)history->spans.items + bead;
}

static inline sx_friction_memory *sx_memories_of(const sx_history *history, int bead)
{
  return (sx_friction_memory *)history->memories.items + sx_span_of(history, bead)->first;
}

/* A contact that does not touch has no anchors. */
static inline bool sx_is_anchored(const sx_friction_memory *memory)
{
  return memory->anchor[0].bead != 0;
}

/* Those that return a bool are false if out of memory. */
bool sx_history_grow(sx_history *history, int beads);
/* Once the spans of the first `beads` point into `memories`. The others are cleared. */
void sx_history_swap(sx_history *history, sx_array *memories, int beads);
void sx_history_forget(sx_history *history);
void sx_history_free(sx_history *history);

/* Returns how many doubles the bead takes. `values` may be NULL. */
int sx_history_pack(const sx_history *history, int bead, double *values);
bool sx_history_unpack(sx_history *history, int bead, const double *values);
/* Whether `size` doubles are what sx_history_pack writes. */
bool sx_history_is_sound(const double *values, double size);

sx_anchor sx_anchor_on(const sx_beads *beads, int bead);

/* Links may change their order at any reneighbouring, and bonds may break. */
typedef struct {
  bool reversed, reshaped;
} sx_anchor_change;
/* Brings an anchor and its t up to date with the links of its bead. */
sx_anchor_change sx_relink_anchor(sx_anchor *anchor, double *t, const sx_beads *beads, int bead);

#endif
