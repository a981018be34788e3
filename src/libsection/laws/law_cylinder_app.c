/* The approximate laws against a cylinder, from the integrals that define them. Their printed
 * closed forms cancel at large gaps. */
#include "laws/law_formulas.h"
#include "laws/law_ring.h"
#include "laws/law_span.h"

#include <complex.h>

typedef struct {
  int m;
  double gap, radius;
} cylinder;

/* The disk inscribed in an oblique cut, at the angle x to the axis. Its integral of
 * p^(1-m) cos(phi) is a cosine mean over its rim. */
static section_result cut_integrand(const void *context, const sx_span_node *node)
{
  const cylinder *body = context;
  const double sine = sin(node->x), gap = body->gap / sine, radius = body->radius * sine;
  const double distance = gap + radius, ratio = radius / distance;
  if (body->m == 2) return (section_result){radius * ratio, -ratio * ratio / sine, 0};
  const sx_ring_means ring = sx_ring(body->m - 2, radius, distance, gap, 0);
  const double slope = -ratio * (ring.cosine + gap * (distance + radius) * ring.next_cosine);
  return (section_result){2 * radius * ring.cosine / (body->m - 2), slope / sine, 0};
}

section_result sx_point_cylinder_app(int m, const double *at)
{
  const cylinder body = {m, at[SX_GAP], at[SX_RADIUS]};
  const double pole = asinh(sqrt(body.gap / (2 * body.radius)));
  const sx_span span = {.finish = M_PI / 2, .length = M_PI / 2, .width = fmin(pole, 1), .m = m};
  return sx_result_times(2 * M_PI, sx_span_integral(&span, cut_integrand, &body));
}

/* The point-cylinder approximation for m = 6, with its arctanh expanded to second order in
 * e = R/t, where t = R + gap. It is pi (A - B sqrt(1 + e)) / (7680 R (R + t)^2 (1 - e)^3 sqrt(1 +
 * e)). A and B sqrt(1 + e) agree up to e^2, so for small e the difference of their squares is
 * expanded. */
static double complex expanded_point_law(double complex gap, double radius)
{
  static const double squares[] = {8368200, -4852335, -30039240, -9637764, -19055016,
                                   4427590, -2184760, 661180,    -170016,  53361};
  const double complex t = radius + gap, e = radius / t, rest = gap / t, cube = rest * rest * rest;
  const double complex root = csqrt(1 + e), a = (5 + 11 * e) * (120 + e * (20 + 21 * e)) * cube;
  const double complex b = 40 * (15 - e * (17 + e * (43 + 83 * e))) * root;
  double complex difference = a - b;
  if (creal(e) < 0.3) {
    double complex polynomial = 0;
    for (int i = sizeof squares / sizeof *squares - 1; i >= 0; i--)
      polynomial = polynomial * e + squares[i];
    difference = e * e * e * polynomial / (a + b);
  }
  return M_PI * difference / (7680 * radius * (radius + t) * (radius + t) * cube * root);
}

/* A tiny imaginary step carries the derivative through the formula, with no difference taken. */
static section_result depth_integrand(const void *context, const sx_span_node *node)
{
  const cylinder *body = context;
  const double step = 1e-10 * node->x;
  const double complex law =
      sqrt(node->from_start) * expanded_point_law(node->x + step * I, body->radius);
  return (section_result){creal(law), cimag(law) / step, 0};
}

section_result sx_disk_cylinder_app(int m, const double *at)
{
  const double disk = at[SX_RADIUS1];
  const cylinder body = {m, at[SX_GAP], at[SX_RADIUS2]};
  sx_span span = sx_span_from(body.gap, 2 * disk, m);
  span.root_at_start = true;
  const double near_rim = body.gap + body.radius, centres = near_rim + disk;
  section_result law = sx_result_times(sqrt(8 * disk * near_rim / centres),
                                       sx_span_integral(&span, depth_integrand, &body));
  law.d_gap += law.value * disk / (2 * near_rim * centres);
  return law;
}
