/* A source fibre's body in the field of a parallel face or body. Both fields f have
 * f(-z) = edge - f(z), so with the body's weight m the energy is
 *
 *   the integral over z > 0 of f(z) [m(z - y) - m(-z - y)], plus the edge times that of m up to -y.
 */
#include "numerics/graded_rule.h"
#include "tables/look_up_round_end.h"

/* The integral of sx_ramp_at up to `place`. */
static double ramp_integral(double place)
{
  if (fabs(place) >= 1) return fmax(place, 0);
  const double square = place * place;
  return place / 2 +
         (31.5 +
          square * (157.5 + square * (-105 + square * (63 + square * (-22.5 + square * 3.5))))) /
             256;
}

static sx_field body_field(const sx_round_end *law, double squared, double offset, sx_field edge)
{
  sx_field field = sx_round_body_excess(law, squared, offset);
  const sx_ramp weight = sx_ramp_at(-offset / law->body.half_onset);
  field.value += weight.value * edge.value;
  field.by_across[0] += weight.value * edge.by_across[0];
  field.by_offset -= weight.slope / law->body.half_onset * edge.value;
  return field;
}

/* The nodes keep their distances from their start in every pose, so that the slopes below are the
 * exact ones of the sum. Only the number of panels varies, where the field is zero. */
static void lay_out(const sx_round_end *law, double squared, double start, bool of_body,
                    sx_graded_rule *rule)
{
  const sx_round_face *face = &law->face;
  const double half = law->body.half_onset, aside = sx_place_across_wall(face, squared).aside;
  const double reach = face->source + face->table.rows.high + (of_body ? face->outer : 0);
  const double stop = sqrt(fmax(reach * reach - (of_body ? squared : aside * aside), 0));
  const double scale = of_body ? half : half / 4;
  sx_graded_line(rule, (sx_grading){scale, 2 * half, 2 * (stop + 2 * half), 3});
  while (rule->count > 0 && start + rule->node[rule->count - 1] > stop + 2 * half) rule->count--;
}

static sx_field on_body(const sx_round_end *law, double squared, double offset, bool of_body)
{
  /* The start is smooth in the offset, and no later than where the weight sets in. */
  const double half = law->body.half_onset, clear = fmax(fabs(offset) - half, 0);
  const double eased = fmin(4 * clear / half, 1), start = clear * eased * (2 - eased);
  const double start_rate = copysign(eased * (4 - 3 * eased), offset);
  const sx_field edge = sx_round_face_edge(law, squared);
  const double beside = half * ramp_integral(-offset / half);
  sx_field sum = {beside * edge.value,
                  {beside * edge.by_across[0], 0},
                  -sx_ramp_at(-offset / half).value * edge.value};
  sx_graded_rule rule;
  lay_out(law, squared, start, of_body, &rule);
  for (int i = 0; i < rule.count; i++) {
    const double z = start + rule.node[i];
    const sx_field field =
        of_body ? body_field(law, squared, z, edge) : sx_round_face_tail(law, squared, z);
    const sx_ramp before = sx_ramp_at((z - offset) / half),
                  behind = sx_ramp_at((-z - offset) / half);
    const double weight = rule.weight[i] * (before.value - behind.value);
    const double weight_rate = (start_rate - 1) * before.slope + (start_rate + 1) * behind.slope;
    sum.value += weight * field.value;
    sum.by_across[0] += weight * field.by_across[0];
    sum.by_offset +=
        rule.weight[i] * weight_rate / half * field.value + weight * start_rate * field.by_offset;
  }
  return sum;
}

sx_field sx_round_face_on_body(const sx_round_end *law, double squared, double offset)
{
  return on_body(law, squared, offset, false);
}

sx_field sx_round_body_on_body(const sx_round_end *law, double squared, double offset)
{
  return on_body(law, squared, offset, true);
}
