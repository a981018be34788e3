/* The laws against an infinite line, plane, plate or half-space. */
#include "laws/law_formulas.h"
#include "laws/law_ring.h"
#include "laws/law_span.h"

double sx_line_factor(int m)
{
  double factor = m % 2 ? 2 : M_PI;
  for (int k = 2 + m % 2; k < m; k += 2) factor *= (k - 1.0) / k;
  return factor;
}

static section_result power_law(double factor, double gap, int power)
{
  const double value = factor * pow(gap, -power);
  return (section_result){value, -power * value / gap, 0};
}

/* The integral of factor x^-power over a layer. expm1 keeps the digits of a thin one. */
static section_result layer(double factor, double gap, double thickness, int power)
{
  const double depth = log1p(thickness / gap), face = factor * pow(gap, -power);
  const double extent = power == 1 ? depth : -expm1((1 - power) * depth) / (power - 1);
  return (section_result){face * gap * extent, face * expm1(-power * depth), 0};
}

static double plane_factor(int m)
{
  return 2 * M_PI / (m - 2);
}

static section_result point_plate(int m, double gap, double thickness)
{
  return layer(plane_factor(m), gap, thickness, m - 2);
}

static section_result plate_halfspace(int m, double gap, double thickness)
{
  return layer(plane_factor(m) / (m - 3), gap, thickness, m - 3);
}

typedef struct {
  int m;
  double thickness;
} plate;

static section_result slice_integrand(const void *context, const sx_span_node *node)
{
  const plate *other = context;
  return point_plate(other->m, node->x, other->thickness);
}

static section_result chord_integrand(const void *context, const sx_span_node *node)
{
  return sx_result_times(2 * sqrt(node->from_start * node->to_end), slice_integrand(context, node));
}

/* The paper's difference of two plate-halfspace laws cancels once both plates are thin. */
static section_result plate_plate(int m, double gap, double thickness1, double thickness2)
{
  const double thin = fmin(thickness1, thickness2), thick = fmax(thickness1, thickness2);
  if (m > 3 && thick >= gap / 4)
    return sx_result_sum(plate_halfspace(m, gap, thin),
                         sx_result_times(-1, plate_halfspace(m, gap + thick, thin)));
  const sx_span span = sx_span_from(gap, thin, m);
  return sx_span_integral(&span, slice_integrand, &(plate){m, thick});
}

/* The integral of chord x^-k over the disk is 2 pi R / (k - 1) times the mean of
 * cos(angle) x^(1-k) round its rim, and x varies there as the squared distance to a ring does. */
static section_result disk_halfspace(int m, double gap, double radius)
{
  const int power = m - 3;
  const double near = sqrt(gap), far = sqrt(gap + 2 * radius), distance = (near + far) / 2;
  const double factor = 2 * M_PI * radius * plane_factor(m) / power;
  if (power == 1) {
    const double value = factor * radius / (gap + radius + near * far);
    return (section_result){value, -value / (near * far), 0};
  }
  const sx_ring_means ring = sx_ring(2 * power - 2, radius / (2 * distance), distance, near, 0);
  return (section_result){factor * ring.cosine / (power - 1), -factor * ring.next_cosine, 0};
}

/* The paper's difference of two disk-halfspace laws cancels for a thin plate. */
static section_result disk_plate(int m, double gap, double radius, double thickness)
{
  if (m > 4 && thickness >= gap / 4)
    return sx_result_sum(disk_halfspace(m, gap, radius),
                         sx_result_times(-1, disk_halfspace(m, gap + thickness, radius)));
  sx_span span = sx_span_from(gap, 2 * radius, m);
  span.root_at_start = span.root_at_end = true;
  return sx_span_integral(&span, chord_integrand, &(plate){m, thickness});
}

section_result sx_point_point(int m, const double *at)
{
  const double distance = hypot(at[SX_GAP], at[SX_OFFSET]);
  const section_result radial = power_law(1, distance, m);
  return (section_result){radial.value, radial.d_gap * at[SX_GAP] / distance,
                          radial.d_gap * at[SX_OFFSET] / distance};
}

section_result sx_point_line(int m, const double *at)
{
  return power_law(sx_line_factor(m), at[SX_GAP], m - 1);
}

section_result sx_point_plane(int m, const double *at)
{
  return power_law(plane_factor(m), at[SX_GAP], m - 2);
}

section_result sx_point_plate(int m, const double *at)
{
  return point_plate(m, at[SX_GAP], at[SX_THICKNESS]);
}

section_result sx_point_halfspace(int m, const double *at)
{
  return power_law(plane_factor(m) / (m - 3), at[SX_GAP], m - 3);
}

section_result sx_plate_plate(int m, const double *at)
{
  return plate_plate(m, at[SX_GAP], at[SX_THICKNESS1], at[SX_THICKNESS2]);
}

section_result sx_plate_halfspace(int m, const double *at)
{
  return plate_halfspace(m, at[SX_GAP], at[SX_THICKNESS]);
}

section_result sx_halfspace_halfspace(int m, const double *at)
{
  return power_law(plane_factor(m) / ((m - 3) * (m - 4)), at[SX_GAP], m - 4);
}

section_result sx_rect_plane(int m, const double *at)
{
  return sx_result_times(at[SX_HEIGHT], point_plate(m, at[SX_GAP], at[SX_WIDTH]));
}

section_result sx_rect_plate(int m, const double *at)
{
  return sx_result_times(at[SX_HEIGHT], plate_plate(m, at[SX_GAP], at[SX_WIDTH], at[SX_THICKNESS]));
}

section_result sx_rect_halfspace(int m, const double *at)
{
  return sx_result_times(at[SX_HEIGHT], plate_halfspace(m, at[SX_GAP], at[SX_WIDTH]));
}

section_result sx_disk_plate(int m, const double *at)
{
  return disk_plate(m, at[SX_GAP], at[SX_RADIUS], at[SX_THICKNESS]);
}

section_result sx_disk_halfspace(int m, const double *at)
{
  return disk_halfspace(m, at[SX_GAP], at[SX_RADIUS]);
}
