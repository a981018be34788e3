#include "tables/face_laws.h"

#include "tables/look_up_law.h"

#include <stdlib.h>

static double side_energy(const void *law, const double across[2])
{
  return whole_side(law, 0, across).energy;
}

static sx_field_recipe recipe_from(const sx_fibre_law *law, const sx_table *table, int from)
{
  return (sx_field_recipe){law->shape[from],
                           law->shape[1 - from],
                           sx_table_potential(table),
                           law->cutoff,
                           law->core,
                           law->zone[0].onset,
                           law->particle_count ? NULL : side_energy,
                           law};
}

static bool shares_ends(const sx_fibre_law *law)
{
  return sx_shape_equal(&law->shape[0], &law->shape[1]);
}

static bool prepare_end(sx_fibre_law *law, const sx_table *table, int from, sx_problem *problem)
{
  const sx_field_recipe recipe = recipe_from(law, table, from);
  sx_round_end *round = &law->faces->round[from];
  sx_rect_end *rect = &law->faces->rect[from];
  if (from && shares_ends(law)) {
    *round = law->faces->round[0];
    *rect = law->faces->rect[0];
  } else if (law->family == SX_ROUND ? sx_round_end_prepare(round, &recipe, problem)
                                     : sx_rect_end_prepare(rect, &recipe, problem)) {
    law->bytes += round->bytes + rect->bytes;
  } else {
    *round = (sx_round_end){.bytes = 0};
    *rect = (sx_rect_end){.bytes = 0};
    return false;
  }
  const sx_end_zone zone = law->zone[1 - from];
  /* Those ranges are negligible from 0.7 of their length on. */
  const double range = law->end_range[from] =
      0.7 / (1 - SX_END_FADE) * (law->family == SX_ROUND ? round->range : rect->range);
  law->face_depth[1 - from] = law->particle_count
                                  ? fmax(range, zone.onset)
                                  : sx_plug_depth(zone) + fmax(range, zone.onset / 2);
  return true;
}

static bool prepare_plugs(sx_fibre_law *law, const sx_table *table, sx_problem *problem)
{
  const bool rect = law->family == SX_RECTANGULAR;
  const sx_round_end *const rounds[2] = {rect ? NULL : &law->faces->round[0],
                                         rect ? NULL : &law->faces->round[1]};
  const sx_rect_end *const rects[2] = {rect ? &law->faces->rect[0] : NULL,
                                       rect ? &law->faces->rect[1] : NULL};
  const sx_field_recipe recipe = recipe_from(law, table, 0);
  if (!sx_plug_law_prepare(&law->faces->plugs, table, &recipe, rounds, rects, problem)) {
    law->faces->plugs = (sx_plug_law){.bytes = 0};
    return false;
  }
  law->plug_reach = law->faces->plugs.reach;
  law->bytes += law->faces->plugs.bytes;
  return true;
}

bool sx_face_laws_prepare(sx_fibre_law *law, const sx_table *table, sx_problem *problem)
{
  law->faces = calloc(1, sizeof *law->faces);
  if (!law->faces) return sx_fail(problem, "out of memory for a table");
  if (law->particle_count == 1)
    return prepare_end(law, table, !sx_is_particle(&law->shape[0]), problem);
  if (law->particle_count == 0)
    return prepare_end(law, table, 0, problem) && prepare_end(law, table, 1, problem) &&
           prepare_plugs(law, table, problem);
  const sx_field_recipe recipe = recipe_from(law, table, 0);
  if (sx_particle_law_prepare(&law->faces->particles, &recipe, problem)) return true;
  law->faces->particles = (sx_particle_law){.bytes = 0};
  return false;
}

void sx_face_laws_free(sx_fibre_law *law)
{
  if (!law->faces) return;
  sx_plug_law_free(&law->faces->plugs);
  sx_particle_law_free(&law->faces->particles);
  for (int from = 0; from < (shares_ends(law) ? 1 : 2); from++) {
    sx_round_end_free(&law->faces->round[from]);
    sx_rect_end_free(&law->faces->rect[from]);
  }
  free(law->faces);
}
