#include "tables/table_audit.h"

#include "numerics/root.h"

enum { SCAN_STEPS = 4000, ROUND_PROBES = 150, RECT_PROBES = 60 };
/* Errors count from 0.8 of the rest gap, unless a steep wall pushes there with more than this many
 * peak forces. LJ does not. */
static const double MOST_PUSH = 50;

sx_spline_point sx_centred_parallel(const sx_fibre_law *law, int side, double gap)
{
  const double gaps[2] = {side ? -law->touch[0] : gap, side ? gap : -law->touch[1]};
  return sx_fibre_law_parallel(law, gaps);
}

static sx_slope parallel_at(const void *law, int side, double gap)
{
  const sx_spline_point at = sx_centred_parallel(law, side, gap);
  return (sx_slope){at.value, at.slope[side]};
}

sx_approach sx_parallel_approach(const sx_fibre_law *law, int side)
{
  return (sx_approach){parallel_at, law, side, law->touch[side], law->core, law->cutoff};
}

typedef enum { DEPTH, PULL, ENERGY_SIZE, FORCE_SIZE } quantity;

typedef struct {
  double gap, value;
} summit;

/* The greatest value from a gap to the cut-off: a scan, and then another around its best step. */
static summit greatest(const sx_approach *way, quantity wanted, double from)
{
  summit best = {from, -INFINITY};
  double low = from, high = way->cutoff;
  for (int pass = 0; pass < 2; pass++) {
    const double step = log(high / low) / SCAN_STEPS;
    for (int i = 0; i <= SCAN_STEPS; i++) {
      const double gap = low * exp(i * step);
      const sx_slope at = sx_approach_at(way, gap);
      const double values[] = {-at.value, at.slope, fabs(at.value), fabs(at.slope)};
      if (values[wanted] > best.value) best = (summit){gap, values[wanted]};
    }
    low = fmax(best.gap * exp(-step), from);
    high = fmin(best.gap * exp(step), way->cutoff);
  }
  return best;
}

static sx_audit find_well(const sx_approach *way)
{
  sx_audit audit = {.repels = sx_approach_at(way, 1.01 * way->core).slope < 0,
                    .least_gap = fmax(1.5 * way->core, 1e-2 * way->cutoff)};
  const summit well = greatest(way, DEPTH, way->core);
  /* A purely repulsive law may still dip below zero by an interpolation error. */
  const double wall = sx_approach_at(way, fmax(0.5 * well.gap, way->core)).value;
  if (!audit.repels || !(well.value > 0) ||
      (well.gap > 0.8 * way->cutoff && well.value < 1e-5 * wall))
    return audit;
  audit.rest_gap = well.gap;
  audit.adhesion = well.value;
  audit.peak_force = greatest(way, PULL, well.gap).value;
  audit.least_gap = fmax(0.8 * well.gap, 1.01 * way->core);
  while (sx_approach_at(way, audit.least_gap).slope < -MOST_PUSH * audit.peak_force &&
         audit.least_gap < 0.99 * well.gap)
    audit.least_gap *= 1.002;
  return audit;
}

static double pull_at(double gap, void *way)
{
  return sx_approach_at(way, gap).slope;
}

sx_audit sx_approach_features(const sx_approach *way, const sx_extrema *rough)
{
  sx_audit audit = find_well(way);
  audit.extrema = *rough;
  for (sx_extremum *at = audit.extrema.at; at < audit.extrema.at + rough->count; at++) {
    at->gap = sx_find_root((gsl_function){pull_at, (void *)way}, at->low, at->high);
    at->energy = sx_approach_at(way, at->gap).value;
  }
  return audit;
}

double sx_innermost_rest(const sx_audit *audit)
{
  for (int n = 0; audit->extrema.count > 1 && n < audit->extrema.count; n++)
    if (audit->extrema.at[n].minimum) return audit->extrema.at[n].gap;
  return audit->rest_gap;
}

/* Steps by an irrational number fill the unit interval evenly, and meet no knot. */
static double scattered(int probe, double step)
{
  return fmod((probe + 1) * step, 1);
}

/* Most probes crowd towards contact, where errors peak. The others go evenly, or close to the
 * cut-off, where a cut potential leaves a root. */
static double probe_gap(int probe, double from, double to)
{
  const double share = scattered(probe, (sqrt(5) - 1) / 2);
  if (probe % 5 == 3) return from + (to - from) * share;
  if (probe % 5 == 4) return to - (to - from) * (1e-3 + 0.05 * share * share);
  return from * pow(to / from, share * share * share);
}

static double direct_slope(const sx_direct *direct, const double gap[2], int side, double step)
{
  double moved[2] = {gap[0], gap[1]};
  moved[side] = gap[side] + step;
  const double above = sx_direct_parallel(direct, moved);
  moved[side] = gap[side] - step;
  return (above - sx_direct_parallel(direct, moved)) / (2 * step);
}

sx_audit sx_table_audit(const sx_direct *direct, const sx_table *table, const sx_fibre_law *law,
                        int side)
{
  const sx_approach way = sx_parallel_approach(law, side);
  const sx_extrema rough = sx_table_extrema(table, side);
  sx_audit audit = sx_approach_features(&way, &rough);
  const bool rests = audit.rest_gap > 0, rect = law->family == SX_RECTANGULAR;
  const double far = fmax(law->cutoff / 10, audit.least_gap);
  const double energy_scale = rests ? audit.adhesion : greatest(&way, ENERGY_SIZE, far).value;
  const double force_scale = rests ? audit.peak_force : greatest(&way, FORCE_SIZE, far).value;
  for (int probe = 0; probe < (rect ? RECT_PROBES : ROUND_PROBES); probe++) {
    double gap[2];
    gap[side] = probe_gap(probe, audit.least_gap, law->cutoff);
    /* Rectangles also slide, from centred to corner against corner. */
    gap[1 - side] = -law->touch[1 - side] * (0.001 + 0.998 * scattered(probe, sqrt(2)));
    const sx_spline_point got = sx_fibre_law_parallel(law, gap);
    const double energy = sx_direct_parallel(direct, gap);
    const double step = 1e-4 * fmin(gap[side], rect ? law->touch[1 - side] : INFINITY);
    const double slope = direct_slope(direct, gap, side, step);
    double miss = got.slope[side] - slope;
    if (rect) miss = hypot(miss, got.slope[1 - side] - direct_slope(direct, gap, 1 - side, step));
    const double force_error = fabs(miss) / fmax(force_scale, rests ? 0 : fabs(slope));
    audit.energy_error = fmax(audit.energy_error, fabs(got.value - energy) /
                                                      fmax(energy_scale, rests ? 0 : fabs(energy)));
    if (gap[side] >= audit.rest_gap) audit.pull_error = fmax(audit.pull_error, force_error);
    if (!(force_error > audit.force_error)) continue;
    audit.force_error = force_error;
    audit.worst_gap = gap[side];
  }
  return audit;
}
