/* The kernel: screens pairs of pieces, sorts the surviving runs of sections by length so that all
 * lanes of a batch stay busy, and evaluates each batch when it is full. */
#ifndef SECTION_SCHEDULE_H
#define SECTION_SCHEDULE_H

#include "contact/end_rect.h"
#include "contact/end_round.h"
#include "contact/side_rect.h"
#include "contact/side_round.h"
#include "contact/simd/screen.h"

/* A kind of contact adds a batch to the tally. No run in it is longer than `longest`. */
typedef struct {
  void (*evaluate)(const kernel_call *call, const batch *runs, int longest);
  int longest_run;
} contact_kind;

enum { LONGEST_RUN = LONGEST_SIDE_RUN };

/* By the family of the sections and the role of the target. */
static const contact_kind CONTACT_KINDS[SX_FAMILIES][SX_PIECE_ROLES] = {
    [SX_ROUND][SX_INNER_PIECE] = {side_round, LONGEST_SIDE_RUN},
    [SX_ROUND][SX_END_PIECE] = {end_round, LONGEST_END_RUN},
    [SX_RECTANGULAR][SX_INNER_PIECE] = {side_rect, LONGEST_SIDE_RUN},
    [SX_RECTANGULAR][SX_END_PIECE] = {end_rect, LONGEST_END_RUN},
};

/* The unfinished batches of one kind, by the length of their runs. */
typedef struct {
  contact_kind kind;
  batch by_length[LONGEST_RUN];
} batch_queue;

SX_INLINE void copy_run(batch *to, int slot, const batch *from, int lane)
{
  to->first.lane[slot] = from->first.lane[lane];
  to->step.lane[slot] = from->step.lane[lane];
  to->count.lane[slot] = from->count.lane[lane];
  to->weight.lane[slot] = from->weight.lane[lane];
  to->blend.lane[slot] = from->blend.lane[lane];
  to->source[slot] = from->source[lane];
  to->target[slot] = from->target[lane];
  to->own[slot] = from->own[lane];
}

SX_INLINE void run_batch(const kernel_call *call, const batch_queue *queue, batch *runs)
{
  queue->kind.evaluate(call, runs, (int)runs->count.lane[0]);
  runs->filled = 0;
}

/* Packs the unfinished batches together, longest runs first. */
static inline void run_leftovers(const kernel_call *call, const batch_queue *queue)
{
  batch mixed;
  mixed.filled = 0;
  for (int length = LONGEST_RUN; length > 0; length--)
    for (int lane = 0; lane < queue->by_length[length - 1].filled; lane++) {
      copy_run(&mixed, mixed.filled++, &queue->by_length[length - 1], lane);
      if (mixed.filled == SX_LANES) run_batch(call, queue, &mixed);
    }
  if (mixed.filled == 0) return;
  for (int lane = mixed.filled; lane < SX_LANES; lane++) {
    copy_run(&mixed, lane, &mixed, 0);
    mixed.weight.lane[lane] = 0;
  }
  run_batch(call, queue, &mixed);
}

/* LANES pairs, of which the first `valid` are real. */
typedef struct {
  int index[2][SX_LANES];
  bool own[SX_LANES];
  unsigned valid;
} pair_block;

SX_INLINE void queue_direction(const kernel_call *call, batch_queue *queues,
                               const pair_block *block, const piece_lanes piece[2], int from)
{
  const sx_interaction *interaction = call->interaction;
  const int sections = interaction->sections[from], end_sections = (sections + 1) / 2;
  const piece_lanes *source = &piece[from], *target = &piece[1 - from];
  const double blend = call->blend[1 - from];
  window range = between_planes(source, target, interaction, sections, blend);
  range.kept &= block->valid;
  if (!range.kept) return;
  within_reach(&range, source, target, interaction->law->side_reach);
  if (!range.kept) return;

  /* (2) */
  const sx_real density = sx_pick(is_end(source), sx_all(2 * end_sections), sx_all(sections));
  const sx_lanes step = {
      sx_pick(is_end(source), sx_all(0.5 / end_sections), sx_all(1.0 / sections))};
  const sx_lanes start = {piece_start(source)}, role = {target->role};
  const sx_lanes low = {(range.low - start.real) * density + 0.5};
  const sx_lanes high = {(range.high - start.real) * density + 0.5};
  const double strength = interaction->strength * interaction->law->share[from];
  for (unsigned left = range.kept; left; left &= left - 1) {
    const int lane = __builtin_ctz(left), stop = (int)high.lane[lane];
    batch_queue *queue = &queues[(int)role.lane[lane]];
    const int longest = queue->kind.longest_run;
    for (int first = (int)low.lane[lane]; first < stop; first += longest) {
      const int count = stop - first < longest ? stop - first : longest;
      batch *runs = &queue->by_length[count - 1];
      const int slot = runs->filled++;
      runs->first.lane[slot] = start.lane[lane] + (first + 0.5) * step.lane[lane];
      runs->step.lane[slot] = step.lane[lane];
      runs->count.lane[slot] = count;
      runs->weight.lane[slot] = strength * step.lane[lane];
      runs->blend.lane[slot] = blend;
      runs->source[slot] = block->index[from][lane];
      runs->target[slot] = block->index[1 - from][lane];
      runs->own[slot] = block->own[lane];
      call->tally->sections += count;
      const sx_gradient *sum = call->tally->gradient + runs->source[slot];
      __builtin_prefetch(sum, 1);
      __builtin_prefetch(&sum->unused_after, 1);
      if (runs->filled == SX_LANES) run_batch(call, queue, runs);
    }
  }
}

enum { PREFETCH_PAIRS = 24 };

/* Neighbours in space may lie far apart in memory, where the processor does not expect them. */
SX_INLINE void prefetch_pieces(const sx_piece *pieces, const sx_pair pairs[SX_LANES])
{
  for (int lane = 0; lane < SX_LANES; lane++) {
    const sx_piece *piece = pieces + sx_pair_second(pairs[lane]);
    __builtin_prefetch(piece);
    __builtin_prefetch(&piece->after_length);
  }
}

SX_INLINE void run_kernel(const sx_interaction *interaction, const sx_piece *pieces,
                          const sx_pair *pairs, size_t count, sx_tally *tally)
{
  const kernel_call call = {
      interaction,
      pieces,
      tally,
      {sx_blend(interaction->sections[0]), sx_blend(interaction->sections[1])}};
  batch_queue queues[SX_PIECE_ROLES];
  for (int role = 0; role < SX_PIECE_ROLES; role++) {
    queues[role].kind = CONTACT_KINDS[interaction->law->family][role];
    for (int length = 0; length < LONGEST_RUN; length++) queues[role].by_length[length].filled = 0;
  }
  for (size_t start = 0; start < count; start += SX_LANES) {
    const int valid = count - start < SX_LANES ? (int)(count - start) : SX_LANES;
    pair_block block;
    block.valid = (1U << valid) - 1;
    for (int lane = 0; lane < SX_LANES; lane++) {
      const sx_pair pair = pairs[start + (lane < valid ? lane : 0)];
      block.index[0][lane] = pair.first;
      block.index[1][lane] = sx_pair_second(pair);
      block.own[lane] = pair.second & SX_OWN_END;
    }
    if (start + PREFETCH_PAIRS + SX_LANES <= count)
      prefetch_pieces(pieces, pairs + start + PREFETCH_PAIRS);
    const piece_lanes piece[2] = {load_pieces(pieces, block.index[0]),
                                  load_pieces(pieces, block.index[1])};
    queue_direction(&call, queues, &block, piece, 0);
    queue_direction(&call, queues, &block, piece, 1);
  }
  for (int role = 0; role < SX_PIECE_ROLES; role++) run_leftovers(&call, &queues[role]);
}

#endif
