/* An image is a mark, then doubles in the machine's byte order: the version, both shapes, cut-off
 * and core, from version 2 on whether the law is faded and the potential's knee, and for each grid
 * its counts, the knots of its used axes and its values. */
#include "io/table_file.h"

#include "tables/estimate.h"
#include "tables/table_validate.h"

#include <stdlib.h>
#include <string.h>

enum { MARK_BYTES = 8, SHAPE_NUMBERS = 5 };
static const char MARK[MARK_BYTES] = "SXTABLE";

/* With no `bytes` it only measures. */
typedef struct {
  char *bytes;
  size_t size;
} packer;

static void put(packer *image, const double *numbers, size_t count)
{
  if (image->bytes) memcpy(image->bytes + image->size, numbers, count * sizeof(double));
  image->size += count * sizeof(double);
}

static void put_table(packer *image, const sx_table *table)
{
  put(image, (double[]){sx_table_version(table)}, 1);
  for (const sx_shape *shape = table->shape; shape < table->shape + 2; shape++)
    put(image,
        (double[]){shape->kind, shape->half[0], shape->half[1], shape->inner, shape->density},
        SHAPE_NUMBERS);
  put(image, (double[]){table->cutoff, table->core}, 2);
  if (sx_table_version(table) > 1)
    put(image, (double[]){table->potential.faded, table->potential.knee}, 2);
  for (sx_grid_role role = 0; role < SX_GRIDS; role++) {
    if (!sx_table_has_grid(table, role)) continue;
    const sx_grid *grid = sx_table_grid(table, role);
    put(image, (double[]){grid->count[0], grid->count[1], grid->count[2]}, SX_AXES);
    for (int axis = 0; axis < SX_AXES; axis++)
      if (sx_table_uses_axis(table, role, axis)) put(image, grid->knot[axis], grid->count[axis]);
    put(image, grid->value, sx_grid_size(grid));
  }
}

bool sx_table_pack(const sx_table *table, void **bytes, size_t *size, sx_problem *problem)
{
  packer image = {NULL, MARK_BYTES};
  put_table(&image, table);
  *size = image.size;
  *bytes = malloc(image.size);
  if (!*bytes) return sx_fail(problem, "out of memory for a table");
  memcpy(*bytes, MARK, MARK_BYTES);
  put_table(&(packer){*bytes, MARK_BYTES}, table);
  return true;
}

typedef struct {
  const char *bytes;
  size_t left;
} unpacker;

static bool holds(const unpacker *image, size_t count, sx_problem *problem)
{
  return count <= image->left / sizeof(double) || sx_fail(problem, "it is cut short");
}

static bool take(unpacker *image, double *numbers, size_t count, sx_problem *problem)
{
  if (!holds(image, count, problem)) return false;
  memcpy(numbers, image->bytes, count * sizeof(double));
  image->bytes += count * sizeof(double);
  image->left -= count * sizeof(double);
  return true;
}

static bool take_shape(unpacker *image, sx_shape *shape, sx_problem *problem)
{
  double number[SHAPE_NUMBERS];
  if (!take(image, number, SHAPE_NUMBERS, problem)) return false;
  if (!(number[0] > SX_NO_SHAPE && number[0] < SX_SHAPE_KINDS) || number[0] != (int)number[0])
    return sx_fail(problem, "a shape is unknown");
  *shape = (sx_shape){(sx_shape_kind)number[0], {number[1], number[2]}, number[3], number[4]};
  return true;
}

static bool take_grid(unpacker *image, sx_table *table, sx_grid_role role, sx_problem *problem)
{
  sx_grid *grid = sx_table_grid(table, role);
  double count[SX_AXES];
  if (!take(image, count, SX_AXES, problem) || !sx_check_counts(table, role, count, problem) ||
      !holds(image, (size_t)(count[0] * count[1] * count[2]), problem) ||
      !sx_grid_create(grid, (int[]){(int)count[0], (int)count[1], (int)count[2]}, NULL, problem))
    return false;
  for (int axis = 0; axis < SX_AXES; axis++)
    if (sx_table_uses_axis(table, role, axis) &&
        !(take(image, grid->knot[axis], grid->count[axis], problem) &&
          sx_check_knots(table, role, axis, problem)))
      return false;
  return take(image, grid->value, sx_grid_size(grid), problem) &&
         (sx_values_are_valid(grid) || sx_fail(problem, "an energy is out of range"));
}

static bool take_range(unpacker *image, sx_stored_potential *potential, sx_problem *problem)
{
  double number[2];
  if (!take(image, number, 2, problem)) return false;
  potential->faded = number[0] == 1;
  potential->knee = number[1];
  return potential->faded || number[0] == 0 || sx_fail(problem, "it is neither faded nor cut");
}

static bool take_table(unpacker *image, sx_table *table, sx_problem *problem)
{
  double version = 0;
  if (!take(image, &version, 1, problem)) return false;
  if (version != 1 && version != SX_TABLE_VERSION)
    return sx_fail(problem, "it is from a newer USER-SECTION or another kind of machine");
  table->potential.estimated = version == 1;
  if (!take_shape(image, &table->shape[0], problem) ||
      !take_shape(image, &table->shape[1], problem) || !sx_check_shapes(table->shape, problem) ||
      !take(image, &table->cutoff, 1, problem) || !take(image, &table->core, 1, problem) ||
      !sx_check_lengths(table, problem) ||
      (version > 1 && !take_range(image, &table->potential, problem)) ||
      !sx_check_potential(table, problem))
    return false;
  for (sx_grid_role role = 0; role < SX_GRIDS; role++)
    if (sx_table_has_grid(table, role) && !take_grid(image, table, role, problem)) return false;
  return image->left == 0 || sx_fail(problem, "other bytes follow it");
}

static bool unpack(sx_table *table, const void *bytes, size_t size, bool complete,
                   sx_problem *problem)
{
  memset(table, 0, sizeof *table);
  sx_problem cause = {"it lacks the mark of a table"};
  if (size >= MARK_BYTES && memcmp(bytes, MARK, MARK_BYTES) == 0 &&
      take_table(&(unpacker){(const char *)bytes + MARK_BYTES, size - MARK_BYTES}, table, &cause) &&
      (!complete || sx_table_complete(table, &cause)))
    return true;
  sx_table_free(table);
  return sx_fail(problem, "a stored table cannot be used: %s", cause.text);
}

bool sx_table_unpack(sx_table *table, const void *bytes, size_t size, sx_problem *problem)
{
  return unpack(table, bytes, size, true, problem);
}

bool sx_table_unpack_shapes(sx_shape shape[2], const void *bytes, size_t size, sx_problem *problem)
{
  sx_table table;
  if (!unpack(&table, bytes, size, false, problem)) return false;
  memcpy(shape, table.shape, sizeof table.shape);
  sx_table_free(&table);
  return true;
}
