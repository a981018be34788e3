#include "generate/coarse_fibres.h"

#include "geometry/spine.h"

/* `along` counts bonds from the first bead. */
static sx_vector point_along(const sx_strands *set, const sx_strand *strand, double along)
{
  const int bead = (int)(along + 0.5);
  const sx_spine_piece piece = sx_spine_piece_of(set, strand, bead % strand->beads);
  const sx_vector point = sx_line_position(&piece.line, along - bead);
  return bead < strand->beads ? point : sx_plus(point, strand->winding);
}

bool sx_coarsen(const sx_strands *fine, double factor, sx_strands *coarse, sx_problem *problem)
{
  coarse->box = fine->box;
  for (size_t f = 0; f < fine->strands.count; f++) {
    const sx_strand *strand = sx_strand_at(fine, f);
    const double bonds = fmax(strand->closed ? 3 : 1, round(sx_strand_bonds(strand) / factor));
    if (!sx_strands_begin(coarse, *strand, problem)) return false;
    for (int i = 0; i < bonds + !strand->closed; i++) {
      const sx_vector bead = point_along(fine, strand, i / bonds * sx_strand_bonds(strand));
      if (!sx_strands_add_bead(coarse, bead, problem)) return false;
    }
  }
  return true;
}

void sx_add_coarse_points(sx_strands *fine, const sx_strands *coarse, double sign)
{
  for (size_t f = 0; f < fine->strands.count; f++) {
    const sx_strand *strand = sx_strand_at(fine, f), *guide = sx_strand_at(coarse, f);
    sx_vector *beads = (sx_vector *)fine->beads.items + strand->first;
    for (int i = 0; i < strand->beads; i++) {
      const double along = (double)i / sx_strand_bonds(strand) * sx_strand_bonds(guide);
      beads[i] = sx_add_scaled(beads[i], sign, point_along(coarse, guide, along));
    }
  }
}
