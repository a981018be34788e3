/* What the library assumes of GSL, and that nothing calls its error handler, which would abort. */
#include "check.h"

#include "numerics/gauss.h"
#include "numerics/root.h"

#include <gsl/gsl_errno.h>

static void fail_on_error(const char *reason, const char *file, int line, int code)
{
  (void)code;
  check_true(0, reason, file, line);
}

/* A table that was allocated would leak, and section.h promises that no law allocates. */
static void rules_are_static_and_exact(void)
{
  for (int wanted = -1; wanted <= SX_GAUSS_MOST + 1; wanted++) {
    const sx_gauss_rule rule = sx_gauss(wanted);
    CHECK(rule.x == sx_gauss(wanted).x && rule.count >= fmin(wanted, SX_GAUSS_MOST));
    for (int i = 1; i < rule.count; i++) CHECK(sx_node(rule, i) > sx_node(rule, i - 1));
    for (int power = 0; power < 2 * rule.count; power++) {
      double sum = 0;
      for (int i = 0; i < rule.count; i++) sum += sx_weight(rule, i) * pow(sx_node(rule, i), power);
      CHECK_RELATIVE(sum, 1.0 / (power + 1), 1e-14);
    }
  }
}

static double cubic(double x, void *root_cubed)
{
  return x * x * x - *(double *)root_cubed;
}

static double jump(double x, void *below)
{
  return x < 0.3 ? *(double *)below : -1;
}

static void roots_are_found_to_rounding(void)
{
  uint64_t seed = 1;
  for (int trial = 0; trial < 200; trial++) {
    double cubed = log_uniform(&seed, 1e-60, 1e60);
    const double root = cbrt(cubed);
    CHECK_RELATIVE(sx_find_root((gsl_function){cubic, &cubed}, root * uniform(&seed, 0, 1),
                                root * uniform(&seed, 1, 2)),
                   root, 2e-15);
  }
}

static void bad_brackets_and_values_are_survived(void)
{
  double cubed = 8, below[] = {1, INFINITY, 1e308, 1e-320, NAN};
  CHECK(sx_find_root((gsl_function){cubic, &cubed}, 3, 4) == 3);
  CHECK(sx_find_root((gsl_function){cubic, &cubed}, 0, 2) == 2);
  CHECK(sx_find_root((gsl_function){cubic, &cubed}, 4, 1) == 1);
  sx_find_root((gsl_function){cubic, &cubed}, NAN, INFINITY);
  for (int i = 0; i < 5; i++)
    CHECK_NEAR(sx_find_root((gsl_function){jump, &below[i]}, 0, 1), 0.3, 2e-15);
}

int main(void)
{
  gsl_set_error_handler(fail_on_error);
  rules_are_static_and_exact();
  roots_are_found_to_rounding();
  bad_brackets_and_values_are_survived();
  CHECK(gsl_set_error_handler(NULL) == fail_on_error);
  return check_summary();
}
