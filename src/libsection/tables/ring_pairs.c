#include "tables/ring_pairs.h"

#include "numerics/gauss.h"

#include <math.h>

typedef struct {
  const sx_ring_overlap *overlap;
  double centres; /* the distance between them */
  int turn_count, span_count;
  double turn_node[SX_GAUSS_MOST], turn_weight[SX_GAUSS_MOST];
} ring_problem;

static ring_problem pose(const sx_ring_overlap *overlap, double gap)
{
  const sx_shape *shape = overlap->shape;
  ring_problem posed = {overlap, fmax(shape[0].half[0] + shape[1].half[0] + gap, 0), 0, 0, {0},
                        {0}};
  const bool shell = shape[0].kind == SX_SHELL || shape[1].kind == SX_SHELL;
  const sx_gauss_rule rule = sx_gauss(shell ? 20 : 10);
  posed.turn_count = rule.count;
  posed.span_count = shell ? 20 : 10;
  /* A cosine map removes the square roots at both ends. */
  for (int node = 0; node < rule.count; node++) {
    posed.turn_node[node] = (1 - cos(M_PI * sx_node(rule, node))) / 2;
    posed.turn_weight[node] = sx_weight(rule, node) * M_PI / 2 * sin(M_PI * sx_node(rule, node));
  }
  return posed;
}

/* Adds the pairs `distance` apart: the overlap, integrated over their direction. The variable is
 * the sine of half the angle from the line of centres. */
static void add_node(sx_ring_pairs *pairs, const ring_problem *posed, double distance, double width)
{
  const double nearest = fabs(posed->centres - distance), spread = 4 * posed->centres * distance;
  const sx_breaks *tangent = &posed->overlap->tangent;
  double amount = 0, moment = 0, from = 0;
  for (int part = 0; part < tangent->count - 1 && from < 1; part++) {
    const double low = tangent->at[part], high = tangent->at[part + 1];
    const double excess = (high - nearest) * (high + nearest);
    if (excess <= 0) continue;
    const double to = excess >= spread ? 1 : sqrt(excess / spread);
    const double per_span = 1 / ((high - low) * (high + low));
    for (int node = 0; node < posed->turn_count; node++) {
      const double sine = from + (to - from) * posed->turn_node[node];
      if (sine >= 1) continue;
      const double turned = spread * sine * sine, left = (excess - turned) * per_span;
      const double share =
          left < 0.5 ? left : ((nearest - low) * (nearest + low) + turned) * per_span;
      const double value = (to - from) * posed->turn_weight[node] / sqrt((1 - sine) * (1 + sine)) *
                           sx_ring_overlap_at(posed->overlap, part, left < 0.5, share);
      amount += value;
      moment += value * (1 - 2 * sine * sine);
    }
    from = to;
  }
  const sx_shape *shape = posed->overlap->shape;
  const double scale = 4 * distance * width * shape[0].density * shape[1].density;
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
    double slope = 1;
    for (int i = 1; i < order; i++) slope *= sx_node(rule, node);
    add_node(pairs, posed, from + (to - from) * slope * sx_node(rule, node),
             fabs(to - from) * order * slope * sx_weight(rule, node));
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

void sx_ring_pairs_sample(sx_ring_pairs *pairs, const sx_ring_overlap *overlap, double gap,
                          double core, const sx_potential *potential, double fineness)
{
  const ring_problem posed = pose(overlap, gap);
  const sx_breaks *tangent = &overlap->tangent;
  const double touch = tangent->at[tangent->count - 1];
  sx_breaks spans = {2, {fmax(gap, 0), fmin(posed.centres + touch, potential->range)}};
  pairs->count = 0;
  if (spans.at[1] <= spans.at[0]) return;
  sx_breaks_insert(&spans, potential->knee);
  for (int i = 0; i < tangent->count; i++) {
    sx_breaks_insert(&spans, fabs(posed.centres - tangent->at[i]));
    sx_breaks_insert(&spans, posed.centres + tangent->at[i]);
  }
  for (int i = 1; i < spans.count; i++)
    add_span(pairs, &posed, spans.at[i - 1], spans.at[i], i > 1, core, fineness);
}
