#include "system/host.h"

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
