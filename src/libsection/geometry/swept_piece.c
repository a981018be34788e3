#include "geometry/swept_piece.h"

#include "geometry/frame.h"

sx_swept_piece sx_sweep(const sx_piece *piece, const double depth[2], sx_outline outline,
                        sx_vector axis)
{
  const double start = sx_piece_start(piece);
  const double ends[2] = {depth[0] + start * piece->before_length,
                          depth[1] - piece->after_length / 2};
  sx_centre_line line = sx_centre_line_of(sx_vector_of(piece->bead), sx_vector_of(piece->before),
                                          sx_vector_of(piece->after));
  if (sx_dot(line.heading, SX_SKEW_DIRECTION) >= 0)
    return (sx_swept_piece){line, start, 0.5, {ends[0], ends[1]}, outline, axis};
  line.heading = sx_scale(-1, line.heading);
  return (sx_swept_piece){line, -0.5, -start, {ends[1], ends[0]}, outline, axis};
}

sx_flat_section sx_section_at(const sx_swept_piece *piece, double t)
{
  const sx_vector tangent = sx_line_tangent(&piece->line, t);
  const double speed = sx_norm(tangent);
  sx_flat_section section = {.outline = piece->outline,
                             .centre = sx_line_position(&piece->line, t),
                             .tangent = speed > 0 ? sx_scale(1 / speed, tangent) : tangent};
  if (!piece->outline.is_rect) return section;
  const sx_rect_frame frame =
      sx_rect_frame_of(section.tangent, section.tangent, SX_LEAST_SPEED_SQUARED, piece->axis);
  memcpy(section.side, frame.direction, sizeof section.side);
  return section;
}

sx_vector sx_section_extreme(const sx_flat_section *section, sx_vector direction)
{
  const double *half = section->outline.half;
  const sx_vector *side = section->side;
  if (section->outline.is_rect)
    return sx_add_scaled(sx_scale(copysign(half[0], sx_dot(direction, side[0])), side[0]),
                         copysign(half[1], sx_dot(direction, side[1])), side[1]);
  /* Two cross products stay in the section's plane even if the direction is almost normal to it. */
  const sx_vector aside = sx_cross(section->tangent, sx_cross(direction, section->tangent));
  const double size = sx_norm(aside);
  return sx_scale(size > 0 ? half[0] / size : 0, aside);
}

sx_vector sx_section_nearest(const sx_flat_section *section, sx_vector point)
{
  const double *half = section->outline.half;
  const sx_vector aside = sx_normal_part(sx_minus(point, section->centre), section->tangent);
  if (!section->outline.is_rect) {
    const double distance = sx_norm(aside);
    return sx_add_scaled(section->centre, distance > half[0] ? half[0] / distance : 1, aside);
  }
  sx_vector nearest = section->centre;
  for (int k = 0; k < 2; k++) {
    const double distance = sx_dot(aside, section->side[k]);
    nearest = sx_add_scaled(nearest, sx_min(sx_max(distance, -half[k]), half[k]), section->side[k]);
  }
  return nearest;
}

double sx_degrees_between(sx_vector one, sx_vector other)
{
  return atan2(sx_norm(sx_cross(one, other)), fabs(sx_dot(one, other))) * 180 / M_PI;
}
