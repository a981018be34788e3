/* How a system reaches other ranks and threads. A host of zeros is one rank without ghosts. */
#ifndef SECTION_HOST_H
#define SECTION_HOST_H

#include "numerics/dynamic_array.h"

/* The most doubles for a bead in a message to its ghosts, and in one to its owner. */
enum { SX_WIDEST_TO_GHOSTS = 8, SX_WIDEST_TO_OWNERS = 12 };

/* The sender calls `read` for each bead, and the receiver `write`. */
typedef struct sx_message {
  int width;
  void *data;
  void (*read)(const struct sx_message *message, int bead, double *values);
  void (*write)(const struct sx_message *message, int bead, const double *values);
} sx_message;

/* For `data` that holds one row of `width` doubles for each bead. */
void sx_read_row(const sx_message *message, int bead, double *values);
void sx_add_row(const sx_message *message, int bead, const double *values);

typedef struct {
  int number;
  size_t begin, end;
} sx_part;
typedef void sx_work(void *job, sx_part part);

typedef struct {
  void *context;
  void (*to_ghosts)(void *context, const sx_message *message);
  void (*to_owners)(void *context, const sx_message *message);
  /* These replace each value by the greatest on any rank, and by the sum over all. */
  void (*greatest)(void *context, double *values, int count);
  void (*total)(void *context, double *values, int count);
  /* Does the work for each sx_part_of(n, parts, count), on a thread of its own. */
  void (*in_parallel)(int parts, size_t count, sx_work *work, void *job);
  int threads;
  /* Sends each rank in turn its `count` of the items, and puts what they send in `received`.
   * False if out of memory. */
  bool (*exchange)(void *context, const void *items, const int *count, size_t size,
                   sx_array *received);
  int rank, ranks;
} sx_host;

void sx_to_ghosts(const sx_host *host, sx_message message);
void sx_to_owners(const sx_host *host, sx_message message);
void sx_greatest(const sx_host *host, double *values, int count);
void sx_total(const sx_host *host, double *values, int count);
void sx_in_parts(const sx_host *host, int parts, size_t count, sx_work *work, void *job);
/* Replaces the items, of `size` bytes each, by those that any rank has for this one. Collective;
 * false if out of memory. */
bool sx_deliver(const sx_host *host, sx_array *items, size_t size,
                int (*rank_for)(const void *item, const void *context), const void *context);

/* How many threads are worth waking for this many beads or pairs. */
int sx_parts(const sx_host *host, size_t count);
sx_part sx_part_of(int number, int parts, size_t count);

#endif
