/* The plugs' bands with AVX2. */
#include "contact/plug_bands.h"

#if defined(__x86_64__)
#include <immintrin.h>

#if defined(__clang__)
#pragma clang attribute push(__attribute__((target("avx2,fma"))), apply_to = function)
#else
#pragma GCC target("avx2,fma")
#endif

#define SX_BAND_AVX2
#include "contact/simd/plug_saddle.h"
#include "contact/simd/plug_wall_sum.h"

void sx_saddle_avx2(const sx_saddle_task *task, sx_saddle_result *result)
{
  run_saddle(task, result);
}

void sx_wall_sum_avx2(const sx_wall_task *task, sx_wall_result *result)
{
  run_wall_sum(task, result);
}

#if defined(__clang__)
#pragma clang attribute pop
#endif
#endif
