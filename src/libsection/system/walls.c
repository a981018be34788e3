#include "system/walls.h"

#include "system/system.h"

const sx_wall_law *sx_wall_law_for(sx_wall *wall, sx_shape shape, sx_problem *problem)
{
  if (shape.density == 0 || wall->coefficients.kind == SX_HAMAKER) shape.density = 1;
  if (wall->density > 0) shape.density *= wall->density;
  char words[200];
  sx_shape_format(&shape, words, sizeof words);
  sx_cached *item = sx_cache_item(&wall->cache, words, strlen(words), problem);
  const sx_wall_recipe recipe = {sx_coefficients_powers(&wall->coefficients), shape, wall->cutoff,
                                 wall->thickness};
  if (!item || (!item->wall_law.panels && !sx_wall_law_prepare(&item->wall_law, &recipe, problem)))
    return NULL;
  return &item->wall_law;
}

bool sx_add_wall_contacts(sx_system *system, double *virial, double (*bead_virial)[6])
{
  const sx_beads *beads = &system->beads;
  sx_walls *walls = &system->walls;
  for (int i = 0; walls->count && i < beads->owned; i++) {
    if ((beads->groups && !(beads->groups[i] & walls->group)) || !sx_has_piece(beads, i)) continue;
    for (int n = 0; n < walls->count; n++) {
      sx_wall *wall = &walls->wall[n];
      const sx_wall_law *law = wall->law[beads->type[i]];
      const sx_piece *piece = &system->piece[i];
      const sx_wall_contact contact =
          sx_wall_meet(&wall->plane, law, walls->axis[beads->type[i]], piece);
      if (contact.along_axis) return sx_system_fail(system, SX_ALONG_AXIS, i, SX_NO_BEAD);
      if (contact.least_gap >= law->cutoff) continue;
      if (contact.least_gap < law->core) {
        if (!law->repels) {
          sx_system_fail(system, SX_WALL_COLLAPSE, i, SX_NO_BEAD);
          system->fault.wall = n;
          return false;
        }
        if (!system->overlap.id[0]) system->overlap.id[0] = sx_bead_id(beads, i);
      }
      sx_gradient_add(&system->gradient[i], &contact.gradient);
      wall->force += contact.gradient.bead[wall->plane.dimension];
      if (virial) sx_wall_add_virial(&wall->plane, piece, &contact.gradient, virial);
      if (bead_virial) sx_wall_add_virial(&wall->plane, piece, &contact.gradient, bead_virial[i]);
    }
  }
  return true;
}
