#include "system/walls.h"

#include "system/virial.h"
#include "system/wall_friction.h"

const sx_wall_law *sx_wall_law_for(sx_wall *wall, sx_shape shape, sx_problem *problem)
{
  sx_coefficients_check(wall->coefficients.kind, &(sx_shape){.kind = shape.kind}, &wall->doubt);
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

/* The piece has all the energy, so levers start at its bead. The wall's own push counts from the
 * wall, as in the virial. */
static void add_centroids(const sx_system *system, int i, const sx_wall_plane *wall,
                          const sx_gradient *slope, double (*centroid)[9])
{
  const int normal = wall->dimension;
  double moment[3][9] = {{0}};
  for (int k = 0; k < 3; k++)
    moment[0][3 * normal + k] = (system->piece[i].bead[normal] - wall->position) * slope->bead[k];
  sx_add_piece_centroids(system, i, slope, moment, centroid);
}

bool sx_walls_act_on(const sx_system *system, int bead)
{
  const sx_beads *beads = &system->beads;
  return (!beads->groups || beads->groups[bead] & system->walls.group) && sx_has_piece(beads, bead);
}

static bool note_overlap(sx_system *system, int i, int wall)
{
  if (!system->walls.wall[wall].law[system->beads.type[i]]->repels) {
    sx_system_fail(system, SX_WALL_COLLAPSE, i, SX_NO_BEAD);
    system->fault.wall = wall;
    return false;
  }
  if (!system->overlap.id[0]) system->overlap.id[0] = sx_bead_id(&system->beads, i);
  return true;
}

static bool add_piece(sx_system *system, int i, sx_clock clock, double *virial,
                      double (*bead_virial)[6], double (*centroid)[9])
{
  const sx_beads *beads = &system->beads;
  const int type = beads->type[i];
  const sx_piece *piece = &system->piece[i];
  sx_walls *walls = &system->walls;
  for (int n = 0; n < walls->count; n++) {
    sx_wall *wall = &walls->wall[n];
    const sx_wall_law *law = wall->law[type];
    const bool rubs = system->frictions.history && sx_has_friction(&wall->friction);
    sx_wall_contact contact =
        sx_wall_meet(&wall->plane, law, walls->axis[type], piece, beads->rest ? beads->rest[i] : 0,
                     &wall->friction, rubs ? &wall->range[type] : NULL);
    if (contact.along_axis) return sx_system_fail(system, SX_ALONG_AXIS, i, SX_NO_BEAD);
    if (contact.least_gap >= law->cutoff) continue;
    if (contact.least_gap < law->core && !note_overlap(system, i, n)) return false;
    if (rubs && !sx_add_wall_friction(system, wall, i, &contact, clock, &walls->spare))
      return sx_system_fail(system, SX_OUT_OF_MEMORY, SX_NO_BEAD, SX_NO_BEAD);
    sx_gradient_add(&system->gradient[i], &contact.gradient);
    wall->force += contact.gradient.bead[wall->plane.dimension];
    if (virial) sx_wall_add_virial(&wall->plane, piece, &contact.gradient, virial);
    if (bead_virial) sx_wall_add_virial(&wall->plane, piece, &contact.gradient, bead_virial[i]);
    if (centroid) add_centroids(system, i, &wall->plane, &contact.gradient, centroid);
  }
  return true;
}

bool sx_add_wall_contacts(sx_system *system, sx_clock clock, double *virial,
                          double (*bead_virial)[6], double (*centroid)[9])
{
  if (!system->walls.count) return true;
  sx_history *history = system->frictions.history;
  sx_array *next = &system->walls.spare;
  next->count = 0;
  if (history && !sx_array_reserve(next, 1, sizeof(sx_friction_memory)))
    return sx_system_fail(system, SX_OUT_OF_MEMORY, SX_NO_BEAD, SX_NO_BEAD);
  for (int i = 0; i < system->beads.owned; i++) {
    const int first = (int)next->count;
    if (sx_walls_act_on(system, i) && !add_piece(system, i, clock, virial, bead_virial, centroid)) {
      if (history) sx_history_forget(history);
      return false;
    }
    if (history) *sx_span_of(history, i) = (sx_memory_span){first, (int)next->count - first};
  }
  if (history) sx_history_swap(history, next, system->beads.owned);
  return true;
}
