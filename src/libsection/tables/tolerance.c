#include "tables/tolerance.h"

static const double TOLERANCE = 2e-5;

sx_law_scale sx_law_scale_of(double (*energy)(void *context, double gap), void *context,
                             const sx_field_recipe *recipe)
{
  const double step = 1.04, core = recipe->core, cutoff = recipe->cutoff;
  double rest = 0, depth = 0, before = -INFINITY, here = energy(context, core), gap = core;
  while (gap * step < cutoff) {
    const double next = energy(context, gap * step);
    if (rest == 0 && here < before && here < next && here < 0) rest = gap;
    if (rest > 0) depth = fmax(depth, -here);
    before = here;
    here = next;
    gap *= step;
  }
  /* LJ laws rest at 4 to 8 cores. A minimum beyond that is a soft one, which a load can pass. */
  if (rest > 0) return (sx_law_scale){depth, fmax(fmin(0.8 * rest, 6 * core), core)};
  const double close = fmin(0.01 * (recipe->source.half[0] + recipe->target.half[0]), 0.1 * cutoff);
  return (sx_law_scale){fabs(energy(context, fmax(cutoff / 4, fmin(4 * core, 0.8 * cutoff)))),
                        fmin(fmax(3 * core, close), 0.6 * cutoff)};
}

double sx_allowed_error(sx_law_scale scale, double gap, double value)
{
  const double pressed = fmin(fmax(scale.nearest / gap, 1), 10);
  return TOLERANCE * fmax(scale.depth, fabs(value)) * pressed * pressed;
}

double sx_allowed_error_across(sx_law_scale scale, double gap, double value)
{
  return fmax(sx_allowed_error(scale, gap, value), gap < scale.nearest ? 2e-3 * fabs(value) : 0);
}

void sx_probe_gaps(sx_law_scale scale, const sx_field_recipe *recipe, int count, double *gap)
{
  /* Closer together near the well. */
  const double span = fmax(0.7 * recipe->cutoff / scale.nearest, 1);
  gap[0] = recipe->core;
  for (int i = 1; i < count; i++)
    gap[i] = scale.nearest * pow(span, pow((i - 1.0) / (count - 2), 1.5));
}
