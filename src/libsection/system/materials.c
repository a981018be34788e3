#include "system/materials.h"

#include "io/table_file.h"
#include "system/type_shapes.h"

#include <stdio.h>
#include <stdlib.h>

typedef struct {
  char text[1000];
} phrase;

static phrase shape_words(const sx_shape *shape)
{
  phrase words;
  sx_shape_format(shape, words.text, sizeof words.text);
  return words;
}

/* With `more` after the potential and the shape. */
static sx_cached *cache_words(sx_materials *materials, const sx_coefficients *coefficients,
                              const sx_shape *shape, const char *more, sx_problem *problem)
{
  phrase potential;
  char words[3 * sizeof potential];
  sx_coefficients_format(coefficients, potential.text, sizeof potential.text);
  snprintf(words, sizeof words, "%s%s%s", potential.text, shape_words(shape).text, more);
  return sx_cache_item(&materials->cache, words, strlen(words) + 1, problem);
}

static size_t pair_count(const sx_materials *materials)
{
  return (size_t)materials->types * (materials->types + 1) / 2;
}

bool sx_materials_start(sx_materials *materials, int types, sx_problem *problem)
{
  materials->pairs = calloc((size_t)types * (types + 1) / 2 + 1, sizeof *materials->pairs);
  materials->types = materials->pairs ? types : 0;
  return materials->pairs || sx_fail(problem, "out of memory");
}

void sx_materials_free(sx_materials *materials)
{
  for (int pass = 0; pass < 2; pass++) sx_cache_sweep(&materials->cache);
  free(materials->pairs);
}

static bool suits_family(const sx_materials *materials, const sx_shape *shape)
{
  return shape->kind == SX_NO_SHAPE || sx_is_particle(shape) ||
         sx_shape_family(shape) == materials->family;
}

bool sx_entry_parse(sx_materials *materials, sx_entry *entry, int count, const char *const *words,
                    sx_problem *problem)
{
  *entry = (sx_entry){0};
  int used;
  if (!sx_coefficients_parse(&entry->coefficients, count, words, &used, problem)) return false;
  for (int taken; used < count && sx_is_friction_word(words[used]); used += taken)
    if (!sx_friction_parse_one(&entry->friction, count - used, words + used, &taken, problem))
      return false;
  int last = used;
  while (last < count && !sx_is_friction_word(words[last])) last++;
  if (!sx_friction_parse(&entry->friction, count - last, words + last, problem) ||
      !sx_shape_parse(&entry->shape, last - used, words + used, problem))
    return false;
  if (!suits_family(materials, &entry->shape))
    return sx_fail(problem, materials->family == SX_ROUND
                                ? "size is for section/rect; give radius R or shell R"
                                : "radius and shell are for section/disk; give size WIDTH HEIGHT");
  if (sx_coefficients_check(entry->coefficients.kind, &entry->shape, problem) == SX_UNSOUND)
    return false;
  entry->words = cache_words(materials, &entry->coefficients, &entry->shape,
                             sx_friction_format(&entry->friction).text, problem);
  return entry->words;
}

/* Those of a table, whose first `length` characters are followed by the friction. */
static sx_cached *cache_table_words(sx_materials *materials, const char *table, size_t length,
                                    const sx_friction *friction, sx_problem *problem)
{
  const sx_friction_words more = sx_friction_format(friction);
  char *words = malloc(length + sizeof more.text);
  if (!words) return sx_fail(problem, "out of memory"), NULL;
  memcpy(words, table, length);
  memcpy(words + length, more.text, sizeof more.text);
  sx_cached *item = sx_cache_item(&materials->cache, words, strlen(words) + 1, problem);
  free(words);
  return item;
}

bool sx_entry_from_table(sx_materials *materials, sx_entry *entry, const char *words,
                         sx_friction friction, const void *image, size_t size, sx_problem *problem)
{
  *entry =
      (sx_entry){.words = cache_table_words(materials, words, strlen(words), &friction, problem),
                 .friction = friction,
                 .table = sx_cache_item(&materials->cache, image, size, problem)};
  if (!entry->words || !entry->table) return false;
  sx_shape *shape = entry->table->shape;
  if (shape[0].kind == SX_NO_SHAPE && !sx_table_unpack_shapes(shape, image, size, problem))
    return false;
  entry->shape = shape[0];
  return (suits_family(materials, &shape[0]) && suits_family(materials, &shape[1])) ||
         sx_fail(problem, materials->family == SX_ROUND
                              ? "the table is for rectangles; use section/rect"
                              : "the table is for round sections; use section/disk");
}

bool sx_materials_set(sx_materials *materials, int first, int second, const sx_entry *entry,
                      sx_problem *problem)
{
  if (first == second) {
    if (entry->table && !sx_shape_equal(&entry->table->shape[0], &entry->table->shape[1]))
      return sx_fail(problem, "%s is for two different sections, and cannot serve types %d %d",
                     entry->words->key, first, second);
    if (entry->shape.kind == SX_NO_SHAPE)
      return sx_fail(problem, "type %d needs its shape: %s", first,
                     materials->family == SX_ROUND ? "radius R or shell R" : "size WIDTH HEIGHT");
    if (entry->shape.density == 0 && entry->coefficients.kind != SX_HAMAKER)
      return sx_fail(problem, "type %d needs density RHO", first);
  }
  sx_materials_at(materials, first, second)->given = *entry;
  return true;
}

static bool mix(sx_materials *materials, const sx_entry *one, const sx_entry *other,
                sx_entry *mixed, sx_problem *why)
{
  if (!one->words || !other->words) return sx_fail(why, "not all pair coeffs are set");
  *mixed = *one;
  mixed->friction = sx_friction_mix(&one->friction, &other->friction);
  if (one->table != other->table) return sx_fail(why, "they do not share one table");
  if (one->table) {
    const size_t length = strlen(one->words->key) - strlen(sx_friction_format(&one->friction).text);
    mixed->words = cache_table_words(materials, one->words->key, length, &mixed->friction, why);
    return mixed->words;
  }
  mixed->shape = (sx_shape){0};
  if (!sx_coefficients_mix(&mixed->coefficients, &other->coefficients, materials->mixing, why))
    return false;
  mixed->words = cache_words(materials, &mixed->coefficients, &mixed->shape,
                             sx_friction_format(&mixed->friction).text, why);
  return mixed->words;
}

bool sx_materials_find(sx_materials *materials, int first, int second, sx_entry *entry,
                       sx_problem *problem)
{
  *entry = sx_materials_at(materials, first, second)->given;
  sx_problem why;
  return entry->words ||
         mix(materials, &sx_materials_at(materials, first, first)->given,
             &sx_materials_at(materials, second, second)->given, entry, &why) ||
         sx_fail(problem, "types %d and %d do not mix, because %s. Give pair_coeff %d %d", first,
                 second, why.text, first, second);
}

static bool prepare(sx_cached *item, sx_table *table, sx_problem *problem)
{
  item->prepared = sx_fibre_law_prepare(&item->fibre_law, table, problem);
  item->estimated = table->potential.estimated;
  sx_table_free(table);
  return item->prepared;
}

static bool law_from_table(sx_materials *materials, const sx_entry *entry, const int type[2],
                           const sx_shape own[2], sx_problem *problem)
{
  sx_type_pair_law *pair = sx_materials_at(materials, type[0], type[1]);
  sx_cached *item = entry->table;
  const sx_shape *shape = item->shape;
  pair->swapped = !sx_shape_fits(&own[0], &shape[0]) || !sx_shape_fits(&own[1], &shape[1]);
  if (pair->swapped && (!sx_shape_fits(&own[0], &shape[1]) || !sx_shape_fits(&own[1], &shape[0])))
    return sx_fail(problem, "%s is for%s and%s, but types %d and %d have%s and%s",
                   entry->words->key, shape_words(&shape[0]).text, shape_words(&shape[1]).text,
                   type[0], type[1], shape_words(&own[0]).text, shape_words(&own[1]).text);
  sx_table table;
  if (!item->prepared &&
      !(sx_table_unpack(&table, item->key, item->size, problem) && prepare(item, &table, problem)))
    return false;
  pair->law = item;
  if (item->estimated)
    sx_fail(&materials->doubt, "a table of format version 1 lacks its point-pair potential, so the "
                               "ends of fibres are approximate. Make it again with the section "
                               "table command in its file, and give it to pair_coeff");
  return true;
}

/* What the `side`-th type lacks of its `shape` comes from the entry of the pair. */
static bool complete_shape(sx_materials *materials, const sx_entry *entry, const int type[2],
                           int side, sx_shape *shape, sx_problem *problem)
{
  if (shape->kind == SX_NO_SHAPE) *shape = entry->shape;
  sx_problem why;
  const sx_verdict verdict =
      sx_coefficients_check(entry->coefficients.kind, &(sx_shape){.kind = shape->kind}, &why);
  if (verdict == SX_UNSOUND) return sx_fail(problem, "types %d %d: %s", type[0], type[1], why.text);
  if (verdict == SX_DOUBTFUL) materials->doubt = why;
  /* A density that stands with a particle is that particle's alone. */
  if (shape->density == 0 &&
      (!sx_is_particle(&entry->shape) || sx_shape_fits(shape, &entry->shape)))
    shape->density = entry->shape.density;
  if (entry->coefficients.kind == SX_HAMAKER) shape->density = 1;
  return (shape->kind != SX_NO_SHAPE && shape->density > 0) ||
         sx_fail(problem,
                 "types %d %d need the shape and density of type %d. Give them in pair_coeff %d %d",
                 type[0], type[1], type[side], type[side], type[side]);
}

bool sx_materials_make_law(sx_materials *materials, int first, int second, const sx_entry *entry,
                           sx_problem *problem)
{
  sx_type_pair_law *pair = sx_materials_at(materials, first, second);
  if (pair->law) return true;
  const int type[2] = {first, second};
  const sx_powers powers = sx_coefficients_powers(&entry->coefficients);
  sx_recipe recipe = {{sx_materials_shape(materials, first), sx_materials_shape(materials, second)},
                      sx_powers_potential(&powers),
                      materials->cutoff,
                      materials->form,
                      &powers};
  if (!sx_check_particles(materials, first, second, problem)) return false;
  pair->friction = entry->friction;
  if (sx_has_friction(&pair->friction) &&
      (sx_is_particle(&recipe.shape[0]) || sx_is_particle(&recipe.shape[1]))) {
    pair->friction = (sx_friction){0};
    sx_fail(&materials->doubt, "friction and damping act only between fibres, so particles slide "
                               "freely. Leave them out of the particles' lines");
  }
  if (entry->table) return law_from_table(materials, entry, type, recipe.shape, problem);
  if (powers.count == 0) return true;

  for (int i = 0; i < 2; i++)
    if (!complete_shape(materials, entry, type, i, &recipe.shape[i], problem)) return false;
  phrase rest;
  snprintf(rest.text, sizeof rest.text, ",%.200s %a %d", shape_words(&recipe.shape[1]).text,
           recipe.cutoff, recipe.form);
  sx_cached *item =
      cache_words(materials, &entry->coefficients, &recipe.shape[0], rest.text, problem);
  if (!item) return false;
  sx_table table;
  sx_problem why;
  if (!item->prepared && !(sx_table_build(&table, &recipe, &why) && prepare(item, &table, &why)))
    return sx_fail(problem, "types %d %d: %s", first, second, why.text);
  pair->law = item;
  pair->swapped = false;
  return true;
}

void sx_materials_unset_laws(sx_materials *materials)
{
  for (size_t n = 0; n < pair_count(materials); n++) materials->pairs[n].law = NULL;
}

void sx_materials_tidy(sx_materials *materials)
{
  for (sx_cached *item = materials->cache; item; item = item->next) item->used = false;
  for (size_t n = 0; n < pair_count(materials); n++) {
    const sx_type_pair_law *pair = &materials->pairs[n];
    sx_cached *const kept[3] = {pair->given.words, pair->given.table, pair->law};
    for (int i = 0; i < 3; i++)
      if (kept[i]) kept[i]->used = true;
  }
  sx_cache_sweep(&materials->cache);
}
