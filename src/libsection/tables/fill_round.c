#include "tables/fill.h"

#include "tables/lateral.h"
#include "tables/ring_pairs.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Interpolates r^-12 to 1e-8. */
static const double GROWTH = 0.12;

/* One of the paper's approximate laws at a fixed gap. Both are a value in the plane times the
 * same function of the offset, so they pose as the potential of a single point pair. */
typedef struct {
  const sx_recipe *recipe;
  double gap, in_plane[SX_MOST_POWERS];
} approximation;

/* Lengths are in gaps, which keeps high powers within range in any units. */
static section_status law_in_gaps(const approximation *law, section_form form, int term,
                                  double offset, double *value)
{
  const sx_shape *shape = law->recipe->shape;
  section_result result;
  const section_status status =
      section_disk_disk(form, (int)law->recipe->powers->exponent[term], 1, offset,
                        shape[0].half[0] / law->gap, shape[1].half[0] / law->gap, &result);
  *value = result.value;
  return status;
}

static double approximate_energy(const void *context, double distance_squared)
{
  const approximation *law = context;
  const double offset = sqrt(fmax(distance_squared / (law->gap * law->gap) - 1, 0));
  double sum = 0;
  for (int term = 0; term < law->recipe->powers->count; term++) {
    double value; /* zero on underflow, the only failure left once offset 0 has worked */
    law_in_gaps(law, SECTION_ISSIP, term, offset, &value);
    sum += law->in_plane[term] * value;
  }
  return sum;
}

static bool approximate(approximation *law, const sx_recipe *recipe, double gap,
                        sx_problem *problem)
{
  const sx_powers *powers = recipe->powers;
  *law = (approximation){recipe, gap, {0}};
  for (int term = 0; term < powers->count; term++) {
    const double exponent = powers->exponent[term];
    double wanted, issip;
    if (exponent != floor(exponent) || law_in_gaps(law, recipe->form, term, 0, &wanted) ||
        law_in_gaps(law, SECTION_ISSIP, term, 0, &issip))
      return sx_fail(problem, "law app and law issip have no form for exponent %g; use law exact",
                     exponent);
    law->in_plane[term] =
        wanted / issip * powers->strength[term] * pow(powers->length / gap, exponent) *
        (gap * gap * recipe->shape[0].density) * (gap * gap * recipe->shape[1].density);
  }
  return true;
}

typedef struct {
  const sx_recipe *recipe;
  const sx_offsets *offsets;
  sx_lateral grid;
  size_t length;    /* of a profile: the weights of all intervals */
  double *profiles; /* one per lateral node */
  double *sum;      /* one more */
} workspace;

static void weigh_profile(const sx_offsets *offsets, const sx_potential *potential, double lateral,
                          double *profile)
{
  for (int interval = 0; interval < offsets->intervals; interval++)
    sx_offsets_weigh(offsets, interval, potential, lateral, profile + interval * SX_OFFSET_NODES);
}

static void sum_profiles(const workspace *work, const sx_ring_pairs *pairs, const double *amount)
{
  double weight[SX_MOST_LATERAL_NODES];
  memset(weight, 0, work->grid.count * sizeof *weight);
  for (int node = 0; node < pairs->count; node++)
    sx_lateral_add(&work->grid, sx_lateral_panel(&work->grid, pairs->distance[node]),
                   pairs->distance[node], amount[node], weight);
  double *restrict sum = work->sum;
  const size_t length = work->length;
  memset(sum, 0, length * sizeof(double));
  for (int node = 0; node < work->grid.count; node++) {
    const double *restrict profile = work->profiles + node * length;
    const double factor = weight[node];
    if (factor == 0) continue;
    for (size_t at = 0; at < length; at++) sum[at] += factor * profile[at];
  }
}

/* Integrates the summed profile over all offsets; `second` takes the running second integral. */
static double integrate(const workspace *work, double gap, double *second)
{
  sx_tail tail = {0, 0};
  for (int interval = work->offsets->intervals - 1; interval >= 0; interval--) {
    sx_offsets_extend(work->offsets, interval, gap, work->sum + interval * SX_OFFSET_NODES, &tail);
    if (second) second[interval] = tail.second;
  }
  return 2 * tail.first;
}

static bool fill_column(const workspace *work, double gap, double *whole, double *moment,
                        double *second, sx_problem *problem)
{
  const sx_recipe *recipe = work->recipe;
  /* The approximate laws exist for positive gaps only, and have no moment of their own. */
  const bool exact = recipe->form == SECTION_EXACT || gap < work->offsets->core;
  sx_ring_pairs pairs;
  if (exact || moment)
    sx_ring_pairs_sample(&pairs, recipe->shape, gap, work->offsets->core, recipe->potential.range,
                         work->offsets->fineness);
  if (moment) {
    sum_profiles(work, &pairs, pairs.moment);
    *moment = integrate(work, gap, NULL);
  }
  if (exact) {
    sum_profiles(work, &pairs, pairs.amount);
  } else {
    approximation law;
    if (!approximate(&law, recipe, gap, problem)) return false;
    const sx_potential posed = {approximate_energy, &law, 0, INFINITY};
    weigh_profile(work->offsets, &posed, gap, work->sum);
  }
  *whole = integrate(work, gap, second);
  return true;
}

/* Fills `whole`, and one of `moment` and `end`. The last gap is the cut-off, where all is zero. */
static bool fill(const sx_table *table, const sx_recipe *recipe, const sx_offsets *offsets,
                 sx_grid *whole, sx_grid *moment, sx_grid *end, sx_problem *problem)
{
  workspace work = {recipe, offsets, {0}, (size_t)offsets->intervals * SX_OFFSET_NODES, NULL, NULL};
  const double touch = table->shape[0].half[0] + table->shape[1].half[0];
  sx_lateral_lay_out(&work.grid, table->core, GROWTH / offsets->fineness, 2 * touch + table->cutoff,
                     recipe->potential.range);
  work.profiles = malloc((work.grid.count + 1) * work.length * sizeof(double));
  if (!work.profiles) return sx_fail(problem, "out of memory for a table");
  work.sum = work.profiles + work.grid.count * work.length;
  for (int node = 0; node < work.grid.count; node++)
    weigh_profile(offsets, &recipe->potential, work.grid.node[node],
                  work.profiles + node * work.length);
  bool done = true;
  for (int at = 0; done && at < whole->count[0] - 1; at++)
    done = fill_column(&work, whole->knot[0][at], whole->value + at,
                       moment ? moment->value + at : NULL,
                       end ? end->value + at * end->count[2] : NULL, problem);
  free(work.profiles);
  return done;
}

bool sx_fill_round(sx_table *table, const sx_recipe *recipe, const sx_offsets *side,
                   const sx_offsets *end, sx_problem *problem)
{
  return fill(table, recipe, side, &table->side, &table->moment, NULL, problem) &&
         fill(table, recipe, end, &table->rim, NULL, &table->end, problem);
}
