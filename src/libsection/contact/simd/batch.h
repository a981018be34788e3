/* A batch: per lane, a run of sections on a source piece, and the target piece that they see. */
#ifndef SECTION_BATCH_H
#define SECTION_BATCH_H

/* Ends are few and dear, so their runs are cut short to fill the lanes. */
enum { LONGEST_RUN = 16, LONGEST_END_RUN = 4 };

typedef struct {
  double first[LANES], step[LANES]; /* the sections' parameters on the source */
  double count[LANES], weight[LANES], blend[LANES];
  int source[LANES], target[LANES];
  bool own[LANES];
  int filled;
} batch;

typedef struct {
  const sx_interaction *interaction;
  const sx_piece *pieces;
  sx_tally *tally;
  double blend[2]; /* with a target of each shape */
} job;

/* A lane whose run is over repeats its last section. */
INLINE lanes section_parameter(const batch *runs, int section)
{
  return load(runs->first) + smaller(all(section), load(runs->count) - 1) * load(runs->step);
}

INLINE lanes section_weight(const batch *runs, int section)
{
  return pick(less(all(section), load(runs->count)), load(runs->weight), all(0));
}

static void record_details(const job *work, const batch *runs, const curve_gradient *source,
                           const lanes *gap)
{
  static const int row[6] = {0, 1, 2, 0, 0, 1}, column[6] = {0, 1, 2, 1, 2, 2};
  sx_tally *tally = work->tally;
  for (int lane = 0; lane < runs->filled; lane++) {
    const int both[2] = {runs->source[lane], runs->target[lane]};
    if ((*gap)[lane] < tally->least_gap) {
      tally->least_gap = (*gap)[lane];
      for (int i = 0; i < 2; i++) tally->closest[i] = both[i];
    }
    for (int i = 0; tally->gap && i < 2; i++)
      tally->gap[both[i]] = fmin(tally->gap[both[i]], (*gap)[lane]);
    const double slope[3] = {source->bead.x[lane], source->bead.y[lane], source->bead.z[lane]};
    for (int k = 0; tally->virial && k < 6; k++) {
      const double apart =
          work->pieces[both[0]].bead[column[k]] - work->pieces[both[1]].bead[column[k]];
      for (int i = 0; i < 2; i++) tally->virial[both[i]][k] -= apart * slope[row[k]] / 2;
    }
  }
}

INLINE void record(const job *work, const batch *runs, const curve_gradient *source,
                   vector by_target_before, vector by_target_after, lanes energy, lanes gap)
{
  sx_tally *tally = work->tally;
  const curve_gradient target = {scaled(all(-1), source->bead), by_target_before, by_target_after};
  add_gradient(tally->gradient, runs->source, source, energy / 2);
  add_gradient(tally->gradient, runs->target, &target, energy / 2);
  if (tally->gap || tally->virial || set_lanes(less(gap, all(tally->least_gap))))
    record_details(work, runs, source, &gap);
}

#endif
