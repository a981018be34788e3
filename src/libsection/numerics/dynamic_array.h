/* An array that grows as a file is read. Start from zeros, and free `items`. */
#ifndef SECTION_DYNAMIC_ARRAY_H
#define SECTION_DYNAMIC_ARRAY_H

#include "problem.h"

#include <stddef.h>

typedef struct {
  void *items;
  size_t count, capacity;
} sx_array;

/* Appends `count` items of `size` bytes each. */
bool sx_array_append(sx_array *array, const void *items, size_t count, size_t size,
                     sx_problem *problem);

#endif
