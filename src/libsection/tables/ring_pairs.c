#include "tables/ring_pairs.h"

#include "gauss.h"

#include <math.h>

enum { MOST_BREAKS = 20 };

/* An ascending list of the places where an integrand is not smooth. */
typedef struct {
  int count;
  double at[MOST_BREAKS];
} breaks;

static void insert_break(breaks *list, double place)
{
  const double margin = 1e-9 * fabs(place);
  if (!(place > list->at[0] && place < list->at[list->count - 1])) return;
  int slot = 1;
  while (list->at[slot] < place) slot++;
  if (place - list->at[slot - 1] <= margin || list->at[slot] - place <= margin) return;
  for (int i = list->count++; i > slot; i--) list->at[i] = list->at[i - 1];
  list->at[slot] = place;
}

/* The overlap of two centred disks or circles, shifted against each other. */
static double overlap(double first, bool first_filled, double second, bool second_filled,
                      double shift)
{
  const double sum = first + second, difference = first - second;
  if (shift >= sum) return 0;
  if (shift <= fabs(difference)) {
    const double inner = fmin(first, second);
    if (!(difference > 0 ? first_filled : second_filled)) return 0;
    return (difference > 0 ? second_filled : first_filled) ? M_PI * inner * inner
                                                           : 2 * M_PI * inner;
  }
  /* Four times the area of the triangle of both centres and a crossing point. */
  const double root =
      sqrt((sum - shift) * (sum + shift) * (shift - difference) * (shift + difference));
  if (!first_filled && !second_filled) return 4 * first * second / root;
  const double first_angle = atan2(root, shift * shift + sum * difference);
  const double second_angle =
      difference == 0 ? first_angle : atan2(root, shift * shift - sum * difference);
  if (!first_filled) return 2 * first * first_angle;
  if (!second_filled) return 2 * second * second_angle;
  return first * first * first_angle + second * second * second_angle - root / 2;
}

static double outline_radius(const sx_shape *shape, int outline)
{
  return outline ? shape->inner : shape->half[0];
}

static int outlines(const sx_shape *shape)
{
  return shape->inner > 0 ? 2 : 1;
}

static double section_overlap(const sx_shape shape[2], double shift)
{
  double sum = 0;
  for (int i = 0; i < outlines(&shape[0]); i++)
    for (int j = 0; j < outlines(&shape[1]); j++)
      sum += (i == j ? 1 : -1) * overlap(outline_radius(&shape[0], i), shape[0].kind == SX_DISK,
                                         outline_radius(&shape[1], j), shape[1].kind == SX_DISK,
                                         shift);
  return sum;
}

typedef struct {
  const sx_shape *shape;
  double centres; /* the distance between them */
  breaks tangent; /* shifts at which outlines touch */
  int turn_count, span_count;
  double turn_node[SX_GAUSS_MOST], turn_weight[SX_GAUSS_MOST];
} ring_problem;

static ring_problem pose(const sx_shape shape[2], double gap)
{
  const double touch = shape[0].half[0] + shape[1].half[0];
  ring_problem posed = {shape, fmax(touch + gap, 0), {2, {0, touch}}, 0, 0, {0}, {0}};
  for (int i = 0; i < outlines(&shape[0]); i++)
    for (int j = 0; j < outlines(&shape[1]); j++) {
      const double first = outline_radius(&shape[0], i), second = outline_radius(&shape[1], j);
      insert_break(&posed.tangent, first + second);
      insert_break(&posed.tangent, fabs(first - second));
    }
  const bool shell = shape[0].kind == SX_SHELL || shape[1].kind == SX_SHELL;
  const sx_gauss_rule rule = sx_gauss(shell ? 20 : 10);
  posed.turn_count = rule.count;
  posed.span_count = shell ? 20 : 10;
  /* A cosine map removes the square roots at both ends. */
  for (int node = 0; node < rule.count; node++) {
    posed.turn_node[node] = (1 - cos(M_PI * rule.node[node])) / 2;
    posed.turn_weight[node] = rule.weight[node] * M_PI / 2 * sin(M_PI * rule.node[node]);
  }
  return posed;
}

/* Adds the pairs `distance` apart: the overlap, integrated over their direction. The variable is
 * the sine of half the angle from the line of centres. */
static void add_node(sx_ring_pairs *pairs, const ring_problem *posed, double distance, double width)
{
  const double nearest = fabs(posed->centres - distance), spread = 4 * posed->centres * distance;
  const breaks *tangent = &posed->tangent;
  double amount = 0, moment = 0, from = 0;
  for (int i = 1; i < tangent->count && from < 1; i++) {
    const double excess = (tangent->at[i] - nearest) * (tangent->at[i] + nearest);
    if (excess <= 0) continue;
    const double to = excess >= spread ? 1 : sqrt(excess / spread);
    for (int node = 0; node < posed->turn_count; node++) {
      const double sine = from + (to - from) * posed->turn_node[node];
      if (sine >= 1) continue;
      const double shift = sqrt(nearest * nearest + spread * sine * sine);
      const double part = (to - from) * posed->turn_weight[node] *
                          section_overlap(posed->shape, shift) / sqrt((1 - sine) * (1 + sine));
      amount += part;
      moment += part * (1 - 2 * sine * sine);
    }
    from = to;
  }
  const double scale = 4 * distance * width * posed->shape[0].density * posed->shape[1].density;
  pairs->distance[pairs->count] = distance;
  pairs->amount[pairs->count] = scale * amount;
  pairs->moment[pairs->count++] = scale * moment * distance;
}

/* If `rough`, nodes crowd towards `from`, where the integrand has a root or a logarithm. */
static void add_panel(sx_ring_pairs *pairs, const ring_problem *posed, double from, double to,
                      bool rough)
{
  const sx_gauss_rule rule = sx_gauss(rough ? posed->span_count : 8);
  const int order = rough ? posed->span_count / 10 + 1 : 1;
  for (int node = 0; node < rule.count; node++) {
    const double slope = pow(rule.node[node], order - 1);
    add_node(pairs, posed, from + (to - from) * slope * rule.node[node],
             fabs(to - from) * order * slope * rule.weight[node]);
  }
}

static void add_span(sx_ring_pairs *pairs, const ring_problem *posed, double from, double to,
                     bool rough_start, double core, double fineness)
{
  const double shift = from < core ? core : 0, ratio = (to + shift) / (from + shift);
  const int panels = (int)fmax(2, ceil(1.25 * fineness * log2(ratio) - 1e-6));
  double start = from;
  for (int panel = 1; panel < panels; panel++) {
    const double stop = (from + shift) * pow(ratio, (double)panel / panels) - shift;
    add_panel(pairs, posed, start, stop, rough_start && panel == 1);
    start = stop;
  }
  add_panel(pairs, posed, to, start, true);
}

void sx_ring_pairs_sample(sx_ring_pairs *pairs, const sx_shape shape[2], double gap, double core,
                          double range, double fineness)
{
  const ring_problem posed = pose(shape, gap);
  const double touch = shape[0].half[0] + shape[1].half[0];
  breaks spans = {2, {fmax(gap, 0), fmin(posed.centres + touch, range)}};
  pairs->count = 0;
  if (spans.at[1] <= spans.at[0]) return;
  for (int i = 0; i < posed.tangent.count; i++) {
    insert_break(&spans, fabs(posed.centres - posed.tangent.at[i]));
    insert_break(&spans, posed.centres + posed.tangent.at[i]);
  }
  for (int i = 1; i < spans.count; i++)
    add_span(pairs, &posed, spans.at[i - 1], spans.at[i], i > 1, core, fineness);
}
