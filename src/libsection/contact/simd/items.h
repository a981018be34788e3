/* A vector holds one item in each four lanes: a quad's sections, against one target. */
#ifndef SECTION_ITEMS_H
#define SECTION_ITEMS_H

#include "contact/source.h"

enum { ITEMS = SX_LANES / SX_QUAD };

/* The targets' records and slopes are rows of numbers, as store_lanes leaves them. */
typedef struct {
  const kernel_call *call;
  const sx_tile *tile;
  tile_sources *sources;
  const sx_number *records;
  sx_number *slopes;
  int record_rows, slope_rows;
} item_context;

/* Past the last item, the quad without weight stands in. */
SX_INLINE sx_item item_at(const sx_item *items, int n, int count)
{
  return ITEMS == 1 || n < count ? items[n] : (sx_item){SX_TILE_QUADS, 0, 0};
}

typedef struct {
  const sx_number *quad[ITEMS], *target[ITEMS];
} item_rows;

SX_INLINE item_rows rows_of_items(const item_context *context, const sx_item item[ITEMS])
{
  item_rows rows;
  SX_UNROLL for (int n = 0; n < ITEMS; n++)
  {
    rows.quad[n] = (const sx_number *)&context->sources->at[item[n].quad];
    rows.target[n] = context->records + 4L * context->record_rows * item[n].target;
  }
  return rows;
}

/* Fills a struct of sx_real with each item's target. Compilers drop what is never read. */
SX_INLINE void load_targets(const item_rows *rows, void *lanes, int count)
{
  _Pragma("GCC unroll 64") for (int k = 0; k < 4 * count; k++)((any_real *)lanes)[k] =
      sx_spread(rows->target, k);
}

/* The sections' positions from the target's `origin`. */
SX_INLINE sx_vector load_positions(const item_context *context, const sx_item item[ITEMS],
                                   const item_rows *rows, sx_vector origin)
{
#ifdef SX_SINGLE
  const sx_piece *piece = context->call->pieces->piece;
  const double *from[ITEMS], *to[ITEMS];
  SX_UNROLL for (int n = 0; n < ITEMS; n++)
  {
    from[n] = piece[context->sources->piece[item[n].quad]].bead;
    to[n] = piece[context->tile->target[item[n].target].piece].bead;
  }
  origin = sx_minus(origin, sx_spread_differences(from, to, context->call->per_length));
#else
  (void)context, (void)item;
#endif
  return sx_minus(sx_xyz(sx_load_quads(rows->quad, 0), sx_load_quads(rows->quad, SX_QUAD),
                         sx_load_quads(rows->quad, 2 * SX_QUAD)),
                  origin);
}

SX_INLINE sx_real load_weights(const item_rows *rows)
{
  return sx_load_quads(rows->quad, 3 * SX_QUAD);
}

/* `by_target` is a struct of sx_real, which is summed over each item's sections. */
SX_INLINE void add_item_slopes(const item_context *context, const sx_item item[ITEMS],
                               sx_vector by_position, sx_real by_weight, const void *by_target,
                               int rows)
{
  sx_number *quad_row[ITEMS], *target_row[ITEMS];
  SX_UNROLL for (int n = 0; n < ITEMS; n++)
  {
    quad_row[n] = (sx_number *)&context->sources->slope[item[n].quad];
    target_row[n] = context->slopes + 4L * context->slope_rows * item[n].target;
  }
  SX_UNROLL for (int k = 0; k < 3; k++) sx_add_quads(quad_row, k * SX_QUAD, by_position.at[k]);
  sx_add_quads(quad_row, 3 * SX_QUAD, by_weight);
  SX_UNROLL for (int n = 0; n < rows; n++)
  {
    const any_real *by = (const any_real *)by_target + 4L * n;
    sx_add_quads(target_row, 4 * n, sx_sum_quads(by[0], by[1], by[2], by[3]));
  }
}

static void tally_gaps(const item_context *context, const sx_item item[ITEMS], const sx_lanes *gap)
{
  for (int lane = 0; lane < SX_LANES; lane++) {
    const sx_item one = item[lane / SX_QUAD];
    sx_tally_gap(context->call->tally, context->sources->piece[one.quad],
                 (int)context->tile->target[one.target].piece,
                 gap->lane[lane] / context->call->per_length);
  }
}

/* A vector of a tile's targets, from `first` on. Lanes past the last repeat it. */
typedef struct {
  int index[SX_LANES];
  const double *row[SX_LANES];
  bond_lanes bonds;
} target_lanes;

SX_INLINE void load_target_lanes(target_lanes *lanes, const kernel_call *call, const sx_tile *tile,
                                 int first)
{
  SX_UNROLL for (int lane = 0; lane < SX_LANES; lane++)
  {
    const int n = first + lane < tile->size.targets ? first + lane : tile->size.targets - 1;
    lanes->index[lane] = (int)tile->target[n].piece;
    lanes->row[lane] = (const double *)(call->pieces->piece + lanes->index[lane]);
  }
  load_bonds(&lanes->bonds, lanes->row, call->per_length);
}

/* The middle of each chord, counted as the sources' positions are. */
SX_INLINE sx_vector find_origins(const target_lanes *lanes, const tile_sources *sources)
{
  const sx_vector *bond = lanes->bonds.bond;
  const sx_vector origin = sx_scale(sx_all(0.25), sx_minus(bond[1], bond[0]));
  if (SX_IN_SINGLE) return origin;
  sx_real bead[4];
  sx_load_scaled(lanes->row, ROW(sx_piece, bead), 1, bead);
  return sx_plus(origin,
                 sx_minus(sx_xyz(bead[0], bead[1], bead[2]), sx_vector_of(sources->reference)));
}

/* Neighbours in space may lie far apart in memory, where the processor does not expect them. */
SX_INLINE void prefetch_targets(const kernel_call *call, const sx_tile *tile, int first, bool slopes)
{
  for (int n = first; n < first + SX_LANES && n < tile->size.targets; n++) {
    const char *row = slopes ? (const char *)(call->tally->gradient + tile->target[n].piece)
                             : (const char *)(call->pieces->piece + tile->target[n].piece);
    __builtin_prefetch(row);
    __builtin_prefetch(row + sizeof(sx_piece) - 1);
  }
}

#endif
