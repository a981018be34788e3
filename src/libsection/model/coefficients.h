/* The words of a `pair_coeff` line or a wall: a point-pair potential, then a shape. */
#ifndef SECTION_COEFFICIENTS_H
#define SECTION_COEFFICIENTS_H

#include "model/potential.h"
#include "model/shape.h"

typedef enum { SX_LJ, SX_POWER, SX_HAMAKER } sx_coefficient_kind;

typedef struct {
  sx_coefficient_kind kind;
  int count;
  double number[2 * SX_MOST_POWERS]; /* EPSILON SIGMA, or A SIGMA, or M K M K ... */
} sx_coefficients;

/* Reads `lj`, `power` or `hamaker` and the numbers after it; `used` is how many words that took. */
bool sx_coefficients_parse(sx_coefficients *coefficients, int count, const char *const *words,
                           int *used, sx_problem *problem);
/* Writes the words that sx_coefficients_parse reads, without loss of digits. */
void sx_coefficients_format(const sx_coefficients *coefficients, char *text, int size);

/* A Hamaker constant includes both densities, so its powers go with densities of 1.
 * Terms of no strength are left out. */
sx_powers sx_coefficients_powers(const sx_coefficients *coefficients);

/* Whether the potential goes with a shape, or with a wall, whose kind is SX_NO_SHAPE. A doubtful
 * pair runs, since released decks have it, but gets `problem` as a warning. */
typedef enum { SX_SOUND, SX_DOUBTFUL, SX_UNSOUND } sx_verdict;
sx_verdict sx_coefficients_check(sx_coefficient_kind kind, const sx_shape *shape,
                                 sx_problem *problem);

/* As LAMMPS's pair_modify mix. Sums of powers always take the geometric mean, term by term. */
typedef enum { SX_GEOMETRIC, SX_ARITHMETIC, SX_SIXTH_POWER } sx_mixing_rule;
/* `mixed` starts as the first of the two. The problem is a reason, not a whole sentence. */
bool sx_coefficients_mix(sx_coefficients *mixed, const sx_coefficients *other, sx_mixing_rule rule,
                         sx_problem *problem);

#endif
