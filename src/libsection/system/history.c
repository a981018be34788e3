#include "system/history.h"

#include <stdlib.h>

_Static_assert(SX_MEMORY_WIDTH == 22, "restart files of this version hold memories of this width");

static void clear_from(sx_history *history, size_t bead)
{
  memset(sx_span_of(history, (int)bead), 0, (history->spans.count - bead) * sizeof(sx_memory_span));
}

bool sx_history_grow(sx_history *history, int beads)
{
  const size_t before = history->spans.count;
  if ((size_t)beads <= before) return true;
  if (!sx_array_reserve(&history->spans, beads, sizeof(sx_memory_span))) return false;
  history->spans.count = beads;
  clear_from(history, before);
  return sx_array_reserve(&history->memories, 1, sizeof(sx_friction_memory));
}

void sx_history_swap(sx_history *history, sx_array *memories, int beads)
{
  const sx_array old = history->memories;
  history->memories = *memories;
  *memories = old;
  clear_from(history, beads);
}

void sx_history_forget(sx_history *history)
{
  clear_from(history, 0);
  history->memories.count = 0;
}

void sx_history_free(sx_history *history)
{
  free(history->memories.items);
  free(history->spans.items);
}

int sx_history_pack(const sx_history *history, int bead, double *values)
{
  const sx_friction_memory *memory = sx_memories_of(history, bead);
  size_t kept = 0;
  for (int n = 0; n < sx_span_of(history, bead)->count; n++) {
    if (!sx_is_anchored(&memory[n])) continue;
    if (values) memcpy(values + 1 + kept * SX_MEMORY_WIDTH, &memory[n], sizeof *memory);
    kept++;
  }
  if (values) values[0] = (double)kept;
  return 1 + (int)kept * SX_MEMORY_WIDTH;
}

bool sx_history_unpack(sx_history *history, int bead, const double *values)
{
  *sx_span_of(history, bead) = (sx_memory_span){(int)history->memories.count, (int)values[0]};
  return sx_array_append(&history->memories, values + 1, (size_t)values[0],
                         sizeof(sx_friction_memory), &(sx_problem){""});
}

bool sx_history_is_sound(const double *values, double size)
{
  if (!(size >= 1 && size <= SX_WIDEST_HISTORY) || values[0] != floor(values[0]) ||
      size != 1 + values[0] * SX_MEMORY_WIDTH)
    return false;
  for (int n = 0; n < (int)size; n++)
    if (!isfinite(values[n])) return false;
  return true;
}

sx_anchor sx_anchor_on(const sx_beads *beads, int bead)
{
  const sx_link link = beads->link[bead];
  return (sx_anchor){(double)sx_bead_id(beads, bead),
                     {link.before < 0 ? 0 : (double)sx_bead_id(beads, link.before),
                      link.after < 0 ? 0 : (double)sx_bead_id(beads, link.after)}};
}

sx_anchor_change sx_relink_anchor(sx_anchor *anchor, double *t, const sx_beads *beads, int bead)
{
  const sx_anchor old = *anchor;
  *anchor = sx_anchor_on(beads, bead);
  const double *now = anchor->neighbour, *then = old.neighbour;
  const int reversed = (now[0] != 0 && now[0] == then[1]) || (now[1] != 0 && now[1] == then[0]);
  *t = fmin(fmax(reversed ? -*t : *t, sx_is_end(beads, bead) ? 0 : -0.5), 0.5);
  return (sx_anchor_change){reversed, now[0] != then[reversed] || now[1] != then[!reversed]};
}
