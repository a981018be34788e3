/* With r^2 = A - B cos(angle) and D^2 = A^2 - B^2, the mean of r^-m is P(A/D) / D^(m/2), where P is
 * the Legendre function of degree m/2 - 1. It is raised from m = 1 or 2 together with the cosine
 * mean. From m = 2 on that recurrence adds positive terms only. */
#include "laws/law_ring.h"

#include <math.h>

/* m = 1: the complete elliptic integrals by the arithmetic-geometric mean, with the difference
 * that the cosine mean needs summed directly. */
static sx_ring_means first_odd(double near_squared, double far_squared, double swing)
{
  const double near = sqrt(near_squared), far = sqrt(far_squared);
  double arithmetic = (near + far) / 2, geometric = sqrt(near * far);
  double spread = swing / (2 * arithmetic), term = spread / (2 * arithmetic), sum = term;
  while (spread > 1e-8 * arithmetic) {
    const double next = (arithmetic + geometric) / 2, ratio = spread / (4 * next);
    geometric = sqrt(arithmetic * geometric);
    arithmetic = next;
    spread *= ratio;
    term *= 2 * ratio * ratio;
    sum += term;
  }
  return (sx_ring_means){0, 0, 1 / arithmetic, sum / arithmetic};
}

sx_ring_means sx_ring(int m, double radius, double distance, double gap, double offset)
{
  const double swing = 2 * radius * distance;
  const double near_squared = gap * gap + offset * offset, far_squared = near_squared + 2 * swing;
  const double middle = near_squared + swing, inverse = 1 / (near_squared * far_squared);
  sx_ring_means means;
  if (m % 2) {
    means = first_odd(near_squared, far_squared, swing);
  } else {
    means.next_mean = sqrt(inverse);
    means.next_cosine = swing * inverse / (1 + middle * means.next_mean);
  }
  const double even_part = middle * inverse, odd_part = swing * inverse;
  int k = 2 - m % 2;
  do {
    means.mean = means.next_mean;
    means.cosine = means.next_cosine;
    const double carried = means.cosine * ((k - 2.0) / k);
    means.next_mean = even_part * means.mean + odd_part * carried;
    means.next_cosine = odd_part * means.mean + even_part * carried;
  } while ((k += 2) <= m);
  return means;
}
