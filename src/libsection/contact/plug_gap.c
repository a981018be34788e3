/* How far apart two blocks are. */
#include "contact/plug_parts.h"

#include <gsl/gsl_math.h>

/* How far a block reaches from its centre along a unit vector. */
static double extent(const sx_blocks *pair, int i, sx_vector direction)
{
  const double *half = pair->law->shape[i].half, *axis = sx_ribbon_axis(pair->law, pair->axis);
  const double along = sx_dot(direction, sx_vector_of(pair->block[i].inward));
  const double lengthwise = fabs(along) * pair->block[i].length / 2;
  if (!axis) return lengthwise + half[0] * sqrt(sx_max(1 - along * along, 0));
  const sx_plug_frame frame = sx_plug_frame_of(pair->block[i].inward, axis);
  return lengthwise + half[0] * fabs(sx_dot(direction, frame.along[0])) +
         half[1] * fabs(sx_dot(direction, frame.along[1]));
}

static double clearance_along(const sx_blocks *pair, sx_vector offset, sx_vector direction)
{
  const double size = sx_norm(direction);
  if (!(size > 0)) return -INFINITY;
  direction = sx_scale(1 / size, direction);
  return fabs(sx_dot(offset, direction)) - extent(pair, 0, direction) - extent(pair, 1, direction);
}

double sx_blocks_clearance(const sx_blocks *pair, bool thorough)
{
  const sx_vector offset = sx_between_centres(pair->block);
  double best = clearance_along(pair, offset, offset);
  if (!thorough) return best;
  const double *axis = sx_ribbon_axis(pair->law, pair->axis);
  for (int i = 0; i < 2; i++) {
    const sx_vector inward = sx_vector_of(pair->block[i].inward);
    const sx_plug_frame frame = sx_plug_frame_of(pair->block[i].inward, axis);
    const sx_vector tried[4] = {inward, axis ? frame.along[0] : sx_normal_part(offset, inward),
                                sx_cross(inward, sx_vector_of(pair->block[1 - i].inward)),
                                frame.along[1]};
    for (int n = 0; n < (axis ? 4 : 3); n++)
      best = sx_max(clearance_along(pair, offset, tried[n]), best);
  }
  return best;
}

typedef struct {
  sx_plug_frame frame;
  sx_vector face;
  double inner, outer, length;
} tube;

static sx_vector nearest_in(const tube *it, sx_vector point)
{
  const sx_vector inward = it->frame.along[2], relative = sx_minus(point, it->face);
  const double depth = sx_dot(relative, inward);
  const sx_vector aside = sx_add_scaled(relative, -depth, inward);
  const sx_vector foot = sx_add_scaled(it->face, sx_min(sx_max(depth, 0), it->length), inward);
  const double radius = sx_norm(aside);
  if (radius < 1e-9 * it->outer) return sx_add_scaled(foot, it->inner, it->frame.along[0]);
  return sx_add_scaled(foot, sx_min(sx_max(radius, it->inner), it->outer) / radius, aside);
}

/* Goes to and fro between the tubes from a point of the first, which never lengthens the way. */
static double descend(const tube *first, const tube *second, sx_vector point, int steps)
{
  double gap = INFINITY;
  for (int n = 0; n < steps; n++) {
    const sx_vector there = nearest_in(second, point);
    point = nearest_in(first, there);
    const double before = gap;
    gap = sx_norm(sx_minus(point, there));
    if (gap >= before * (1 - 1e-8)) break;
  }
  return gap;
}

/* The nearest of some points around a rim. */
static sx_vector search_rim(const tube *own, const tube *other, double radius, double depth,
                            int count, const double turn[2], double *gap)
{
  const sx_vector centre = sx_add_scaled(own->face, depth, own->frame.along[2]);
  sx_vector best = centre;
  double least = INFINITY, x = radius, y = 0;
  for (int n = 0; n < count; n++) {
    const sx_vector point =
        sx_add_scaled(sx_add_scaled(centre, x, own->frame.along[0]), y, own->frame.along[1]);
    const sx_vector relative = sx_minus(point, other->face);
    const double along = sx_dot(relative, other->frame.along[2]);
    const double aside = sqrt(sx_max(sx_dot(relative, relative) - along * along, 0));
    const double beside = aside - sx_min(sx_max(aside, other->inner), other->outer);
    const double beyond = along - sx_min(sx_max(along, 0), other->length);
    const double squared = beside * beside + beyond * beyond, next = x * turn[0] - y * turn[1];
    if (squared < least) best = point;
    least = sx_min(squared, least);
    y = x * turn[1] + y * turn[0];
    x = next;
  }
  *gap = sqrt(least);
  return best;
}

/* The nearest points lie on a rim, or on both sides; from a rim, the descent also finds those. */
static double search_rims(const tube tubes[2], double resolution, int steps, bool inner_rims)
{
  double best = INFINITY;
  for (int i = 0; i < 2; i++) {
    const tube *own = &tubes[i], *other = &tubes[1 - i];
    const int count = (int)sx_min(4 + M_PI * sqrt(own->outer / resolution), 1000);
    const double turn[2] = {cos(2 * M_PI / count), sin(2 * M_PI / count)};
    const int rims = inner_rims && own->inner > 0 && own->inner < own->outer ? 4 : 2;
    for (int rim = 0; rim < rims; rim++) {
      double gap;
      const sx_vector start = search_rim(own, other, rim < 2 ? own->outer : own->inner,
                                         rim % 2 * own->length, count, turn, &gap);
      best = sx_min(descend(own, other, start, steps), best);
    }
  }
  return best;
}

double sx_blocks_wall_gap(const sx_blocks *pair, bool exact_gap)
{
  const double core = pair->law->core;
  tube tubes[2];
  for (int i = 0; i < 2; i++) {
    const sx_shape *shape = &pair->law->shape[i];
    tubes[i] = (tube){sx_plug_frame_of(pair->block[i].inward, NULL),
                      i ? sx_between_faces(pair->block) : sx_xyz(0, 0, 0), sx_bore_radius(shape),
                      shape->half[0], pair->block[i].length};
  }
  double gap = exact_gap ? 0 : search_rims(tubes, 2 * core, 3, false);
  if (gap < 2 * core)
    gap = search_rims(tubes, core / (exact_gap ? 200 : 4), exact_gap ? 2000 : 50, true);
  /* Walls that cut each other are as deep in each other as their hulls. */
  return gap < 0.02 * core ? sx_min(sx_blocks_clearance(pair, true), gap) : gap;
}
