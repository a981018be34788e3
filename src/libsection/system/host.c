#include "system/host.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum { LEAST_PART = 256 };

static double *row_of(const sx_message *message, int bead)
{
  return (double *)message->data + (size_t)bead * message->width;
}

void sx_read_row(const sx_message *message, int bead, double *values)
{
  memcpy(values, row_of(message, bead), message->width * sizeof *values);
}

void sx_add_row(const sx_message *message, int bead, const double *values)
{
  for (int k = 0; k < message->width; k++) row_of(message, bead)[k] += values[k];
}

void sx_to_ghosts(const sx_host *host, sx_message message)
{
  if (host->to_ghosts) host->to_ghosts(host->context, &message);
}

void sx_to_owners(const sx_host *host, sx_message message)
{
  if (host->to_owners) host->to_owners(host->context, &message);
}

void sx_greatest(const sx_host *host, double *values, int count)
{
  if (host->greatest) host->greatest(host->context, values, count);
}

void sx_total(const sx_host *host, double *values, int count)
{
  if (host->total) host->total(host->context, values, count);
}

void sx_in_parts(const sx_host *host, int parts, size_t count, sx_work *work, void *job)
{
  if (parts == 1)
    work(job, sx_part_of(0, 1, count));
  else
    host->in_parallel(parts, count, work, job);
}

bool sx_deliver(const sx_host *host, sx_array *items, size_t size,
                int (*rank_for)(const void *item, const void *context), const void *context)
{
  if (host->ranks < 2) return true;
  const char *unsorted = items->items;
  char *sorted = malloc((items->count + 1) * size);
  int *count = calloc(2 * (size_t)host->ranks, sizeof *count);
  bool delivered = sorted && count && items->count <= INT_MAX;
  if (delivered) {
    int *next = count + host->ranks;
    for (size_t n = 0; n < items->count; n++) count[rank_for(unsorted + n * size, context)]++;
    for (int rank = 1; rank < host->ranks; rank++) next[rank] = next[rank - 1] + count[rank - 1];
    for (size_t n = 0; n < items->count; n++)
      memcpy(sorted + size * next[rank_for(unsorted + n * size, context)]++, unsorted + n * size,
             size);
    delivered = host->exchange(host->context, sorted, count, size, items);
  }
  free(sorted);
  free(count);
  return delivered;
}

int sx_parts(const sx_host *host, size_t count)
{
  const size_t worth = count / LEAST_PART;
  return worth < 2 || host->threads < 2  ? 1
         : worth < (size_t)host->threads ? (int)worth
                                         : host->threads;
}

sx_part sx_part_of(int number, int parts, size_t count)
{
  return (sx_part){number, count * number / parts, count * (number + 1) / parts};
}
