#include "system/threaded_kernel.h"

#include "contact/plug_pairs.h"
#include "system/system.h"

#include <stdlib.h>

enum {
  PLUG_WORDS = 40, /* a pair of plugs takes as long as this many words of tiles */
  STRIPE = 1024    /* threads gather in alternating stripes, since written pieces lie together */
};

void sx_list_for_pairs(const sx_contact_list *list, sx_pair_use *use, void *context)
{
  sx_tiles_for_pairs(&list->tiles, use, context);
  for (size_t n = 0; n < list->pairs.count; n++) use(context, ((const sx_pair *)list->pairs.items)[n]);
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
  const sx_contact_list *list;
  const sx_interaction *interaction;
  sx_tally *found; /* by part */
} kernel_job;

/* A part is a range of pairs, or of the words at which tiles start. */
static void run_part(void *data, sx_part part)
{
  const kernel_job *job = data;
  const sx_thread_sums *sums = &job->system->pairs.thread_sums;
  const sx_pieces pieces = sx_system_pieces(job->system);
  sx_tally tally = job->found[part.number];
  bool *written = part.number ? sums->written + (part.number - 1) * sums->capacity : NULL;
  if (written) tally.gradient = sums->gradient + (part.number - 1) * sums->capacity;
  if (job->list->pairs.count) {
    const sx_pair *pairs = job->list->pairs.items;
    sx_sum_symmetric(job->interaction, &pieces, pairs + part.begin, part.end - part.begin, &tally);
    for (size_t n = part.begin; written && n < part.end; n++)
      written[pairs[n].source] = written[pairs[n].target] = true;
  }
  sx_tile tile;
  for (size_t at = 0, next = 0; at < part.end && sx_tiles_next(&job->list->tiles, &next, &tile); at = next) {
    if (at < part.begin) continue;
    sx_sum_tile(job->system->pairs.kernel, job->interaction, &pieces, &tile, &tally);
    for (int n = 0; written && n < tile.size.blocks; n++) written[tile.block[n].piece] = true;
    for (int n = 0; written && n < tile.size.targets; n++) written[tile.target[n].piece] = true;
  }
  job->found[part.number] = tally;
}

void sx_run_threads(sx_system *system, const sx_contact_list *list, const sx_interaction *interaction,
                    sx_tally *tally)
{
  sx_thread_sums *sums = &system->pairs.thread_sums;
  const size_t count = list->pairs.count + list->tiles.words.count;
  int parts = sx_parts(&system->host, interaction->kind == SX_PLUG_CONTACT ? count * PLUG_WORDS / 4 : count / 4);
  if (parts > 1 && !make_room(sums, system->host.threads - 1, system->beads.known)) parts = 1;
  if (sums->active < parts - 1) sums->active = parts - 1;
  sx_tally found[parts];
  for (int n = 0; n < parts; n++) found[n] = *tally;
  sx_in_parts(&system->host, parts, count, run_part, &(kernel_job){system, list, interaction, found});
  for (int n = 0; n < parts; n++)
    sx_tally_gap(tally, found[n].closest[0], found[n].closest[1], found[n].least_gap);
}

typedef struct {
  const sx_system *system;
  const sx_interaction *interaction;
  sx_tally *tally;
  int count;
  sx_pair pairs[256];
} detail_job;

static void run_waiting(detail_job *job)
{
  const sx_pieces pieces = sx_system_pieces(job->system);
  sx_sum_pairs(job->system->pairs.kernel, job->interaction, &pieces, job->pairs, job->count, job->tally);
  job->count = 0;
}

static void add_waiting(void *context, sx_pair pair)
{
  detail_job *job = context;
  job->pairs[job->count++] = pair;
  if (job->count == sizeof job->pairs / sizeof pair) run_waiting(job);
}

void sx_run_in_detail(const sx_system *system, const sx_contact_list *list,
                      const sx_interaction *interaction, sx_tally *tally)
{
  detail_job job = {.system = system, .interaction = interaction, .tally = tally};
  sx_list_for_pairs(list, add_waiting, &job);
  run_waiting(&job);
}

static void gather_part(void *data, sx_part part)
{
  const sx_system *system = data;
  const sx_thread_sums sums = system->pairs.thread_sums;
  const size_t count = system->beads.known;
  for (size_t start = part.begin * STRIPE; start < count; start += (sums.active + 1UL) * STRIPE)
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
  if (active) sx_in_parts(&system->host, active + 1, active + 1, gather_part, system);
  system->pairs.thread_sums.active = 0;
}
