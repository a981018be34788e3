/* Assertions and a seeded generator for the C tests. */
#ifndef CHECK_H
#define CHECK_H

#include <math.h>
#include <stdint.h>
#include <stdio.h>

static int checks_run, checks_failed;

#define CHECK(condition) check_true((condition), #condition, __FILE__, __LINE__)
#define CHECK_NEAR(got, want, margin) check_near((got), (want), (margin), #got, __FILE__, __LINE__)
#define CHECK_RELATIVE(got, want, tolerance) CHECK_NEAR(got, want, fabs(want) * (tolerance))

static inline int check_true(int holds, const char *text, const char *file, int line)
{
  checks_run++;
  if (holds) return 1;
  checks_failed++;
  printf("%s:%d: failed: %s\n", file, line, text);
  return 0;
}

static inline int check_near(double got, double want, double margin, const char *text,
                             const char *file, int line)
{
  if (check_true(fabs(got - want) <= margin, text, file, line)) return 1;
  printf("  got %.17g, want %.17g, off by %.3g, allowed %.3g\n", got, want, got - want, margin);
  return 0;
}

/* The exit status of a test program. */
static inline int check_summary(void)
{
  printf("%d checks, %d failed\n", checks_run, checks_failed);
  return checks_failed > 0 || checks_run == 0;
}

static inline double uniform(uint64_t *seed, double low, double high)
{
  *seed = *seed * 6364136223846793005U + 1442695040888963407U;
  return low + (high - low) * ldexp((double)(*seed >> 11), -53);
}

static inline double log_uniform(uint64_t *seed, double low, double high)
{
  return exp(uniform(seed, log(low), log(high)));
}

#endif
