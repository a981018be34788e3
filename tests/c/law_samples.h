/* Seeded calls of the laws, for the tests that loop over the table. */
#ifndef LAW_SAMPLES_H
#define LAW_SAMPLES_H

#include "check.h"
#include "laws/law.h"

/* Every argument of the law, within a factor `spread` of 1. */
static inline sx_law_call sample_call(uint64_t *seed, int law, section_form form, double spread)
{
  sx_law_call call = {&sx_laws[law], form, {0}};
  for (int i = 0; i < SX_ARGUMENT_COUNT; i++)
    if (sx_law_takes(call.law, i)) call.at[i] = log_uniform(seed, 1 / spread, spread);
  return call;
}

/* A valid exponent, less than `span` above the least. */
static inline int sample_exponent(uint64_t *seed, const sx_law_call *call, int span)
{
  const sx_law_form *form = &call->law->forms[call->form];
  const int extra = (int)uniform(seed, 0, span);
  if (form->exponents == SX_ONE_M) return form->least_m;
  return form->least_m + (form->exponents == SX_EVEN_M ? extra - extra % 2 : extra);
}

static inline void for_each_form(void (*test)(uint64_t *, int, section_form), uint64_t seed,
                                 int repeats)
{
  for (int law = 0; law < SX_LAW_COUNT; law++)
    for (int form = 0; form < SX_FORM_COUNT; form++) {
      const int failed = checks_failed;
      for (int i = 0; i < repeats && sx_laws[law].forms[form].formula; i++) test(&seed, law, form);
      if (checks_failed > failed) printf("  in %s (%s)\n", sx_laws[law].name, sx_form_names[form]);
    }
}

static inline section_result law_of(const sx_law_call *call, int m)
{
  section_result result;
  sx_problem problem;
  if (!CHECK(sx_law_power(call, m, &result, &problem) == SECTION_OK)) puts(problem.text);
  return result;
}

#endif
