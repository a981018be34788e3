#include "tables/plug_law.h"

static bool has_avx2(void)
{
#if defined(__x86_64__)
  return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
#else
  return false;
#endif
}

static void measure(sx_plug_law *law)
{
  double sharp = 0, whole = 0;
  for (int i = 0; i < 2; i++) {
    const double radius = sx_shape_diameter(&law->shape[i]) / 2;
    sharp += hypot(radius, sx_longest_block(law->zone[i]));
    whole += hypot(radius, law->zone[i].radius + law->zone[i].onset);
  }
  law->size = sharp / 2;
  law->reach = fmax(sharp + law->cutoff, whole + 0.3 * law->cutoff);
}

/* Thin walls are summed node by node, so their Gaussians must level off sooner. */
static void choose_method(sx_plug_law *law, double zero, double steepness)
{
  const double core = law->core;
  const double exact = zero > 0 ? fmin(3 * core, fmax(0.55 * zero, 1.4 * core)) : 3 * core;
  law->exact_from[0] = (core + exact) / 2;
  law->exact_from[1] = exact;
  const double least = fmax(law->exact_from[0], zero > 0 ? 0.45 * zero : 0);
  double nodes[2];
  for (int i = 0; i < 2; i++)
    nodes[i] = sx_plug_wall_nodes(&law->shape[i], &law->shape[1 - i],
                                  sx_least_variance(fmin(least, law->cutoff / 3), steepness));
  if (!isfinite(fmin(nodes[0], nodes[1]))) return;
  const bool alike = law->shape[0].half[0] == law->shape[1].half[0] &&
                     sx_bore_radius(&law->shape[0]) == sx_bore_radius(&law->shape[1]);
  law->summed[0] = nodes[0] <= nodes[1];
  law->summed[1] = alike || !law->summed[0];
  law->exact_from[0] = least;
  law->exact_from[1] = fmax(exact, 1.2 * least);
}

/* The gauge overrates a gap by a few times its variance over that gap. */
static void choose_gauge(sx_plug_law *law)
{
  const double deviation = 0.25 * (law->cutoff - law->fade_start);
  const int last = law->gaussians.bands * SX_BAND - 1;
  while (law->gauge < last && law->gaussians.variance[law->gauge] > deviation * deviation)
    law->gauge++;
}

static bool prepare_wall(sx_plug_law *law, sx_problem *problem)
{
  if (!law->summed[0] && !law->summed[1]) return true;
  const int source = !law->summed[0];
  return sx_plug_wall_prepare(&law->wall, &law->gaussians, law->shape, law->zone, source,
                              law->cutoff, problem) &&
         sx_plug_cap_prepare(&law->cap, &law->gaussians, law->shape, law->zone, law->cutoff,
                             problem);
}

bool sx_plug_law_prepare(sx_plug_law *law, const sx_table *table, const sx_field_recipe *recipe,
                         const sx_round_end *const round[2], const sx_rect_end *const rect[2],
                         sx_problem *problem)
{
  const sx_potential *potential = &recipe->potential;
  *law = (sx_plug_law){.cutoff = table->cutoff, .core = table->core, .avx2 = has_avx2()};
  law->fade_start = law->cutoff * (isfinite(potential->range) ? 0.85 : 1 - SX_FADE_WIDTH);
  for (int i = 0; i < 2; i++) {
    law->shape[i] = table->shape[i];
    law->zone[i] = (sx_end_zone){table->shape[i].half[0], recipe->onset};
    law->round[i] = round ? round[i] : NULL;
    law->rect[i] = rect ? rect[i] : NULL;
  }
  measure(law);
  const double zero = sx_potential_zero(potential, 2.5 * law->cutoff);
  const double steepness = sx_potential_steepness(potential, zero);
  choose_method(law, zero, steepness);
  if (sx_gaussians_fit(&law->gaussians, potential, law->exact_from[0], law->cutoff, steepness,
                       problem) &&
      prepare_wall(law, problem) && sx_face_on_face_prepare(&law->faces, table, problem)) {
    law->bytes = law->wall.bytes + law->cap.bytes + law->faces.bytes;
    choose_gauge(law);
    return true;
  }
  sx_plug_law_free(law);
  return false;
}

void sx_plug_law_free(sx_plug_law *law)
{
  sx_plug_wall_free(&law->wall);
  sx_plug_cap_free(&law->cap);
  sx_face_on_face_free(&law->faces);
}
