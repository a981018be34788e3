/* What is dear to make or to copy, kept once under the bytes that describe it. */
#ifndef SECTION_LAW_CACHE_H
#define SECTION_LAW_CACHE_H

#include "tables/fibre_law.h"
#include "tables/wall_law.h"

/* A cache is a list of these, and starts as NULL. A new item has only its key. */
typedef struct sx_cached {
  struct sx_cached *next;
  char *key; /* words, or a table's image */
  size_t size;
  bool used;
  sx_shape shape[2]; /* of a table */
  bool prepared;     /* whether it has its fibre law */
  bool estimated;    /* and that is from a table of format version 1 */
  sx_fibre_law fibre_law;
  sx_wall_law wall_law;
} sx_cached;

/* Finds or adds an item, and marks it as used. NULL if out of memory. */
sx_cached *sx_cache_item(sx_cached **cache, const void *key, size_t size, sx_problem *problem);
/* Frees the items that are not marked, and clears the marks. Twice empties the cache. */
void sx_cache_sweep(sx_cached **cache);

#endif
