#include "contact/kernel.h"

#include <math.h>
#include <string.h>

static void run_kind(sx_kernel *sections, sx_kernel *single, const sx_interaction *interaction,
                     const sx_pieces *pieces, const sx_pair *pairs, size_t count, sx_tally *tally)
{
  const bool in_single = interaction->mixed && interaction->law->family == SX_ROUND;
  sx_kernel *const by_kind[SX_CONTACT_KINDS] = {[SX_SIDE_CONTACT] = in_single ? single : sections,
                                                [SX_MUTUAL_CONTACT] = in_single ? single : sections,
                                                [SX_FACE_CONTACT] = sections,
                                                [SX_STEP_CONTACT] = sections,
                                                [SX_PARTICLE_CONTACT] = sections,
                                                [SX_PLUG_CONTACT] = sx_plug_pairs,
                                                [SX_TWO_PARTICLES] = sx_particle_pairs};
  by_kind[interaction->kind](interaction, pieces, pairs, count, tally);
}

#define DEFINE_KERNEL(name, single)                                                                \
  static void name(const sx_interaction *interaction, const sx_pieces *pieces,                     \
                   const sx_pair *pairs, size_t count, sx_tally *tally)                            \
  {                                                                                                \
    run_kind(sx_sections_##name, single, interaction, pieces, pairs, count, tally);                \
  }
DEFINE_KERNEL(portable, sx_sections_portable)
#if defined(__x86_64__)
DEFINE_KERNEL(avx2, sx_single_avx2)
DEFINE_KERNEL(avx512, sx_single_avx512)
#endif

sx_kernel *sx_kernel_select(const char *name, const char **chosen)
{
  const struct {
    const char *name;
    sx_kernel *run;
    bool usable;
  } kernels[] = {
#if defined(__x86_64__)
    {"avx512", avx512, __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq")},
    {"avx2", avx2, __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")},
#endif
    {"portable", portable, true}
  };
  for (size_t i = 0; i < sizeof kernels / sizeof *kernels; i++) {
    if (!kernels[i].usable || (name && strcmp(name, kernels[i].name) != 0)) continue;
    if (chosen) *chosen = kernels[i].name;
    return kernels[i].run;
  }
  return NULL;
}

double sx_sections_needed(const sx_fibre_law *law, int shape, double bond)
{
  /* Round numbers often give a whole quotient; the margin keeps rounding from deciding the count.
   */
  const double for_sides = 2 * fmax(1, ceil(bond / (2 * law->spacing) - 1e-4));
  return fmax(for_sides, ceil(bond / law->finest[shape] - 1e-4));
}

void sx_tally_details(sx_tally *tally, const sx_piece *pieces, const int both[2], int side,
                      const sx_gradient *slope, double gap)
{
  const int i = both[side];
  if (gap < tally->least_gap) {
    tally->least_gap = gap;
    memcpy(tally->closest, both, sizeof tally->closest);
  }
  if (tally->gap) tally->gap[i] = fmin(tally->gap[i], gap);
  if (!tally->moment[0]) return;
  const double depths[3] = {slope->back_depth, slope->front_depth, 0};
  const double *vector[SX_MOMENTS] = {slope->bead, slope->before, slope->after, depths};
  for (int v = 0; v < SX_MOMENTS && tally->moment[v]; v++)
    for (int k = 0; k < 9; k++)
      tally->moment[v][i][k] +=
          (pieces[i].bead[k / 3] - pieces[both[1 - side]].bead[k / 3]) / 2 * vector[v][k % 3];
}
