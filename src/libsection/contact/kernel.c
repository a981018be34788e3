#include "contact/kernel.h"

#include <math.h>
#include <string.h>

const sx_kernel *sx_kernel_select(const char *name)
{
  static const sx_kernel kernels[] = {
#if defined(__x86_64__)
    {"avx512", sx_screen_avx512, sx_double_avx512, sx_single_avx512},
    {"avx2", sx_screen_avx2, sx_double_avx2, sx_single_avx2},
#endif
    {"portable", sx_screen_portable, sx_double_portable, sx_double_portable}
  };
  const bool usable[] = {
#if defined(__x86_64__)
    __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq"),
    __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"),
#endif
    true
  };
  for (size_t i = 0; i < sizeof kernels / sizeof *kernels; i++)
    if (usable[i] && (!name || strcmp(name, kernels[i].name) == 0)) return &kernels[i];
  return NULL;
}

void sx_sum_tile(const sx_kernel *kernel, const sx_interaction *interaction, const sx_pieces *pieces,
                 const sx_tile *tile, sx_tally *tally)
{
  const bool single = interaction->mixed && interaction->kind == SX_SIDE_CONTACT &&
                      interaction->law->family == SX_ROUND;
  (single ? kernel->in_single : kernel->in_double)(interaction, pieces, tile, tally);
}

double sx_sections_needed(const sx_fibre_law *law, int shape, double bond)
{
  /* Round numbers often give a whole quotient; the margin keeps rounding from deciding the count. */
  return 2 * fmax(1, ceil(bond / (2 * law->finest[shape]) - 1e-4));
}
