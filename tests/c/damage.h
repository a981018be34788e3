/* A file in memory, and the means by which the fuzz tests damage it. */
#ifndef DAMAGE_H
#define DAMAGE_H

#include "check.h"

#include <string.h>

enum { MOST_BYTES = 1 << 15 };

typedef struct {
  size_t size;
  char byte[MOST_BYTES];
} file;

static inline size_t below(uint64_t *seed, size_t limit)
{
  return (size_t)uniform(seed, 0, (double)limit);
}

/* Replaces `removed` bytes from `at` on, as far as there are any. */
static inline void splice(file *text, size_t at, size_t removed, const void *bytes, size_t added)
{
  if (removed > text->size - at) removed = text->size - at;
  if (text->size - removed + added > MOST_BYTES) return;
  memmove(text->byte + at + added, text->byte + at + removed, text->size - at - removed);
  memcpy(text->byte + at, bytes, added);
  text->size += added - removed;
}

#endif
