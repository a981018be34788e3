#include "generate/survey.h"

#include "generate/rod_grid.h"
#include "geometry/spine.h"

/* Counts a fibre once. */
static void note(sx_finding *finding, bool *noted, sx_vector place)
{
  if (!*noted && finding->count++ == 0) finding->place = place;
  *noted = true;
}

/* Shorter chords are joined, or very close beads would crowd the grid's cells. */
static double shortest_rod(const sx_shape *shape)
{
  return sx_width(shape) / 8;
}

static bool turns_back(const sx_spine_piece *piece)
{
  const sx_vector before = sx_line_tangent(&piece->line, -0.5);
  return sx_dot(before, sx_line_tangent(&piece->line, 0.5)) < -1e-3 * sx_dot(before, before);
}

static bool survey_fibre(sx_survey *survey, const sx_strands *set, int fibre, sx_rod_grid *grid,
                         sx_problem *problem)
{
  const sx_strand *strand = sx_strand_at(set, fibre);
  const sx_shape *shape = &grid->shapes[strand->kind];
  const sx_spine_piece head = sx_spine_piece_of(set, strand, 0);
  sx_vector from = sx_line_position(&head.line, head.start);
  bool overlaps = false, kinks = false;
  for (int i = 0; i < strand->beads; i++) {
    const sx_spine_piece piece = sx_spine_piece_of(set, strand, i);
    if (turns_back(&piece)) note(&survey->kinks, &kinks, sx_strand_bead(set, strand, i));
    /* So many chords that they stray from the piece by under 1 % of the width. */
    const double bow = sx_norm(piece.line.bend) / 4;
    const int chords = 1 + (int)fmin(7, sqrt(100 * bow / sx_width(shape)));
    for (int k = 1; k <= chords; k++) {
      const double t = piece.start + (piece.stop - piece.start) * k / chords;
      const sx_vector chord = sx_minus(sx_line_position(&piece.line, t), from);
      const bool last = i == strand->beads - 1 && k == chords;
      if (sx_norm(chord) <= (last ? 0 : shortest_rod(shape))) continue;
      const sx_rod rod = {sx_add_scaled(from, 0.5, chord), sx_scale(0.5, chord), fibre,
                          strand->kind};
      from = sx_add_scaled(from, 1, chord);
      if (!overlaps && sx_rod_grid_touches(grid, &rod))
        note(&survey->overlaps, &overlaps, rod.middle);
      if (!sx_rod_grid_add(grid, &rod, problem)) return false;
    }
  }
  return true;
}

bool sx_survey_take(sx_survey *survey, const sx_strands *set, const sx_shape *shapes, int kinds,
                    sx_problem *problem)
{
  *survey = (sx_survey){0};
  sx_rod_grid grid = {.box = set->box, .shapes = shapes, .kinds = kinds};
  const double joined = shortest_rod(sx_widest_shape(shapes, kinds));
  for (size_t f = 0; f < set->strands.count; f++)
    for (int i = 0; i < sx_strand_bonds(sx_strand_at(set, f)); i++) {
      const sx_vector bond = sx_strand_bond(set, sx_strand_at(set, f), i);
      for (int k = 0; k < 3; k++)
        grid.most_half.at[k] = fmax(grid.most_half.at[k], (fabs(bond.at[k]) + joined) / 2);
    }
  bool taken = sx_rod_grid_start(&grid, (double)set->beads.count, problem);
  for (size_t f = 0; taken && f < set->strands.count; f++)
    taken = survey_fibre(survey, set, (int)f, &grid, problem);
  sx_rod_grid_free(&grid);
  return taken;
}
