/* A batch: per lane, a run of sections on a source piece, and the target piece that they see. */
#ifndef SECTION_BATCH_H
#define SECTION_BATCH_H

#include "contact/kernel.h"
#include "contact/simd/piece_lanes.h"

typedef struct {
  sx_lanes first, step; /* the sections' parameters on the source */
  sx_lanes count, weight, blend;
  int source[SX_LANES], target[SX_LANES];
  bool own[SX_LANES];
  int filled;
} batch;

typedef struct {
  const sx_interaction *interaction;
  const sx_piece *pieces;
  sx_tally *tally;
  double blend[2]; /* with a target of each shape */
} kernel_call;

/* A lane whose run is over repeats its last section. */
SX_INLINE sx_real section_parameter(const batch *runs, int section)
{
  return runs->first.real + sx_min(sx_all(section), runs->count.real - 1) * runs->step.real;
}

SX_INLINE sx_real section_weight(const batch *runs, int section)
{
  return sx_pick(sx_less(sx_all(section), runs->count.real), runs->weight.real, sx_all(0));
}

static inline void record_details(const kernel_call *call, const batch *runs,
                                  sx_lanes slope[2][3][3], const sx_lanes *gap)
{
  sx_tally *tally = call->tally;
  for (int lane = 0; lane < runs->filled; lane++) {
    const int both[2] = {runs->source[lane], runs->target[lane]};
    if (gap->lane[lane] < tally->least_gap) {
      tally->least_gap = gap->lane[lane];
      for (int i = 0; i < 2; i++) tally->closest[i] = both[i];
    }
    for (int i = 0; tally->gap && i < 2; i++)
      tally->gap[both[i]] = fmin(tally->gap[both[i]], gap->lane[lane]);
    const double *bead[2] = {call->pieces[both[0]].bead, call->pieces[both[1]].bead};
    for (int v = 0; v < 3 && tally->moment[v]; v++)
      for (int i = 0; i < 2; i++)
        for (int k = 0; k < 9; k++)
          tally->moment[v][both[i]][k] +=
              (bead[i][k / 3] - bead[1 - i][k / 3]) / 2 * slope[i][v][k % 3].lane[lane];
  }
}

/* (24). Returns the energy. */
SX_INLINE sx_real keep_rest_material(const kernel_call *call, const batch *runs,
                                     sx_bead_slope *source, sx_bead_slope *target, sx_real energy)
{
  const piece_lanes from = load_pieces(call->pieces, runs->source),
                    to = load_pieces(call->pieces, runs->target);
  sx_lanes rest;
  for (int lane = 0; lane < SX_LANES; lane++)
    rest.lane[lane] =
        call->interaction->rest[runs->source[lane]] * call->interaction->rest[runs->target[lane]];
  const sx_real factor =
      rest.real / ((from.before_length + from.after_length) * (to.before_length + to.after_length));
  *source = sx_rest_slope(*source, factor, factor * energy, from.before, from.after);
  *target = sx_rest_slope(*target, factor, factor * energy, to.before, to.after);
  return factor * energy;
}

/* Only the difference of the two beads counts, so the target's slope by its bead is not read. */
SX_INLINE void record(const kernel_call *call, const batch *runs, sx_bead_slope source,
                      sx_bead_slope target, sx_real energy, sx_real gap)
{
  sx_tally *tally = call->tally;
  if (call->interaction->rest) energy = keep_rest_material(call, runs, &source, &target, energy);
  target.bead = sx_scale(sx_all(-1), source.bead);
  add_gradient(tally->gradient, runs->source, &source, energy / 2);
  add_gradient(tally->gradient, runs->target, &target, energy / 2);
  if (!tally->gap && !tally->moment[0] && !sx_set_lanes(sx_less(gap, sx_all(tally->least_gap))))
    return;
  const sx_vector vectors[2][3] = {{source.bead, source.before, source.after},
                                   {target.bead, target.before, target.after}};
  sx_lanes slope[2][3][3];
  if (tally->moment[0]) memcpy(slope, vectors, sizeof slope);
  record_details(call, runs, slope, &(sx_lanes){gap});
}

#endif
