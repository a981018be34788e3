/* The energy of a thin-walled plug as a sum over the straight lines of its wall. */
#ifndef SECTION_PLUG_WALL_SUM_H
#define SECTION_PLUG_WALL_SUM_H

#include "contact/plug_fade.h"
#include "contact/simd/plug_lanes.h"
#include "numerics/vector.h"

typedef struct {
  band value, slope;
} band_sample;

/* The slope is by the cell number. */
BAND_INLINE band_sample sample_profile(const sx_band_profile *profile, double place)
{
  place = sx_min(sx_max((place - profile->start) * profile->scale, 0), profile->cells);
  const int cell = (int)place;
  const double x = place - cell;
  const band *cubic = (const band *)profile->cubic[cell];
  const band high = cubic[3] * x, middle = cubic[2] + high, low = cubic[1] + middle * x;
  return (band_sample){cubic[0] + low * x, low + (middle + high) * x};
}

/* The target's rear, on one level. */
typedef struct {
  const sx_band_profile *profile;
  double zoom, reach; /* depths are scaled for the profile, which changes within the reach */
  bool blurred;
} rear_view;

BAND_INLINE rear_view view_rear(const sx_wall_task *task, const sx_wall_level *level)
{
  if (level->rear_scale == 0) return (rear_view){&level->behind, 1, level->range, false};
  const double zoom = level->rear_scale / task->target_length;
  return (rear_view){&level->rear, zoom, sx_max(-level->rear.start / zoom, level->range), true};
}

/* The field of the target at a node, and its slopes by the cell numbers of the two profiles. */
typedef struct {
  band value, across, along, rear;
} node_field;

/* By the node's distance from the target, which only wide bands need. */
BAND_INLINE void fade_field(node_field *field, const sx_wall_task *task, const sx_wall_level *level,
                            double squared, double depth)
{
  const double radius = sqrt(squared), rear = sx_max(depth - task->target_length, 0);
  const double beside =
      sx_max(radius - task->wall->outer, 0) + sx_min(radius - task->wall->inner, 0);
  const double beyond = sx_min(depth, 0) + rear, gap_squared = beside * beside + beyond * beyond;
  if (gap_squared <= task->fade_start * task->fade_start) return;
  const double gap = sqrt(gap_squared);
  const smooth_step fade = sx_switch(gap, task->cutoff, task->fade_start);
  const band pull = field->value * (fade.slope / gap);
  const double outward = radius > 0 ? beside / (2 * radius * level->across.scale) : 0;
  field->value *= fade.value;
  field->across = fade.value * field->across + pull * outward;
  field->along = fade.value * field->along + pull * (beyond / level->behind.scale);
  field->rear = fade.value * field->rear - pull * (rear / level->behind.scale);
}

/* The field's factor along the target. It has no slope across. */
BAND_INLINE node_field factor_along(const sx_wall_task *task, const sx_wall_level *level,
                                    const rear_view *view, double depth)
{
  band_sample along = sample_profile(&level->behind, depth);
  band rear = band_of(0);
  if (depth > task->target_length - view->reach) {
    const band_sample lack =
        sample_profile(view->profile, (depth - task->target_length) * view->zoom);
    const band slope = lack.slope * (view->zoom * view->profile->scale / level->behind.scale);
    along = (band_sample){along.value - lack.value, along.slope - slope};
    rear = slope;
    if (view->blurred) rear *= depth / task->target_length;
  }
  return (node_field){along.value, band_of(0), along.slope, rear};
}

BAND_INLINE node_field field_at(const sx_wall_task *task, const sx_wall_level *level,
                                const rear_view *view, double squared, double depth)
{
  const band_sample across = sample_profile(&level->across, squared);
  const node_field along = factor_along(task, level, view, depth);
  return (node_field){across.value * along.value, across.slope * along.value,
                      across.value * along.along, across.value * along.rear};
}

/* The shares of a line's length, from `start` by `run`, between which it may feel the target. */
BAND_INLINE bool clip_line(const sx_wall_task *task, double range, double rear, sx_vector start,
                           sx_vector run, double span[2])
{
  const double below = -range - start.z, above = task->target_length + rear - start.z;
  if (sx_max(run.z, 0) <= below || sx_min(run.z, 0) >= above) return false;
  const double outer = task->wall->outer + range, sideways = run.x * run.x + run.y * run.y;
  const double toward = start.x * run.x + start.y * run.y;
  const double excess = start.x * start.x + start.y * start.y - outer * outer;
  if (excess > 0 && (toward >= 0 || toward * toward <= sideways * excess)) return false;
  span[0] = 0;
  span[1] = 1;
  if (sx_min(run.z, 0) < below) span[run.z < 0] = below / run.z;
  if (sx_max(run.z, 0) > above) span[run.z > 0] = above / run.z;
  if (excess > 0 || sideways + 2 * toward + excess > 0) {
    const double root = sqrt(sx_max(toward * toward - sideways * excess, 0));
    span[0] = sx_max((-toward - root) / sideways, span[0]);
    span[1] = sx_min((root - toward) / sideways, span[1]);
  }
  return span[0] < span[1];
}

BAND_INLINE int first_node_from(const sx_wall_rule *rule, double place)
{
  /* The nodes are even, but for at most two more near the start. */
  int n = (int)sx_max(place * rule->count - 2, 0);
  while (n < rule->count && rule->node[n][0] < place) n++;
  return n;
}

/* Sums over one level. `spoke` is a line's place in the source's face. */
typedef struct {
  band energy, rear;
  band by_start[3], by_run[3];
  band by_turn[3]; /* the spokes' part */
} wall_sums;

BAND_INLINE void add_line(wall_sums *sum, const sx_wall_task *task, const sx_wall_level *level,
                          const rear_view *view, sx_vector spoke, double area, bool faded)
{
  const sx_vector start = sx_plus(sx_vector_of(task->face), spoke);
  const sx_vector run = sx_scale(task->length * level->extent, sx_vector_of(task->frame[2]));
  double span[2];
  if (!clip_line(task, sx_min(level->range, task->cutoff), sx_min(view->reach, task->cutoff), start,
                 run, span))
    return;
  band energy = {0}, rear = {0}, across[3] = {{0}}, along[2] = {{0}}; /* moments in the share */
  const sx_wall_rule *rule = &level->along;
  for (int n = first_node_from(rule, span[0]); n < rule->count && rule->node[n][0] < span[1]; n++) {
    const double share = rule->node[n][0];
    const sx_vector node = sx_add_scaled(start, share, run);
    const double squared = node.x * node.x + node.y * node.y, weight = rule->node[n][1];
    node_field field = field_at(task, level, view, squared, node.z);
    if (faded) fade_field(&field, task, level, squared, node.z);
    energy += weight * field.value;
    rear += weight * field.rear;
    across[0] += weight * field.across;
    across[1] += weight * share * field.across;
    across[2] += weight * share * share * field.across;
    along[0] += weight * field.along;
    along[1] += weight * share * field.along;
  }
  const double per_across = 2 * area * level->across.scale, per_along = area * level->behind.scale;
  band force[3] = {[2] = per_along * along[0]};
  sum->energy += area * energy;
  sum->rear += per_along * rear;
  sum->by_run[2] += level->extent * per_along * along[1];
  UNROLLED for (int i = 0; i < 2; i++)
  {
    force[i] = per_across * (across[0] * start.at[i] + across[1] * run.at[i]);
    sum->by_run[i] +=
        level->extent * per_across * (across[1] * start.at[i] + across[2] * run.at[i]);
  }
  UNROLLED for (int i = 0; i < 3; i++)
  {
    const int next = (i + 1) % 3, last = (i + 2) % 3;
    sum->by_start[i] += force[i];
    sum->by_turn[i] += spoke.at[next] * force[last] - spoke.at[last] * force[next];
  }
}

BAND_INLINE sx_vector spoke_of(const sx_wall_task *task, const sx_wall_level *level, int layer,
                               int n)
{
  const double radius = level->through.node[layer][0], *angle = level->around.node[n];
  return sx_add_scaled(sx_scale(radius * angle[0], sx_vector_of(task->frame[0])), radius * angle[1],
                       sx_vector_of(task->frame[1]));
}

BAND_INLINE void add_level(wall_sums *sum, const sx_wall_task *task, const sx_wall_level *level,
                           bool faded)
{
  const rear_view view = view_rear(task, level);
  for (int layer = 0; layer < level->through.count; layer++)
    for (int n = 0; n < level->around.count; n++)
      add_line(sum, task, level, &view, spoke_of(task, level, layer, n),
               level->through.node[layer][1], faded);
}

/* Between parallel blocks, a level's sum is that along a line times that over the section. */
BAND_INLINE void add_parallel_level(wall_sums *sum, const sx_wall_task *task,
                                    const sx_wall_level *level)
{
  const rear_view view = view_rear(task, level);
  const double run = task->length * level->extent * task->frame[2][2];
  band line = {0}, rear = {0}, along[2] = {{0}}, section = {0}, across[2] = {{0}};
  for (int n = 0; n < level->along.count; n++) {
    const double share = level->along.node[n][0], weight = level->along.node[n][1];
    const node_field field = factor_along(task, level, &view, task->face[2] + share * run);
    line += weight * field.value;
    rear += weight * field.rear;
    along[0] += weight * field.along;
    along[1] += weight * share * field.along;
  }
  const double outer = task->wall->outer + level->range;
  for (int layer = 0; layer < level->through.count; layer++)
    for (int n = 0; n < level->around.count; n++) {
      const double *ring = level->through.node[layer];
      const sx_vector node = sx_plus(sx_vector_of(task->face), spoke_of(task, level, layer, n));
      const double squared = node.x * node.x + node.y * node.y;
      if (squared >= outer * outer) continue;
      const band_sample field = sample_profile(&level->across, squared);
      section += ring[1] * field.value;
      UNROLLED for (int i = 0; i < 2; i++) across[i] += ring[1] * node.at[i] * field.slope;
    }
  sum->energy += line * section;
  sum->rear += level->behind.scale * rear * section;
  sum->by_run[2] += level->extent * level->behind.scale * along[1] * section;
  sum->by_start[2] += level->behind.scale * along[0] * section;
  UNROLLED for (int i = 0; i < 2; i++) sum->by_start[i] +=
      2 * level->across.scale * across[i] * line;
}

BAND_INLINE void run_wall_sum(const sx_wall_task *task, sx_wall_result *result)
{
  wall_sums sum = {.energy = {0}};
  for (int n = 0; n < task->wall->levels; n++) {
    const sx_wall_level *level = &task->wall->level[n];
    if (level->range * sqrt(2) + level->overhang <= task->least_gap) continue;
    if (level->range * sqrt(2) > task->fade_start)
      add_level(&sum, task, level, true);
    else if (task->parallel)
      add_parallel_level(&sum, task, level);
    else
      add_level(&sum, task, level, false);
  }
  const double length = task->length, per_length = band_sum(sum.energy);
  const sx_vector inward = sx_vector_of(task->frame[2]);
  const sx_vector by_run =
      sx_xyz(band_sum(sum.by_run[0]), band_sum(sum.by_run[1]), band_sum(sum.by_run[2]));
  const sx_vector lean = sx_cross(inward, by_run);
  result->energy = length * per_length;
  result->by_length = per_length + length * sx_dot(by_run, inward);
  result->by_target_length = length * band_sum(sum.rear);
  for (int i = 0; i < 3; i++) {
    result->by_face[i] = length * band_sum(sum.by_start[i]);
    result->by_turn[i] = length * (band_sum(sum.by_turn[i]) + length * lean.at[i]);
  }
}

#endif
