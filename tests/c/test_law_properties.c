/* What every law obeys: scaling, symmetry, its derivatives, and the paper's asymptotic exponents.
 */
#include "law_samples.h"

static void check_same(section_result got, section_result want, double tolerance)
{
  CHECK_RELATIVE(got.value, want.value, tolerance);
  CHECK_RELATIVE(got.d_gap, want.d_gap, tolerance);
  CHECK_RELATIVE(got.d_offset, want.d_offset, tolerance);
}

static void scales_with_size(uint64_t *seed, int law, section_form form)
{
  sx_law_call call = sample_call(seed, law, form, 30);
  const int m = sample_exponent(seed, &call, 12);
  const section_result before = law_of(&call, m);
  const double scale = log_uniform(seed, 1e-10, 1e10), factor = pow(scale, call.law->dimension - m);
  for (int i = 0; i < SX_ARGUMENT_COUNT; i++) call.at[i] *= scale;
  const section_result want = {before.value * factor, before.d_gap * factor / scale,
                               before.d_offset * factor / scale};
  check_same(law_of(&call, m), want, 1e-11);
}

static void swap(double *at, int first, int second)
{
  const double kept = at[first];
  at[first] = at[second];
  at[second] = kept;
}

static void is_symmetric(uint64_t *seed, int law, section_form form)
{
  if (law == SX_DISK_CYLINDER && form == SECTION_APP) return;
  sx_law_call call = sample_call(seed, law, form, 100);
  const int m = sample_exponent(seed, &call, 12);
  section_result want = law_of(&call, m);
  swap(call.at, SX_RADIUS1, SX_RADIUS2);
  swap(call.at, SX_WIDTH1, SX_WIDTH2);
  swap(call.at, SX_HEIGHT1, SX_HEIGHT2);
  swap(call.at, SX_THICKNESS1, SX_THICKNESS2);
  if (law == SX_SHEET_SHEET) {
    swap(call.at, SX_LENGTH1, SX_HEIGHT1);
    swap(call.at, SX_LENGTH2, SX_HEIGHT2);
  }
  call.at[SX_SHIFT] *= -1;
  call.at[SX_OFFSET] *= -1;
  want.d_offset *= -1;
  check_same(law_of(&call, m), want, 1e-12);
}

/* Sixth-order central differences. */
static double difference(sx_law_call call, int m, int argument, double step)
{
  static const double weights[] = {45, -9, 1};
  const double centre = call.at[argument];
  double sum = 0;
  for (int i = 0; i < 3; i++)
    for (int sign = -1; sign <= 1; sign += 2) {
      call.at[argument] = centre + sign * (i + 1) * step;
      sum += sign * weights[i] * law_of(&call, m).value;
    }
  return sum / (60 * step);
}

static void has_its_derivatives(uint64_t *seed, int law, section_form form)
{
  sx_law_call call = sample_call(seed, law, form, 30);
  double *at = call.at;
  const bool has_offset = sx_law_takes(call.law, SX_OFFSET);
  const double reach =
      at[SX_RADIUS] + at[SX_RADIUS1] + at[SX_RADIUS2] + (at[SX_WIDTH1] + at[SX_WIDTH2]) / 2;
  double scale = form == SECTION_EXACT ? hypot(at[SX_GAP], at[SX_OFFSET]) : at[SX_GAP];
  if (has_offset && form == SECTION_EXACT && uniform(seed, 0, 1) < 0.5) {
    at[SX_GAP] = -uniform(seed, 0, 0.95) * (reach > 0 ? reach : 1);
    scale = fmin(at[SX_OFFSET], reach > 0 ? 5 * reach : 1);
  }
  const int m = sample_exponent(seed, &call, 10);
  const section_result result = law_of(&call, m);
  const double step = 1e-3 * scale, margin = 1e-10 * result.value / scale;
  CHECK_NEAR(result.d_gap, difference(call, m, SX_GAP, step), margin);
  CHECK_NEAR(result.d_offset, has_offset ? difference(call, m, SX_OFFSET, step) : 0, margin);
}

/* The paper's scaling factor, at a fixed ratio of offset to gap. */
static double scaling_factor(sx_law_call call, int m, double gap)
{
  call.at[SX_OFFSET] *= gap;
  call.at[SX_GAP] = gap;
  const section_result law = law_of(&call, m);
  return -(gap * law.d_gap + call.at[SX_OFFSET] * law.d_offset) / law.value;
}

static void has_the_stated_exponents(uint64_t *seed)
{
  /* The scaling factor is m less these. */
  static const struct {
    sx_law_id law;
    section_form form;
    double near, far;
  } limits[] = {
      {SX_DISK_DISK, SECTION_EXACT, 3.5, 0},         {SX_DISK_DISK, SECTION_APP, 3.5, 0},
      {SX_DISK_DISK, SECTION_ISSIP, 3.5, 3.5},       {SX_POINT_DISK, SECTION_EXACT, 2, 0},
      {SX_POINT_CYLINDER, SECTION_EXACT, 3, 1},      {SX_POINT_CYLINDER, SECTION_APP, 3, 1},
      {SX_DISK_CYLINDER, SECTION_EXACT, 4.5, 1},     {SX_DISK_CYLINDER, SECTION_APP, 4.5, 1},
      {SX_DISK_HALFSPACE, SECTION_EXACT, 4.5, 3},    {SX_DISK_PLATE, SECTION_EXACT, 4.5, 2},
      {SX_RECT_RECT, SECTION_EXACT, 3, 0},           {SX_RECT_PRISM, SECTION_EXACT, 4, 1},
      {SX_HALFSTRIP_HALFSTRIP, SECTION_EXACT, 3, 2}, {SX_PLATE_PLATE, SECTION_EXACT, 4, 2},
      {SX_SHEET_SHEET, SECTION_EXACT, 2, 0}};
  for (unsigned i = 0; i < sizeof limits / sizeof *limits; i++)
    for (int m = 5; m <= 12; m++) {
      sx_law_call call = sample_call(seed, limits[i].law, limits[i].form, 3);
      const sx_law_form *form = &call.law->forms[call.form];
      if ((form->exponents == SX_EVEN_M && m % 2) || (form->exponents == SX_ONE_M && m != 6))
        continue;
      call.at[SX_SHIFT] = 0;
      if (call.at[SX_LENGTH] > 0) call.at[SX_LENGTH] = INFINITY;
      CHECK_NEAR(scaling_factor(call, m, 1e-16), m - limits[i].near, 1e-6);
      CHECK_NEAR(scaling_factor(call, m, 1e9), m - limits[i].far, 1e-6);
    }
}

/* The paper puts the largest error of both cylinder approximations at about 30 %, far away. */
static void approximations_have_the_stated_error(uint64_t *seed)
{
  for (int law = SX_POINT_CYLINDER; law <= SX_DISK_CYLINDER; law++) {
    sx_law_call app = sample_call(seed, law, SECTION_APP, 3), exact = app;
    exact.form = SECTION_EXACT;
    const int m = app.law->forms[SECTION_APP].exponents == SX_ONE_M ? 6 : 4;
    app.at[SX_GAP] = exact.at[SX_GAP] = 1e-7;
    CHECK_NEAR(law_of(&app, m).value / law_of(&exact, m).value, 1, 1e-5);
    app.at[SX_GAP] = exact.at[SX_GAP] = 1e7;
    CHECK_NEAR(fabs(law_of(&app, m).value / law_of(&exact, m).value - 1), 0.3, 0.04);
  }
}

int main(void)
{
  uint64_t seed = 4;
  for_each_form(scales_with_size, 1, 40);
  for_each_form(is_symmetric, 2, 40);
  for_each_form(has_its_derivatives, 3, 40);
  has_the_stated_exponents(&seed);
  approximations_have_the_stated_error(&seed);
  return check_summary();
}
