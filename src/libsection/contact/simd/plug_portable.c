/* The plugs' bands on any processor. */
#include "contact/plug_bands.h"

/* No vector passes into or out of this file. */
#pragma GCC diagnostic ignored "-Wpsabi"

#include "contact/simd/plug_saddle.h"
#include "contact/simd/plug_wall_sum.h"

void sx_saddle_portable(const sx_saddle_task *task, sx_saddle_result *result)
{
  run_saddle(task, result);
}

void sx_wall_sum_portable(const sx_wall_task *task, sx_wall_result *result)
{
  run_wall_sum(task, result);
}
