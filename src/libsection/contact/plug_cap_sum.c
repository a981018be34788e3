/* The field of a tube's cap, summed over the block of a thinner fibre. See tables/plug_cap.h. */
#include "contact/plug_bands.h"
#include "contact/plug_fade.h"
#include "numerics/vector.h"

static double cap_field(const sx_plug_cap *cap, sx_vector node, sx_vector *slope)
{
  static const sx_spline_basis unused = {0, 1, {1}, {0}};
  const double radius = sqrt(node.x * node.x + node.y * node.y), middle = cap->depth / 2;
  const smooth_step beside = sx_switch(radius - cap->wall.outer, cap->range, 0.6 * cap->range);
  const smooth_step beyond =
      sx_switch(fabs(node.z - middle) - middle, cap->range, 0.6 * cap->range);
  const double fade = beside.value * beyond.value;
  *slope = sx_xyz(0, 0, 0);
  if (fade <= 0) return 0;
  const sx_spline_basis across = sx_spline_locate(&cap->field, 0, radius);
  const sx_spline_basis along = sx_spline_locate(&cap->field, 1, node.z);
  const sx_spline_point field = sx_spline_evaluate(&cap->field, &across, &along, &unused);
  const double outward = (fade * field.slope[0] + beside.slope * beyond.value * field.value) /
                         sx_max(radius, 1e-9 * cap->range);
  *slope = sx_xyz(outward * node.x, outward * node.y,
                  fade * field.slope[1] +
                      beside.value * sx_times_sign(beyond.slope, node.z - middle) * field.value);
  return fade * field.value;
}

static void add_line(const sx_plug_cap *cap, const sx_wall_task *task, sx_vector spoke, double area,
                     sx_wall_result *sum)
{
  const sx_wall_rule *rule = &cap->wall.level[cap->levels - 1].along;
  const sx_vector inward = sx_vector_of(task->frame[2]);
  for (int n = 0; n < rule->count; n++) {
    const double share = rule->node[n][0], weight = area * rule->node[n][1] * task->length;
    const sx_vector lever = sx_add_scaled(spoke, share * task->length, inward);
    sx_vector slope;
    const double value = cap_field(cap, sx_plus(sx_vector_of(task->face), lever), &slope);
    const sx_vector by_turn = sx_cross(lever, slope);
    sum->energy += weight * value;
    sum->by_length += weight * (value / task->length + share * sx_dot(slope, inward));
    for (int i = 0; i < 3; i++) {
      sum->by_face[i] += weight * slope.at[i];
      sum->by_turn[i] += weight * by_turn.at[i];
    }
  }
}

void sx_cap_sum(const sx_plug_cap *cap, const sx_wall_task *task, sx_wall_result *result)
{
  const sx_wall_level *level = &cap->wall.level[cap->levels - 1];
  *result = (sx_wall_result){.energy = 0};
  for (int layer = 0; layer < level->through.count; layer++)
    for (int n = 0; n < level->around.count; n++) {
      const double *ring = level->through.node[layer], *angle = level->around.node[n];
      const sx_vector spoke =
          sx_add_scaled(sx_scale(ring[0] * angle[0], sx_vector_of(task->frame[0])),
                        ring[0] * angle[1], sx_vector_of(task->frame[1]));
      add_line(cap, task, spoke, ring[1], result);
    }
}
