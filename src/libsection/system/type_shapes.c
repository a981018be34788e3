#include "system/type_shapes.h"

#include <math.h>

bool sx_shape_fits(const sx_shape *own, const sx_shape *other)
{
  const double misfit =
      fmax(fmax(fabs(own->half[0] - other->half[0]), fabs(own->half[1] - other->half[1])),
           fabs(own->inner - other->inner));
  return own->kind == SX_NO_SHAPE || (own->kind == other->kind && misfit <= 1e-6 * own->half[0]);
}

static const sx_entry *entry_of(const sx_materials *materials, int type, int other)
{
  return &sx_materials_at(materials, type < other ? type : other, type < other ? other : type)
              ->given;
}

static const sx_shape *own_shape(const sx_materials *materials, int type)
{
  return &entry_of(materials, type, type)->shape;
}

/* What its entry with `other` says of a type without a shape of its own. */
static sx_shape lent_shape(const sx_materials *materials, int type, int other)
{
  const sx_entry *entry = entry_of(materials, type, other);
  const sx_shape *theirs = own_shape(materials, other);
  if (!entry->table)
    return theirs->kind == SX_NO_SHAPE && sx_is_particle(&entry->shape) ? (sx_shape){0}
                                                                        : entry->shape;
  const sx_shape *shape = entry->table->shape;
  const int side = type > other;
  return shape[sx_shape_fits(theirs, &shape[!side]) ? side : !side];
}

/* The first type whose entry with `type` makes it a particle, or 0. One with a density goes first.
 */
static int lender(const sx_materials *materials, int type)
{
  if (own_shape(materials, type)->kind != SX_NO_SHAPE) return 0;
  int found = 0;
  for (int other = 1; other <= materials->types; other++) {
    const sx_shape shape = lent_shape(materials, type, other);
    if (!sx_is_particle(&shape)) continue;
    if (shape.density > 0 && !entry_of(materials, type, other)->table) return other;
    if (!found) found = other;
  }
  return found;
}

sx_shape sx_materials_shape(const sx_materials *materials, int type)
{
  const int other = lender(materials, type);
  return other ? lent_shape(materials, type, other) : *own_shape(materials, type);
}

/* A table may hold any density, since that of a Hamaker constant is 1. */
static bool agrees(const sx_materials *materials, int type, int other, sx_problem *problem)
{
  const int source = lender(materials, type);
  if (!source) return true;
  const sx_shape here = lent_shape(materials, type, other),
                 there = lent_shape(materials, type, source);
  const bool free_density = here.density == 0 || entry_of(materials, type, other)->table;
  if (sx_shape_fits(&here, &there) && (free_density || here.density == there.density)) return true;
  char words[2][200];
  sx_shape_format(&here, words[0], sizeof words[0]);
  sx_shape_format(&there, words[1], sizeof words[1]);
  return sx_fail(
      problem, "type %d has%s with type %d, but%s with type %d. Give it one shape on all its lines",
      type, words[0], other, words[1], source);
}

bool sx_check_particles(const sx_materials *materials, int first, int second, sx_problem *problem)
{
  if (!agrees(materials, first, second, problem) || !agrees(materials, second, first, problem))
    return false;
  const sx_entry *entry = entry_of(materials, first, second);
  if (entry->table || !sx_is_particle(&entry->shape)) return true;
  const sx_shape shape[2] = {sx_materials_shape(materials, first),
                             sx_materials_shape(materials, second)};
  if (shape[0].kind != SX_NO_SHAPE && shape[1].kind != SX_NO_SHAPE &&
      (sx_shape_fits(&shape[0], &entry->shape) || sx_shape_fits(&shape[1], &entry->shape)))
    return true;
  char words[200];
  sx_shape_format(&entry->shape, words, sizeof words);
  return sx_fail(problem,
                 "it is unclear which of types %d and %d is%s. Exactly one of them must have "
                 "another shape from its own pair_coeff line in this style",
                 first, second, words);
}
