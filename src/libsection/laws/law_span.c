#include "laws/law_span.h"

#include "laws/law_formulas.h"
#include "numerics/gauss.h"

enum { NODES = 16, GROWTH = 3 };

typedef struct {
  const sx_span *span;
  sx_span_integrand *integrand;
  const void *context;
} task;

/* A stretch of the span that is graded towards its anchor. */
typedef struct {
  sx_span_node anchor;
  double direction, length;
} stretch;

/* With `squared`, the nodes are spaced as v^2, which makes a root at the anchor analytic. */
static section_result panel(const task *job, const stretch *part, double from, double to,
                            bool squared)
{
  const sx_gauss_rule rule = sx_gauss(NODES);
  const sx_span_node *anchor = &part->anchor;
  section_result sum = {0, 0, 0};
  for (int i = 0; i < rule.count; i++) {
    const double v = sx_node(rule, i);
    const double step = part->direction * (from + (to - from) * (squared ? v * v : v));
    const sx_span_node node = {anchor->x + step, anchor->from_start + step, anchor->to_end - step};
    const double weight = sx_weight(rule, i) * (squared ? 2 * v : 1);
    sum = sx_result_sum(sum, sx_result_times(weight, job->integrand(job->context, &node)));
  }
  return sx_result_times(to - from, sum);
}

/* A higher power varies faster at the same distance from its pole. */
static double first_panel(const sx_span *span, const sx_span_node *anchor)
{
  double pole = hypot(anchor->x, span->width);
  if (span->beyond_end > 0) pole = fmin(pole, anchor->to_end + span->beyond_end);
  double size = pole * fmin(0.5, 4.0 / span->m);
  if (span->root_at_start && anchor->from_start > 0) size = fmin(size, anchor->from_start);
  if (span->root_at_end && anchor->to_end > 0) size = fmin(size, anchor->to_end);
  return size;
}

static section_result graded(const task *job, const stretch *part)
{
  const sx_span *span = job->span;
  const bool root = (span->root_at_start && part->anchor.from_start == 0) ||
                    (span->root_at_end && part->anchor.to_end == 0);
  double reached = fmin(part->length, first_panel(span, &part->anchor));
  section_result sum = panel(job, part, 0, reached, root);
  while (reached > 0 && reached < part->length) {
    const double next = fmin(part->length, GROWTH * reached);
    sum = sx_result_sum(sum, panel(job, part, reached, next, false));
    reached = next;
  }
  return sum;
}

static section_result between(const task *job, sx_span_node low, sx_span_node high, double length)
{
  const stretch up = {low, 1, length / 2}, down = {high, -1, length / 2};
  return sx_result_sum(graded(job, &up), graded(job, &down));
}

section_result sx_span_integral(const sx_span *span, sx_span_integrand *integrand,
                                const void *context)
{
  const task job = {span, integrand, context};
  const double finish = span->finish;
  const sx_span_node start = {span->start, 0, span->length}, end = {finish, span->length, 0};
  /* A peak within rounding of an end needs no break of its own. */
  const double margin = 1e-16 * span->width;
  if (span->start >= -margin || finish <= margin) return between(&job, start, end, span->length);
  const sx_span_node peak = {0, -span->start, finish};
  return sx_result_sum(between(&job, start, peak, -span->start), between(&job, peak, end, finish));
}
