/* The energy of a thin-walled plug as a sum over the straight lines of its wall, four at a time. */
#ifndef SECTION_PLUG_WALL_SUM_H
#define SECTION_PLUG_WALL_SUM_H

#include "contact/simd/plug_wall_field.h"
#include "numerics/vector.h"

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

/* All their lanes are added in the end. */
typedef struct {
  band energy, rear;
  band by_start[3], by_run[3];
  band by_turn[3]; /* the spokes' part */
} wall_sums;

/* `spoke` is a line's place in the source's face. A lane without a line has no area. */
typedef struct {
  band spoke[3], area;
  double span[2]; /* that holds those of all */
  int count;
} line_pack;

BAND_INLINE void add_lines(wall_sums *sum, const sx_wall_task *task, const sx_wall_level *level,
                           const rear_view *view, const line_pack *lines, sx_vector run, bool faded)
{
  band start[3], force[3] = {{0}}, by_run[3] = {{0}};
  UNROLLED for (int i = 0; i < 3; i++) start[i] = task->face[i] + lines->spoke[i];
  const sx_wall_rule *rule = &level->along;
  for (int n = first_node_from(rule, lines->span[0]);
       n < rule->count && rule->node[n][0] < lines->span[1]; n++) {
    const double share = rule->node[n][0];
    const band x = start[0] + share * run.x, y = start[1] + share * run.y,
               depth = start[2] + share * run.z;
    const band squared = x * x + y * y, weight = rule->node[n][1] * lines->area;
    node_field field = field_at(task, level, view, squared, depth);
    if (faded) fade_field(&field, task, squared, depth);
    sum->energy += weight * field.value;
    sum->rear += weight * field.by_length;
    const band outward = 2 * weight * field.by_squared;
    const band slope[3] = {outward * x, outward * y, weight * field.by_depth};
    UNROLLED for (int i = 0; i < 3; i++)
    {
      force[i] += slope[i];
      by_run[i] += share * slope[i];
    }
  }
  UNROLLED for (int i = 0; i < 3; i++)
  {
    const int next = (i + 1) % 3, last = (i + 2) % 3;
    sum->by_start[i] += force[i];
    sum->by_run[i] += level->extent * by_run[i];
    sum->by_turn[i] += lines->spoke[next] * force[last] - lines->spoke[last] * force[next];
  }
}

BAND_INLINE sx_vector spoke_of(const sx_wall_task *task, const sx_wall_level *level, int layer,
                               int n)
{
  const double radius = level->through.node[layer][0], *angle = level->around.node[n];
  return sx_add_scaled(sx_scale(radius * angle[0], sx_vector_of(task->frame[0])), radius * angle[1],
                       sx_vector_of(task->frame[1]));
}

/* The lines of a parallel block are mirror images in pairs, so one of each pair stands for both. */
BAND_INLINE int lines_around(const sx_wall_task *task, const sx_wall_level *level)
{
  return task->parallel ? level->around.count / 2 + 1 : level->around.count;
}

BAND_INLINE double area_of(const sx_wall_task *task, const sx_wall_level *level, int layer, int n)
{
  const bool paired = task->parallel && n > 0 && 2 * n < level->around.count;
  return (paired ? 2 : 1) * level->through.node[layer][1];
}

/* The images take away any pull across their mirror. */
BAND_INLINE void add_images(const sx_wall_task *task, sx_wall_result *result)
{
  const double across = sx_dot(sx_vector_of(result->by_face), sx_vector_of(task->frame[1]));
  for (int i = 0; i < 3; i++) {
    result->by_face[i] -= across * task->frame[1][i];
    result->by_turn[i] = 0;
  }
}

/* Packs the lines in range, from number `next` on. Returns the number at which to go on. */
BAND_INLINE int pack_lines(line_pack *lines, const sx_wall_task *task, const sx_wall_level *level,
                           const rear_view *view, sx_vector run, int layer, int next)
{
  const double range = sx_min(level->range, task->cutoff), rear = sx_min(view->reach, task->cutoff);
  *lines = (line_pack){.span = {1, 0}};
  for (; next < lines_around(task, level) && lines->count < SX_BAND; next++) {
    const sx_vector spoke = spoke_of(task, level, layer, next);
    double span[2];
    if (!clip_line(task, range, rear, sx_plus(sx_vector_of(task->face), spoke), run, span))
      continue;
    UNROLLED for (int i = 0; i < 3; i++) lines->spoke[i][lines->count] = spoke.at[i];
    lines->area[lines->count++] = area_of(task, level, layer, next);
    lines->span[0] = sx_min(span[0], lines->span[0]);
    lines->span[1] = sx_max(span[1], lines->span[1]);
  }
  return next;
}

BAND_INLINE void add_level(wall_sums *sum, const sx_wall_task *task, const sx_wall_level *level,
                           bool faded)
{
  const sx_vector run = sx_scale(task->length * level->extent, sx_vector_of(task->frame[2]));
  const rear_view view = view_rear(task, level);
  for (int layer = 0; layer < level->through.count; layer++)
    for (int next = 0; next < lines_around(task, level);) {
      line_pack lines;
      next = pack_lines(&lines, task, level, &view, run, layer, next);
      if (lines.count > 0) add_lines(sum, task, level, &view, &lines, run, faded);
    }
}

/* For each Gaussian: the sum of its factor across over the source's section, and that sum's slopes
 * by the face's place. */
BAND_INLINE band sum_section(const sx_wall_task *task, const sx_wall_level *level, band slope[2])
{
  const double outer = task->wall->outer + level->range;
  band sum = {0};
  for (int layer = 0; layer < level->through.count; layer++)
    for (int n = 0; n < lines_around(task, level); n++) {
      const sx_vector node = sx_plus(sx_vector_of(task->face), spoke_of(task, level, layer, n));
      const double squared = node.x * node.x + node.y * node.y,
                   area = area_of(task, level, layer, n);
      if (squared >= outer * outer) continue;
      const profile_places at = locate(&level->across, band_of(squared));
      const band_sample across = sample_profile(&level->across, &at, 0);
      sum += area * across.value;
      UNROLLED for (int i = 0; i < 2; i++) slope[i] +=
          2 * area * level->across.scale * node.at[i] * across.slope;
    }
  return sum;
}

/* Between parallel blocks, a Gaussian's sum is that over the section times that along a line. */
BAND_INLINE void add_parallel_level(wall_sums *sum, const sx_wall_task *task,
                                    const sx_wall_level *level)
{
  const rear_view view = view_rear(task, level);
  const sx_wall_rule *rule = &level->along;
  const double run = task->length * level->extent * task->frame[2][2];
  band by_face[2] = {{0}}, line = {0};
  const band section = sum_section(task, level, by_face);
  for (int first = 0; first < rule->count; first += SX_BAND) {
    band share = {0}, weight = {0}, front[SX_BAND], rear[SX_BAND];
    for (int n = 0; n < SX_BAND && first + n < rule->count; n++) {
      share[n] = rule->node[first + n][0];
      weight[n] = rule->node[first + n][1];
    }
    const band depth = task->face[2] + share * run;
    along_factor along[SX_BAND];
    factors_along(task, level, &view, depth, along);
    UNROLLED for (int n = 0; n < SX_BAND; n++)
    {
      line += weight[n] * along[n].value;
      front[n] = section * along[n].front;
      rear[n] = section * along[n].rear;
    }
    node_field field;
    set_slopes_along(&field, task, level, &view, depth, band_sums(front), band_sums(rear));
    sum->rear += weight * field.by_length;
    sum->by_start[2] += weight * field.by_depth;
    sum->by_run[2] += level->extent * share * weight * field.by_depth;
  }
  sum->energy += line * section;
  UNROLLED for (int i = 0; i < 2; i++) sum->by_start[i] += line * by_face[i];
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
  if (task->parallel) add_images(task, result);
}

#endif
