/* A batch is one pair of pieces in each lane: loading it, and returning its gradient. */
#ifndef SECTION_BATCH_H
#define SECTION_BATCH_H

#include "contact/kernel.h"
#include "geometry/centre_line.h"

#include <stddef.h>

#define ROW(type, member) ((int)(offsetof(type, member) / sizeof(double)))

#ifndef SX_SINGLE
/* Doubles need no unit, so these ignore their scales. in_single.h has those for floats. */
SX_INLINE void sx_load_scaled(const double *const row[SX_LANES], int start, double scale,
                              sx_real column[4])
{
  (void)scale;
  sx_load_rows(row, start, column);
}

SX_INLINE void sx_load_differences(const double *const row[SX_LANES],
                                   const double *const origin[SX_LANES], double scale,
                                   sx_real column[4])
{
  sx_real from[4];
  sx_load_scaled(row, 0, scale, column);
  sx_load_scaled(origin, 0, scale, from);
  for (int i = 0; i < 4; i++) column[i] -= from[i];
}

SX_INLINE void sx_add_scaled_rows(double *const row[SX_LANES], int start, double scale,
                                  double last_scale, const sx_real column[4])
{
  (void)scale, (void)last_scale;
  sx_add_rows(row, start, column);
}
#endif

/* Single precision has too narrow a range for some units, so it counts in the law's own. */
typedef struct {
  const sx_interaction *interaction;
  const sx_pieces *pieces;
  sx_tally *tally;
  double length_unit, energy_unit;
} kernel_call;

typedef struct {
  sx_vector bond[2]; /* before and after */
  sx_real length[2];
} bond_lanes;

/* Lanes past `filled` repeat the first pair. */
typedef struct {
  const sx_pair *pairs;
  sx_outcome *outcome; /* of those pairs, or NULL */
  int filled, source[SX_LANES], target[SX_LANES];
  sx_vector apart; /* from the target's bead to the source's */
  bond_lanes from, to;
} batch;

/* Derivatives of the energy by one piece. */
typedef struct {
  sx_bead_slope line;
  sx_real depth[2];
} piece_slope;

SX_INLINE void load_bonds(bond_lanes *bonds, const double *const row[SX_LANES], double scale)
{
  for (int i = 0; i < 2; i++) {
    sx_real column[4];
    sx_load_scaled(row, i ? ROW(sx_piece, after) : ROW(sx_piece, before), scale, column);
    bonds->bond[i] = sx_xyz(column[0], column[1], column[2]);
    bonds->length[i] = column[3];
  }
}

SX_INLINE void load_batch(batch *lanes, const kernel_call *call, const sx_pair *pairs, int filled)
{
  const double *from[SX_LANES], *to[SX_LANES], scale = 1 / call->length_unit;
  lanes->pairs = pairs;
  lanes->filled = filled;
  SX_UNROLL for (int lane = 0; lane < SX_LANES; lane++)
  {
    const sx_pair pair = pairs[lane < filled ? lane : 0];
    from[lane] = (const double *)(call->pieces->piece + (lanes->source[lane] = pair.source));
    to[lane] = (const double *)(call->pieces->piece + (lanes->target[lane] = (int)pair.target));
  }
  sx_real column[4];
  sx_load_differences(from, to, scale, column);
  lanes->apart = sx_xyz(column[0], column[1], column[2]);
  load_bonds(&lanes->from, from, scale);
  load_bonds(&lanes->to, to, scale);
}

/* 1 in the lanes that hold a pair, and 0 in the rest. */
SX_INLINE sx_real filled_lanes(const batch *lanes)
{
  if (lanes->filled == SX_LANES) return sx_all(1);
  sx_lanes filled;
  for (int lane = 0; lane < SX_LANES; lane++) filled.lane[lane] = (sx_number)(lane < lanes->filled);
  return filled.real;
}

SX_INLINE void add_gradient(const kernel_call *call, const int index[SX_LANES],
                            const piece_slope *slope, sx_real energy)
{
  double *row[SX_LANES];
  SX_UNROLL for (int lane = 0; lane < SX_LANES; lane++) row[lane] =
      (double *)(call->tally->gradient + index[lane]);
  const sx_vector bead = slope->line.bead, a = slope->line.before, b = slope->line.after;
  const double force = call->energy_unit / call->length_unit;
  sx_add_scaled_rows(row, ROW(sx_gradient, bead), force, call->energy_unit,
                     (sx_real[]){bead.x, bead.y, bead.z, energy});
  sx_add_scaled_rows(row, ROW(sx_gradient, before), force, force,
                     (sx_real[]){a.x, a.y, a.z, slope->depth[0]});
  sx_add_scaled_rows(row, ROW(sx_gradient, after), force, force,
                     (sx_real[]){b.x, b.y, b.z, slope->depth[1]});
}

static void record_details(const kernel_call *call, const batch *lanes, const piece_slope slope[2],
                           const sx_lanes *gap)
{
  const double force = call->energy_unit / call->length_unit;
  for (int lane = 0; lane < lanes->filled; lane++)
    for (int side = 0; side < 2; side++) {
      const piece_slope *from = &slope[side];
      sx_gradient one = {.back_depth = force * sx_lane(from->depth[0], lane),
                         .front_depth = force * sx_lane(from->depth[1], lane)};
      for (int k = 0; k < 3 && call->tally->moment[0]; k++) {
        one.bead[k] = force * sx_lane(from->line.bead.at[k], lane);
        one.before[k] = force * sx_lane(from->line.before.at[k], lane);
        one.after[k] = force * sx_lane(from->line.after.at[k], lane);
      }
      sx_tally_details(call->tally, call->pieces->piece,
                       (int[]){lanes->source[lane], lanes->target[lane]}, side, &one,
                       call->length_unit * gap->lane[lane]);
    }
}

/* Under `material rest`, each piece scales the energy (18). */
SX_INLINE sx_real rest_factor(const kernel_call *call, const batch *lanes)
{
  const bond_lanes *bonds[2] = {&lanes->from, &lanes->to};
  sx_real factor = sx_all(1);
  for (int side = call->interaction->kind == SX_PARTICLE_CONTACT; side < 2; side++) {
    sx_lanes rest;
    for (int lane = 0; lane < SX_LANES; lane++)
      rest.lane[lane] =
          (sx_number)(call->interaction->rest[side ? lanes->target[lane] : lanes->source[lane]] /
                      call->length_unit);
    factor *= rest.real / (bonds[side]->length[0] + bonds[side]->length[1]);
  }
  return factor;
}

static void keep_rest_material(const kernel_call *call, const batch *lanes, piece_slope slope[2],
                               sx_real *energy)
{
  const int first = call->interaction->kind == SX_PARTICLE_CONTACT;
  const bond_lanes *bonds[2] = {&lanes->from, &lanes->to};
  const sx_real factor = rest_factor(call, lanes);
  *energy *= factor;
  slope[0].line.bead = sx_scale(first ? factor : sx_all(1), slope[0].line.bead);
  for (int side = first; side < 2; side++) {
    slope[side].line = sx_rest_slope(slope[side].line, factor, *energy, bonds[side]->bond[0],
                                     bonds[side]->bond[1]);
    for (int i = 0; i < 2; i++) slope[side].depth[i] *= factor;
  }
}

SX_INLINE void record_outcomes(const kernel_call *call, const batch *lanes, int way,
                               sx_vector by_shift, sx_real energy)
{
  const size_t ways = sx_ways(call->interaction->kind);
  const sx_real factor = call->interaction->rest ? rest_factor(call, lanes) : sx_all(1);
  double *row[SX_LANES];
  SX_UNROLL for (int lane = 0; lane < SX_LANES; lane++) row[lane] =
      (double *)(lanes->outcome + ways * (lane < lanes->filled ? lane : 0) + way);
  sx_add_scaled_rows(
      row, 0, call->energy_unit / call->length_unit, call->energy_unit,
      (sx_real[]){factor * by_shift.x, factor * by_shift.y, factor * by_shift.z, factor * energy});
}

/* Only the difference of the two beads counts, so the target's slope by its bead is not read. A
 * mutual contact records the outcomes of its ways itself. */
SX_INLINE void record(const kernel_call *call, const batch *lanes, piece_slope slope[2],
                      sx_real energy)
{
  if (lanes->outcome && call->interaction->kind != SX_MUTUAL_CONTACT)
    record_outcomes(call, lanes, 0, slope[0].line.bead, energy);
  if (call->interaction->rest) keep_rest_material(call, lanes, slope, &energy);
  slope[1].line.bead = sx_scale(sx_all(-1), slope[0].line.bead);
  add_gradient(call, lanes->source, &slope[0], energy / 2);
  add_gradient(call, lanes->target, &slope[1], energy / 2);
}

SX_INLINE bool wants_details(const sx_tally *tally)
{
  return tally->gap || tally->moment[0];
}

/* Neighbours in space may lie far apart in memory, where the processor does not expect them. */
SX_INLINE void prefetch_pieces(const kernel_call *call, const sx_pair pairs[SX_LANES])
{
  SX_UNROLL for (int n = 0; n < 2 * SX_LANES; n++)
  {
    const sx_piece *piece =
        call->pieces->piece + (n % 2 ? (int)pairs[n / 2].target : pairs[n / 2].source);
    __builtin_prefetch(piece);
    __builtin_prefetch(&piece->after_length);
  }
}

/* Once a batch is known to have sections, their sum hides the wait for these. */
SX_INLINE void prefetch_gradients(const kernel_call *call, const batch *lanes)
{
  SX_UNROLL for (int n = 0; n < 2 * SX_LANES; n++)
  {
    const sx_gradient *slope =
        call->tally->gradient + (n % 2 ? lanes->target[n / 2] : lanes->source[n / 2]);
    __builtin_prefetch(slope, 1);
    __builtin_prefetch(&slope->front_depth, 1);
  }
}

typedef void batch_work(const kernel_call *call, const batch *lanes, const void *constants,
                        int *load);

SX_INLINE void for_each_batch(const kernel_call *call, const sx_pair *pairs, size_t count,
                              batch_work *work, const void *constants)
{
  if (call->tally->load) memset(call->tally->load, 0, count * sizeof(int));
  for (size_t start = 0; start < count; start += SX_LANES) {
    batch lanes;
    if (start + 3UL * SX_LANES <= count) prefetch_pieces(call, pairs + start + 2L * SX_LANES);
    load_batch(&lanes, call, pairs + start,
               count - start < SX_LANES ? (int)(count - start) : SX_LANES);
    lanes.outcome = call->tally->outcome
                        ? call->tally->outcome + start * sx_ways(call->interaction->kind)
                        : NULL;
    work(call, &lanes, constants, call->tally->load ? call->tally->load + start : NULL);
  }
}

#endif
