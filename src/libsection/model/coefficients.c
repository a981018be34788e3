#include "model/coefficients.h"

#include "words.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum { KINDS = 3 };
static const struct {
  const char *name, *first, *second;
} forms[KINDS] = {{"lj", "EPSILON", "SIGMA"}, {"power", "M", "K"}, {"hamaker", "A", "SIGMA"}};

static bool check_pair(sx_coefficient_kind kind, const double pair[2], sx_problem *problem)
{
  const char *name = forms[kind].name;
  if (kind == SX_POWER)
    return (pair[0] >= 1 && pair[0] <= SX_HIGHEST_POWER) ||
           sx_fail(problem, "power M must be from 1 to %d, not %g", SX_HIGHEST_POWER, pair[0]);
  if (pair[0] < 0)
    return sx_fail(problem, "%s %s must not be negative, but is %g", name, forms[kind].first,
                   pair[0]);
  if (pair[1] < 0 || (pair[1] == 0 && kind == SX_LJ))
    return sx_fail(problem, "%s SIGMA must be positive, not %g", name, pair[1]);
  return true;
}

bool sx_coefficients_parse(sx_coefficients *coefficients, int count, const char *const *words,
                           int *used, sx_problem *problem)
{
  if (count == 0) return sx_fail(problem, "the potential is missing; use lj, power or hamaker");
  int kind = 0;
  while (kind < KINDS && strcmp(words[0], forms[kind].name) != 0) kind++;
  if (kind == KINDS)
    return sx_fail(problem, "unknown potential '%s'; use lj, power or hamaker", words[0]);
  memset(coefficients, 0, sizeof *coefficients);
  coefficients->kind = (sx_coefficient_kind)kind;
  int at = 1;
  do {
    if (coefficients->count == 2 * SX_MOST_POWERS)
      return sx_fail(problem, "power takes at most %d terms", SX_MOST_POWERS);
    double *pair = coefficients->number + coefficients->count;
    for (int i = 0; i < 2; i++, at++) {
      const char *name = i ? forms[kind].second : forms[kind].first;
      if (at == count) return sx_fail(problem, "%s lacks its %s", words[0], name);
      if (!sx_word_to_double(words[at], &pair[i]))
        return sx_fail(problem, "%s %s must be a finite number, not '%s'", words[0], name,
                       words[at]);
    }
    if (!check_pair(coefficients->kind, pair, problem)) return false;
    coefficients->count += 2;
  } while (kind == SX_POWER && at < count && !isalpha((unsigned char)words[at][0]));
  *used = at;
  return true;
}

void sx_coefficients_format(const sx_coefficients *coefficients, char *text, int size)
{
  int length = snprintf(text, size, "%s", forms[coefficients->kind].name);
  for (int i = 0; i < coefficients->count && length < size; i++)
    length += snprintf(text + length, size - length, " %s", sx_exact(coefficients->number[i]).text);
}

static void add_term(sx_powers *powers, double exponent, double strength)
{
  if (strength == 0) return;
  powers->exponent[powers->count] = exponent;
  powers->strength[powers->count++] = strength;
}

sx_powers sx_coefficients_powers(const sx_coefficients *coefficients)
{
  const double *number = coefficients->number;
  sx_powers powers = {0, 1, {0}, {0}};
  if (coefficients->kind == SX_POWER) {
    for (int i = 0; i < coefficients->count; i += 2) add_term(&powers, number[i], number[i + 1]);
    return powers;
  }
  if (number[1] > 0) powers.length = number[1];
  const double strength = coefficients->kind == SX_LJ
                              ? 4 * number[0]
                              : number[0] / (M_PI * M_PI * pow(powers.length, 6));
  add_term(&powers, 6, -strength);
  if (number[1] > 0) add_term(&powers, 12, strength);
  return powers;
}

sx_verdict sx_coefficients_check(sx_coefficient_kind kind, const sx_shape *shape,
                                 sx_problem *problem)
{
  if (kind != SX_HAMAKER) return SX_SOUND;
  if (shape->kind == SX_POINT || shape->kind == SX_SPHERE_SHELL)
    return sx_fail(problem,
                   "a Hamaker constant holds densities per volume, which %s lacks. Use lj or power "
                   "for it, or a sphere",
                   shape->kind == SX_POINT ? "a point" : "a spherical shell"),
           SX_UNSOUND;
  if (shape->density > 0)
    return sx_fail(problem, "hamaker takes no density, since A includes it"), SX_UNSOUND;
  if (shape->kind != SX_SHELL) return SX_SOUND;
  sx_fail(problem,
          "a Hamaker constant holds densities per volume, which a shell lacks, so the result "
          "depends on the unit of length. Use lj with density, or radius with inner");
  return SX_DOUBTFUL;
}

static double total_strength(const sx_coefficients *coefficients, double exponent)
{
  double sum = 0;
  for (int i = 0; i < coefficients->count; i += 2)
    if (coefficients->number[i] == exponent) sum += coefficients->number[i + 1];
  return sum;
}

static bool mix_powers(sx_coefficients *mixed, const sx_coefficients *first,
                       const sx_coefficients *second, sx_problem *problem)
{
  for (int i = 0; i < first->count + second->count; i += 2) {
    const double exponent = i < first->count ? first->number[i] : second->number[i - first->count];
    const double one = total_strength(first, exponent), other = total_strength(second, exponent);
    if ((one > 0) != (other > 0) || (one < 0) != (other < 0))
      return sx_fail(problem, "their terms of exponent %g are not of one sign", exponent);
  }
  for (int i = 0; i < first->count; i += 2) {
    const double one = total_strength(first, first->number[i]);
    if (one != 0) mixed->number[i + 1] *= sqrt(total_strength(second, first->number[i]) / one);
  }
  return true;
}

bool sx_coefficients_mix(sx_coefficients *mixed, const sx_coefficients *other, sx_mixing_rule rule,
                         sx_problem *problem)
{
  const sx_coefficients first = *mixed;
  if (first.kind != other->kind) return sx_fail(problem, "their potentials differ in kind");
  if (first.kind == SX_POWER) return mix_powers(mixed, &first, other, problem);
  const double a = first.number[1], b = other->number[1], sixth = (pow(a, 6) + pow(b, 6)) / 2;
  mixed->number[0] = sqrt(first.number[0] * other->number[0]);
  if (rule == SX_SIXTH_POWER && first.kind == SX_LJ) mixed->number[0] *= pow(a * b, 3) / sixth;
  mixed->number[1] = rule == SX_GEOMETRIC    ? sqrt(a * b)
                     : rule == SX_ARITHMETIC ? (a + b) / 2
                                             : pow(sixth, 1.0 / 6);
  return true;
}
