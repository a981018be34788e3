/* Runs the kernel on several threads, with one result for one number of threads.
 *
 * Hosts sort beads in space, so most pairs lie within one thread's range of pieces, and add
 * straight to the gradient. The rest are shared out so as to even the load, and go through a
 * gradient of each thread's own. */
#ifndef SECTION_THREADED_KERNEL_H
#define SECTION_THREADED_KERNEL_H

#include "contact/kernel.h"
#include "numerics/dynamic_array.h"
#include "system/beads.h"

struct sx_system;

/* How one list of pairs is divided: the parts + 1 borders of the threads' own pairs, then those of
 * the shared ones. */
typedef struct {
  int parts;
  sx_array borders;
} sx_thread_plan;

/* `capacity` entries for each of `threads`, of which the first `active` hold sums. */
typedef struct {
  sx_gradient *gradient;
  bool *written; /* the others are zero */
  size_t capacity;
  int threads, active;
} sx_thread_sums;

/* Reorders the pairs. False if out of memory. */
bool sx_plan_threads(sx_thread_plan *plan, const sx_host *host, sx_array *pairs);
/* Drops the other pairs, and keeps the order and the plan. */
void sx_keep_pairs(sx_thread_plan *plan, sx_array *pairs, const sx_beads *beads,
                   bool (*wanted)(const sx_beads *beads, sx_pair pair));
/* As the kernel. The system's gradient is complete only after sx_gather_threads. */
void sx_run_threads(struct sx_system *system, sx_thread_plan *plan,
                    const sx_interaction *interaction, const sx_array *pairs, sx_tally *tally);
void sx_gather_threads(struct sx_system *system);
/* Divides `count` items into up to sx_parts parts, and gathers their gradients. A part with a
 * gradient of its own must mark in `written` the pieces that it adds to; else that is NULL. */
typedef void sx_tallied_work(void *job, sx_part part, sx_tally *tally, bool *written);
void sx_share_among_threads(struct sx_system *system, size_t count, sx_tallied_work *work,
                            void *job, sx_tally *tally);
void sx_thread_sums_free(sx_thread_sums *sums);

#endif
