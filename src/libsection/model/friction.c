#include "model/friction.h"

#include "words.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* Far beyond any material in any units, and far from overflow when it is squared. */
static const double LARGEST = 1e50;

bool sx_is_friction_word(const char *word)
{
  return strcmp(word, "friction") == 0 || strcmp(word, "damping") == 0;
}

bool sx_friction_parse_one(sx_friction *friction, int count, const char *const *words, int *used,
                           sx_problem *problem)
{
  const bool damping = strcmp(words[0], "damping") == 0;
  const char *const names[] = {damping ? "GAMMA" : "MU", "TAU"};
  double *const values[] = {damping ? &friction->gamma : &friction->mu, &friction->tau};
  if (friction->given[damping]) return sx_fail(problem, "%s is given twice", words[0]);
  friction->given[damping] = true;
  *used = damping ? 2 : 3;
  for (int n = 0; n < *used - 1; n++) {
    if (n + 1 == count)
      return sx_fail(problem, "%s lacks its %s; give 0 for none", words[0], names[n]);
    if (!sx_word_to_double(words[n + 1], values[n]) || *values[n] < 0 || *values[n] > LARGEST)
      return sx_fail(problem, "%s %s must be a number from 0 to %g, not '%s'", words[0], names[n],
                     LARGEST, words[n + 1]);
  }
  return true;
}

bool sx_friction_parse(sx_friction *friction, int count, const char *const *words,
                       sx_problem *problem)
{
  for (int at = 0, used = 0; at < count; at += used) {
    if (!sx_is_friction_word(words[at]))
      return sx_fail(problem, "unexpected '%s'; friction MU TAU and damping GAMMA end the line",
                     words[at]);
    if (!sx_friction_parse_one(friction, count - at, words + at, &used, problem)) return false;
  }
  return true;
}

sx_friction_words sx_friction_format(const sx_friction *friction)
{
  sx_friction_words words = {""};
  int length = 0;
  if (friction->mu > 0 || friction->tau > 0)
    length = snprintf(words.text, sizeof words.text, " friction %s %s", sx_exact(friction->mu).text,
                      sx_exact(friction->tau).text);
  if (friction->gamma > 0)
    snprintf(words.text + length, sizeof words.text - length, " damping %s",
             sx_exact(friction->gamma).text);
  return words;
}

void sx_friction_raise(sx_friction *friction, const sx_friction *other)
{
  friction->mu = fmax(friction->mu, other->mu);
  friction->tau = fmax(friction->tau, other->tau);
  friction->gamma = fmax(friction->gamma, other->gamma);
}

sx_friction sx_friction_mix(const sx_friction *first, const sx_friction *second)
{
  return (sx_friction){.mu = sqrt(first->mu * second->mu),
                       .tau = sqrt(first->tau * second->tau),
                       .gamma = sqrt(first->gamma * second->gamma)};
}
