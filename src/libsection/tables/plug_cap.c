#include "tables/plug_cap.h"

#include <gsl/gsl_math.h>
#include <stdlib.h>

/* In standard deviations of the narrowest Gaussian that counts. */
static const double CELL = 0.7, RANGE = 14;
static const double MOST_CELLS = 20000, MOST_NODES = 1000;

typedef struct {
  double value, slope;
} sample;

static sample profile_at(const sx_band_profile *profile, int lane, double place)
{
  place = fmin(fmax((place - profile->start) * profile->scale, 0), profile->cells);
  const int cell = (int)place;
  double(*cubic)[SX_BAND] = profile->cubic[cell];
  const double x = place - cell, high = cubic[3][lane] * x, middle = cubic[2][lane] + high;
  const double low = cubic[1][lane] + middle * x;
  return (sample){cubic[0][lane] + low * x, (low + (middle + high) * x) * profile->scale};
}

/* The field of a ball is the inverse Abel transform of that of the endless tube. */
static double ball_field(const sx_plug_cap *cap, double distance, double step)
{
  double sum = 0;
  for (int n = 0; n < cap->levels; n++) {
    const sx_wall_level *level = &cap->wall.level[n];
    const double stride = step * level->range / cap->wall.level[cap->levels - 1].range;
    for (int k = 0; hypot(distance, k * stride) < cap->wall.outer + level->range; k++)
      for (int lane = 0; lane < SX_BAND; lane++)
        sum += stride *
               profile_at(&level->across, lane, gsl_pow_2(distance) + gsl_pow_2((k + 0.5) * stride))
                   .slope;
  }
  return -2 / M_PI * sum;
}

/* The field of the tube from the block's rear on, at the grid's depths. */
static void add_sharp(const sx_plug_cap *cap, sx_grid *grid, int level, int lane, double *along)
{
  const sx_wall_level *it = &cap->wall.level[level];
  for (int j = 0; j < grid->count[1]; j++)
    along[j] = profile_at(&it->behind, lane, grid->knot[1][j] - cap->depth).value;
  for (int i = 0; i < grid->count[0]; i++) {
    const double across = profile_at(&it->across, lane, gsl_pow_2(grid->knot[0][i])).value;
    for (int j = 0; j < grid->count[1]; j++)
      grid->value[i * grid->count[1] + j] += across * along[j];
  }
}

/* Balls stand on the grid's depths. `ball` holds their field at quarters of a cell. */
static void subtract_body(sx_grid *grid, sx_end_zone zone, const double *ball, int reach,
                          double *line)
{
  const double cell = grid->knot[0][1], start = grid->knot[1][0];
  const int first = (int)((zone.radius - start) / cell),
            full = first + (int)(zone.onset / cell) + 2;
  double *beyond = line + reach + 1;
  for (int i = 0; i < grid->count[0]; i++) {
    beyond[reach] = line[reach] = 0;
    for (int k = reach - 1; k >= 0; k--) {
      const double place = fmin(4 * sqrt(i * i + k * k), 4 * reach);
      const int below = (int)place;
      line[k] = cell * (ball[below] + (place - below) * (ball[below + 1] - ball[below]));
      beyond[k] = beyond[k + 1] + line[k];
    }
    for (int j = 0; j < grid->count[1]; j++) {
      double sum = j <= full ? beyond[GSL_MIN(full - j, reach)]
                             : beyond[0] + beyond[1] - beyond[GSL_MIN(j - full + 1, reach)];
      for (int k = first; k < full; k++)
        sum += sx_body_weight(zone, start + k * cell).value * line[GSL_MIN(abs(k - j), reach)];
      grid->value[i * grid->count[1] + j] -= sum;
    }
  }
}

static bool fill_field(sx_plug_cap *cap, sx_end_zone zone, double cell, sx_problem *problem)
{
  const int count[SX_AXES] = {(int)((zone.radius + cap->range) / cell) + 4,
                              (int)((cap->depth + 2 * cap->range) / cell) + 4, 1};
  const int reach = (int)((zone.radius + cap->wall.level[0].range) / cell) + 1;
  double *ball = calloc(6 * (size_t)(reach + 1) + count[1], sizeof *ball);
  if (!ball) return sx_fail(problem, "out of memory for a table");
  double *scratch = ball + 4 * (size_t)(reach + 1);
  sx_grid grid;
  bool done = sx_grid_create(&grid, count, NULL, problem);
  if (done) {
    for (int i = 0; i < count[0]; i++) grid.knot[0][i] = i * cell;
    for (int j = 0; j < count[1]; j++) grid.knot[1][j] = (j - 1) * cell - cap->range;
    for (int n = 0; n < 4 * reach; n++) ball[n] = ball_field(cap, n * cell / 4, cell);
    for (int k = 0; k < cap->levels * SX_BAND; k++)
      add_sharp(cap, &grid, k / SX_BAND, k % SX_BAND, scratch);
    subtract_body(&grid, zone, ball, reach, scratch);
    done = sx_spline_fit(&cap->field, &grid, 0, NULL, problem);
    cap->bytes += sx_grid_size(&grid) * sizeof(double);
    sx_grid_free(&grid);
  }
  free(ball);
  return done;
}

bool sx_plug_cap_prepare(sx_plug_cap *cap, const sx_gaussians *sum, const sx_shape *shape,
                         const sx_end_zone *zone, double cutoff, sx_problem *problem)
{
  const int source = shape[1].half[0] < shape[0].half[0], tube = 1 - source;
  *cap = (sx_plug_cap){.source = source, .depth = sx_plug_depth(zone[tube])};
  if (!sx_fits_in_bore(&shape[source], &shape[tube])) return true;
  if (!sx_plug_wall_prepare(&cap->wall, sum, shape, zone, source, cutoff, problem)) return false;
  cap->bytes = cap->wall.bytes;
  /* Large tubes afford only the wider Gaussians. */
  for (int levels = sum->bands - 1; levels > 0 && cap->wall.inner > 0; levels--) {
    const sx_wall_level *level = &cap->wall.level[levels - 1];
    const double deviation = sqrt(sum->variance[levels * SX_BAND - 1]), cell = CELL * deviation;
    cap->range = fmin(RANGE * deviation, cutoff / M_SQRT2);
    if ((double)level->around.count * level->through.count * level->along.count > MOST_NODES ||
        gsl_pow_2((cap->depth + 2 * cap->range) / cell) > MOST_CELLS)
      continue;
    cap->levels = levels;
    return fill_field(cap, zone[tube], cell, problem);
  }
  return true;
}

void sx_plug_cap_free(sx_plug_cap *cap)
{
  sx_plug_wall_free(&cap->wall);
  sx_spline_free(&cap->field);
}
