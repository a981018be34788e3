/* The approximate disk-disk laws: an in-plane law times 2F1(p/2, p/2 + 1/2; m/2; -offset^2/gap^2),
 * with p = m - 7/2. A quadratic transformation turns that factor into (gap/s)^p 2F1(p, 5/2; m/2;
 * w), with s^2 = gap^2 + offset^2 and w = (1 - gap/s)/2: a positive series at w <= 1/2. */
#include "laws/law_formulas.h"

/* s^-p 2F1(p, 5/2; m/2; w) */
static section_result offset_factor(int m, double gap, double offset)
{
  const double p = m - 3.5, square = gap * gap + offset * offset, s = sqrt(square);
  const double w = offset * offset / (2 * s * (s + gap));
  /* `term` is that of the derivative by w, which converges more slowly than the series. */
  double term = 5 * p / m, slope = 0, sum = 0;
  for (int n = 1; term > 1e-17 * slope; n++) {
    const double inverse = 1 / (n * (0.5 * m + n));
    slope += term;
    sum += term * ((0.5 * m + n) * inverse);
    term *= (p + n) * (2.5 + n) * w * inverse;
  }
  const double series = 1 + w * sum, by_s = -p * series / square, by_w = slope / (2 * s * square);
  const section_result factor = {series, by_s * gap - by_w * offset * offset,
                                 (by_s + by_w * gap) * offset};
  return sx_result_times(pow(s, -p), factor);
}

/* 2^(5/2 - m) pi^(3/2) Gamma(m - 7/2) / Gamma(m/2)^2, by steps of 2 from m = 4 or 5. */
static double issip_constant(int m)
{
  double constant = m % 2 ? M_PI * M_SQRT2 / 9 : M_PI * M_PI / (2 * M_SQRT2);
  for (int k = 4 + m % 2; k < m; k += 2) constant *= (k - 3.5) * (k - 2.5) / (k * k);
  return constant;
}

section_result sx_disk_disk_issip(int m, const double *at)
{
  const double reduced = at[SX_RADIUS1] * at[SX_RADIUS2] / (at[SX_RADIUS1] + at[SX_RADIUS2]);
  return sx_result_times(issip_constant(m) * sqrt(reduced),
                         offset_factor(m, at[SX_GAP], at[SX_OFFSET]));
}

section_result sx_disk_disk_app(int m, const double *at)
{
  /* In units of the gap, which may be far smaller than the offset. */
  const double gap = at[SX_GAP];
  const double unit_gap[SX_ARGUMENT_COUNT] = {
      [SX_GAP] = 1, [SX_RADIUS1] = at[SX_RADIUS1] / gap, [SX_RADIUS2] = at[SX_RADIUS2] / gap};
  const section_result plane = sx_disk_disk(m, unit_gap);
  const section_result factor = offset_factor(m, gap, at[SX_OFFSET]);
  section_result law = sx_result_times(sqrt(gap) * plane.value, factor);
  law.d_gap += factor.value * ((m - 3.5) * plane.value + plane.d_gap) / sqrt(gap);
  return law;
}
