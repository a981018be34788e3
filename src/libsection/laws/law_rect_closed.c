/* Each form is a signed sum, over the 16 distances (x, y) between the rectangles' edges, of r^-6
 * integrated twice by x and twice by y. The sum of the terms' sizes tells how far they cancel. */
#include "laws/law_rect_closed.h"

#include "laws/law_formulas.h"

#include <stddef.h>

static const double MOST_CANCELLATION = 100;

typedef struct {
  section_result sum, size;
} tally;

typedef void corner_terms(tally *total, double sign, double x, double y, double offset);

static void add(tally *total, double factor, section_result term)
{
  term = sx_result_times(factor, term);
  total->sum = sx_result_sum(total->sum, term);
  total->size = sx_result_sum(
      total->size, (section_result){fabs(term.value), fabs(term.d_gap), fabs(term.d_offset)});
}

/* u (2 v^2 + q^2) atan(u/w) / (8 q^4 w), with w^2 = v^2 + q^2, for (u, v) = (x, y) and (y, x). */
static void offset_corner(tally *total, double sign, double x, double y, double offset)
{
  const double q2 = offset * offset, r2 = x * x + y * y + q2, factor = sign / (8 * q2 * q2);
  for (int turn = 0; turn < 2; turn++) {
    const double u = turn ? y : x, v = turn ? x : y, w2 = v * v + q2, w = sqrt(w2);
    const double angle = atan(u / w) / w, front = v * v + w2, value = u * front * angle;
    const double inward = -u * u * front / (w2 * r2);
    add(total, factor,
        (section_result){value, turn ? u * v * (2 + q2 / w2) * angle : front * angle,
                         u * offset * q2 / w2 * angle - 4 * value / offset});
    add(total, factor, (section_result){0, turn ? inward * v : front * u / r2, inward * offset});
  }
}

/* (z atan z + (z - atan z) / z^3) / (32 x^2), with z = y/x. */
static void in_plane_corner(tally *total, double sign, double x, double y, double offset)
{
  const double z = y / x, angle = atan(z), factor = sign / (32 * x * x);
  (void)offset;
  if (z == 0) {
    add(total, factor, (section_result){1.0 / 3, -2 / (3 * x), 0});
    return;
  }
  const double cube = z * z * z;
  add(total, factor,
      (section_result){z * angle + z / cube, (1 / (z * z) - 1 - 3 * z * angle) / x, 0});
  add(total, factor, (section_result){-angle / cube, -angle / (cube * x), 0});
}

/* pi (r^3 - x^3) / (24 x^2 y^2). The paper's form lacks x^3, which cancels in the sum but keeps
 * the term finite at y = 0. */
static void prism_corner(tally *total, double sign, double x, double y, double offset)
{
  const double r = sqrt(x * x + y * y), near = 1 / (r + x);
  (void)offset;
  add(total, sign * M_PI / 24,
      (section_result){r / (x * x) + near, near / x - 2 * r / (x * x * x), 0});
}

static corner_terms *form_for(const sx_box_pair *boxes)
{
  if (isinf(boxes->along.wide)) return NULL;
  if (boxes->offset != 0) return offset_corner;
  if (boxes->along.gap <= 0) return NULL;
  if (boxes->length == 0) return in_plane_corner;
  return isinf(boxes->length) ? prism_corner : NULL;
}

static double edge(const sx_interval_pair *pair, int index)
{
  return pair->gap + (index / 2 ? pair->wide : 0) + (index % 2 ? pair->narrow : 0);
}

static bool is_stable(double sum, double size)
{
  return isfinite(size) && size <= MOST_CANCELLATION * fabs(sum);
}

bool sx_boxes_closed(const sx_box_pair *boxes, section_result *law)
{
  corner_terms *const corner = form_for(boxes);
  if (!corner) return false;
  static const double signs[] = {1, -1, -1, 1};
  const sx_interval_pair *along = &boxes->along, *across = &boxes->across;
  tally total = {{0, 0, 0}, {0, 0, 0}};
  for (int i = 0; i < 4; i++)
    for (int j = 0; j < 4; j++)
      corner(&total, signs[i] * signs[j], edge(along, i), edge(across, j), boxes->offset);
  *law = total.sum;
  return law->value > 0 && is_stable(law->value, total.size.value) &&
         is_stable(law->d_offset, total.size.d_offset) &&
         (!boxes->needs_slope || is_stable(law->d_gap, total.size.d_gap));
}
