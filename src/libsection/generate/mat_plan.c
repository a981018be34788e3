#include "generate/mat_plan.h"

#include "generate/log_normal.h"
#include "generate/sample_measures.h"

#include <stdlib.h>

static double fraction_of(const sx_mat_layout *mat, int kind, double size)
{
  return sx_outline_area(&mat->shapes[kind]) * size * mat->fibre.length /
         (mat->box.x * mat->box.y * mat->box.z);
}

double sx_planned_fraction(const sx_mat_layout *mat, const sx_mat_plan *plan, int fibres)
{
  double sum = 0;
  for (int i = 0; i < fibres; i++)
    sum += fraction_of(mat, plan->fibres[i].kind, plan->fibres[i].size);
  return sum;
}

/* The lengths are dealt to the classes back and forth, so that each gets the same spread. */
static double deal_sizes(const sx_mat_layout *mat, const double *sizes, sx_mat_plan *plan)
{
  sx_planned_fibre *next = plan->fibres;
  double beads = 0;
  for (int kind = mat->classes; kind-- > 0;)
    for (int i = mat->fibres; i-- > 0;) {
      const int turn = i % (2 * mat->classes);
      if (turn != kind && turn != 2 * mat->classes - 1 - kind) continue;
      const double bonds = sx_bonds_at_size(&mat->fibre, sizes[i]);
      *next = (sx_planned_fibre){kind, bonds / mat->fibre.bonds};
      plan->longest = fmax(plan->longest, next++->size);
      beads += bonds + 1;
    }
  return beads;
}

bool sx_mat_plan_make(const sx_mat_layout *mat, sx_mat_plan *plan, sx_problem *problem)
{
  *plan = (sx_mat_plan){0};
  if (!sx_strands_allow((double)mat->fibres * (mat->fibre.bonds + 1), problem)) return false;
  double *sizes = malloc(mat->fibres * sizeof *sizes), beads = 0;
  plan->fibres = calloc(mat->fibres, sizeof *plan->fibres);
  if (sizes && plan->fibres) {
    sx_log_normal_sizes(mat->length_cv, mat->fibres, sizes);
    beads = deal_sizes(mat, sizes, plan);
  }
  free(sizes);
  return beads > 0 ? sx_strands_allow(beads, problem) : sx_fail(problem, "out of memory");
}

static bool set_count(sx_mat_layout *mat, double count, sx_problem *problem)
{
  if (count < 1) return sx_fail(problem, "--fraction gives less than one fibre; enlarge --box");
  if (!sx_strands_allow(count * (mat->fibre.bonds + 1), problem)) return false;
  mat->fibres = (int)count;
  return true;
}

static bool fraction_with(sx_mat_layout mat, int fibres, double *fraction, sx_problem *problem)
{
  sx_mat_plan plan;
  mat.fibres = fibres;
  const bool made = sx_mat_plan_make(&mat, &plan, problem);
  if (made) *fraction = sx_planned_fraction(&mat, &plan, fibres);
  free(plan.fibres);
  return made;
}

bool sx_mat_count_fibres(sx_mat_layout *mat, double fraction, sx_problem *problem)
{
  double of_one = 0, reached, least_error = INFINITY;
  for (int kind = 0; kind < mat->classes; kind++)
    of_one += fraction_of(mat, kind, 1) / mat->classes;
  if (!set_count(mat, round(fraction / of_one), problem)) return false;
  if (mat->length_cv == 0 && mat->classes == 1) return true;
  /* Rounding to whole bonds shifts the mean, and among few fibres the longest one's class counts.
   */
  if (!fraction_with(*mat, mat->fibres, &reached, problem) ||
      !set_count(mat, fmax(1, round(mat->fibres * fraction / reached)), problem))
    return false;
  const int guess = mat->fibres, range = guess < 5000 ? 2 * mat->classes : 0;
  for (int count = guess > range ? guess - range : 1; count <= guess + range; count++) {
    if (!fraction_with(*mat, count, &reached, problem)) return false;
    if (fabs(reached - fraction) >= least_error) continue;
    least_error = fabs(reached - fraction);
    mat->fibres = count;
  }
  return true;
}
