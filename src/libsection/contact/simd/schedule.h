/* The kernel: screens pairs of pieces, sorts the surviving runs of sections by length so that all
 * lanes of a batch stay busy, and evaluates each batch when it is full. */
#ifndef SECTION_SCHEDULE_H
#define SECTION_SCHEDULE_H

#include "contact/simd/curves.h"
#include "contact/simd/frames.h"
#include "contact/simd/look_up.h"

#include "contact/simd/batch.h"

#include "contact/simd/end_target.h"
#include "contact/simd/inner_target.h"
#include "contact/simd/screen.h"

/* By kind of target (inner, end) and length of run. */
typedef batch waiting_runs[2][LONGEST_RUN];

static void run_inner_round(const job *work, const batch *runs, int longest)
{
  run_inner(work, runs, longest, false);
}

static void run_inner_rect(const job *work, const batch *runs, int longest)
{
  run_inner(work, runs, longest, true);
}

static void run_end_round(const job *work, const batch *runs, int longest)
{
  run_end(work, runs, longest, false);
}

static void run_end_rect(const job *work, const batch *runs, int longest)
{
  run_end(work, runs, longest, true);
}

static void run_batch(const job *work, batch *runs, int longest, bool end)
{
  const bool rect = work->interaction->law->rect;
  if (end)
    (rect ? run_end_rect : run_end_round)(work, runs, longest);
  else
    (rect ? run_inner_rect : run_inner_round)(work, runs, longest);
  runs->filled = 0;
}

INLINE void copy_run(batch *to, int slot, const batch *from, int lane)
{
  to->first[slot] = from->first[lane];
  to->step[slot] = from->step[lane];
  to->count[slot] = from->count[lane];
  to->weight[slot] = from->weight[lane];
  to->blend[slot] = from->blend[lane];
  to->source[slot] = from->source[lane];
  to->target[slot] = from->target[lane];
  to->own[slot] = from->own[lane];
}

/* Packs the unfinished batches together, longest runs first. */
static void run_leftovers(const job *work, batch by_length[LONGEST_RUN], bool end)
{
  batch mixed;
  mixed.filled = 0;
  for (int length = LONGEST_RUN; length > 0; length--)
    for (int lane = 0; lane < by_length[length - 1].filled; lane++) {
      copy_run(&mixed, mixed.filled++, &by_length[length - 1], lane);
      if (mixed.filled == LANES) run_batch(work, &mixed, (int)mixed.count[0], end);
    }
  if (mixed.filled == 0) return;
  for (int lane = mixed.filled; lane < LANES; lane++) {
    copy_run(&mixed, lane, &mixed, 0);
    mixed.weight[lane] = 0;
  }
  run_batch(work, &mixed, (int)mixed.count[0], end);
}

/* LANES pairs, of which the first `valid` are real. */
typedef struct {
  int index[2][LANES];
  bool own[LANES];
  unsigned valid;
} pair_block;

INLINE void queue_direction(const job *work, waiting_runs waiting, const pair_block *block,
                            const curve piece[2], int from)
{
  const sx_interaction *interaction = work->interaction;
  const int sections = interaction->sections[from], end_sections = (sections + 1) / 2;
  const curve *source = &piece[from], *target = &piece[1 - from];
  const double blend = work->blend[1 - from];
  window range = between_planes(source, target, interaction, sections, blend);
  range.kept &= block->valid;
  if (!range.kept) return;
  within_reach(&range, source, target, interaction->law->side_reach);
  if (!range.kept) return;

  const mask half = less(all(-0.25), source->start);
  const lanes density = pick(half, all(2 * end_sections), all(sections));
  double start[LANES], step[LANES], low[LANES], high[LANES];
  store(start, source->start);
  store(step, pick(half, all(0.5 / end_sections), all(1.0 / sections)));
  store(low, (range.low - source->start) * density + 0.5);
  store(high, (range.high - source->start) * density + 0.5);
  const unsigned ends = set_lanes(less(all(-0.25), target->start));
  const double strength = interaction->strength * interaction->law->share[from];
  for (unsigned left = range.kept; left; left &= left - 1) {
    const int lane = __builtin_ctz(left), stop = (int)high[lane];
    const bool end = ends >> lane & 1;
    const int longest = end ? LONGEST_END_RUN : LONGEST_RUN;
    for (int first = (int)low[lane]; first < stop; first += longest) {
      const int count = stop - first < longest ? stop - first : longest;
      batch *runs = &waiting[end][count - 1];
      const int slot = runs->filled++;
      runs->first[slot] = start[lane] + (first + 0.5) * step[lane];
      runs->step[slot] = step[lane];
      runs->count[slot] = count;
      runs->weight[slot] = strength * step[lane];
      runs->blend[slot] = blend;
      runs->source[slot] = block->index[from][lane];
      runs->target[slot] = block->index[1 - from][lane];
      runs->own[slot] = block->own[lane];
      work->tally->sections += count;
      const sx_gradient *sum = work->tally->gradient + runs->source[slot];
      __builtin_prefetch(sum, 1);
      __builtin_prefetch(&sum->unused_after, 1);
      if (runs->filled == LANES) run_batch(work, runs, count, end);
    }
  }
}

enum { PREFETCH_PAIRS = 24 };

/* Neighbours in space may lie far apart in memory, where the processor does not expect them. */
INLINE void prefetch_pieces(const sx_piece *pieces, const sx_pair pairs[LANES])
{
  for (int lane = 0; lane < LANES; lane++) {
    const sx_piece *piece = pieces + (pairs[lane].second & ~SX_OWN_END);
    __builtin_prefetch(piece);
    __builtin_prefetch(&piece->after_length);
  }
}

void KERNEL_NAME(const sx_interaction *interaction, const sx_piece *pieces, const sx_pair *pairs,
                 size_t count, sx_tally *tally)
{
  const job work = {interaction,
                    pieces,
                    tally,
                    {sx_blend(interaction->sections[0]), sx_blend(interaction->sections[1])}};
  waiting_runs waiting;
  for (int length = 0; length < LONGEST_RUN; length++)
    waiting[0][length].filled = waiting[1][length].filled = 0;
  for (size_t start = 0; start < count; start += LANES) {
    const int valid = count - start < LANES ? (int)(count - start) : LANES;
    pair_block block;
    block.valid = (1U << valid) - 1;
    for (int lane = 0; lane < LANES; lane++) {
      const sx_pair pair = pairs[start + (lane < valid ? lane : 0)];
      block.index[0][lane] = pair.first;
      block.index[1][lane] = pair.second & ~SX_OWN_END;
      block.own[lane] = pair.second & SX_OWN_END;
    }
    if (start + PREFETCH_PAIRS + LANES <= count)
      prefetch_pieces(pieces, pairs + start + PREFETCH_PAIRS);
    const curve piece[2] = {load_curve(pieces, block.index[0]), load_curve(pieces, block.index[1])};
    queue_direction(&work, waiting, &block, piece, 0);
    queue_direction(&work, waiting, &block, piece, 1);
  }
  for (int end = 0; end < 2; end++) run_leftovers(&work, waiting[end], end);
}

#endif
