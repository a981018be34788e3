#include "contact/wall.h"

#include "numerics/gauss.h"

enum { NODES = 6, MOST_HALVINGS = 40 };
/* Keeps the speed from vanishing where a chain folds flat; a share of the bond. */
#define LEAST_SPEED 1e-10

/* c(t) = bead + t heading + (t^2 + 1/4) bend, and what the sum along it has gathered. */
typedef struct {
  const sx_wall *wall;
  const sx_wall_law *law;
  const double *axis;
  sx_gauss_rule rule;
  double bead_height, heading[3], bend[3], least_speed_squared;
  double by_height, by_heading[3], by_bend[3];
  double least_gap;
  bool along_axis;
} sweep;

/* A section, and the derivatives of its squared extents by the tangent. */
typedef struct {
  double t, speed, tangent[3], turning[2][3];
  sx_wall_section section;
  sx_wall_value gap;
} station;

/* With tangent t, axis a and normal n, the width lies along t x a and the height along
 * a - (a.t) t. Both have the squared length 1 - (a.t)^2. */
static void orient_rectangle(sweep *line, station *at)
{
  const int normal = line->wall->dimension, next = (normal + 1) % 3, last = (normal + 2) % 3;
  const double *axis = line->axis, *tangent = at->tangent, along = sx_dot(axis, tangent);
  const double margin = sin(SX_WALL_AXIS_MARGIN * M_PI / 180), norm = 1 - along * along;
  if (norm < margin * margin) {
    line->along_axis = true;
    return;
  }
  const double rise[2] = {tangent[next] * axis[last] - tangent[last] * axis[next],
                          axis[normal] - along * tangent[normal]};
  double by_tangent[2][3] = {{0}};
  by_tangent[0][next] = axis[last];
  by_tangent[0][last] = -axis[next];
  for (int k = 0; k < 3; k++) by_tangent[1][k] = -axis[k] * tangent[normal];
  by_tangent[1][normal] -= along;
  for (int side = 0; side < 2; side++) {
    const double half = line->law->shape.half[side], scaled = half * half * rise[side] / norm;
    at->section.extent_squared[side] = scaled * rise[side];
    for (int k = 0; k < 3; k++)
      at->turning[side][k] =
          2 * scaled * (by_tangent[side][k] + rise[side] * along * axis[k] / norm);
  }
}

static void orient(sweep *line, station *at)
{
  const int normal = line->wall->dimension;
  const bool rect = line->law->shape.kind == SX_RECT;
  if (rect && fabs(line->axis[normal]) < 1) {
    orient_rectangle(line, at);
    return;
  }
  /* A rectangle whose axis is the normal keeps its width level, and tilts as a disk does. */
  const double half = line->law->shape.half[rect], sine = at->tangent[normal];
  at->section.extent_squared[rect] = sine * sine < 1 ? half * half * (1 - sine * sine) : 0;
  at->turning[rect][normal] = -2 * half * half * sine;
}

static station station_at(sweep *line, double t)
{
  station at = {.t = t};
  for (int k = 0; k < 3; k++) at.tangent[k] = line->heading[k] + 2 * t * line->bend[k];
  at.speed = sqrt(sx_dot(at.tangent, at.tangent) + line->least_speed_squared);
  for (int k = 0; k < 3; k++) at.tangent[k] /= at.speed;
  const int normal = line->wall->dimension;
  const double rise = t * line->heading[normal] + (t * t + 0.25) * line->bend[normal];
  at.section.height = line->bead_height + line->wall->side * rise;
  orient(line, &at);
  at.gap = sx_wall_gap(line->law, &at.section);
  if (at.gap.value < line->least_gap) line->least_gap = at.gap.value;
  return at;
}

/* Gathers the gradient of weight * `value`, and that of by_speed * speed. */
static void gather(sweep *line, const station *at, const sx_wall_value *value, double weight,
                   double by_speed)
{
  double by_tangent[3];
  for (int k = 0; k < 3; k++)
    by_tangent[k] = weight / at->speed *
                    (value->by_extent_squared[0] * at->turning[0][k] +
                     value->by_extent_squared[1] * at->turning[1][k]);
  const double along = by_speed - sx_dot(by_tangent, at->tangent);
  for (int k = 0; k < 3; k++) {
    const double by_velocity = by_tangent[k] + along * at->tangent[k];
    line->by_heading[k] += by_velocity;
    line->by_bend[k] += 2 * at->t * by_velocity;
  }
  const double by_height = weight * value->by_height, by_rise = line->wall->side * by_height;
  line->by_height += by_height;
  line->by_heading[line->wall->dimension] += at->t * by_rise;
  line->by_bend[line->wall->dimension] += (at->t * at->t + 0.25) * by_rise;
}

/* Returns the energy from `low` to `high`, and gathers `share` of its gradient. */
static double gauss_sum(sweep *line, double low, double high, double share)
{
  double sum = 0;
  for (int i = 0; i < line->rule.count; i++) {
    const station at = station_at(line, low + (high - low) * line->rule.node[i]);
    const sx_wall_value energy = sx_wall_energy(line->law, &at.section);
    const double weight = (high - low) * line->rule.weight[i];
    sum += weight * at.speed * energy.value;
    gather(line, &at, &energy, share * weight * at.speed, share * weight * energy.value);
  }
  return sum;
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
  const double far = 1 / (0.16 * law->cutoff * law->cutoff + beyond * beyond);
  by_gap[0] = (256 * bow - 16 * slope) * (near + far);
  by_gap[2] = (256 * bow + 16 * slope) * (near + far);
  by_gap[1] = -512 * bow * (near + far) - 2 * change * (gap[1] * near * near + beyond * far * far);
  return change * (near + far);
}

// NOLINTNEXTLINE(misc-no-recursion): at most MOST_HALVINGS deep
static double integrate(sweep *line, const station *low, const station *high, double share,
                        int halvings)
{
  const station middle = station_at(line, (low->t + high->t) / 2);
  const double gap[3] = {low->gap.value, middle.gap.value, high->gap.value};
  double by_gap[3];
  const double excess = roughness(line->law, gap, by_gap) - 1;
  if (!(excess > 0) || halvings == MOST_HALVINGS || line->along_axis)
    return gauss_sum(line, low->t, high->t, share);

  const double blend = excess < 1 ? excess * excess * (3 - 2 * excess) : 1;
  const double fine = integrate(line, low, &middle, share * blend, halvings + 1) +
                      integrate(line, &middle, high, share * blend, halvings + 1);
  if (excess >= 1) return fine;
  const double coarse = gauss_sum(line, low->t, high->t, share * (1 - blend));
  const double by_excess = share * (fine - coarse) * 6 * excess * (1 - excess);
  const station *stations[3] = {low, &middle, high};
  for (int i = 0; i < 3; i++)
    gather(line, stations[i], &stations[i]->gap, by_excess * by_gap[i], 0);
  return coarse + blend * (fine - coarse);
}

static bool out_of_reach(const sx_wall *wall, const sx_wall_law *law, const sx_piece *piece,
                         double bead_height)
{
  const double *half = law->shape.half;
  const double outline = law->shape.kind == SX_RECT ? half[0] + half[1] : half[0];
  const double drop = fabs(piece->before[wall->dimension]) + fabs(piece->after[wall->dimension]);
  return bead_height - drop / 2 - outline - law->core > law->cutoff;
}

sx_wall_contact sx_wall_meet(const sx_wall *wall, const sx_wall_law *law, const double axis[3],
                             const sx_piece *piece)
{
  sx_wall_contact contact = {.least_gap = INFINITY};
  const double bead_height = wall->side * (piece->bead[wall->dimension] - wall->position);
  if (law->terms == 0 || out_of_reach(wall, law, piece, bead_height)) return contact;

  const double least_speed = LEAST_SPEED * piece->after_length;
  sweep line = {.wall = wall,
                .law = law,
                .axis = axis,
                .rule = sx_gauss(NODES),
                .bead_height = bead_height,
                .least_speed_squared = least_speed * least_speed,
                .least_gap = INFINITY};
  for (int k = 0; k < 3; k++) {
    line.heading[k] = (piece->after[k] + piece->before[k]) / 2;
    line.bend[k] = (piece->after[k] - piece->before[k]) / 2;
  }
  const station start = station_at(&line, piece->start), stop = station_at(&line, 0.5);
  contact.gradient.energy = integrate(&line, &start, &stop, 1, 0);
  contact.gradient.bead[wall->dimension] = wall->side * line.by_height;
  for (int k = 0; k < 3; k++) {
    contact.gradient.before[k] = (line.by_heading[k] - line.by_bend[k]) / 2;
    contact.gradient.after[k] = (line.by_heading[k] + line.by_bend[k]) / 2;
  }
  contact.least_gap = line.least_gap;
  contact.along_axis = line.along_axis;
  return contact;
}

void sx_wall_add_virial(const sx_wall *wall, const sx_piece *piece, const sx_gradient *gradient,
                        double virial[6])
{
  static const int row[6] = {0, 1, 2, 0, 0, 1}, column[6] = {0, 1, 2, 1, 2, 2};
  const int normal = wall->dimension;
  virial[normal] -= (piece->bead[normal] - wall->position) * gradient->bead[normal];
  for (int k = 0; k < 6; k++) {
    const int lever = column[k] == normal ? normal : row[k], pull = row[k] + column[k] - lever;
    virial[k] -=
        piece->before[lever] * gradient->before[pull] + piece->after[lever] * gradient->after[pull];
  }
}
