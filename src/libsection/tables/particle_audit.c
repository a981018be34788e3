#include "tables/particle_audit.h"

#include "tables/look_up_particle_law.h"
#include "tables/look_up_round_end.h"

bool sx_particle_probe_prepare(sx_particle_probe *probe, const sx_table *table, sx_problem *problem)
{
  const int source = sx_is_particle(&table->shape[0]) ? 0 : 1;
  *probe = (sx_particle_probe){.source = table->shape[source],
                               .target = table->shape[1 - source],
                               .core = table->core,
                               .cutoff = table->cutoff};
  const sx_field_recipe recipe = {.source = probe->source,
                                  .target = probe->target,
                                  .potential = sx_table_potential(table),
                                  .cutoff = table->cutoff,
                                  .core = table->core};
  if (sx_is_particle(&probe->target))
    return sx_particle_law_prepare(&probe->particles, &recipe, problem);
  return probe->target.kind == SX_RECT ? sx_rect_end_prepare(&probe->rect, &recipe, problem)
                                       : sx_round_end_prepare(&probe->round, &recipe, problem);
}

void sx_particle_probe_free(sx_particle_probe *probe)
{
  sx_particle_law_free(&probe->particles);
  sx_round_end_free(&probe->round);
  sx_rect_end_free(&probe->rect);
}

static sx_slope energy_at(const void *law, int side, double gap)
{
  const sx_particle_probe *probe = law;
  const double distance = probe->source.half[side] + probe->target.half[side] + gap;
  if (sx_is_particle(&probe->target)) {
    const sx_field at = sx_particle_law_at(&probe->particles, distance * distance);
    return (sx_slope){at.value, 2 * distance * at.by_across[0]};
  }
  if (probe->target.kind == SX_RECT) {
    const double across[2] = {side ? 0 : distance, side ? distance : 0};
    const sx_scalar_field at = sx_rect_face_edge(&probe->rect, across);
    return (sx_slope){at.value, at.by_across[side]};
  }
  const sx_particle_side at = sx_round_particle_side(&probe->round, distance * distance);
  return (sx_slope){at.value[0], 2 * distance * at.slope[0]};
}

sx_approach sx_particle_approach(const sx_particle_probe *probe, int side)
{
  const double touch = probe->source.half[side] + probe->target.half[side];
  return (sx_approach){energy_at, probe, side, touch, probe->core, probe->cutoff};
}

sx_audit sx_particle_audit(const sx_particle_probe *probe, int side)
{
  enum { GAPS = 600 };
  const sx_approach way = sx_particle_approach(probe, side);
  /* Nearer to the cut-off, what is left of the law may be less than its interpolation error. */
  const double last = 0.9 * way.cutoff;
  double gap[GAPS], energy[GAPS];
  for (int i = 0; i < GAPS; i++) {
    gap[i] = way.core * pow(last / way.core, (double)i / (GAPS - 1));
    energy[i] = sx_approach_at(&way, gap[i]).value;
  }
  const sx_extrema rough = sx_grid_extrema(&(sx_grid){{GAPS, 1, 1}, {gap}, energy}, 0, way.core);
  return sx_approach_features(&way, &rough);
}
