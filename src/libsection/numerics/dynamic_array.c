#include "numerics/dynamic_array.h"

#include <stdlib.h>
#include <string.h>

bool sx_array_reserve(sx_array *array, size_t count, size_t size)
{
  if (array->items && count <= array->capacity) return true;
  const size_t capacity = array->count + count + 16;
  void *larger = realloc(array->items, capacity * size);
  if (larger) *array = (sx_array){larger, array->count, capacity};
  return larger;
}

bool sx_array_append(sx_array *array, const void *items, size_t count, size_t size,
                     sx_problem *problem)
{
  if (!sx_array_reserve(array, array->count + count, size))
    return sx_fail(problem, "out of memory");
  if (count) memcpy((char *)array->items + array->count * size, items, count * size);
  array->count += count;
  return true;
}
