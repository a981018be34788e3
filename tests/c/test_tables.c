/* Tables against the laws of section.h, and against closed forms where there is no law. */
#include "check.h"

#include "model/coefficients.h"
#include "numerics/gauss.h"
#include "tables/face_laws.h"
#include "tables/offsets.h"

#include <stdlib.h>

static const sx_coefficients LJ = {SX_LJ, 2, {0.25, 1}}; /* r^-12 - r^-6 */

static sx_shape round_shape(sx_shape_kind kind, double radius, double inner)
{
  return (sx_shape){kind, {radius, radius}, inner, 1};
}

static sx_fibre_law make_law(const sx_coefficients *coefficients, sx_shape first, sx_shape second,
                             double cutoff, section_form form)
{
  const sx_powers powers = sx_coefficients_powers(coefficients);
  const sx_recipe recipe = {{first, second}, sx_powers_potential(&powers), cutoff, form, &powers};
  sx_table table;
  sx_fibre_law law;
  sx_problem problem;
  if (!sx_table_build(&table, &recipe, &problem) || !sx_fibre_law_prepare(&law, &table, &problem)) {
    puts(problem.text);
    exit(1);
  }
  sx_table_free(&table);
  return law;
}

/* Annuli are differences of disks; the gap is that of the outer rims. */
static section_result ring_cylinder(int m, double gap, const sx_shape shape[2])
{
  section_result sum = {0, 0, 0};
  for (int i = 0; i <= (shape[0].inner > 0); i++)
    for (int j = 0; j <= (shape[1].inner > 0); j++) {
      const double first = i ? shape[0].inner : shape[0].half[0];
      const double second = j ? shape[1].inner : shape[1].half[0];
      section_result part;
      CHECK(!section_disk_cylinder(SECTION_EXACT, m,
                                   gap + shape[0].half[0] - first + shape[1].half[0] - second,
                                   first, second, &part));
      sum.value += (i == j ? 1 : -1) * part.value;
      sum.d_gap += (i == j ? 1 : -1) * part.d_gap;
    }
  return sum;
}

/* A shell is checked against a thin annulus of the same mean radius and mass. */
static void round_sides(sx_shape first, sx_shape second)
{
  sx_fibre_law law = make_law(&LJ, first, second, 3000, SECTION_EXACT);
  sx_shape twin[2] = {first, second};
  double closer = 0, density = 1;
  for (int i = 0; i < 2; i++) {
    const double wall = 1.5e-4;
    if (twin[i].kind != SX_SHELL) continue;
    twin[i] = round_shape(SX_DISK, twin[i].half[0] + wall / 2, twin[i].half[0] - wall / 2);
    closer += wall / 2;
    density /= wall;
  }
  uint64_t seed = 1;
  for (int i = 0; i < 100; i++) {
    const double gap[2] = {log_uniform(&seed, 0.3, 10), 0};
    const section_result pull = ring_cylinder(6, gap[0] - closer, twin);
    const section_result push = ring_cylinder(12, gap[0] - closer, twin);
    const sx_spline_point got = sx_fibre_law_parallel(&law, gap);
    CHECK_NEAR(got.value, density * (push.value - pull.value),
               1e-5 * density * (push.value + pull.value));
    CHECK_NEAR(got.slope[0], density * (push.d_gap - pull.d_gap),
               -1e-4 * density * (push.d_gap + pull.d_gap));
  }
  CHECK(law.repels);
  sx_fibre_law_free(&law);
}

static double disk_lj(section_form form, double gap, double offset, double first, double second)
{
  section_result pull, push;
  CHECK(!section_disk_disk(form, 6, gap, offset, first, second, &pull));
  CHECK(!section_disk_disk(form, 12, gap, offset, first, second, &push));
  return push.value - pull.value;
}

static double rect_lj(const double gap[2], double offset, const sx_shape shape[2])
{
  section_result result[2];
  const double shift = gap[1] + shape[0].half[1] + shape[1].half[1];
  for (int i = 0; i < 2; i++)
    CHECK(!section_rect_rect(6 + 6 * i, gap[0], offset, shift, 2 * shape[0].half[0],
                             2 * shape[0].half[1], 2 * shape[1].half[0], 2 * shape[1].half[1],
                             &result[i]));
  return result[1].value - result[0].value;
}

typedef struct {
  double value, size; /* the integral, and that of the magnitude */
} integral;

/* The faded law, integrated from `offset` to the cut-off. */
static integral faded_tail(section_form form, const sx_shape shape[2], const double gap[2],
                           double offset, double cutoff)
{
  const sx_gauss_rule rule = sx_gauss(6);
  const bool rect = shape[0].kind == SX_RECT;
  const double lateral = hypot(fmax(gap[0], 0), rect ? fmax(gap[1], 0) : 0);
  integral sum = {0, 0};
  while (offset < cutoff) {
    const double width = fmin(0.25 * hypot(offset, lateral), cutoff / 20);
    for (int i = 0; i < rule.count; i++) {
      const double at = offset + width * sx_node(rule, i);
      const double law = rect ? rect_lj(gap, at, shape)
                              : disk_lj(form, gap[0], at, shape[0].half[0], shape[1].half[0]);
      const double part = width * sx_weight(rule, i) * law * sx_fade(hypot(at, lateral), cutoff);
      sum.value += part;
      sum.size += fabs(part);
    }
    offset += width;
  }
  return sum;
}

static void faded_sides_and_ends(section_form form, sx_shape first, sx_shape second, double cutoff,
                                 double side_tolerance, double end_tolerance)
{
  const sx_shape shape[2] = {first, second};
  sx_fibre_law law = make_law(&LJ, first, second, cutoff, form);
  const double rest[2] = {law.rest_gap, -law.touch[1]};
  const double well = -sx_fibre_law_parallel(&law, rest).value;
  uint64_t seed = 2;
  for (int i = 0; i < (cutoff < 100 ? 40 : 15); i++) {
    double gap[2] = {log_uniform(&seed, 0.5, 1.1 * cutoff), uniform(&seed, -law.touch[1], 1)};
    if (law.family == SX_RECTANGULAR && i % 2) {
      gap[1] = gap[0];
      gap[0] = uniform(&seed, -law.touch[0], 1);
    }
    const integral half = faded_tail(form, shape, gap, 0, cutoff);
    CHECK_NEAR(sx_fibre_law_parallel(&law, gap).value, 2 * half.value,
               side_tolerance * (2 * half.size + well / 4));

    if (form == SECTION_EXACT && i % 3 == 0) gap[0] = uniform(&seed, -law.touch[0], 0);
    const double offset = log_uniform(&seed, 0.6, cutoff);
    const double distance = law.touch[0] + gap[0];
    const double across[2] = {law.family == SX_ROUND ? distance * distance : distance,
                              law.touch[1] + gap[1]};
    const double found = -sx_face_on_face_at(&law.faces->plugs.faces, across, offset).by_offset;
    const integral tail = faded_tail(form, shape, gap, offset, cutoff);
    CHECK_NEAR(found, tail.value, end_tolerance * (tail.size + well / 4));
  }
  sx_fibre_law_free(&law);
}

static void overlap_pushes_apart(sx_shape first, sx_shape second)
{
  sx_fibre_law law = make_law(&LJ, first, second, 5, SECTION_EXACT);
  for (int i = 1; i < 200; i++) {
    const double gap[2] = {(law.touch[0] + 0.4) * i / 200 - law.touch[0], -law.touch[1] / 2};
    const sx_spline_point point = sx_fibre_law_parallel(&law, gap);
    CHECK(point.value > 0 && point.slope[0] < 0 && isfinite(point.slope[0]));
  }
  sx_fibre_law_free(&law);
}

static void pure_attraction(void)
{
  const sx_coefficients attraction = {SX_POWER, 2, {6, -2}};
  const sx_shape shape[2] = {round_shape(SX_DISK, 1, 0), round_shape(SX_DISK, 0.4, 0)};
  sx_fibre_law law = make_law(&attraction, shape[0], shape[1], 1000, SECTION_EXACT);
  CHECK(!law.repels && law.rest_gap == 0);
  for (int i = 0; i < 14; i++) {
    const double gap[2] = {ldexp(2e-4, i), 0};
    CHECK_RELATIVE(sx_fibre_law_parallel(&law, gap).value,
                   -2 * ring_cylinder(6, gap[0], shape).value, 1e-6);
  }
  sx_fibre_law_free(&law);
}

int main(void)
{
  const sx_shape thick = round_shape(SX_DISK, 15, 0), thin = round_shape(SX_DISK, 4, 0);
  const sx_shape shell = round_shape(SX_SHELL, 2, 0);
  const sx_shape ribbon = {SX_RECT, {6, 1}, 0, 1}, bar = {SX_RECT, {2, 2.5}, 0, 1};
  round_sides(thick, thick);
  round_sides(thick, thin);
  round_sides(round_shape(SX_DISK, 0.05, 0), round_shape(SX_DISK, 0.1, 0));
  round_sides(round_shape(SX_DISK, 3, 2.5), round_shape(SX_DISK, 1, 0.3));
  round_sides(shell, shell);
  round_sides(round_shape(SX_SHELL, 0.5, 0), thin);
  for (int form = SECTION_EXACT; form <= SECTION_ISSIP; form++)
    faded_sides_and_ends((section_form)form, thick, thin, 9, 1e-4, 1e-3);
  faded_sides_and_ends(SECTION_EXACT, ribbon, ribbon, 9, 3e-4, 1e-2);
  faded_sides_and_ends(SECTION_EXACT, ribbon, bar, 9, 3e-4, 1e-2);
  /* The end grids of these are thinned out. */
  faded_sides_and_ends(SECTION_EXACT, round_shape(SX_DISK, 1e5, 0), round_shape(SX_DISK, 3e4, 0),
                       1e7, 1e-4, 1e-3);
  const sx_shape slab = {SX_RECT, {1500, 500}, 0, 1};
  faded_sides_and_ends(SECTION_EXACT, slab, slab, 3000, 3e-4, 1e-2);
  overlap_pushes_apart(thick, thin);
  overlap_pushes_apart(shell, shell);
  overlap_pushes_apart(ribbon, bar);
  pure_attraction();
  return check_summary();
}
