/* An array that grows. Start from zeros, and free `items`. */
#ifndef SECTION_DYNAMIC_ARRAY_H
#define SECTION_DYNAMIC_ARRAY_H

#include "problem.h"

#include <stddef.h>

typedef struct {
  void *items;
  size_t count, capacity;
} sx_array;

/* Makes room for `count` items of `size` bytes each. */
bool sx_array_reserve(sx_array *array, size_t count, size_t size);
bool sx_array_append(sx_array *array, const void *items, size_t count, size_t size,
                     sx_problem *problem);

#endif
