/* The words `friction MU TAU` and `damping GAMMA` of a pair_coeff line or a wall. */
#ifndef SECTION_FRICTION_H
#define SECTION_FRICTION_H

#include "problem.h"

/* Per length of contact, sliding is resisted by max(0, tau + mu p) + gamma v. */
typedef struct {
  double mu, tau, gamma;
  bool given[2]; /* each of the two keywords */
} sx_friction;

static inline bool sx_has_friction(const sx_friction *friction)
{
  return friction->mu > 0 || friction->tau > 0 || friction->gamma > 0;
}

bool sx_is_friction_word(const char *word);
/* Reads such a keyword and its values; `used` is how many words that took. */
bool sx_friction_parse_one(sx_friction *friction, int count, const char *const *words, int *used,
                           sx_problem *problem);
/* Reads all the words, on top of what `friction` has been given. */
bool sx_friction_parse(sx_friction *friction, int count, const char *const *words,
                       sx_problem *problem);

/* Each word follows a blank, and no digit is lost. Empty without friction. */
typedef struct {
  char text[100];
} sx_friction_words;
sx_friction_words sx_friction_format(const sx_friction *friction);

/* Raises each coefficient to that of `other`, if that is greater. */
void sx_friction_raise(sx_friction *friction, const sx_friction *other);
/* The geometric mean of each coefficient. */
sx_friction sx_friction_mix(const sx_friction *first, const sx_friction *second);

#endif
