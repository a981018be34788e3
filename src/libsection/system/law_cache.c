#include "system/law_cache.h"

#include <stdlib.h>

sx_cached *sx_cache_item(sx_cached **cache, const void *key, size_t size, sx_problem *problem)
{
  while (*cache && ((*cache)->size != size || memcmp((*cache)->key, key, size) != 0))
    cache = &(*cache)->next;
  if (!*cache) {
    *cache = calloc(1, sizeof **cache + size);
    if (!*cache) return sx_fail(problem, "out of memory"), NULL;
    (*cache)->key = memcpy(*cache + 1, key, size);
    (*cache)->size = size;
  }
  (*cache)->used = true;
  return *cache;
}

void sx_cache_sweep(sx_cached **cache)
{
  for (sx_cached *item = *cache; item; item = *cache) {
    if (item->used) {
      item->used = false;
      cache = &item->next;
      continue;
    }
    *cache = item->next;
    sx_fibre_law_free(&item->fibre_law);
    sx_wall_law_free(&item->wall_law);
    free(item);
  }
}
