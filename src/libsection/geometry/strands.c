#include "geometry/strands.h"

#include <stdlib.h>

void sx_strands_free(sx_strands *set)
{
  free(set->beads.items);
  free(set->strands.items);
  *set = (sx_strands){0};
}

bool sx_strands_allow(double beads, sx_problem *problem)
{
  if (beads <= SX_MOST_BEADS) return true;
  return sx_fail(problem, "%.9g beads are more than the limit of %d; space them wider", beads,
                 SX_MOST_BEADS);
}

bool sx_strands_begin(sx_strands *set, sx_strand strand, sx_problem *problem)
{
  strand.first = (int)set->beads.count;
  strand.beads = 0;
  if (strand.molecule == 0) strand.molecule = (long long)set->strands.count + 1;
  return sx_array_append(&set->strands, &strand, 1, sizeof strand, problem);
}

bool sx_strands_add_bead(sx_strands *set, sx_vector bead, sx_problem *problem)
{
  sx_strand_at(set, set->strands.count - 1)->beads++;
  return sx_array_append(&set->beads, &bead, 1, sizeof bead, problem);
}

bool sx_strands_add_line(sx_strands *set, int kind, sx_vector start, sx_vector span, int bonds,
                         sx_problem *problem)
{
  if (!sx_strands_begin(set, (sx_strand){.kind = kind}, problem)) return false;
  for (int i = 0; i <= bonds; i++)
    if (!sx_strands_add_bead(set, sx_add_scaled(start, (double)i / bonds, span), problem))
      return false;
  return true;
}

void sx_strands_enclose(sx_strands *set, double margin)
{
  const sx_vector *beads = set->beads.items;
  sx_bounds bounds = sx_no_bounds();
  for (size_t i = 0; i < set->beads.count; i++) sx_bounds_include(&bounds, beads[i]);
  for (int k = 0; k < 3; k++) {
    if (set->box.periodic[k]) continue;
    set->box.origin.at[k] = bounds.low.at[k] - margin;
    set->box.edge[k].at[k] = bounds.high.at[k] - bounds.low.at[k] + 2 * margin;
  }
}
