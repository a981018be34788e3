/* The field of a block on one level of its Gaussians, at four places: here a lane is a place. */
#ifndef SECTION_PLUG_WALL_FIELD_H
#define SECTION_PLUG_WALL_FIELD_H

#include "contact/simd/plug_lanes.h"

typedef struct {
  band value, slope;
} band_sample;

typedef int band_cells __attribute__((vector_size(SX_BAND * sizeof(int))));

typedef struct {
  band_cells cell;
  band within;
} profile_places;

BAND_INLINE profile_places locate(const sx_band_profile *profile, band place)
{
  place = band_clamp((place - profile->start) * profile->scale, 0, profile->cells);
  const band_cells cell = __builtin_convertvector(place, band_cells);
  return (profile_places){cell, place - __builtin_convertvector(cell, band)};
}

/* At one of the places, with a lane for each Gaussian. The slope is by the cell number. */
BAND_INLINE band_sample sample_profile(const sx_band_profile *profile, const profile_places *at,
                                       int n)
{
  const double x = at->within[n];
  const band *cubic = (const band *)profile->cubic[at->cell[n]];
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

/* The field's factor along the target, for each Gaussian, with its slopes by the cell numbers of
 * the front's profile and the rear's. */
typedef struct {
  band value, front, rear;
} along_factor;

BAND_INLINE void factors_along(const sx_wall_task *task, const sx_wall_level *level,
                               const rear_view *view, band depth, along_factor along[SX_BAND])
{
  const profile_places front = locate(&level->behind, depth);
  UNROLLED for (int n = 0; n < SX_BAND; n++)
  {
    const band_sample sample = sample_profile(&level->behind, &front, n);
    along[n] = (along_factor){sample.value, sample.slope, band_of(0)};
  }
  if (!any_above(depth, task->target_length - view->reach)) return;
  const profile_places rear = locate(view->profile, (depth - task->target_length) * view->zoom);
  UNROLLED for (int n = 0; n < SX_BAND; n++)
  {
    const band_sample lack = sample_profile(view->profile, &rear, n);
    along[n].value -= lack.value;
    along[n].rear = lack.slope;
  }
}

/* With its slopes by the squared distance from the centre line, the depth and the block's length.
 */
typedef struct {
  band value, by_squared, by_depth, by_length;
} node_field;

/* Sets the last two from the slopes by the cell numbers. */
BAND_INLINE void set_slopes_along(node_field *field, const sx_wall_task *task,
                                  const sx_wall_level *level, const rear_view *view, band depth,
                                  band front, band rear)
{
  rear *= view->zoom * view->profile->scale;
  field->by_depth = front * level->behind.scale - rear;
  field->by_length = view->blurred ? rear * depth * (1 / task->target_length) : rear;
}

BAND_INLINE node_field field_at(const sx_wall_task *task, const sx_wall_level *level,
                                const rear_view *view, band squared, band depth)
{
  const profile_places at = locate(&level->across, squared);
  along_factor along[SX_BAND];
  factors_along(task, level, view, depth, along);
  band value[SX_BAND], by_squared[SX_BAND], front[SX_BAND], rear[SX_BAND];
  UNROLLED for (int n = 0; n < SX_BAND; n++)
  {
    const band_sample across = sample_profile(&level->across, &at, n);
    value[n] = across.value * along[n].value;
    by_squared[n] = across.slope * along[n].value;
    front[n] = across.value * along[n].front;
    rear[n] = across.value * along[n].rear;
  }
  node_field field = {.value = band_sums(value),
                      .by_squared = level->across.scale * band_sums(by_squared)};
  set_slopes_along(&field, task, level, view, depth, band_sums(front), band_sums(rear));
  return field;
}

/* By the node's distance from the target, which only wide bands need. This is sx_switch. */
BAND_INLINE void fade_field(node_field *field, const sx_wall_task *task, band squared, band depth)
{
  const double rate = 2 / (task->fade_start - task->cutoff), tiny = 1e-9 * task->cutoff;
  const band radius = band_sqrt(squared), rear = band_max(depth - task->target_length, band_of(0));
  const band beside = radius - band_clamp(radius, task->wall->inner, task->wall->outer);
  const band beyond = rear - band_max(-depth, band_of(0)),
             gap_squared = beside * beside + beyond * beyond;
  if (!any_above(gap_squared, task->fade_start * task->fade_start)) return;
  const band gap = band_sqrt(gap_squared), x = band_clamp((gap - task->cutoff) * rate - 1, -1, 1);
  const band square = x * x, rest = 1 - square, lever = band_max(radius, band_of(tiny));
  const band fade = 0.5 + x * (15.0 / 16 - square * (10.0 / 16 - square * (3.0 / 16)));
  const band pull =
      field->value * (15.0 / 16 * rate) * rest * rest / (band_max(gap, band_of(tiny)) * lever);
  field->value *= fade;
  field->by_squared = fade * field->by_squared + 0.5 * pull * beside;
  field->by_depth = fade * field->by_depth + pull * lever * beyond;
  field->by_length = fade * field->by_length - pull * lever * rear;
}

#endif
