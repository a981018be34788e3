/* What pair_coeff said for each pair of types, and the laws made from it. Types count from 1, and
 * come in ascending order. */
#ifndef SECTION_MATERIALS_H
#define SECTION_MATERIALS_H

#include "model/coefficients.h"
#include "model/friction.h"
#include "system/law_cache.h"

typedef struct sx_entry {
  sx_cached *words; /* as pair_coeff takes them; NULL if not set */
  sx_cached *table; /* its image, so that restart files can carry it; or NULL */
  sx_coefficients coefficients;
  sx_shape shape;
  sx_friction friction;
} sx_entry;

typedef struct {
  sx_entry given;
  sx_cached *law;       /* NULL until it is asked for, and if the potential is zero */
  bool swapped;         /* the law's first shape is that of the higher type */
  sx_friction friction; /* given or mixed, once the law is made */
} sx_type_pair_law;

typedef struct {
  sx_family family;
  sx_mixing_rule mixing;
  double cutoff;
  section_form form;
  sx_problem doubt; /* a warning about a law that has been made, or empty */
  int types;
  sx_type_pair_law *pairs;
  sx_cached *cache;
} sx_materials;

static inline sx_type_pair_law *sx_materials_at(const sx_materials *materials, int first,
                                                int second)
{
  return materials->pairs + (size_t)second * (second - 1) / 2 + first - 1;
}

/* Once, on zeros or after the settings above. */
bool sx_materials_start(sx_materials *materials, int types, sx_problem *problem);
void sx_materials_free(sx_materials *materials);

/* An entry lasts until the next sx_materials_tidy, or while it is set. */
bool sx_entry_parse(sx_materials *materials, sx_entry *entry, int count, const char *const *words,
                    sx_problem *problem);
/* `words` are table FILE KEY. */
bool sx_entry_from_table(sx_materials *materials, sx_entry *entry, const char *words,
                         sx_friction friction, const void *image, size_t size, sx_problem *problem);
bool sx_materials_set(sx_materials *materials, int first, int second, const sx_entry *entry,
                      sx_problem *problem);
/* The entry as it was given, or mixed from those of the two types. */
bool sx_materials_find(sx_materials *materials, int first, int second, sx_entry *entry,
                       sx_problem *problem);
/* From its own entry. Without one, as under pair_style hybrid, a particle takes it from its entry
 * with another type. */
sx_shape sx_materials_shape(const sx_materials *materials, int type);

/* Sets that pair's law from its entry. Each is built once, and shared between equal pairs. */
bool sx_materials_make_law(sx_materials *materials, int first, int second, const sx_entry *entry,
                           sx_problem *problem);
/* Unsets all laws, which stay valid until the next sx_materials_tidy. */
void sx_materials_unset_laws(sx_materials *materials);
/* Frees what no pair of types has. */
void sx_materials_tidy(sx_materials *materials);

#endif
