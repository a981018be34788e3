#include "model/sampled.h"

#include "model/inward.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LEAST_SAMPLES = 4 };

/* The mean force between a sample and the next. */
static double secant(const sx_sample *at)
{
  return (at[0].energy - at[1].energy) / (at[1].distance - at[0].distance);
}

/* People type round cut-offs: this is the number of fewest digits in (low, high]. */
static double roundest(double low, double high)
{
  for (int power = (int)floor(log10(high)), tries = 0; tries < 12; power--, tries++) {
    const double unit = pow(10, power), whole = floor(high / unit * (1 + 1e-12));
    const double number = power < 0 ? whole / pow(10, -power) : whole * unit;
    if (number > low * (1 + 1e-12)) return number;
  }
  return high;
}

/* pair_write writes zeros from the cut-off on, and that jump must not be interpolated. */
static void drop_zeros(sx_sampled *sampled)
{
  const sx_sample *sample = sampled->sample;
  int count = sampled->count;
  while (count > 0 && sample[count - 1].energy == 0 && sample[count - 1].force == 0) count--;
  sampled->vague = sampled->range;
  if (count > 0 && count < sampled->count && sample[count].distance < sampled->range * (1 - 1e-9)) {
    sampled->vague = sample[count].distance;
    sampled->range = roundest(sample[count - 1].distance, sampled->vague);
  }
  sampled->count = count;
}

static bool forces_contradict(const sx_sampled *sampled)
{
  int wrong = 0;
  for (const sx_sample *at = sampled->sample; at < sampled->sample + sampled->count - 1; at++) {
    const double slack = 0.1 * fabs(secant(at));
    wrong += secant(at) < fmin(at[0].force, at[1].force) - slack ||
             secant(at) > fmax(at[0].force, at[1].force) + slack;
  }
  return wrong > sampled->count / 2;
}

/* Each from the parabola through three energies. */
static void replace_forces(sx_sampled *sampled)
{
  for (int i = 0; i < sampled->count; i++) {
    const sx_sample *at = sampled->sample + (i == 0 ? 0 : i == sampled->count - 1 ? i - 2 : i - 1);
    const double change = (secant(at + 1) - secant(at)) / (at[2].distance - at[0].distance);
    sampled->sample[i].force =
        secant(at) + change * (2 * sampled->sample[i].distance - at[0].distance - at[1].distance);
  }
}

/* Near r = 0 a wall falls so fast from one sample to the next that a cubic would swing negative. */
static void drop_wall(sx_sampled *sampled)
{
  const sx_sample *first = sampled->sample;
  for (; sampled->count > LEAST_SAMPLES; first++, sampled->count--)
    if (!(first[1].energy > 0 && first[1].force > 0 && first[0].force > 2 * first[1].force &&
          first[0].energy > 2 * first[1].energy))
      break;
  memmove(sampled->sample, first, sampled->count * sizeof *first);
}

bool sx_sampled_prepare(sx_sampled *sampled, sx_problem *problem)
{
  drop_zeros(sampled);
  if (sampled->count < LEAST_SAMPLES)
    return sx_fail(problem, "it needs at least %d rows before its energy turns zero for good",
                   LEAST_SAMPLES);
  sampled->forces_replaced = forces_contradict(sampled);
  if (sampled->forces_replaced) replace_forces(sampled);
  drop_wall(sampled);
  sampled->inward = sx_inward_fit(sampled);
  return true;
}

double sx_sampled_energy(const sx_sampled *sampled, double distance)
{
  const sx_sample *at = sampled->sample;
  if (distance < at->distance) return sx_inward_energy(sampled, distance);
  for (int span = sampled->count - 1; span > 1; span -= span / 2)
    at += at[span / 2].distance <= distance ? span / 2 : 0;
  const double way = distance - at[0].distance, share = way / (at[1].distance - at[0].distance);
  const double mean = secant(at);
  const double bend = (at[0].force - mean) * (1 - share) - (at[1].force - mean) * share;
  return at[0].energy - way * (mean + (1 - share) * bend);
}

void sx_sampled_free(sx_sampled *sampled)
{
  free(sampled->sample);
  memset(sampled, 0, sizeof *sampled);
}
