/* Fills the tables of a round end. The caller frees them, on failure too. */
#ifndef SECTION_ROUND_FILL_H
#define SECTION_ROUND_FILL_H

#include "tables/radial_field.h"
#include "tables/round_end.h"
#include "tables/tolerance.h"

/* Also finds the scale of the law beside the fibre. */
bool sx_round_face_fill(sx_round_face *face, const sx_radial_field *field,
                        const sx_field_recipe *recipe, sx_law_scale *scale, sx_problem *problem);
bool sx_round_body_fill(sx_round_body *body, const sx_radial_field *field,
                        const sx_field_recipe *recipe, sx_law_scale scale, sx_problem *problem);
/* From the law's face and body. */
bool sx_round_parallel_fill(sx_round_end *law, const sx_field_recipe *recipe, sx_law_scale scale,
                            sx_problem *problem);

#endif
