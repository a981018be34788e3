/* GSL's error handler aborts, and belongs to the caller. So GSL gets no cause to call it: the
 * solver lives on the stack, its bracket holds a root, and the values are finite. */
#include "numerics/root.h"

#include <gsl/gsl_roots.h>

enum { MOST_STEPS = 200 };

static double bounded_value(double place, void *function)
{
  return fmax(fmin(GSL_FN_EVAL((gsl_function *)function, place), GSL_SQRT_DBL_MAX),
              -GSL_SQRT_DBL_MAX);
}

double sx_find_root(gsl_function function, double low, double high)
{
  const double first = bounded_value(low, &function), last = bounded_value(high, &function);
  if (!(low < high && GSL_SIGN(first) != GSL_SIGN(last)))
    return fabs(first) <= fabs(last) ? low : high;
  double state[gsl_root_fsolver_brent->size / sizeof(double) + 1];
  gsl_root_fsolver solver = {.type = gsl_root_fsolver_brent, .state = state};
  gsl_function bounded = {bounded_value, &function};
  gsl_root_fsolver_set(&solver, &bounded, low, high);
  const double rounding = 2 * GSL_DBL_EPSILON * fmax(fabs(low), fabs(high));
  for (int step = 0; step < MOST_STEPS && solver.x_upper - solver.x_lower > rounding; step++)
    gsl_root_fsolver_iterate(&solver);
  return solver.root;
}
