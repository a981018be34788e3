#include "tables/rect_end.h"

#include "numerics/spline_ends.h"
#include "tables/rect_end_fill.h"
#include "tables/rect_particle.h"
#include "tables/rect_puck_look_up.h"
#include "tables/rect_puck_parallel.h"

enum { TABLES = 6 };

static sx_indexed_spline *table_of(sx_rect_end *law, int index)
{
  sx_indexed_spline *const tables[TABLES] = {&law->corner,       &law->mend,         &law->excess,
                                             &law->face_on_body, &law->body_on_body, &law->octant};
  return tables[index];
}

static sx_scalar_field as_scalar(sx_field field)
{
  return (sx_scalar_field){field.value, {field.by_across[0], field.by_across[1]}, field.by_offset};
}

sx_scalar_field sx_rect_face_tail(const sx_rect_end *law, const double across[2], double offset)
{
  return as_scalar((law->particle ? sx_rect_particle_tail : sx_puck_tail)(law, across, offset));
}

sx_scalar_field sx_rect_face_edge(const sx_rect_end *law, const double across[2])
{
  return as_scalar((law->particle ? sx_rect_particle_side : sx_puck_edge)(law, across));
}

sx_scalar_field sx_rect_body_excess(const sx_rect_end *law, const double across[2], double offset)
{
  return as_scalar(law->particle ? SX_NO_FIELD : sx_puck_excess(law, across, offset));
}

sx_scalar_field sx_rect_face_on_body(const sx_rect_end *law, const double across[2], double offset)
{
  return as_scalar(law->particle ? SX_NO_FIELD : sx_puck_parallel(law, false, across, offset));
}

sx_scalar_field sx_rect_body_on_body(const sx_rect_end *law, const double across[2], double offset)
{
  return as_scalar(law->particle ? SX_NO_FIELD : sx_puck_parallel(law, true, across, offset));
}

/* A source that lies on the target's middle, or beside it, `gap` from its surface. */
static void place_at(const sx_rect_end *law, int side, double gap, double across[2])
{
  across[side] = law->source[side] + law->target[side] + gap;
  across[1 - side] = 0;
}

static double side_energy(const sx_rect_end *law, int side, double gap)
{
  double across[2];
  place_at(law, side, gap, across);
  return sx_rect_face_edge(law, across).value;
}

/* An energy that is small beside the well, and beside the law at a quarter of the cut-off. The
 * second keeps the relative error small at wide gaps, and serves where there is no well. */
static double find_negligible(const sx_rect_end *law, int side, double *rest_gap)
{
  double lowest = 0, gap = law->core;
  *rest_gap = law->core;
  while ((gap *= 1.05) < law->cutoff) {
    const double energy = side_energy(law, side, gap);
    if (energy < lowest) lowest = energy, *rest_gap = gap;
  }
  const double far_out = 0.025 * fabs(side_energy(law, side, law->cutoff / 4));
  return lowest < 0 ? fmin(-2e-5 * lowest, far_out) : far_out;
}

/* The offset beyond which both fields are negligible for a source on that side of the target. */
static double find_reach(const sx_rect_end *law, int side)
{
  double gap, reach = law->onset / 2;
  const double negligible = find_negligible(law, side, &gap);
  const double body = law->particle ? 0 : law->target[0] + law->onset / 2;
  const double farthest = law->cutoff + law->source[0] + body;
  gap /= 2;
  while ((gap *= 1.4) < law->cutoff) {
    double across[2], offset = farthest;
    place_at(law, side, gap, across);
    while (offset > reach &&
           fabs(sx_rect_face_tail(law, across, 0.98 * offset).value) <= negligible &&
           fabs(sx_rect_body_excess(law, across, 0.98 * offset).value) <= negligible &&
           offset > law->core)
      offset *= 0.98;
    reach = fmax(reach, offset);
  }
  return reach;
}

static bool fill_puck(sx_rect_end *law, const sx_rect_plan *plan, sx_problem *problem)
{
  sx_puck_axes axes;
  sx_puck_axes_lay_out(&axes, plan->recipe);
  return sx_fill_puck(law, plan, &axes, problem) &&
         (isfinite(plan->recipe->potential.range) ||
          sx_fill_puck_mend(law, plan, &axes, problem)) &&
         sx_fill_puck_line(law, plan, &axes, problem);
}

bool sx_rect_end_prepare(sx_rect_end *law, const sx_field_recipe *recipe, sx_problem *problem)
{
  const double fade_share = isfinite(recipe->potential.range) ? SX_LEAK_WIDTH : SX_FADE_WIDTH;
  *law = (sx_rect_end){.particle = sx_is_particle(&recipe->source),
                       .source = {recipe->source.half[0], recipe->source.half[1]},
                       .target = {recipe->target.half[0], recipe->target.half[1]},
                       .onset = recipe->onset,
                       .cutoff = recipe->cutoff,
                       .core = recipe->core,
                       .fade_width = fade_share * recipe->cutoff};
  const sx_rect_plan plan = sx_rect_plan_for(recipe);
  bool done = (law->particle ? sx_fill_rect_particle : fill_puck)(law, &plan, problem);
  for (int i = 0; done && i < TABLES; i++) {
    sx_indexed_spline *table = table_of(law, i);
    done = sx_spline_index_build(table, problem);
    law->bytes += sx_spline_size(&table->spline) * sizeof(double) + table->index.bytes;
  }
  if (!done) {
    sx_rect_end_free(law);
    return false;
  }
  if (law->particle) law->hump = fmax(sx_rect_face_tail(law, (double[]){0, 0}, 0).value, 0);
  law->range = fmax(find_reach(law, 0), find_reach(law, 1)) / 0.7;
  return true;
}

void sx_rect_end_free(sx_rect_end *law)
{
  for (int i = 0; i < TABLES; i++) sx_indexed_spline_free(table_of(law, i));
}
