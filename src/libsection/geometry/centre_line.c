#include "geometry/centre_line.h"

#include "numerics/gauss.h"

double sx_line_length(const sx_centre_line *line, double from, double to)
{
  const sx_gauss_rule rule = sx_gauss(8);
  const double span = to - from;
  double speed = 0;
  for (int i = 0; i < rule.count; i++)
    speed += sx_weight(rule, i) * sx_norm(sx_line_tangent(line, from + span * sx_node(rule, i)));
  return span * speed;
}
