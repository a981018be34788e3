#include "numerics/dynamic_array.h"

#include <stdlib.h>
#include <string.h>

bool sx_array_append(sx_array *array, const void *items, size_t count, size_t size,
                     sx_problem *problem)
{
  if (!array->items || array->count + count > array->capacity) {
    const size_t capacity = 2 * array->count + count + 16;
    void *larger = realloc(array->items, capacity * size);
    if (!larger) return sx_fail(problem, "out of memory");
    array->items = larger;
    array->capacity = capacity;
  }
  memcpy((char *)array->items + array->count * size, items, count * size);
  array->count += count;
  return true;
}
