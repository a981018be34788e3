#include "tables/fill.h"

#include "numerics/matrix_product.h"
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

/* Gaps are filled this many at a time, which keeps the profiles in the cache. */
enum { BATCH = 16 };

typedef struct {
  const sx_recipe *recipe;
  const sx_ring_overlap *overlap;
  const sx_offsets *offsets;
  sx_lateral grid;
  size_t length;    /* of a profile: the weights of all intervals */
  double *profiles; /* one per lateral node */
  double *weights;  /* of the lateral nodes: BATCH rows for the energy, then BATCH for the moment */
  double *sums;     /* one profile per row of weights */
} workspace;

static void weigh_profile(const sx_offsets *offsets, const sx_potential *potential, double lateral,
                          double *profile)
{
  for (int interval = 0; interval < offsets->intervals; interval++)
    sx_offsets_weigh(offsets, interval, potential, lateral, profile + interval * SX_OFFSET_NODES);
}

/* The approximate laws exist for positive gaps only, and have no moment of their own. */
static bool is_exact(const workspace *work, double gap)
{
  return work->recipe->form == SECTION_EXACT || gap < work->offsets->core;
}

static void weigh_pairs(const workspace *work, double gap, double *amount, double *moment)
{
  sx_ring_pairs pairs;
  sx_ring_pairs_sample(&pairs, work->overlap, gap, work->offsets->core, &work->recipe->potential,
                       work->offsets->fineness);
  for (int node = 0; node < pairs.count; node++) {
    const double distance = pairs.distance[node];
    const int panel = sx_lateral_panel(&work->grid, distance);
    double share[SX_PANEL_NODES];
    sx_lateral_shares(&work->grid, panel, distance, share);
    for (int i = 0, at = panel * SX_PANEL_NODES; i < SX_PANEL_NODES; i++, at++) {
      amount[at] += pairs.amount[node] * share[i];
      moment[at] += pairs.moment[node] * share[i];
    }
  }
}

static void sum_profiles(const workspace *work, const double *gap, int gaps, bool moments)
{
  const size_t nodes = work->grid.count;
  memset(work->weights, 0, 2 * nodes * BATCH * sizeof(double));
  for (int i = 0; i < gaps; i++)
    if (moments || is_exact(work, gap[i]))
      weigh_pairs(work, gap[i], work->weights + i * nodes, work->weights + (BATCH + i) * nodes);
  const sx_product_layout layout = {moments ? 2 * BATCH : BATCH, (int)nodes, (int)work->length,
                                    work->length, 1};
  sx_multiply(&layout, work->weights, work->profiles, work->sums);
}

/* Integrates a profile over all offsets; `second` takes the running second integral. */
static double integrate(const sx_offsets *offsets, const double *profile, double gap,
                        double *second)
{
  sx_tail tail = {0, 0};
  for (int interval = offsets->intervals - 1; interval >= 0; interval--) {
    sx_offsets_extend(offsets, interval, gap, profile + interval * SX_OFFSET_NODES, &tail);
    if (second) second[interval] = tail.second;
  }
  return 2 * tail.first;
}

/* The last gap is the cut-off, where all is zero. */
static bool fill_gaps(const workspace *work, sx_grid *whole, sx_grid *moment, sx_grid *end,
                      sx_problem *problem)
{
  const int gaps = whole->count[0] - 1;
  for (int at = 0; at < gaps; at++) {
    const double gap = whole->knot[0][at];
    if (at % BATCH == 0)
      sum_profiles(work, whole->knot[0] + at, gaps - at < BATCH ? gaps - at : BATCH, moment);
    double *profile = work->sums + at % BATCH * work->length;
    if (moment)
      moment->value[at] = integrate(work->offsets, profile + BATCH * work->length, gap, NULL);
    if (!is_exact(work, gap)) {
      approximation law;
      if (!approximate(&law, work->recipe, gap, problem)) return false;
      weigh_profile(work->offsets, &(sx_potential){approximate_energy, &law, INFINITY, 0}, gap,
                    profile);
    }
    whole->value[at] =
        integrate(work->offsets, profile, gap, end ? end->value + at * end->count[2] : NULL);
  }
  return true;
}

/* Fills `whole`, and one of `moment` and `end`. */
static bool fill(workspace work, double farthest, sx_grid *whole, sx_grid *moment, sx_grid *end,
                 sx_problem *problem)
{
  const sx_offsets *offsets = work.offsets;
  sx_lateral_lay_out(&work.grid, offsets->core, GROWTH / offsets->fineness, farthest,
                     &work.recipe->potential);
  const size_t nodes = work.grid.count;
  work.length = (size_t)offsets->intervals * SX_OFFSET_NODES;
  work.profiles =
      malloc((nodes * work.length + 2 * (nodes + work.length) * BATCH) * sizeof(double));
  if (!work.profiles) return sx_fail(problem, "out of memory for a table");
  work.weights = work.profiles + nodes * work.length;
  work.sums = work.weights + 2 * nodes * BATCH;
  for (size_t node = 0; node < nodes; node++)
    weigh_profile(offsets, &work.recipe->potential, work.grid.node[node],
                  work.profiles + node * work.length);
  const bool done = fill_gaps(&work, whole, moment, end, problem);
  free(work.profiles);
  return done;
}

bool sx_fill_round(sx_table *table, const sx_recipe *recipe, const sx_offsets *side,
                   const sx_offsets *end, sx_problem *problem)
{
  const double farthest = 2 * sx_touch(table->shape, 0) + table->cutoff;
  sx_ring_overlap overlap;
  const bool done = sx_ring_overlap_create(&overlap, table->shape, problem) &&
                    fill((workspace){.recipe = recipe, .overlap = &overlap, .offsets = side},
                         farthest, &table->side, &table->moment, NULL, problem) &&
                    fill((workspace){.recipe = recipe, .overlap = &overlap, .offsets = end},
                         farthest, &table->rim, NULL, &table->end, problem);
  sx_ring_overlap_free(&overlap);
  return done;
}
