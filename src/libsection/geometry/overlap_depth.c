#include "geometry/overlap_depth.h"

/* A direction with a lesser cosine to a fibre counts as across it. Else the least bend or tilt
 * would seem to carry a long fibre deep into the other. */
static const double ACROSS = 0.25;

typedef struct {
  sx_flat_section section;
  double length[2]; /* from it to the faces behind and ahead */
} prism;

static double extent(const prism *body, sx_vector direction)
{
  const double along = sx_dot(direction, body->section.tangent);
  return sx_dot(sx_section_extreme(&body->section, direction), direction) +
         (fabs(along) < ACROSS ? 0 : fabs(along) * body->length[along > 0]);
}

double sx_overlap_depth(const sx_swept_piece piece[2], const double parameter[2], sx_vector *normal)
{
  prism body[2];
  for (int i = 0; i < 2; i++) {
    const sx_swept_piece *own = &piece[i];
    body[i] = (prism){sx_section_at(own, parameter[i]),
                      {own->depth[0] + sx_line_length(&own->line, own->start, parameter[i]),
                       own->depth[1] + sx_line_length(&own->line, parameter[i], own->stop)}};
  }
  const sx_flat_section *one = &body[0].section, *other = &body[1].section;
  const sx_vector apart = sx_minus(other->centre, one->centre);
  const sx_vector tried[] = {sx_cross(one->tangent, other->tangent),
                             sx_normal_part(apart, one->tangent),
                             sx_normal_part(apart, other->tangent),
                             one->tangent,
                             other->tangent,
                             one->side[0],
                             one->side[1],
                             other->side[0],
                             other->side[1],
                             sx_cross(one->tangent, SX_SKEW_DIRECTION)};
  double least = sx_outer_radius(one->outline) + sx_outer_radius(other->outline);
  for (size_t n = 0; n < 2 * sizeof tried / sizeof *tried; n++) {
    const double size = sx_norm(tried[n / 2]);
    if (!(size > 0)) continue;
    const sx_vector way = sx_scale((n % 2 ? -1 : 1) / size, tried[n / 2]);
    const double depth =
        extent(&body[0], way) + extent(&body[1], sx_scale(-1, way)) - sx_dot(apart, way);
    if (depth < least) least = depth, *normal = way;
  }
  return sx_max(least, 0);
}
