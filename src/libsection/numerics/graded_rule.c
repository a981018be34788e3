#include "numerics/graded_rule.h"

#include "numerics/gauss.h"
#include "numerics/lanes.h"

void sx_graded_line(sx_graded_rule *rule, sx_grading grading)
{
  const sx_gauss_rule gauss = sx_gauss(SX_GRADED_ORDER);
  const double growth = 1 + 2 / grading.fineness;
  double node[SX_GRADED_ORDER], weight[SX_GRADED_ORDER];
  for (int i = 0; i < SX_GRADED_ORDER; i++) {
    node[i] = sx_node(gauss, i);
    weight[i] = sx_weight(gauss, i);
  }
  double from = 0, to = grading.scale / sqrt(grading.fineness);
  rule->count = 0;
  while (from < grading.stop) {
    if (from < grading.knee && to > grading.knee) to = grading.knee;
    if (to > grading.stop || rule->count + SX_GRADED_ORDER == SX_GRADED_MOST) to = grading.stop;
    for (int i = 0; i < SX_GRADED_ORDER; i++, rule->count++) {
      rule->node[rule->count] = from + (to - from) * node[i];
      rule->weight[rule->count] = (to - from) * weight[i];
    }
    from = to;
    to *= growth;
  }
}

/* The tangent of a quarter of the angle, of which the angle's sine and cosine are rational. */
static double quarter_tangent(double sine_squared)
{
  const double clamped = sx_min(sx_max(sine_squared, 0), 1);
  return sqrt(clamped) / (1 + sqrt(1 - clamped));
}

void sx_graded_arc(sx_graded_rule *rule, sx_grading grading)
{
  /* The substitution has poles of its own, at a distance of 1. */
  const double scale = sx_min(sqrt(grading.scale) / 2, 0.5);
  sx_graded_line(rule, (sx_grading){scale, quarter_tangent(grading.knee),
                                    quarter_tangent(grading.stop), grading.fineness});
  for (int i = 0; i < rule->count; i++) {
    const double tangent = rule->node[i], factor = 2 / (1 + tangent * tangent);
    rule->node[i] = tangent * factor * tangent * factor;
    rule->weight[i] *= 2 * factor;
  }
}
