/* What every law shares: the check of its domain, and a change of unit that keeps the formulas
 * clear of overflow. The unit is a power of two, so the change rounds nothing. */
#include "laws/law_formulas.h"

#include <float.h>

/* Writes the problem and yields the status. */
#define REFUSE(status, ...) (sx_fail(problem, __VA_ARGS__), (status))

static section_status check_exponent(const sx_law_call *call, int m, sx_problem *problem)
{
  const sx_law *law = call->law;
  if ((unsigned)call->form >= SX_FORM_COUNT) return REFUSE(SECTION_BAD_FORM, "unknown form");
  const sx_law_form *form = &law->forms[call->form];
  const char *form_name = sx_form_names[call->form];
  if (!form->formula)
    return REFUSE(SECTION_BAD_FORM, "%s has no form '%s'; use 'exact'", law->name, form_name);
  const int most = form->exponents == SX_ONE_M ? form->least_m : SECTION_MOST_EXPONENT;
  if (m < form->least_m || m > most || (form->exponents == SX_EVEN_M && m % 2))
    return REFUSE(SECTION_BAD_EXPONENT, "%s (%s) takes %s, not m = %d", law->name, form_name,
                  sx_law_exponents(form).text, m);
  if (m == 1 && call->at[SX_LENGTH] == INFINITY)
    return REFUSE(SECTION_BAD_EXPONENT, "an infinite prism diverges at m = 1; give it a length");
  return SECTION_OK;
}

static bool is_endless(const double *at, int argument)
{
  return argument == SX_LENGTH && at[argument] == INFINITY;
}

static section_status check_numbers(const sx_law_call *call, sx_problem *problem)
{
  for (int i = 0; i < SX_ARGUMENT_COUNT; i++) {
    if (!sx_law_takes(call->law, i) || is_endless(call->at, i)) continue;
    if (!isfinite(call->at[i]))
      return REFUSE(SECTION_BAD_ARGUMENT, "%s must be a finite number", sx_argument_names[i]);
    if (i >= SX_RADIUS && call->at[i] <= 0)
      return REFUSE(SECTION_BAD_ARGUMENT, "%s must be positive, not %g", sx_argument_names[i],
                    call->at[i]);
  }
  return SECTION_OK;
}

/* The largest component of the bodies' least distance. */
static double clearance(const sx_law_call *call)
{
  const double *at = call->at;
  const double gap = call->law == &sx_laws[SX_POINT_POINT] ? fabs(at[SX_GAP]) : at[SX_GAP];
  return fmax(fmax(gap, fabs(at[SX_OFFSET])), sx_gap_across(at));
}

static section_status check_position(const sx_law_call *call, double distance, sx_problem *problem)
{
  const double *at = call->at, gap = at[SX_GAP];
  const sx_law *law = call->law;
  if (gap <= 0 && call->form != SECTION_EXACT)
    return REFUSE(distance > 0 ? SECTION_BAD_ARGUMENT : SECTION_CONTACT,
                  "form '%s' needs a positive gap, not %g", sx_form_names[call->form], gap);
  if (distance <= 0)
    return REFUSE(SECTION_CONTACT, "the bodies touch or overlap at gap %g; give a positive gap%s",
                  gap, sx_law_takes(law, SX_OFFSET) ? " or an offset" : "");
  const double reach =
      at[SX_RADIUS] + at[SX_RADIUS1] + at[SX_RADIUS2] + at[SX_WIDTH1] / 2 + at[SX_WIDTH2] / 2;
  /* The slack admits a gap that was meant as -reach and rounded past it. */
  if (reach > 0 && gap < -reach * (1 + 4 * DBL_EPSILON))
    return REFUSE(SECTION_BAD_ARGUMENT,
                  "gap must be at least %.15g, where the centres meet, not %.15g", -reach, gap);
  return SECTION_OK;
}

static section_status check_ratios(const sx_law_call *call, double distance, sx_problem *problem)
{
  if (distance < DBL_MIN)
    return REFUSE(SECTION_BAD_RATIO,
                  "the bodies are less than %g apart; use a smaller unit of length", DBL_MIN);
  for (int i = 0; i < SX_ARGUMENT_COUNT; i++) {
    if (!sx_law_takes(call->law, i) || is_endless(call->at, i)) continue;
    const double ratio = fabs(call->at[i]) / distance;
    const bool may_vanish = i < SX_RADIUS && !(i == SX_GAP && call->form == SECTION_APP);
    if (ratio > SECTION_MOST_RATIO || (!may_vanish && ratio < 1 / SECTION_MOST_RATIO))
      return REFUSE(SECTION_BAD_RATIO,
                    "%s %g must lie within a factor of %g of the distance between the bodies, %g",
                    sx_argument_names[i], call->at[i], SECTION_MOST_RATIO, distance);
  }
  return SECTION_OK;
}

/* Evaluates the law with lengths in the unit 2^unit, which depends on the geometry alone. */
static section_status evaluate_scaled(const sx_law_call *call, int m, section_result *scaled,
                                      int *unit, sx_problem *problem)
{
  const double distance = clearance(call);
  section_status status = check_exponent(call, m, problem);
  if (status == SECTION_OK) status = check_numbers(call, problem);
  if (status == SECTION_OK) status = check_position(call, distance, problem);
  if (status == SECTION_OK) status = check_ratios(call, distance, problem);
  if (status != SECTION_OK) return status;
  *unit = ilogb(distance);
  const double scale = ldexp(1, -*unit);
  double at[SX_ARGUMENT_COUNT];
  for (int i = 0; i < SX_ARGUMENT_COUNT; i++) at[i] = scale * call->at[i];
  *scaled = call->law->forms[call->form].formula(m, at);
  return SECTION_OK;
}

/* Multiplies by 2^power. `size` is what the scaled value would be without cancellation. */
static section_status unscale(section_result scaled, double size, int power, int unit,
                              section_result *result, sx_problem *problem)
{
  /* Adding 0 turns -0 into 0. */
  const section_result full = {ldexp(scaled.value, power) + 0.0,
                               ldexp(scaled.d_gap, power - unit) + 0.0,
                               ldexp(scaled.d_offset, power - unit) + 0.0};
  if (!isfinite(full.value) || !isfinite(full.d_gap) || !isfinite(full.d_offset))
    return REFUSE(SECTION_OVERFLOW,
                  "the result overflows a double; use units that bring the gap nearer to 1");
  if (ldexp(size, unit > 0 ? power - unit : power) < DBL_MIN)
    return REFUSE(SECTION_UNDERFLOW,
                  "the result underflows a double; use units that bring the gap nearer to 1");
  *result = full;
  return SECTION_OK;
}

section_status sx_law_power(const sx_law_call *call, int m, section_result *result,
                            sx_problem *problem)
{
  *result = (section_result){0, 0, 0};
  section_result scaled;
  int unit;
  const section_status status = evaluate_scaled(call, m, &scaled, &unit, problem);
  if (status != SECTION_OK) return status;
  return unscale(scaled, scaled.value, unit * (call->law->dimension - m), unit, result, problem);
}

section_status sx_law_lj(const sx_law_call *call, double epsilon, double sigma,
                         section_result *result, sx_problem *problem)
{
  *result = (section_result){0, 0, 0};
  section_result attraction, repulsion;
  int unit, epsilon_power, sigma_power;
  section_status status = evaluate_scaled(call, 6, &attraction, &unit, problem);
  if (status == SECTION_OK) status = evaluate_scaled(call, 12, &repulsion, &unit, problem);
  if (status != SECTION_OK) return status;
  /* With s = (sigma / 2^unit)^6, the law is 4 epsilon s (s repulsion - attraction). */
  const double sixth = pow(frexp(sigma, &sigma_power), 6);
  const int sixth_power = 6 * (sigma_power - unit);
  const double factor = 4 * frexp(epsilon, &epsilon_power) * sixth;
  const int excess = sixth_power > 0 ? sixth_power : 0;
  repulsion = sx_result_times(factor * ldexp(sixth, sixth_power - excess), repulsion);
  attraction = sx_result_times(-ldexp(factor, -excess), attraction);
  const int power = epsilon_power + sixth_power + excess + unit * call->law->dimension;
  return unscale(sx_result_sum(repulsion, attraction), repulsion.value - attraction.value, power,
                 unit, result, problem);
}
