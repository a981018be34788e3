#include "tables/round_end.h"

#include "tables/look_up_round_end.h"
#include "tables/round_fill.h"

#include <stdlib.h>

/* Of the law's depth: what the kernel's fade behind the face may take away. */
static const double RANGE_TOLERANCE = 2e-5;

/* The most that either field has at this offset, for a source beside the fibre or in its bore. */
static double largest_field(const sx_round_end *law, const sx_field_recipe *recipe,
                            sx_law_scale scale, double offset)
{
  enum { GAPS = 12 };
  const sx_round_face *face = &law->face;
  const bool particle = sx_is_particle(&recipe->source);
  double gap[GAPS], most = 0;
  sx_probe_gaps(scale, recipe, GAPS, gap);
  for (int i = 1; i < GAPS; i++) {
    const double outside = face->outer + face->source + gap[i];
    const double inside = face->inner - face->source - gap[i];
    most = fmax(most, fabs(sx_round_face_tail(law, outside * outside, offset).value));
    if (!particle)
      most = fmax(most, fabs(sx_round_body_excess(law, outside * outside, offset).value));
    else if (inside > 0)
      most = fmax(most, fabs(sx_round_face_tail(law, inside * inside, offset).value));
  }
  return most;
}

/* The kernel's fade starts at 0.7 of the range. */
static bool may_fade(const sx_round_end *law, const sx_field_recipe *recipe, sx_law_scale scale,
                     double range)
{
  static const double share[] = {0.78, 0.85, 0.92, 1}, lost[] = {0.18, 0.5, 0.88, 1};
  for (int i = 0; i < 4; i++)
    if (lost[i] * largest_field(law, recipe, scale, share[i] * range) >
        RANGE_TOLERANCE * scale.depth)
      return false;
  return true;
}

static double find_range(const sx_round_end *law, const sx_field_recipe *recipe, sx_law_scale scale)
{
  const double step = 0.97;
  const double body = sx_is_particle(&recipe->source) ? 0 : law->face.outer + recipe->onset / 2;
  double range = (recipe->cutoff + law->face.source + body) / 0.7;
  while (range > 2 * recipe->core && may_fade(law, recipe, scale, step * range)) range *= step;
  return range;
}

bool sx_round_end_prepare(sx_round_end *law, const sx_field_recipe *recipe, sx_problem *problem)
{
  memset(law, 0, sizeof *law);
  sx_radial_field field;
  sx_law_scale scale;
  if (!sx_radial_field_prepare(&field, recipe, problem)) return false;
  const bool done = sx_round_face_fill(&law->face, &field, recipe, &scale, problem) &&
                    (sx_is_particle(&recipe->source) ||
                     (sx_round_body_fill(&law->body, &field, recipe, scale, problem) &&
                      sx_round_parallel_fill(law, recipe, scale, problem)));
  sx_radial_field_free(&field);
  if (!done) {
    sx_round_end_free(law);
    return false;
  }
  law->range = find_range(law, recipe, scale);
  law->bytes = sx_graded_table_bytes(&law->face.table) + sx_graded_table_bytes(&law->body.table) +
               sx_graded_table_bytes(&law->face_on_body) +
               sx_graded_table_bytes(&law->body_on_body) +
               sizeof(double) * 8 * (law->face.table.rows.cells + 1);
  return true;
}

void sx_round_end_free(sx_round_end *law)
{
  sx_graded_table_free(&law->face.table);
  sx_graded_table_free(&law->body.table);
  sx_graded_table_free(&law->face_on_body);
  sx_graded_table_free(&law->body_on_body);
  free(law->face.sides);
  law->face.sides = NULL;
}
