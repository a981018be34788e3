/* A tile is the kernel's unit of work: a few hundred pieces, and which sections feel which of them.
 *
 * Sections go in *quads* of four along their source. An *item* is one quad against one target. The
 * kernel lays out a tile's quads and targets once, in the cache, and then streams through its items.
 */
#ifndef SECTION_TILE_H
#define SECTION_TILE_H

#include <stdbool.h>
#include <stdint.h>

enum { SX_QUAD = 4, SX_BLOCK_QUADS = 4, SX_TILE_QUADS = 320, SX_TILE_TARGETS = 256 };

/* The three sums of (16) in docs/kernel.md. A law that is not split has only the first. */
typedef enum {
  SX_FINE_SUM,     /* fine sections, with the body's weight */
  SX_FINE_FAR_SUM, /* fine sections near a face, with the far part that the coarse ones leave */
  SX_COARSE_SUM,
  SX_SUMS
} sx_sum;

/* Successive quads of one source in one sum. A tile numbers its quads block by block. */
typedef struct {
  int piece;
  uint16_t first;
  uint8_t quads, sum;
} sx_block;

typedef struct {
  unsigned piece : 31, closed : 1; /* its faces are hidden from these sources */
} sx_target;

typedef struct {
  uint16_t quad : 15, starts_pair : 1; /* one item of each pair of pieces has that set */
  uint16_t target;
} sx_item;

typedef struct {
  int blocks, targets, items[SX_SUMS];
} sx_tile_size;

typedef struct {
  sx_tile_size size;
  const sx_block *block;
  const sx_target *target;
  const sx_item *item[SX_SUMS];
} sx_tile;

/* The quads of a pair that may have any energy, in each sum. */
typedef struct {
  int first[SX_SUMS], stop[SX_SUMS];
} sx_quad_ranges;

#endif
