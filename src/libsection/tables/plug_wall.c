#include "tables/plug_wall.h"

#include "numerics/gauss.h"

#include <gsl/gsl_math.h>
#include <gsl/gsl_sf_bessel.h>
#include <stdlib.h>
#include <string.h>

/* In standard deviations of a band's narrowest Gaussian. That of the last band only counts deep in
 * the wall, so it may be resolved less well. */
static const double SPACING = 2.8, FINEST_SPACING = 2.9, CELL = 0.6;
/* In standard deviations of a band's widest. */
static const double RANGE = 3.9;
/* In finest spacings. */
static const double THICKEST_SOURCE = 10, THICKEST_TARGET = 200;
static const double MOST_NODES = 10000;

enum { MOST_GAUSS_NODES = 7 };

static int nodes_over(double spacings)
{
  if (spacings < 0.1) return 1;
  const int gauss = (int)ceil(1.15 * spacings + 1);
  return gauss <= MOST_GAUSS_NODES ? gauss : (int)ceil(spacings + 2.2);
}

/* A rule on [0, 1]. Long ones are even in the middle, and crowd towards both ends. */
static void fill_rule(sx_wall_rule *rule)
{
  const double crowd = 1.6, last = rule->count + 1, length = last - 2 * crowd;
  const sx_gauss_rule gauss = sx_gauss(rule->count);
  for (int n = 0; n < rule->count; n++) {
    const double front = tanh((n + 1) / crowd), back = tanh((last - n - 1) / crowd);
    const bool even = rule->count > MOST_GAUSS_NODES, single = rule->count == 1;
    rule->node[n][0] = even     ? (n + 1 + crowd * (back - front - 1)) / length
                       : single ? 0.5
                                : sx_node(gauss, n);
    rule->node[n][1] = even     ? (front * front + back * back - 1) / length
                       : single ? 1
                                : sx_weight(gauss, n);
  }
}

static int nodes_around(double radius, double spacing)
{
  return 2 * (int)ceil(M_PI * radius / spacing + 1);
}

double sx_plug_wall_nodes(const sx_shape *source, const sx_shape *target, double least_variance)
{
  const double spacing = FINEST_SPACING * sqrt(least_variance), radius = source->half[0];
  const double wall = (radius - sx_bore_radius(source)) / spacing;
  const bool thin = sx_bore_radius(source) > 0 && wall <= THICKEST_SOURCE;
  /* The saddle point would close the mouth with a false well, which is worth more nodes. */
  if (!(thin || sx_fits_in_bore(source, target)) || radius > MOST_NODES * spacing) return INFINITY;
  const double nodes = (double)nodes_around(radius, spacing) * nodes_over(wall);
  return nodes <= MOST_NODES ? nodes : INFINITY;
}

static bool allocate_rule(sx_wall_rule *rule, int count, size_t *bytes)
{
  *rule = (sx_wall_rule){count, malloc(count * sizeof *rule->node)};
  *bytes += count * sizeof *rule->node;
  return rule->node;
}

static bool lay_nodes(sx_wall_level *level, const sx_shape *source, double length, double spacing,
                      size_t *bytes)
{
  const double outer = source->half[0], inner = sx_bore_radius(source);
  if (!allocate_rule(&level->around, nodes_around(outer, spacing), bytes) ||
      !allocate_rule(&level->through, nodes_over((outer - inner) / spacing), bytes) ||
      !allocate_rule(&level->along, nodes_over(length / spacing), bytes))
    return false;
  for (int n = 0; n < level->around.count; n++) {
    level->around.node[n][0] = cos(2 * M_PI * n / level->around.count);
    level->around.node[n][1] = sin(2 * M_PI * n / level->around.count);
  }
  fill_rule(&level->along);
  fill_rule(&level->through);
  for (int n = 0; n < level->through.count; n++) {
    double *node = level->through.node[n];
    node[0] = inner + (outer - inner) * node[0];
    node[1] *= sx_shape_area(source) * 2 * node[0] / (outer + inner) / level->around.count;
  }
  return true;
}

/* One Gaussian around the target. */
typedef struct {
  double variance, weight, range, inner, outer;
} blur;

static double ring(const blur *of, double radius, double distance)
{
  const double apart = radius - distance;
  return 2 * M_PI * radius * exp(-apart * apart / (2 * of->variance)) *
         gsl_sf_bessel_I0_scaled(radius * distance / of->variance);
}

/* Takes a profile to exactly zero at the range. */
static double window(const blur *of, double outside)
{
  return sx_fade(outside - 0.4 * of->range, 0.6 * of->range);
}

static double across(const blur *of, double squared)
{
  const double distance = sqrt(fabs(squared)), width = 5 * sqrt(of->variance);
  const double low = fmax(of->inner, distance - width), high = fmin(of->outer, distance + width);
  const sx_gauss_rule rule = sx_gauss(14);
  double sum = of->inner == of->outer ? ring(of, of->outer, distance) : 0;
  for (int n = 0; low < high && n < rule.count; n++)
    sum += (high - low) * sx_weight(rule, n) *
           ring(of, low + (high - low) * sx_node(rule, n), distance);
  return of->weight * sqrt(2 * M_PI * of->variance) * sum *
         window(of, fmax(distance - of->outer, of->inner - distance));
}

static double behind(const blur *of, double depth)
{
  const double tail = erfc(fabs(depth) / sqrt(2 * of->variance)) / 2 * window(of, fabs(depth));
  return depth > 0 ? 1 - tail : tail;
}

/* Hermite cubics, level at both ends unless the start is the centre line. */
static void fill_profile(sx_band_profile *profile, int lane, const blur *of,
                         double (*function)(const blur *, double))
{
  const double step = 1e-3;
  double low[2] = {0, 0};
  for (int knot = 0; knot <= profile->cells; knot++) {
    const double place = profile->start + knot / profile->scale, value = function(of, place);
    const bool level = knot == profile->cells || (knot == 0 && place != 0);
    const double slope = level ? 0 : (function(of, place + step / profile->scale) - value) / step;
    const double rise = value - low[0];
    const double cubic[4] = {low[0], low[1], 3 * rise - 2 * low[1] - slope,
                             low[1] + slope - 2 * rise};
    for (int i = 0; knot > 0 && i < 4; i++) profile->cubic[knot - 1][i][lane] = cubic[i];
    low[0] = value;
    low[1] = slope;
  }
  profile->cubic[profile->cells][0][lane] = low[0];
}

static bool allocate_profile(sx_band_profile *profile, double start, double stop, double cell,
                             size_t *bytes)
{
  const int cells = (int)ceil((stop - start) / cell);
  const size_t size = (cells + 1) * sizeof *profile->cubic;
  *profile = (sx_band_profile){start, cells / (stop - start), cells, aligned_alloc(64, size)};
  if (profile->cubic) memset(profile->cubic, 0, size);
  *bytes += size;
  return profile->cubic;
}

static bool fill_field(sx_plug_wall *wall, sx_wall_level *level, const double *variance,
                       const double *weight)
{
  const double range = level->range = RANGE * sqrt(variance[0]);
  const double narrowest = sqrt(variance[SX_BAND - 1]), cell = CELL * narrowest;
  const double edge = wall->inner > 0 ? wall->inner : wall->outer;
  const double first = fmax(edge - range, 0), last = wall->outer + range;
  if (!allocate_profile(&level->across, first * first, last * last,
                        2 * fmax(edge, 2 * narrowest) * cell, &wall->bytes) ||
      !allocate_profile(&level->behind, -range, range, cell, &wall->bytes))
    return false;
  for (int lane = 0; lane < SX_BAND; lane++) {
    const blur of = {variance[lane], weight[lane], range, wall->inner, wall->outer};
    fill_profile(&level->across, lane, &of, across);
    fill_profile(&level->behind, lane, &of, behind);
  }
  return true;
}

/* Half the width of the ramp that stands for a plug's rear: the body's onset, and the curve of its
 * balls as a Gaussian sees it. It stays within the fibre, and within the room given. */
static double rear_ramp(sx_end_zone zone, double deviation, double room)
{
  const double ramp = sqrt(zone.onset * zone.onset / 4 + 4 * zone.radius * deviation);
  return fmin(fmin(ramp, sx_plug_depth(zone)), room);
}

static bool blur_target(sx_plug_wall *wall, sx_wall_level *level, const double *variance,
                        double ramp)
{
  const double range = level->range + ramp, spread = ramp * ramp / 11;
  if (!allocate_profile(&level->rear, -range, range, CELL * sqrt(variance[SX_BAND - 1] + spread),
                        &wall->bytes))
    return false;
  for (int lane = 0; lane < SX_BAND; lane++)
    fill_profile(&level->rear, lane, &(blur){.variance = variance[lane] + spread, .range = range},
                 behind);
  return true;
}

static void blur_source(sx_wall_level *level)
{
  sx_wall_rule *rule = &level->along;
  for (int n = 0; n < rule->count; n++) {
    const double place = (1 - rule->node[n][0] * level->extent) / (level->extent - 1);
    rule->node[n][1] *= level->extent * sx_ramp_at(place).value;
  }
  while (rule->node[rule->count - 1][1] < 1e-3 / rule->count) rule->count--;
}

static bool prepare_level(sx_plug_wall *wall, int band, const sx_gaussians *sum,
                          const sx_shape *source, const sx_end_zone zone[2], double cutoff)
{
  sx_wall_level *level = &wall->level[band];
  const double *variance = sum->variance + (size_t)band * SX_BAND;
  const bool last = band == sum->bands - 1;
  const double spacing = (last ? FINEST_SPACING : SPACING) * sqrt(variance[SX_BAND - 1]);
  const double depth = sx_plug_depth(zone[0]);
  if (!fill_field(wall, level, variance, sum->weight + (size_t)band * SX_BAND)) return false;
  /* Blocks are up to a third longer than the plugs' depth, and so are their rears. */
  const double room = (0.75 * cutoff - M_SQRT2 * level->range) / 2;
  level->extent = 1;
  if (!last || room < 2 * spacing) return lay_nodes(level, source, depth, spacing, &wall->bytes);
  double ramp[2];
  for (int i = 0; i < 2; i++) ramp[i] = rear_ramp(zone[i], sqrt(variance[SX_BAND - 2]), room);
  level->extent += ramp[0] / depth;
  level->rear_scale = sx_plug_depth(zone[1]);
  level->overhang = (ramp[0] + ramp[1] + M_SQRT2 * level->range) / 0.75 - M_SQRT2 * level->range;
  if (!lay_nodes(level, source, depth + ramp[0], spacing, &wall->bytes)) return false;
  blur_source(level);
  return blur_target(wall, level, variance, ramp[1]);
}

bool sx_plug_wall_prepare(sx_plug_wall *wall, const sx_gaussians *sum, const sx_shape *shape,
                          const sx_end_zone *zone, int source, double cutoff, sx_problem *problem)
{
  const sx_shape *target = &shape[1 - source];
  const sx_end_zone zones[2] = {zone[source], zone[1 - source]};
  *wall = (sx_plug_wall){
      .levels = sum->bands, .inner = sx_bore_radius(target), .outer = target->half[0]};
  const double finest = FINEST_SPACING * sqrt(sum->variance[sum->bands * SX_BAND - 1]);
  if (wall->outer - wall->inner > THICKEST_TARGET * finest) wall->inner = 0;
  for (int band = 0; band < sum->bands; band++) {
    if (prepare_level(wall, band, sum, &shape[source], zones, cutoff)) continue;
    sx_plug_wall_free(wall);
    return sx_fail(problem, "out of memory for a table");
  }
  return true;
}

void sx_plug_wall_free(sx_plug_wall *wall)
{
  for (int band = 0; band < wall->levels; band++) {
    sx_wall_level *level = &wall->level[band];
    free(level->around.node);
    free(level->through.node);
    free(level->along.node);
    free(level->across.cubic);
    free(level->behind.cubic);
    free(level->rear.cubic);
  }
  memset(wall, 0, sizeof *wall);
}
