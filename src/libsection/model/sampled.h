/* A point-pair potential that is known at a list of distances, as in a LAMMPS pair table. */
#ifndef SECTION_SAMPLED_H
#define SECTION_SAMPLED_H

#include "problem.h"

typedef struct {
  double distance, energy, force;
} sx_sample;

typedef enum { SX_ONE_POWER, SX_TWO_POWERS, SX_TWO_EXPONENTIALS } sx_inward_kind;

/* Inside the first sample, the energy rises by the sum of amount (exp(rate depth) - 1) / rate.
 * The depth is a difference of distances for exponentials, and of their logarithms for powers. */
typedef struct {
  sx_inward_kind kind;
  double amount[2], rate[2];
} sx_inward;

typedef struct {
  int count;
  sx_sample *sample; /* ascending; from malloc */
  double range;      /* the energy is zero beyond it */
  double vague;      /* the range may truly lie up to here: where the zeros start */
  bool forces_replaced;
  sx_inward inward;
} sx_sampled;

/* Given the samples, and their end in `range`: drops an unresolved wall and trailing zeros,
 * replaces forces that contradict the energies, and fits the way inwards. */
bool sx_sampled_prepare(sx_sampled *sampled, sx_problem *problem);
double sx_sampled_energy(const sx_sampled *sampled, double distance);
void sx_sampled_free(sx_sampled *sampled);

#endif
