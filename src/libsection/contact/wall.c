#include "contact/wall.h"

#include "geometry/frame.h"
#include "geometry/piece_line.h"
#include "numerics/gauss.h"

enum { NODES = 6, MOST_HALVINGS = 40 };

/* A piece whose bead is the origin, and what the sum along it has gathered. */
typedef struct {
  const sx_wall_law *law;
  sx_vector normal, axis;
  bool level; /* round, or a rectangle whose axis is the normal: it tilts as a disk does */
  sx_gauss_rule rule;
  sx_centre_line line, slope;
  double bead_height, least_speed_squared, least_gap;
  bool along_axis;

  const sx_friction *friction;
  const sx_contact_range *range;
  double material; /* the factor of `material rest` */
  double length, limit, nearness, moment;
} wall_integral;

typedef struct {
  double t, speed;
  sx_vector tangent;
  sx_vector turning[2]; /* the derivatives of the squared extents by the tangent */
  sx_wall_section section;
  sx_wall_value gap;
} quadrature_point;

/* The extents follow from how the wall's normal lies in the section. */
SX_INLINE void orient(wall_integral *sum, quadrature_point *at)
{
  const double *half = sum->law->shape.half, least = sum->least_speed_squared;
  if (sum->level) {
    const int side = sum->law->shape.kind == SX_RECT;
    const sx_round_frame frame = sx_round_frame_of(sum->normal, at->tangent, least);
    at->section.extent_squared[side] =
        half[side] * half[side] * sx_dot(frame.lateral, frame.lateral);
    at->turning[side] = sx_round_frame_slope(&frame, half[side] * half[side]).by_tangent;
    return;
  }
  if (fabs(sx_dot(sum->axis, at->tangent)) > cos(SX_AXIS_MARGIN * M_PI / 180) * at->speed) {
    sum->along_axis = true;
    return;
  }
  const sx_rect_frame frame = sx_rect_frame_of(sum->normal, at->tangent, least, sum->axis);
  for (int side = 0; side < 2; side++) {
    const double extent = half[side] * fabs(frame.distance[side]), slope = 2 * extent * half[side];
    at->section.extent_squared[side] = extent * extent;
    at->turning[side] = sx_rect_frame_slope(&frame, side ? 0 : slope, side ? slope : 0).by_tangent;
  }
}

SX_INLINE quadrature_point point_at(wall_integral *sum, double t)
{
  quadrature_point at = {.t = t, .tangent = sx_line_tangent(&sum->line, t)};
  at.speed = sqrt(sx_dot(at.tangent, at.tangent) + sum->least_speed_squared);
  at.section.height = sum->bead_height + sx_dot(sx_line_position(&sum->line, t), sum->normal);
  orient(sum, &at);
  at.gap = sx_wall_gap(sum->law, &at.section);
  sum->least_gap = sx_min(at.gap.value, sum->least_gap);
  return at;
}

/* Gathers the gradient of weight * `value`, and that of by_speed * speed. */
static void gather(wall_integral *sum, const quadrature_point *at, const sx_wall_value *value,
                   double weight, double by_speed)
{
  sx_vector by_tangent = sx_scale(by_speed / at->speed, at->tangent);
  for (int side = 0; side < 2; side++)
    by_tangent =
        sx_add_scaled(by_tangent, weight * value->by_extent_squared[side], at->turning[side]);
  sx_line_pull_tangent(&sum->slope, at->t, by_tangent);
  sx_line_pull_position(&sum->slope, at->t, sx_scale(weight * value->by_height, sum->normal));
}

static void add_grip(wall_integral *sum, const quadrature_point *at, double line_force,
                     double length)
{
  const double touching = sx_touching(sum->range, at->gap.value);
  const double nearness = length * sx_patch_weight(sum->range, at->gap.value);
  sum->length += length * touching;
  sum->limit +=
      length *
      sx_max(sum->friction->tau * touching + sum->friction->mu * sum->material * line_force, 0);
  sum->nearness += nearness;
  sum->moment += nearness * at->t;
}

/* Returns the energy from `low` to `high`, and gathers `share` of its gradient. */
static double gauss_sum(wall_integral *sum, double low, double high, double share)
{
  double total = 0;
  for (int i = 0; i < sum->rule.count; i++) {
    const quadrature_point at = point_at(sum, low + (high - low) * sx_node(sum->rule, i));
    const sx_wall_value energy = sx_wall_energy(sum->law, &at.section, &at.gap);
    const double weight = (high - low) * sx_weight(sum->rule, i);
    total += weight * at.speed * energy.value;
    gather(sum, &at, &energy, share * weight * at.speed, share * weight * energy.value);
    if (sum->range) add_grip(sum, &at, -energy.by_height, share * weight * at.speed);
  }
  return total;
}

/* From the gaps at the start, middle and end of a stretch: up to 1 Gauss's rule serves, and from 2
 * the stretch is halved. The gap's change is compared with the distances over which the law
 * varies: the gap itself, and the width of the fade. */
static double roughness(const sx_wall_law *law, const double gap[3], double by_gap[3])
{
  const double slope = gap[2] - gap[0], bow = gap[0] - 2 * gap[1] + gap[2];
  const double change = 8 * slope * slope + 128 * bow * bow;
  const double beyond = fabs(gap[1]) > law->cutoff ? gap[1] - copysign(law->cutoff, gap[1]) : 0;
  const double near = 1 / (gap[1] * gap[1] + law->core * law->core);
  const double fade = SX_FADE_WIDTH * law->cutoff;
  const double far = 1 / (fade * fade + beyond * beyond);
  by_gap[0] = (256 * bow - 16 * slope) * (near + far);
  by_gap[2] = (256 * bow + 16 * slope) * (near + far);
  by_gap[1] = -512 * bow * (near + far) - 2 * change * (gap[1] * near * near + beyond * far * far);
  return change * (near + far);
}

// NOLINTNEXTLINE(misc-no-recursion): at most MOST_HALVINGS deep
static double integrate(wall_integral *sum, const quadrature_point *low,
                        const quadrature_point *high, double share, int halvings)
{
  const quadrature_point middle = point_at(sum, (low->t + high->t) / 2);
  const double gap[3] = {low->gap.value, middle.gap.value, high->gap.value};
  double by_gap[3];
  const double excess = roughness(sum->law, gap, by_gap) - 1;
  if (!(excess > 0) || halvings == MOST_HALVINGS || sum->along_axis)
    return gauss_sum(sum, low->t, high->t, share);

  const double blend = excess < 1 ? excess * excess * (3 - 2 * excess) : 1;
  const double fine = integrate(sum, low, &middle, share * blend, halvings + 1) +
                      integrate(sum, &middle, high, share * blend, halvings + 1);
  if (excess >= 1) return fine;
  const double coarse = gauss_sum(sum, low->t, high->t, share * (1 - blend));
  const double by_excess = share * (fine - coarse) * 6 * excess * (1 - excess);
  const quadrature_point *points[3] = {low, &middle, high};
  for (int i = 0; i < 3; i++) gather(sum, points[i], &points[i]->gap, by_excess * by_gap[i], 0);
  return coarse + blend * (fine - coarse);
}

static bool out_of_reach(const sx_wall_plane *wall, const sx_wall_law *law, const sx_piece *piece,
                         double bead_height)
{
  const double *half = law->shape.half;
  const double outline = law->shape.kind == SX_RECT ? half[0] + half[1] : half[0];
  const double drop = fabs(piece->before[wall->dimension]) + fabs(piece->after[wall->dimension]);
  return bead_height - drop / 2 - outline - law->core > law->cutoff;
}

sx_wall_contact sx_wall_meet(const sx_wall_plane *wall, const sx_wall_law *law,
                             const double axis[3], const sx_piece *piece, double rest,
                             const sx_friction *friction, const sx_contact_range *range)
{
  const double bead_height = wall->side * (piece->bead[wall->dimension] - wall->position);
  if (law->terms == 0 || out_of_reach(wall, law, piece, bead_height))
    return (sx_wall_contact){.least_gap = INFINITY};

  wall_integral sum = {
      .law = law,
      .axis = sx_vector_of(axis),
      .level = law->shape.kind != SX_RECT || fabs(axis[wall->dimension]) >= 1,
      .rule = sx_gauss(NODES),
      .line = sx_centre_line_of(sx_xyz(0, 0, 0), sx_vector_of(piece->before),
                                sx_vector_of(piece->after)),
      .bead_height = bead_height,
      .least_speed_squared = SX_LEAST_SPEED_SQUARED * piece->after_length * piece->after_length,
      .least_gap = INFINITY,
      .friction = friction,
      .range = range,
      .material = rest > 0 ? rest / (piece->before_length + piece->after_length) : 1};
  sum.normal.at[wall->dimension] = wall->side;
  const quadrature_point start = point_at(&sum, sx_piece_start(piece)), stop = point_at(&sum, 0.5);
  double energy = integrate(&sum, &start, &stop, 1, 0);
  sx_bead_slope slope = sx_line_bead_slope(&sum.slope);
  if (rest > 0) {
    energy *= sum.material;
    slope = sx_rest_slope(slope, sum.material, energy, sx_vector_of(piece->before),
                          sx_vector_of(piece->after));
  }
  return (sx_wall_contact){sx_gradient_of(slope, energy),
                           sum.least_gap,
                           sum.length,
                           sum.limit,
                           sum.nearness > 0 ? sum.moment / sum.nearness : 0,
                           sum.along_axis};
}

void sx_wall_add_virial(const sx_wall_plane *wall, const sx_piece *piece,
                        const sx_gradient *gradient, double virial[6])
{
  static const int row[6] = {0, 1, 2, 0, 0, 1}, column[6] = {0, 1, 2, 1, 2, 2};
  const int normal = wall->dimension;
  const double height = piece->bead[normal] - wall->position;
  for (int k = 0; k < 6; k++) {
    const int lever = column[k] == normal ? normal : row[k], pull = row[k] + column[k] - lever;
    if (lever == normal) virial[k] -= height * gradient->bead[pull];
    virial[k] -=
        piece->before[lever] * gradient->before[pull] + piece->after[lever] * gradient->after[pull];
  }
}

const char *sx_wall_face(const sx_wall_plane *wall)
{
  static const char *const names[] = {"xlo", "xhi", "ylo", "yhi", "zlo", "zhi"};
  return names[2 * wall->dimension + (wall->side < 0)];
}
