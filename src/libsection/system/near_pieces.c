#include "system/near_pieces.h"

#include "contact/bounds.h"
#include "system/assembly.h"

/* Of gaps, as a share of the widest. */
static const double TOLERANCE = 1e-6;
/* In tolerances. A gap that equals the one asked for, but for rounding, is not closer than it. */
static const double MARGIN = 0.02;

double sx_widest_gap(const sx_system *system)
{
  double widest = INFINITY;
  for (int n = 0; n < system->pairs.count; n++) {
    const sx_fibre_law *law = system->pairs.type_pairs[n].interaction.law;
    if (!law->particle_count) widest = fmin(widest, law->cutoff);
  }
  return widest;
}

static const sx_type_pair *type_pair_of(const sx_pair_list *list, int first, int second)
{
  const int n = list->count ? list->type_pair_of[first * list->types + second] : -1;
  return n < 0 || list->type_pairs[n].interaction.law->particle_count ? NULL : &list->type_pairs[n];
}

bool sx_fibres_meet(const sx_system *system, int first_type, int second_type)
{
  return type_pair_of(&system->pairs, first_type, second_type);
}

bool sx_prepare_query(sx_system *system, sx_nearness_query *query)
{
  if (!sx_build_pieces(system, 1) || !sx_pair_list_update(system)) return false;
  return (sx_array_reserve(&query->fibre, system->beads.known + 1, sizeof(int64_t)) &&
          sx_label_fibres(&system->beads, &system->host, query->fibre.items)) ||
         sx_system_fail(system, SX_OUT_OF_MEMORY, SX_NO_BEAD, SX_NO_BEAD);
}

bool sx_is_asked_pair(const sx_beads *beads, const sx_nearness_query *query, int one, int other)
{
  return sx_fibre_of(query, one) != sx_fibre_of(query, other) &&
         sx_is_asked_for(beads, query, one) && sx_is_asked_for(beads, query, other);
}

sx_swept_piece sx_swept_piece_of(const sx_system *system, int bead, const sx_shape *shape)
{
  const sx_pieces pieces = sx_system_pieces(system);
  const double depth[2] = {sx_depth_of(&pieces, bead, 0), sx_depth_of(&pieces, bead, 1)};
  sx_outline outline = {.is_rect = false};
  if (shape) outline = (sx_outline){{shape->half[0], shape->half[1]}, shape->kind == SX_RECT};
  return sx_sweep(&system->piece[bead], depth, outline, sx_vector_of(system->pairs.axis));
}

/* False if the pieces cannot be near. */
static bool make_pair(const sx_system *system, const sx_nearness_query *query, const int bead[2],
                      sx_piece_pair *pair)
{
  const sx_beads *beads = &system->beads;
  const sx_type_pair *types =
      type_pair_of(&system->pairs, beads->type[bead[0]], beads->type[bead[1]]);
  if (!types) return false;
  const sx_shape *shape = types->interaction.law->shape;
  const double touch = (sx_shape_diameter(&shape[0]) + sx_shape_diameter(&shape[1])) / 2;
  if (!sx_pieces_may_meet(&system->piece[bead[0]], &system->piece[bead[1]], touch + query->gap))
    return false;
  for (int i = 0; i < 2; i++) {
    pair->piece[i] =
        sx_swept_piece_of(system, bead[i], &shape[beads->type[bead[i]] != types->type[0]]);
    pair->id[i] = sx_bead_id(beads, bead[i]);
  }
  pair->tolerance = TOLERANCE * query->widest_gap;
  pair->limit = query->gap - MARGIN * pair->tolerance;
  return true;
}

bool sx_visit_near_pieces(sx_system *system, const sx_nearness_query *query, sx_near_visitor *visit,
                          void *context)
{
  const sx_candidates *candidates = &system->pairs.candidates;
  for (int n = 0; n < candidates->count; n++) {
    const int i = candidates->bead[n];
    for (int k = 0; k < candidates->neighbour_count[i]; k++) {
      const int j = candidates->neighbours[i][k] & candidates->mask;
      if (!sx_is_asked_pair(&system->beads, query, i, j)) continue;
      const int first = sx_fibre_of(query, i) < sx_fibre_of(query, j) ? i : j;
      if (candidates->by_both_owners && first >= system->beads.owned) continue;
      const int bead[2] = {first, i + j - first};
      sx_piece_pair pair;
      if (make_pair(system, query, bead, &pair) && !visit(context, bead, &pair))
        return sx_system_fail(system, SX_OUT_OF_MEMORY, SX_NO_BEAD, SX_NO_BEAD);
    }
  }
  return true;
}
