/* From pairs of pieces to tiles, and back. */
#ifndef SECTION_TILING_H
#define SECTION_TILING_H

#include "contact/kernel.h"
#include "numerics/dynamic_array.h"

enum { SX_TILE_ITEMS = 4096, SX_TILE_SLOTS = 1024, SX_WAITING_PAIRS = 64 };

typedef void sx_tile_use(void *context, const sx_tile *tile);

/* Screens pairs, packs what is left of them into tiles, and hands over each when it is full. */
typedef struct {
  const sx_kernel *kernel;
  sx_interaction interaction;
  sx_pieces pieces;
  double skin;
  sx_tile_use *use;
  void *context;

  sx_pair waiting[SX_WAITING_PAIRS];
  int waiting_count, quads;
  sx_tile_size size;
  sx_block block[SX_TILE_QUADS];
  sx_target target[SX_TILE_TARGETS];
  sx_item item[SX_SUMS][SX_TILE_ITEMS];
  uint16_t first_quad[SX_TILE_QUADS];
  /* Hash tables: one more than the number of a block or a target, or 0. */
  uint16_t block_slot[SX_TILE_SLOTS], target_slot[SX_TILE_SLOTS];
} sx_tiler;

/* The tiles hold while no bead moves farther than half the `skin`. */
void sx_tiler_start(sx_tiler *tiler, const sx_kernel *kernel, const sx_interaction *interaction,
                    const sx_pieces *pieces, double skin, sx_tile_use *use, void *context);
void sx_tiler_add(sx_tiler *tiler, sx_pair pair);
void sx_tiler_finish(sx_tiler *tiler);

/* Tiles in store, one after the other. */
typedef struct {
  sx_array words;
  bool out_of_memory;
} sx_tiles;

/* A sx_tile_use, for `tiles`. */
void sx_tiles_keep(void *tiles, const sx_tile *tile);
/* Reads the tile at the word `*at`, and moves that on. False after the last. */
bool sx_tiles_next(const sx_tiles *tiles, size_t *at, sx_tile *tile);

/* Writes the piece of each of a tile's quads. */
void sx_tile_sources(const sx_tile *tile, int piece[SX_TILE_QUADS]);
typedef void sx_pair_use(void *context, sx_pair pair);
void sx_tiles_for_pairs(const sx_tiles *tiles, sx_pair_use *use, void *context);

/* Adds pairs of any kind to a tally, without keeping their tiles. Only this fills its moments. */
void sx_sum_pairs(const sx_kernel *kernel, const sx_interaction *interaction,
                  const sx_pieces *pieces, const sx_pair *pairs, size_t count, sx_tally *tally);

/* Copies a pair of pieces to the places 2n and 2n + 1 of arrays that hold nothing else. */
enum { SX_MOST_COPIES = 32 };
typedef struct {
  sx_piece piece[2 * SX_MOST_COPIES];
  sx_depths depths[2 * SX_MOST_COPIES];
  unsigned char faces[2 * SX_MOST_COPIES];
  double rest[2 * SX_MOST_COPIES], gap[2 * SX_MOST_COPIES];
  sx_gradient gradient[2 * SX_MOST_COPIES];
  sx_pair pair[SX_MOST_COPIES];
} sx_copies;

void sx_copy_pair(sx_copies *copies, int n, const sx_interaction *interaction,
                  const sx_pieces *pieces, sx_pair pair);
/* Fills the gradients and gaps of the first `count` copies. */
void sx_sum_copies(sx_copies *copies, int count, const sx_kernel *kernel, sx_interaction interaction);

#endif
