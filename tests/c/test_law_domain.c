/* Every input gives either a finite result or a status, on any number of threads. */
#include "law_samples.h"

#include <float.h>
#include <pthread.h>
#include <string.h>

static section_status status_of(const sx_law_call *call, int m)
{
  section_result result = {NAN, NAN, NAN};
  sx_problem problem = {""};
  const section_status status = sx_law_power(call, m, &result, &problem);
  if (status == SECTION_OK) {
    CHECK(isfinite(result.value + result.d_gap / 4 + result.d_offset / 4) &&
          result.value >= DBL_MIN);
  } else {
    CHECK(result.value == 0 && result.d_gap == 0 && result.d_offset == 0 && problem.text[0]);
  }
  return status;
}

static void refuses_bad_arguments(uint64_t *seed, int law, section_form form)
{
  const sx_law_call good = sample_call(seed, law, form, 2);
  const int m = sample_exponent(seed, &good, 6);
  CHECK(status_of(&good, m) == SECTION_OK);
  CHECK(status_of(&good, good.law->forms[form].least_m - 1) == SECTION_BAD_EXPONENT);
  CHECK(status_of(&good, SECTION_MOST_EXPONENT + 2) == SECTION_BAD_EXPONENT);
  for (int i = 0; i < SX_ARGUMENT_COUNT; i++) {
    const double bad[] = {NAN, -INFINITY, 0, -1};
    for (int j = 0; sx_law_takes(good.law, i) && j < (i < SX_RADIUS ? 2 : 4); j++) {
      sx_law_call call = good;
      call.at[i] = bad[j];
      CHECK(status_of(&call, m) == SECTION_BAD_ARGUMENT);
    }
  }
  sx_law_call touching = good;
  touching.at[SX_GAP] = touching.at[SX_OFFSET] = touching.at[SX_SHIFT] = 0;
  CHECK(status_of(&touching, m) == SECTION_CONTACT);
}

/* Within the stated ratios and at a distance near 1, no formula leaves the range of a double. */
static void holds_to_the_limits(uint64_t *seed, int law, section_form form)
{
  sx_law_call call = sample_call(seed, law, form, 0.4 * SECTION_MOST_RATIO);
  call.at[SX_GAP] = uniform(seed, 1, 2);
  call.at[SX_OFFSET] = fmin(call.at[SX_OFFSET], 2);
  call.at[SX_SHIFT] = fmin(call.at[SX_SHIFT], 2);
  if (call.at[SX_OFFSET] == 2) call.at[SX_GAP] = log_uniform(seed, 1e-29, 1);
  CHECK(status_of(&call, sample_exponent(seed, &call, 96)) == SECTION_OK);
}

static void survives_anything(uint64_t *seed, int law, section_form form)
{
  sx_law_call call = sample_call(seed, law, form, uniform(seed, 0, 1) < 0.8 ? 1e15 : 1e150);
  const double unit = log_uniform(seed, 1e-170, 1e170);
  for (int i = 0; i < SX_ARGUMENT_COUNT; i++)
    call.at[i] *= i < SX_RADIUS && uniform(seed, 0, 1) < 0.4 ? -unit : unit;
  status_of(&call, sample_exponent(seed, &call, 5));
}

static void names_each_status(void)
{
  section_result law;
  CHECK(section_disk_disk(7, 6, 1, 0, 1, 1, &law) == SECTION_BAD_FORM);
  CHECK(section_disk_cylinder(SECTION_ISSIP, 6, 1, 1, 1, &law) == SECTION_BAD_FORM);
  CHECK(section_disk_cylinder(SECTION_APP, 12, 1, 1, 1, &law) == SECTION_BAD_EXPONENT);
  CHECK(section_point_cylinder(SECTION_APP, 7, 1, 1, &law) == SECTION_BAD_EXPONENT);
  CHECK(section_rect_prism(1, 1, 0, 1, 1, 1, 1, INFINITY, &law) == SECTION_BAD_EXPONENT);
  CHECK(section_disk_disk(SECTION_APP, 6, -0.1, 1, 1, 1, &law) == SECTION_BAD_ARGUMENT);
  CHECK(section_disk_disk(SECTION_EXACT, 6, -2.1, 1, 1, 1, &law) == SECTION_BAD_ARGUMENT);
  CHECK(section_point_line(6, 1, NULL) == SECTION_BAD_ARGUMENT);
  CHECK(section_rect_rect(6, -0.5, 0, 1, 1, 1, 1, 1, &law) == SECTION_CONTACT);
  CHECK(section_point_disk(6, 1, 0, 1e31, &law) == SECTION_BAD_RATIO);
  CHECK(section_point_line(12, 1e-30, &law) == SECTION_OVERFLOW);
  CHECK(section_point_line(12, 1e30, &law) == SECTION_UNDERFLOW);
  for (int status = SECTION_OK; status <= SECTION_UNDERFLOW; status++)
    CHECK(strcmp(section_status_text(status), section_status_text(status + 1)) != 0);
}

/* Coaxial sections feel no sideways force, even if the gap is rounded past the centre. */
static void reaches_the_centre(void)
{
  section_result disks, rectangles;
  for (int m = 1; m <= 12; m++) {
    CHECK(section_disk_disk(SECTION_EXACT, m, -0.8, 0.1, 0.1, 0.7, &disks) == SECTION_OK);
    CHECK(section_rect_rect(m, -0.8, 0.1, 0, 0.2, 1, 1.4, 1, &rectangles) == SECTION_OK);
    CHECK_NEAR(disks.d_gap, 0, 1e-14 * disks.value);
    CHECK_NEAR(rectangles.d_gap, 0, 1e-14 * rectangles.value);
  }
}

static void *sum_all_laws(void *total)
{
  uint64_t seed = 6;
  for (int i = 0; i < 20 * SX_LAW_COUNT; i++) {
    const sx_law_call call = sample_call(&seed, i % SX_LAW_COUNT, SECTION_EXACT, 3);
    section_result law;
    sx_problem problem;
    sx_law_power(&call, 7, &law, &problem);
    *(double *)total += log(law.value);
  }
  return NULL;
}

static void is_thread_safe(void)
{
  enum { THREADS = 4 };
  pthread_t threads[THREADS];
  double alone = 0, totals[THREADS] = {0};
  sum_all_laws(&alone);
  for (int i = 0; i < THREADS; i++)
    CHECK(pthread_create(&threads[i], NULL, sum_all_laws, &totals[i]) == 0);
  for (int i = 0; i < THREADS; i++)
    CHECK(pthread_join(threads[i], NULL) == 0 && totals[i] == alone);
}

int main(void)
{
  for_each_form(refuses_bad_arguments, 1, 1);
  for_each_form(holds_to_the_limits, 2, 100);
  for_each_form(survives_anything, 3, 200);
  names_each_status();
  reaches_the_centre();
  is_thread_safe();
  return check_summary();
}
