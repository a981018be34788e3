/* Runs a list of contacts on several threads, with one result for one number of threads.
 *
 * Each thread takes a stretch of the list. Hosts sort beads in space, so a stretch holds few of the
 * pieces. The first thread adds straight to the gradient, and the others to one of their own. */
#ifndef SECTION_THREADED_KERNEL_H
#define SECTION_THREADED_KERNEL_H

#include "contact/tiling.h"
#include "system/host.h"

struct sx_system;

/* The kinds with sections have tiles, and the others pairs. */
typedef struct {
  sx_tiles tiles;
  sx_array pairs;
} sx_contact_list;

static inline bool sx_list_is_empty(const sx_contact_list *list)
{
  return !list->tiles.words.count && !list->pairs.count;
}

void sx_list_for_pairs(const sx_contact_list *list, sx_pair_use *use, void *context);

/* `capacity` entries for each of `threads`, of which the first `active` hold sums. */
typedef struct {
  sx_gradient *gradient;
  bool *written; /* the others are zero */
  size_t capacity;
  int threads, active;
} sx_thread_sums;

/* The list was made for this `interaction`, and `tally` has neither moments nor gaps by piece. The
 * system's gradient is complete only after sx_gather_threads. */
void sx_run_threads(struct sx_system *system, const sx_contact_list *list,
                    const sx_interaction *interaction, sx_tally *tally);
void sx_gather_threads(struct sx_system *system);
/* On one thread, for any tally and any number of sections. */
void sx_run_in_detail(const struct sx_system *system, const sx_contact_list *list,
                      const sx_interaction *interaction, sx_tally *tally);
void sx_thread_sums_free(sx_thread_sums *sums);

#endif
