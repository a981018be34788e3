/* An array that grows as a file is read. Start from zeros, and free `items`. */
#ifndef SECTION_BUILD_GROWING_H
#define SECTION_BUILD_GROWING_H

#include "problem.h"

#include <stddef.h>

typedef struct {
  void *items;
  size_t count, capacity;
} sx_growing;

/* Appends `count` items of `size` bytes each. */
bool sx_growing_add(sx_growing *array, const void *items, size_t count, size_t size,
                    sx_problem *problem);

#endif
