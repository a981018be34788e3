/* What the contact of two plugs reads. */
#ifndef SECTION_PLUG_LAW_H
#define SECTION_PLUG_LAW_H

#include "tables/field.h"
#include "tables/table.h"

#if __has_include("tables/round_end.h")
#include "tables/round_end.h"
#else
typedef struct sx_round_end sx_round_end;
#endif
#if __has_include("tables/rect_end.h")
#include "tables/rect_end.h"
#else
typedef struct sx_rect_end sx_rect_end;
#endif

typedef struct {
  double reach; /* no energy at this distance between the faces' centres */
  size_t bytes;
} sx_plug_law;

/* The recipe's source is the table's shape 0. round[i] or rect[i] has shape i as its source, and
 * must outlive the law; those of the other family are NULL. On failure nothing is left to free. */
bool sx_plug_law_prepare(sx_plug_law *law, const sx_table *table, const sx_field_recipe *recipe,
                         const sx_round_end *const round[2], const sx_rect_end *const rect[2],
                         sx_problem *problem);
void sx_plug_law_free(sx_plug_law *law);

#endif
