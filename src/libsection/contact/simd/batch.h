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
                                  const sx_lanes by_bead[3], const sx_lanes *gap)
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
    if (!tally->virial) continue;
    double half_apart[3], slope[3];
    for (int k = 0; k < 3; k++) {
      half_apart[k] = (call->pieces[both[0]].bead[k] - call->pieces[both[1]].bead[k]) / 2;
      slope[k] = by_bead[k].lane[lane];
    }
    for (int i = 0; i < 2; i++) sx_add_virial(tally->virial[both[i]], half_apart, slope);
  }
}

/* Only the difference of the two beads counts, so the target's slope by its bead is not read. */
SX_INLINE void record(const kernel_call *call, const batch *runs, sx_bead_slope source,
                      sx_bead_slope target, sx_real energy, sx_real gap)
{
  sx_tally *tally = call->tally;
  target.bead = sx_scale(sx_all(-1), source.bead);
  add_gradient(tally->gradient, runs->source, &source, energy / 2);
  add_gradient(tally->gradient, runs->target, &target, energy / 2);
  if (tally->gap || tally->virial || sx_set_lanes(sx_less(gap, sx_all(tally->least_gap))))
    record_details(call, runs, (sx_lanes[]){{source.bead.x}, {source.bead.y}, {source.bead.z}},
                   &(sx_lanes){gap});
}

#endif
