#include "system/threaded_kernel.h"

#include "system/system.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>

enum {
  PAIR_COST = 4,    /* loading and storing a pair costs as much as this many sections */
  LEAST_SHARED = 8, /* one pair in this many is shared, to have some to even the load with */
  STRIPE = 1024     /* threads gather in alternating stripes, since written pieces lie together */
};

bool sx_plan_threads(sx_thread_plan *plan, const sx_host *host, sx_array *pairs)
{
  const int parts = sx_parts(host, pairs->count);
  plan->parts = 1;
  if (parts <= 1) return true;
  sx_pair *pair = pairs->items, *shared = malloc(pairs->count * sizeof *shared);
  if (!shared || !sx_array_reserve(&plan->borders, 2 * parts + 2, sizeof(size_t)))
    return free(shared), false;
  size_t *border = plan->borders.items, kept = 0, moved = 0;
  for (int n = 0, low = 0; n < parts; n++) {
    const sx_part part = sx_part_of(n, parts, pairs->count);
    const size_t spare = part.end - (part.end - part.begin) / LEAST_SHARED;
    const int high = n == parts - 1                ? INT_MAX
                     : pair[part.end].source > low ? pair[part.end].source
                                                   : low;
    border[n] = kept;
    for (size_t at = part.begin; at < part.end; at++) {
      const int first = pair[at].source, second = (int)pair[at].target;
      const bool own = at < spare && first >= low && second >= low && first < high && second < high;
      *(own ? &pair[kept++] : &shared[moved++]) = pair[at];
    }
    low = high;
  }
  border[parts] = kept;
  for (int n = 0; n <= parts; n++) border[parts + 1 + n] = kept + moved * n / parts;
  memcpy(pair + kept, shared, moved * sizeof *shared);
  free(shared);
  plan->parts = parts;
  return true;
}

void sx_keep_pairs(sx_thread_plan *plan, sx_array *pairs, const sx_beads *beads,
                   bool (*wanted)(const sx_beads *beads, sx_pair pair))
{
  sx_pair *pair = pairs->items;
  size_t *border = plan->borders.items, kept = 0;
  const int borders = plan->parts > 1 ? 2 * plan->parts + 2 : 0;
  int next = 0;
  for (size_t at = 0; at <= pairs->count; at++) {
    while (next < borders && border[next] == at) border[next++] = kept;
    if (at < pairs->count && wanted(beads, pair[at])) pair[kept++] = pair[at];
  }
  pairs->count = kept;
}

void sx_thread_sums_free(sx_thread_sums *sums)
{
  free(sums->gradient);
  free(sums->written);
  *sums = (sx_thread_sums){0};
}

/* From calloc, so that pages which are never written take no memory. */
static bool make_room(sx_thread_sums *sums, int threads, size_t pieces)
{
  if (threads <= sums->threads && pieces <= sums->capacity) return true;
  sx_thread_sums_free(sums);
  const size_t capacity = pieces + pieces / 8;
  sums->gradient = calloc(threads * capacity, sizeof *sums->gradient);
  sums->written = calloc(threads * capacity, sizeof *sums->written);
  if (sums->gradient && sums->written) sums->threads = threads, sums->capacity = capacity;
  return sums->threads;
}

typedef struct {
  const sx_system *system;
  const sx_interaction *interaction;
  const sx_pair *pairs;
  const size_t *own, *shared;
  sx_tally *found; /* by part */
} kernel_job;

static void run_part(void *data, sx_part part)
{
  const kernel_job *job = data;
  const sx_pair_list *list = &job->system->pairs;
  const int n = part.number;
  const sx_pieces pieces = sx_system_pieces(job->system);
  sx_tally tally = job->found[n];
  const size_t ways = sx_ways(job->interaction->kind);
  sx_outcome *outcomes = tally.outcome;
  if (outcomes) tally.outcome = outcomes + ways * job->own[n];
  list->kernel(job->interaction, &pieces, job->pairs + job->own[n], job->own[n + 1] - job->own[n],
               &tally);
  bool *written = list->thread_sums.written + n * list->thread_sums.capacity;
  for (size_t at = job->shared[n]; at < job->shared[n + 1]; at++)
    written[job->pairs[at].source] = written[job->pairs[at].target] = true;
  if (outcomes) tally.outcome = outcomes + ways * job->shared[n];
  tally.gradient = list->thread_sums.gradient + n * list->thread_sums.capacity;
  list->kernel(job->interaction, &pieces, job->pairs + job->shared[n],
               job->shared[n + 1] - job->shared[n], &tally);
  job->found[n] = tally;
}

/* Moves the borders of the shared pairs by half of what would have evened the last call's load. */
static void even_out(const size_t *own, size_t *shared, int parts, const sx_tally *found)
{
  double load[parts], total = 0, excess = 0;
  for (int n = 0; n < parts; n++)
    total += load[n] = (double)found[n].sections +
                       PAIR_COST * (double)(own[n + 1] - own[n] + shared[n + 1] - shared[n]);
  for (int n = 1; n < parts; n++) {
    excess += load[n - 1] - total / parts;
    const double wanted = (double)shared[n] - 0.5 * excess * (double)shared[parts] / total;
    shared[n] = (size_t)fmin(fmax(wanted, (double)shared[n - 1]), (double)shared[parts]);
  }
}

void sx_run_threads(sx_system *system, sx_thread_plan *plan, const sx_interaction *interaction,
                    const sx_array *pairs, sx_tally *tally)
{
  sx_thread_sums *sums = &system->pairs.thread_sums;
  const int parts = plan->parts;
  if (parts <= 1 || parts > system->host.threads || tally->gap || tally->moment[0] ||
      !make_room(sums, system->host.threads, system->beads.known)) {
    const sx_pieces pieces = sx_system_pieces(system);
    system->pairs.kernel(interaction, &pieces, pairs->items, pairs->count, tally);
    return;
  }
  if (sums->active < parts) sums->active = parts;
  size_t *own = plan->borders.items, *shared = own + parts + 1;
  sx_tally found[parts];
  for (int n = 0; n < parts; n++) found[n] = *tally, found[n].sections = 0;
  sx_in_parts(&system->host, parts, parts, run_part,
              &(kernel_job){system, interaction, pairs->items, own, shared, found});
  even_out(own, shared, parts, found);
  for (int n = 0; n < parts; n++) {
    if (found[n].least_gap >= tally->least_gap) continue;
    tally->least_gap = found[n].least_gap;
    memcpy(tally->closest, found[n].closest, sizeof tally->closest);
  }
}

static void gather_part(void *data, sx_part part)
{
  const sx_system *system = data;
  const sx_thread_sums sums = system->pairs.thread_sums;
  const size_t count = system->beads.known;
  for (size_t start = part.begin * STRIPE; start < count; start += (size_t)sums.active * STRIPE)
    for (size_t base = 0; base < sums.active * sums.capacity; base += sums.capacity)
      for (size_t i = start; i < start + STRIPE && i < count; i++) {
        if (!sums.written[base + i]) continue;
        sx_gradient_add(&system->gradient[i], &sums.gradient[base + i]);
        sums.gradient[base + i] = (sx_gradient){0};
        sums.written[base + i] = false;
      }
}

void sx_gather_threads(sx_system *system)
{
  const int active = system->pairs.thread_sums.active;
  if (active) sx_in_parts(&system->host, active, active, gather_part, system);
  system->pairs.thread_sums.active = 0;
}

typedef struct {
  const sx_thread_sums *sums;
  sx_tallied_work *work;
  void *job;
} shared_job;

static void run_shared_part(void *data, sx_part part)
{
  const shared_job *shared = data;
  const size_t base = part.number * shared->sums->capacity;
  shared->work(shared->job, part, &(sx_tally){.gradient = shared->sums->gradient + base},
               shared->sums->written + base);
}

void sx_share_among_threads(sx_system *system, size_t count, sx_tallied_work *work, void *job,
                            sx_tally *tally)
{
  sx_thread_sums *sums = &system->pairs.thread_sums;
  const int parts = sx_parts(&system->host, count);
  if (parts <= 1 || tally->moment[0] ||
      !make_room(sums, system->host.threads, system->beads.known)) {
    work(job, sx_part_of(0, 1, count), tally, NULL);
    return;
  }
  sums->active = parts;
  sx_in_parts(&system->host, parts, count, run_shared_part, &(shared_job){sums, work, job});
  sx_gather_threads(system);
}
