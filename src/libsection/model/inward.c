#include "model/inward.h"

#include "model/potential.h"

#include <math.h>

enum { DROPS = 6 };
/* A fit to the first four drops in energy must predict the others to this share of the largest. */
static const double MOST_MISFIT = 1e-4;

/* Prony's method: at even steps, a sum of two exponentials obeys a recurrence of two terms.
 * That recovers LJ and Mie potentials in the logarithm of the distance, and Morse's in the
 * distance. Returns the misfit. */
static double fit_two(const sx_sampled *sampled, sx_inward_kind kind, sx_inward *inward)
{
  const double first = sampled->sample[0].distance;
  const double last = fmin(1.4 * first, sampled->sample[sampled->count - 1].distance);
  const double step = (kind == SX_TWO_POWERS ? log(last / first) : last - first) / DROPS;
  double drop[DROPS], largest = 0, energy = sampled->sample[0].energy;
  for (int i = 0; i < DROPS; i++) {
    const double way = (i + 1) * step;
    drop[i] = energy;
    energy = sx_sampled_energy(sampled, kind == SX_TWO_POWERS ? first * exp(way) : first + way);
    drop[i] -= energy;
    largest = fmax(largest, fabs(drop[i]));
  }
  for (int i = 0; i < DROPS; i++) drop[i] /= largest;
  const double determinant = drop[1] * drop[1] - drop[0] * drop[2];
  const double sum = (drop[1] * drop[2] - drop[0] * drop[3]) / determinant;
  const double product = (drop[2] * drop[2] - drop[1] * drop[3]) / determinant;
  const double root = sqrt(sum * sum - 4 * product);
  const double ratio[2] = {(sum - root) / 2, (sum + root) / 2};
  inward->kind = kind;
  for (int i = 0; i < 2; i++) {
    const double part = (drop[1] - ratio[1 - i] * drop[0]) / (ratio[i] - ratio[1 - i]);
    inward->rate[i] = -log(ratio[i]) / step;
    inward->amount[i] = largest * part * inward->rate[i] / (1 - ratio[i]);
  }
  /* The steeper term rules inside, so it must repel, and be more than noise. */
  const double steepest = inward->rate[0] * (kind == SX_TWO_POWERS ? 1 : first);
  if (!(inward->rate[1] > 0 && steepest <= 1.01 * SX_HIGHEST_POWER &&
        inward->amount[0] > 1e-3 * fabs(inward->amount[1])))
    return INFINITY;
  double misfit = 0;
  for (int i = 4; i < DROPS; i++)
    misfit += fabs(drop[i] - sum * drop[i - 1] + product * drop[i - 2]);
  return misfit;
}

/* The force goes on as the power of the distance that it follows at the start. */
static sx_inward fit_one(const sx_sampled *sampled)
{
  const sx_sample *first = sampled->sample, *later = first + 1;
  while (later < first + sampled->count - 1 && later->distance < 1.01 * first->distance) later++;
  const double rate = log(first->force / later->force) / log(later->distance / first->distance) - 1;
  return (sx_inward){SX_ONE_POWER,
                     {first->force * first->distance, 0},
                     {fmin(fmax(rate, -1), SX_HIGHEST_POWER), 0}};
}

sx_inward sx_inward_fit(const sx_sampled *sampled)
{
  sx_inward best = fit_one(sampled);
  double least = MOST_MISFIT;
  for (sx_inward_kind kind = SX_TWO_POWERS; kind <= SX_TWO_EXPONENTIALS; kind++) {
    sx_inward trial;
    const double misfit = fit_two(sampled, kind, &trial);
    if (!(misfit < least)) continue;
    least = misfit;
    best = trial;
  }
  return best;
}

double sx_inward_energy(const sx_sampled *sampled, double distance)
{
  const sx_inward *inward = &sampled->inward;
  const double first = sampled->sample[0].distance;
  const double depth =
      inward->kind == SX_TWO_EXPONENTIALS ? first - distance : log(first / distance);
  double energy = sampled->sample[0].energy;
  for (int i = 0; i < 2; i++) {
    const double rate = inward->rate[i];
    energy += inward->amount[i] * (rate == 0 ? depth : expm1(rate * depth) / rate);
  }
  return energy;
}
