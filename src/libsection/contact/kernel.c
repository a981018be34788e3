#include "contact/kernel.h"

#include <math.h>
#include <string.h>

sx_kernel *sx_kernel_select(const char *name, const char **chosen)
{
  const struct {
    const char *name;
    sx_kernel *run;
    bool usable;
  } kernels[] = {
#if defined(__x86_64__)
    {"avx512", sx_kernel_avx512,
     __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq")},
    {"avx2", sx_kernel_avx2, __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")},
#endif
    {"portable", sx_kernel_portable, true}
  };
  for (size_t i = 0; i < sizeof kernels / sizeof *kernels; i++) {
    if (!kernels[i].usable || (name && strcmp(name, kernels[i].name) != 0)) continue;
    if (chosen) *chosen = kernels[i].name;
    return kernels[i].run;
  }
  return NULL;
}

double sx_sections_needed(const sx_fibre_law *law, double bond)
{
  /* Even, so that an end's half piece keeps the spacing. Round numbers often give a whole
   * quotient; the margin keeps rounding from deciding the count. */
  return 2 * fmax(1, ceil(bond / (2 * law->spacing) - 1e-4));
}
