#include "generate/log_normal.h"

#include "generate/rng.h"
#include "numerics/root.h"

#include <gsl/gsl_cdf.h>

typedef struct {
  double cv;
  int count;
  const double *normal; /* quantiles of the standard normal distribution */
} quantiles;

static double log_width(double cv)
{
  return sqrt(log1p(cv * cv));
}

double sx_log_normal_draw(uint64_t *rng, double cv)
{
  const double width = log_width(cv), chance = fmax(0x1p-53, sx_rng_uniform(rng));
  return exp(width * (gsl_cdf_ugaussian_Pinv(chance) - width / 2));
}

static double excess_variance(double width, void *context)
{
  const quantiles *of = context;
  double sum = 0, squares = 0;
  for (int i = 0; i < of->count; i++) {
    const double size = exp(width * of->normal[i]);
    sum += size;
    squares += size * size;
  }
  return of->count * squares / (sum * sum) - 1 - of->cv * of->cv;
}

void sx_log_normal_sizes(double cv, int count, double *sizes)
{
  for (int i = 0; i < count; i++)
    sizes[i] = cv == 0 ? 0 : gsl_cdf_ugaussian_Pinv((i + 0.5) / count);
  quantiles of = {cv, count, sizes};
  const double width =
      cv > 0 ? sx_find_root((gsl_function){excess_variance, &of}, 0, 4 * log_width(cv)) : 0;
  double sum = 0;
  for (int i = 0; i < count; i++) sum += sizes[i] = exp(width * sizes[i]);
  for (int i = 0; i < count; i++) sizes[i] *= count / sum;
}
