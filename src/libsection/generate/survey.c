#include "generate/survey.h"

#include "generate/rod_grid.h"
#include "geometry/spine.h"

/* Counts a fibre once. */
static void note(sx_finding *finding, bool *noted, sx_point place)
{
  if (!*noted && finding->count++ == 0) finding->place = place;
  *noted = true;
}

/* Shorter chords are joined, or very close beads would crowd the grid's cells. */
static double shortest_rod(const sx_profile *profile)
{
  return profile->width / 8;
}

static bool turns_back(const sx_spine_piece *piece)
{
  const sx_point onward = sx_along(piece->velocity, 1, piece->turn);
  return sx_inner(piece->velocity, onward) < -1e-3 * sx_inner(piece->velocity, piece->velocity);
}

static bool survey_fibre(sx_survey *survey, const sx_strands *set, int fibre, sx_rod_grid *grid,
                         sx_problem *problem)
{
  const sx_strand *strand = sx_strand_at(set, fibre);
  sx_point from = sx_spine_piece_of(set, strand, 0).start;
  bool overlaps = false, kinks = false;
  for (int i = 0; i < strand->beads; i++) {
    const sx_spine_piece piece = sx_spine_piece_of(set, strand, i);
    if (turns_back(&piece)) note(&survey->kinks, &kinks, sx_strand_bead(set, strand, i));
    /* So many chords that they stray from the piece by under 1 % of the width. */
    const double bow = sx_magnitude(piece.turn) / 8;
    const int chords = 1 + (int)fmin(7, sqrt(100 * bow / grid->profile.width));
    for (int k = 1; k <= chords; k++) {
      const sx_point chord = sx_minus(sx_spine_piece_at(&piece, (double)k / chords), from);
      const bool last = i == strand->beads - 1 && k == chords;
      if (sx_magnitude(chord) <= (last ? 0 : shortest_rod(&grid->profile))) continue;
      const sx_rod rod = {sx_along(from, 0.5, chord), sx_times(0.5, chord), fibre};
      from = sx_along(from, 1, chord);
      if (!overlaps && sx_rod_grid_touches(grid, &rod))
        note(&survey->overlaps, &overlaps, rod.middle);
      if (!sx_rod_grid_add(grid, &rod, problem)) return false;
    }
  }
  return true;
}

bool sx_survey_take(sx_survey *survey, const sx_strands *set, const sx_profile *profile,
                    sx_problem *problem)
{
  *survey = (sx_survey){0};
  sx_rod_grid grid = {.box = set->box, .profile = *profile};
  for (size_t f = 0; f < set->strands.count; f++)
    for (int i = 0; i < sx_strand_bonds(sx_strand_at(set, f)); i++) {
      const sx_point bond = sx_strand_bond(set, sx_strand_at(set, f), i);
      for (int k = 0; k < 3; k++)
        grid.most_half.at[k] =
            fmax(grid.most_half.at[k], (fabs(bond.at[k]) + shortest_rod(profile)) / 2);
    }
  bool taken = sx_rod_grid_start(&grid, (double)set->beads.count, problem);
  for (size_t f = 0; taken && f < set->strands.count; f++)
    taken = survey_fibre(survey, set, (int)f, &grid, problem);
  sx_rod_grid_free(&grid);
  return taken;
}
