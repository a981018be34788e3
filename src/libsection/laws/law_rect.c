/* The laws of rectangles, strips, prisms and sheets. r^-m is the integral over ln k of
 * 2 k^m exp(-(k r)^2) / Gamma(m/2), and a Gaussian over two boxes is a product of one factor for
 * each axis. The trapezoid rule in ln k has the same relative error at every r, and all its terms
 * are positive, so the sum over the bodies inherits that error, whatever their sizes. */
#include "laws/law_formulas.h"
#include "laws/law_rect_closed.h"

static sx_interval_pair interval_pair(double gap, double centres, double size1, double size2)
{
  return (sx_interval_pair){gap, centres, fmin(size1, size2), fmax(size1, size2)};
}

static sx_interval_pair widths(double gap, double width1, double width2)
{
  const double centres = gap + fmax(width1, width2) / 2 + fmin(width1, width2) / 2;
  return interval_pair(gap, fmax(0, centres), width1, width2);
}

static sx_interval_pair heights(const double *at)
{
  return interval_pair(sx_gap_across(at), fabs(at[SX_SHIFT]), at[SX_HEIGHT1], at[SX_HEIGHT2]);
}

static double least_distance(const sx_box_pair *boxes)
{
  return hypot(hypot(fmax(0, boxes->along.gap), fmax(0, boxes->across.gap)), boxes->offset);
}

/* No finite feature of the two bodies is larger than this. */
static double extent(const sx_box_pair *boxes)
{
  const double lengths[] = {boxes->along.gap,   boxes->along.wide, boxes->across.gap,
                            boxes->across.wide, boxes->offset,     boxes->length};
  double sum = 0;
  for (unsigned i = 0; i < sizeof lengths / sizeof *lengths; i++)
    if (isfinite(lengths[i])) sum += fabs(lengths[i]);
  return 2 * sum;
}

/* `d_offset` still lacks the factor -2 offset. */
static section_result gaussian(const sx_box_pair *boxes, double rate, double weight)
{
  const double depth = rate * boxes->offset;
  const double normal = boxes->length > 0 ? 2 * erf(rate * boxes->length / 2) / (M_2_SQRTPI * rate)
                                          : exp(-depth * depth);
  const double rest = weight * normal * sx_axis_value(&boxes->across, rate);
  const double value = rest * sx_axis_value(&boxes->along, rate);
  const double slope = boxes->needs_slope ? rest * sx_axis_slope(&boxes->along, rate) : 0;
  return (section_result){value, slope, rate * rate * value};
}

static bool negligible(section_result term, section_result sum)
{
  return !(term.value > 1e-17 * sum.value) && !(term.d_gap < 1e-17 * sum.d_gap);
}

static section_result gaussian_sum(int m, const sx_box_pair *boxes)
{
  /* The rule's error is |Gamma(order + i pi/step)| / Gamma(order), below 1e-16 with this step. It
   * starts where the Gaussian at the least distance has fallen as far. */
  const double order = m / 2.0 + 1, step = M_PI / (29 + order);
  const double top = sqrt(order + 9 * sqrt(order) + 30) / least_distance(boxes);
  const double smooth_below = 1 / extent(boxes), factor = 2 * step / tgamma(m / 2.0);
  section_result sum = {0, 0, 0};
  for (int i = 0;; i++) {
    const double rate = top * exp(-step * i);
    const section_result term = gaussian(boxes, rate, factor * pow(rate, m));
    sum = sx_result_sum(sum, term);
    if (rate < smooth_below && negligible(term, sum)) break;
  }
  sum.d_offset *= -2 * boxes->offset;
  return sum;
}

static section_result box_box(int m, const sx_box_pair *boxes)
{
  section_result law;
  return m == 6 && sx_boxes_closed(boxes, &law) ? law : gaussian_sum(m, boxes);
}

section_result sx_halfstrip_halfstrip(int m, const double *at)
{
  const sx_box_pair boxes = {widths(at[SX_GAP], INFINITY, INFINITY), heights(at), at[SX_OFFSET], 0,
                             true};
  return box_box(m, &boxes);
}

section_result sx_rect_rect(int m, const double *at)
{
  const sx_box_pair boxes = {widths(at[SX_GAP], at[SX_WIDTH1], at[SX_WIDTH2]), heights(at),
                             at[SX_OFFSET], 0, true};
  return box_box(m, &boxes);
}

section_result sx_rect_prism(int m, const double *at)
{
  const sx_box_pair boxes = {widths(at[SX_GAP], at[SX_WIDTH1], at[SX_WIDTH2]), heights(at), 0,
                             at[SX_LENGTH], true};
  return box_box(m, &boxes);
}

/* Sheets are rectangles that cover each other, with the gap for their offset. */
section_result sx_sheet_sheet(int m, const double *at)
{
  const double length1 = at[SX_LENGTH1], length2 = at[SX_LENGTH2];
  const sx_box_pair boxes = {interval_pair(-(length1 + length2) / 2, 0, length1, length2),
                             heights(at), at[SX_GAP], 0, false};
  const section_result law = box_box(m, &boxes);
  return (section_result){law.value, law.d_offset, 0};
}
