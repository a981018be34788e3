/* The paper's three rules, through the public functions. */
#include "check.h"
#include "section.h"

/* GNU C's statement expression gives each call a result of its own. */
#define LAW(name, ...)                                                                             \
  __extension__({                                                                                  \
    section_result law;                                                                            \
    CHECK(section_##name(__VA_ARGS__, &law) == SECTION_OK);                                        \
    law.value;                                                                                     \
  })

typedef struct {
  int m;
  double gap, offset, shift, width1, height1, width2, height2;
} sample;

/* So much larger than the gap that a size stands for infinity. */
static const double VAST = 1e18;

/* Sums a section law over all offsets by the trapezoid rule in asinh(offset / gap). */
#define CHECK_LINE_INTEGRAL(want, integrand)                                                       \
  do {                                                                                             \
    double sum = 0;                                                                                \
    for (int i = 0; i < 200; i++) {                                                                \
      const double offset = s.gap * sinh(0.1 * i);                                                 \
      sum += (i ? 0.2 : 0.1) * s.gap * cosh(0.1 * i) * (integrand);                                \
    }                                                                                              \
    const double whole = (want);                                                                   \
    CHECK_RELATIVE(sum, whole, 1e-12);                                                             \
  } while (0)

#define CHECK_EQUAL(got, want) CHECK_RELATIVE(got, want, 1e-12)

/* RIIPI: a body extended without end along the offset gives f_m times the in-plane law of m - 1. */
static void infinite_and_in_plane(sample s)
{
  const int m = s.m;
  const double f = sqrt(M_PI) * tgamma((m - 1) / 2.0) / tgamma(m / 2.0), gap = s.gap;
  const double a = s.width1, b = s.width2, h = s.height1, k = s.height2;
  CHECK_EQUAL(LAW(point_line, m, gap), f * pow(gap, 1 - m));
  const double plane = LAW(point_plane, m, gap);
  CHECK_EQUAL(plane, f * LAW(point_line, m - 1, gap));
  const double prism = LAW(rect_prism, m, gap, s.shift, a, h, b, k, INFINITY);
  CHECK_EQUAL(prism, f * LAW(rect_rect, m - 1, gap, 0, s.shift, a, h, b, k));
  CHECK_EQUAL(prism, LAW(rect_prism, m, gap, s.shift, a, h, b, k, VAST));
  CHECK_LINE_INTEGRAL(prism, LAW(rect_rect, m, gap, offset, s.shift, a, h, b, k));
  CHECK_LINE_INTEGRAL(LAW(point_cylinder, SECTION_EXACT, m, gap, a),
                      LAW(point_disk, m, gap, offset, a));
  CHECK_LINE_INTEGRAL(LAW(disk_cylinder, SECTION_EXACT, m, gap, a, b),
                      LAW(disk_disk, SECTION_EXACT, m, gap, offset, a, b));
}

/* IUI: against a body that is infinite across the gap, a law is proportional to length or area. */
static void unit_and_infinite(sample s)
{
  const int m = s.m;
  const double gap = s.gap, a = s.width1, b = s.width2, h = s.height1;
  CHECK_EQUAL(LAW(sheet_sheet, m, gap, a, h, VAST, VAST), a * h * LAW(point_plane, m, gap));
  CHECK_EQUAL(LAW(rect_prism, m, gap, s.shift, a, h, b, VAST, INFINITY),
              h * LAW(plate_plate, m, gap, a, b));
  CHECK_EQUAL(LAW(rect_plane, m, gap, a, h), h * LAW(plate_plane, m, gap, a));
  CHECK_EQUAL(LAW(rect_plate, m, gap, a, h, b), h * LAW(plate_plate, m, gap, a, b));
  CHECK_EQUAL(LAW(rect_halfspace, m, gap, a, h),
              LAW(rect_prism, m, gap, 0, a, h, VAST, VAST, VAST));
  CHECK_EQUAL(LAW(disk_halfspace, m, gap, a), LAW(disk_cylinder, SECTION_EXACT, m, gap, a, VAST));
  CHECK_EQUAL(LAW(point_halfspace, m, gap), LAW(point_cylinder, SECTION_EXACT, m, gap, VAST));
}

/* RIHBI: a body of finite depth is a difference of two half-bodies. The differences cancel, so
 * the margin is set by their largest term. */
static void half_bodies(sample s)
{
  const int m = s.m;
  const double a = s.width1, b = s.width2, h = s.height1, k = s.height2;
  const double gaps[] = {s.gap, s.gap + a, s.gap + b, s.gap + a + b};
  double strips[4], spaces[4];
  for (int i = 0; i < 4; i++) {
    strips[i] = LAW(halfstrip_halfstrip, m, gaps[i], s.offset, s.shift, h, k);
    spaces[i] = LAW(halfspace_halfspace, m, gaps[i]);
  }
  CHECK_NEAR(LAW(rect_rect, m, s.gap, s.offset, s.shift, a, h, b, k),
             strips[0] - strips[1] - strips[2] + strips[3], 1e-13 * strips[0]);
  CHECK_NEAR(LAW(plate_plate, m, s.gap, a, b), spaces[0] - spaces[1] - spaces[2] + spaces[3],
             1e-13 * spaces[0]);
  CHECK_NEAR(LAW(plate_halfspace, m, s.gap, a), spaces[0] - spaces[1], 1e-13 * spaces[0]);
  const double point = LAW(point_halfspace, m, s.gap), disk = LAW(disk_halfspace, m, s.gap, h);
  CHECK_NEAR(LAW(point_plate, m, s.gap, a), point - LAW(point_halfspace, m, gaps[1]),
             1e-13 * point);
  CHECK_NEAR(LAW(disk_plate, m, s.gap, h, a), disk - LAW(disk_halfspace, m, gaps[1], h),
             1e-13 * disk);
}

/* With the gap and the shift exchanged, rectangles side by side lie one above the other. */
static void quarter_turn(sample s)
{
  const double widths = (s.width1 + s.width2) / 2, heights = (s.height1 + s.height2) / 2;
  const double side =
      LAW(rect_rect, s.m, s.gap, 0, s.shift, s.width1, s.height1, s.width2, s.height2);
  const double above = LAW(rect_rect, s.m, s.shift - heights, 0, s.gap + widths, s.height1,
                           s.width1, s.height2, s.width2);
  CHECK_RELATIVE(above, side, 1e-11);
}

int main(void)
{
  uint64_t seed = 5;
  for (int i = 0; i < 24; i++) {
    sample s = {.m = 5 + i % 8, .gap = log_uniform(&seed, 1e-2, 1e2)};
    double *const rest[] = {&s.offset, &s.shift, &s.width1, &s.height1, &s.width2, &s.height2};
    for (int j = 0; j < 6; j++) *rest[j] = log_uniform(&seed, 0.2, 5);
    infinite_and_in_plane(s);
    unit_and_infinite(s);
    half_bodies(s);
    quarter_turn(s);
  }
  return check_summary();
}
