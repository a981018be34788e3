#include "contact/tiling.h"

#include "contact/plug_pairs.h"

static void clear_tile(sx_tiler *tiler)
{
  tiler->size = (sx_tile_size){0};
  tiler->quads = 0;
  memset(tiler->block_slot, 0, sizeof tiler->block_slot);
  memset(tiler->target_slot, 0, sizeof tiler->target_slot);
}

void sx_tiler_start(sx_tiler *tiler, const sx_kernel *kernel, const sx_interaction *interaction,
                    const sx_pieces *pieces, double skin, sx_tile_use *use, void *context)
{
  tiler->kernel = kernel;
  tiler->interaction = *interaction;
  tiler->pieces = *pieces;
  tiler->skin = skin;
  tiler->use = use;
  tiler->context = context;
  tiler->waiting_count = 0;
  clear_tile(tiler);
}

static void hand_over_tile(sx_tiler *tiler)
{
  if (tiler->size.targets)
    tiler->use(tiler->context, &(sx_tile){tiler->size,
                                          tiler->block,
                                          tiler->target,
                                          {tiler->item[0], tiler->item[1], tiler->item[2]}});
}

static unsigned first_slot(unsigned key)
{
  return key * 2654435761U / (UINT32_MAX / SX_TILE_SLOTS + 1);
}

static int find_target(sx_tiler *tiler, sx_target target)
{
  for (unsigned slot = first_slot(target.piece);; slot = (slot + 1) % SX_TILE_SLOTS) {
    uint16_t *entry = &tiler->target_slot[slot];
    if (!*entry) {
      tiler->target[tiler->size.targets] = target;
      *entry = ++tiler->size.targets;
    }
    const sx_target found = tiler->target[*entry - 1];
    if (found.piece == target.piece && found.closed == target.closed) return *entry - 1;
  }
}

/* Returns the number of its first quad. */
static int find_block(sx_tiler *tiler, sx_block block)
{
  const unsigned key = (unsigned)block.piece * SX_SUMS + block.sum + 7919U * block.first;
  for (unsigned slot = first_slot(key);; slot = (slot + 1) % SX_TILE_SLOTS) {
    uint16_t *entry = &tiler->block_slot[slot];
    if (!*entry) {
      tiler->block[tiler->size.blocks] = block;
      tiler->first_quad[tiler->size.blocks] = tiler->quads;
      tiler->quads += block.quads;
      *entry = ++tiler->size.blocks;
    }
    if (memcmp(&tiler->block[*entry - 1], &block, sizeof block) == 0)
      return tiler->first_quad[*entry - 1];
  }
}

static void pack_pair(sx_tiler *tiler, sx_pair pair, const sx_quad_ranges *ranges)
{
  bool starts_pair = true;
  int target = -1;
  for (sx_sum sum = 0; sum < SX_SUMS; sum++) {
    int *items = &tiler->size.items[sum];
    for (int quad = ranges->first[sum]; quad < ranges->stop[sum];) {
      if (tiler->quads + SX_BLOCK_QUADS > SX_TILE_QUADS || *items + SX_BLOCK_QUADS > SX_TILE_ITEMS ||
          (target < 0 && tiler->size.targets == SX_TILE_TARGETS)) {
        hand_over_tile(tiler);
        clear_tile(tiler);
        target = -1;
      }
      if (target < 0) target = find_target(tiler, (sx_target){pair.target, pair.marks & SX_OWN});
      const int all = (sx_source_sections(&tiler->interaction, sum) + SX_QUAD - 1) / SX_QUAD;
      const int first = quad - quad % SX_BLOCK_QUADS;
      const int quads = all - first < SX_BLOCK_QUADS ? all - first : SX_BLOCK_QUADS;
      const int start = find_block(tiler, (sx_block){pair.source, first, quads, sum}) - first;
      for (; quad < ranges->stop[sum] && quad < first + quads; quad++, starts_pair = false)
        tiler->item[sum][(*items)++] = (sx_item){start + quad, starts_pair, target};
    }
  }
}

static void pack_waiting(sx_tiler *tiler)
{
  sx_quad_ranges ranges[SX_WAITING_PAIRS];
  tiler->kernel->screen(&tiler->interaction, &tiler->pieces, tiler->waiting, tiler->waiting_count,
                        tiler->skin, ranges);
  for (int n = 0; n < tiler->waiting_count; n++) pack_pair(tiler, tiler->waiting[n], &ranges[n]);
  tiler->waiting_count = 0;
}

void sx_tiler_add(sx_tiler *tiler, sx_pair pair)
{
  tiler->waiting[tiler->waiting_count++] = pair;
  if (tiler->waiting_count == SX_WAITING_PAIRS) pack_waiting(tiler);
}

void sx_tiler_finish(sx_tiler *tiler)
{
  pack_waiting(tiler);
  hand_over_tile(tiler);
}

static void append(sx_tiles *tiles, const void *from, size_t bytes)
{
  tiles->out_of_memory |= !sx_array_append(&tiles->words, from, bytes / sizeof(uint32_t),
                                           sizeof(uint32_t), &(sx_problem){""});
}

void sx_tiles_keep(void *tiles, const sx_tile *tile)
{
  append(tiles, &tile->size, sizeof tile->size);
  append(tiles, tile->block, tile->size.blocks * sizeof(sx_block));
  append(tiles, tile->target, tile->size.targets * sizeof(sx_target));
  for (int sum = 0; sum < SX_SUMS; sum++)
    append(tiles, tile->item[sum], tile->size.items[sum] * sizeof(sx_item));
}

bool sx_tiles_next(const sx_tiles *tiles, size_t *at, sx_tile *tile)
{
  if (*at >= tiles->words.count) return false;
  const uint32_t *words = tiles->words.items;
  const sx_tile_size *size = (const sx_tile_size *)(words + *at);
  tile->size = *size;
  tile->block = (const sx_block *)(size + 1);
  tile->target = (const sx_target *)(tile->block + size->blocks);
  const sx_item *item = (const sx_item *)(tile->target + size->targets);
  for (int sum = 0; sum < SX_SUMS; item += size->items[sum++]) tile->item[sum] = item;
  *at = (const uint32_t *)item - words;
  return true;
}

void sx_tile_sources(const sx_tile *tile, int piece[SX_TILE_QUADS])
{
  for (const sx_block *block = tile->block; block < tile->block + tile->size.blocks; block++)
    for (int n = 0; n < block->quads; n++) *piece++ = block->piece;
}

void sx_tiles_for_pairs(const sx_tiles *tiles, sx_pair_use *use, void *context)
{
  sx_tile tile;
  for (size_t at = 0; sx_tiles_next(tiles, &at, &tile);) {
    int source[SX_TILE_QUADS];
    sx_tile_sources(&tile, source);
    for (int sum = 0; sum < SX_SUMS; sum++)
      for (const sx_item *item = tile.item[sum]; item < tile.item[sum] + tile.size.items[sum]; item++) {
        const sx_target target = tile.target[item->target];
        if (item->starts_pair)
          use(context, (sx_pair){source[item->quad], target.piece, target.closed ? SX_OWN : 0});
      }
  }
}

typedef struct {
  const sx_tiler *tiler;
  sx_tally *tally;
} tile_sum;

static void sum_tile(void *context, const sx_tile *tile)
{
  const tile_sum *job = context;
  sx_sum_tile(job->tiler->kernel, &job->tiler->interaction, &job->tiler->pieces, tile, job->tally);
}

static void sum_at_once(const sx_kernel *kernel, const sx_interaction *interaction,
                        const sx_pieces *pieces, const sx_pair *pairs, size_t count, sx_tally *tally)
{
  if (!sx_has_sections(interaction->kind)) {
    sx_sum_symmetric(interaction, pieces, pairs, count, tally);
    return;
  }
  sx_tiler tiler;
  tile_sum job = {&tiler, tally};
  sx_tiler_start(&tiler, kernel, interaction, pieces, 0, sum_tile, &job);
  for (size_t n = 0; n < count; n++) sx_tiler_add(&tiler, pairs[n]);
  sx_tiler_finish(&tiler);
}

void sx_copy_pair(sx_copies *copies, int n, const sx_interaction *interaction,
                  const sx_pieces *pieces, sx_pair pair)
{
  for (int side = 0; side < 2; side++) {
    const int from = side ? (int)pair.target : pair.source, to = 2 * n + side;
    copies->piece[to] = pieces->piece[from];
    copies->faces[to] = pieces->faces[from];
    if (pieces->faces[from]) copies->depths[to] = pieces->depths[from];
    if (interaction->rest) copies->rest[to] = interaction->rest[from];
    copies->gradient[to] = (sx_gradient){.energy = 0};
    copies->gap[to] = INFINITY;
  }
  copies->pair[n] = (sx_pair){2 * n, 2 * n + 1, pair.marks};
}

void sx_sum_copies(sx_copies *copies, int count, const sx_kernel *kernel, sx_interaction interaction)
{
  if (interaction.rest) interaction.rest = copies->rest;
  sum_at_once(kernel, &interaction, &(sx_pieces){copies->piece, copies->faces, copies->depths},
              copies->pair, count, &(sx_tally){.gradient = copies->gradient, .gap = copies->gap});
}

static void add_moments(sx_tally *tally, const sx_piece *pieces, int i, int other,
                        const sx_gradient *slope)
{
  const double depths[3] = {slope->back_depth, slope->front_depth, 0};
  const double *vector[SX_MOMENTS] = {slope->bead, slope->before, slope->after, depths};
  for (int v = 0; v < SX_MOMENTS && tally->moment[v]; v++)
    for (int k = 0; k < 9; k++)
      tally->moment[v][i][k] +=
          (pieces[i].bead[k / 3] - pieces[other].bead[k / 3]) / 2 * vector[v][k % 3];
}

/* A tile adds up all contacts of a piece, so for its moments each pair gets pieces of its own. */
void sx_sum_pairs(const sx_kernel *kernel, const sx_interaction *interaction,
                  const sx_pieces *pieces, const sx_pair *pairs, size_t count, sx_tally *tally)
{
  if (!tally->moment[0]) {
    sum_at_once(kernel, interaction, pieces, pairs, count, tally);
    return;
  }
  sx_copies copies;
  for (const sx_pair *stop = pairs + count; pairs < stop; pairs += SX_MOST_COPIES) {
    const int size = stop - pairs < SX_MOST_COPIES ? (int)(stop - pairs) : SX_MOST_COPIES;
    for (int n = 0; n < size; n++) sx_copy_pair(&copies, n, interaction, pieces, pairs[n]);
    sx_sum_copies(&copies, size, kernel, *interaction);
    for (int n = 0; n < 2 * size; n++) {
      const int both[2] = {pairs[n / 2].source, (int)pairs[n / 2].target};
      sx_gradient_add(&tally->gradient[both[n % 2]], &copies.gradient[n]);
      add_moments(tally, pieces->piece, both[n % 2], both[1 - n % 2], &copies.gradient[n]);
      sx_tally_gap(tally, both[0], both[1], copies.gap[n]);
    }
  }
}
