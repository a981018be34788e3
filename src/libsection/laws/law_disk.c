/* The exact laws of disks and cylinders. Two disks interact as the integral over u of
 * 2 pi u lens(u) ring(u): lens(u) is their overlap at centre distance u, and ring(u) the mean
 * potential of a ring of radius u. The derivative by the gap moves onto the lens, where it gives
 * the chord, and the one by the offset raises m by 2. So all three integrands keep their sign. */
#include "laws/law_formulas.h"
#include "laws/law_ring.h"
#include "laws/law_span.h"

typedef struct {
  int m;
  double distance, offset, large, small;
} disk_pair;

static section_result disk_integrand(const void *context, const sx_span_node *node)
{
  const disk_pair *pair = context;
  const double u = node->to_end;
  const sx_ring_means ring = sx_ring(pair->m, u, pair->distance, node->x, pair->offset);
  return (section_result){u * ring.mean, 0, u * ring.next_mean};
}

/* Turns the integrals of mean, cosine mean and next mean into the law and its derivatives. */
static section_result assemble(const disk_pair *pair, section_result sums)
{
  return (section_result){2 * M_PI * sums.value, -2 * M_PI * sums.d_gap,
                          -2 * M_PI * pair->m * sums.d_offset * pair->offset};
}

static section_result full_disk(const disk_pair *pair, double gap, double radius)
{
  const sx_span span = {.start = gap,
                        .finish = pair->distance,
                        .length = radius,
                        .width = fabs(pair->offset),
                        .m = pair->m};
  return sx_span_integral(&span, disk_integrand, pair);
}

static section_result point_disk(int m, double gap, double offset, double radius)
{
  const disk_pair pair = {m, fmax(0, gap + radius), offset, radius, 0};
  section_result sums = full_disk(&pair, gap, radius);
  sums.d_gap = radius * sx_ring(m, radius, pair.distance, gap, offset).cosine;
  return assemble(&pair, sums);
}

/* Area a - sin a cos a of a unit circle's segment, from t = tan(a/2). A thin one takes the series
 * of the integral of 16 t^2 / (1 + t^2)^3. */
static double segment(double tangent)
{
  static const double series[] = {1.0 / 3,   -3.0 / 5,    6.0 / 7,    -10.0 / 9,
                                  15.0 / 11, -21.0 / 13,  28.0 / 15,  -36.0 / 17,
                                  45.0 / 19, -55.0 / 21,  66.0 / 23,  -78.0 / 25,
                                  91.0 / 27, -105.0 / 29, 120.0 / 31, -136.0 / 33};
  const double square = tangent * tangent;
  if (square > 1.0 / 16)
    return 2 * (atan(tangent) - tangent * (1 - square) / ((1 + square) * (1 + square)));
  const double fourth = square * square;
  double sum = 0;
  for (int i = sizeof series / sizeof *series - 2; i >= 0; i -= 2)
    sum = sum * fourth + (series[i] + series[i + 1] * square);
  return 16 * tangent * square * sum;
}

/* Heron's formula and the half-angle tangents of the triangle of u and both radii. */
static section_result lens_integrand(const void *context, const sx_span_node *node)
{
  const disk_pair *pair = context;
  const double difference = pair->large - pair->small, u = difference + node->to_end;
  const double perimeter = u + pair->large + pair->small;
  const double chord_times_u =
      sqrt(node->from_start * perimeter) * sqrt(node->to_end * (u + difference));
  const double large_segment = segment(chord_times_u / (perimeter * (u + difference)));
  const double small_segment =
      difference > 0 ? segment(chord_times_u / (perimeter * node->to_end)) : large_segment;
  const double lens =
      pair->large * pair->large * large_segment + pair->small * pair->small * small_segment;
  const sx_ring_means ring = sx_ring(pair->m, u, pair->distance, node->x, pair->offset);
  return (section_result){u * lens * ring.mean, chord_times_u * ring.cosine,
                          u * lens * ring.next_mean};
}

static section_result disk_disk(int m, double gap, double offset, double radius1, double radius2)
{
  const double large = fmax(radius1, radius2), small = fmin(radius1, radius2);
  const double difference = large - small;
  const disk_pair pair = {m, fmax(0, gap + large + small), offset, large, small};
  const sx_span span = {.start = gap,
                        .finish = gap + 2 * small,
                        .length = 2 * small,
                        .width = fabs(offset),
                        .m = m,
                        .root_at_start = true,
                        .root_at_end = difference > 0,
                        .beyond_end = difference};
  section_result sums = sx_span_integral(&span, lens_integrand, &pair);
  if (difference > 0) {
    /* Below u = difference the small disk lies wholly inside the large one. */
    const section_result inside = full_disk(&pair, gap + 2 * small, difference);
    sums = sx_result_sum(sums, sx_result_times(M_PI * small * small, inside));
  }
  return assemble(&pair, sums);
}

section_result sx_point_disk(int m, const double *at)
{
  return point_disk(m, at[SX_GAP], at[SX_OFFSET], at[SX_RADIUS]);
}

section_result sx_disk_disk(int m, const double *at)
{
  return disk_disk(m, at[SX_GAP], at[SX_OFFSET], at[SX_RADIUS1], at[SX_RADIUS2]);
}

section_result sx_point_cylinder(int m, const double *at)
{
  return sx_result_times(sx_line_factor(m), point_disk(m - 1, at[SX_GAP], 0, at[SX_RADIUS]));
}

section_result sx_disk_cylinder(int m, const double *at)
{
  return sx_result_times(sx_line_factor(m),
                         disk_disk(m - 1, at[SX_GAP], 0, at[SX_RADIUS1], at[SX_RADIUS2]));
}
