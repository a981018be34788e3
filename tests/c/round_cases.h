/* A source and a round target, with the law between them. */
#ifndef ROUND_CASES_H
#define ROUND_CASES_H

#include "check.h"

#include "model/overlap_core.h"
#include "model/point_pair.h"
#include "tables/fibre_law.h"
#include "tables/look_up_round_end.h"

#include <stdlib.h>

// clang-format off
#define ROD(radius) {SX_DISK, {radius, radius}, 0, 1}
#define PIPE(radius, inner) {SX_DISK, {radius, radius}, inner, 1}
#define TUBE(radius) {SX_SHELL, {radius, radius}, 0, 1}
#define POINT {SX_POINT, {0, 0}, 0, 1}
#define SPHERE(radius, inner) {SX_SPHERE, {radius, radius}, inner, 1}
#define CAGE(radius) {SX_SPHERE_SHELL, {radius, radius}, 0, 1}
// clang-format on

static const sx_point_pair LJ = {.powers = {2, 1, {12, 6}, {4, -4}}, .range = INFINITY};

typedef struct {
  sx_shape source, target;
  const sx_point_pair *pair;
  double cutoff;
} round_case;

typedef struct {
  sx_field_recipe recipe;
  sx_fibre_law side; /* between fibres */
  sx_round_end law;
  double outer, inner, source; /* radii */
  double depth, nearest;       /* of the well beside the fibre, and 0.8 of its gap */
} round_pair;

static inline double side_energy(const void *context, const double across[2])
{
  const sx_fibre_law *law = context;
  return sx_fibre_law_parallel(law, (double[]){sqrt(across[0]) - law->touch[0], 0}).value;
}

static inline void must(bool done, const sx_problem *problem)
{
  if (CHECK(done)) return;
  puts(problem->text);
  exit(1);
}

static inline sx_field_recipe recipe_of(const round_case *given)
{
  const sx_potential potential = sx_point_pair_potential(given->pair);
  const sx_shape shape[2] = {given->source, given->target};
  const double cutoff = fmin(given->cutoff, potential.range);
  const double zero = sx_potential_zero(&potential, 2.5 * cutoff);
  return (sx_field_recipe){.source = shape[0],
                           .target = shape[1],
                           .potential = potential,
                           .cutoff = cutoff,
                           .core = sx_core_between(shape, &potential, zero, cutoff)};
}

/* A law without a well counts from a hundredth of the radii, and by its size far out. */
static inline void find_well(round_pair *pair)
{
  const double touch = pair->outer + pair->source, cutoff = pair->recipe.cutoff;
  const double step = 1.02, least = 2 * pair->recipe.core;
  pair->depth = fabs(sx_round_face_edge(&pair->law, pow(touch + cutoff / 4, 2)).value);
  pair->nearest = 0.01 * touch;
  if (sx_potential_zero(&pair->recipe.potential, cutoff) == 0) return;
  pair->depth = 0;
  for (int i = 0; least * pow(step, i) < cutoff; i++) {
    const double gap = least * pow(step, i);
    const double energy = sx_round_face_edge(&pair->law, pow(touch + gap, 2)).value;
    if (-energy <= pair->depth) continue;
    pair->depth = -energy;
    pair->nearest = 0.8 * gap;
  }
}

/* Unless `mended`, the law is not made to agree with the side law, which fades in another way. */
static inline void round_pair_create(round_pair *pair, const round_case *given, bool mended)
{
  const sx_shape *target = &given->target;
  *pair = (round_pair){.recipe = recipe_of(given),
                       .outer = target->half[0],
                       .inner = target->kind == SX_SHELL ? target->half[0] : target->inner,
                       .source = given->source.half[0]};
  sx_field_recipe *recipe = &pair->recipe;
  sx_problem problem;
  if (!sx_is_particle(&given->source)) {
    const sx_recipe both = {
        {given->source, *target}, recipe->potential, recipe->cutoff, SECTION_EXACT, NULL};
    sx_table table;
    must(sx_table_build(&table, &both, &problem), &problem);
    must(sx_fibre_law_prepare(&pair->side, &table, &problem), &problem);
    sx_table_free(&table);
    recipe->onset = SX_ONSET_SPACINGS * pair->side.spacing;
    recipe->side = mended ? side_energy : NULL;
    recipe->context = &pair->side;
  }
  must(sx_round_end_prepare(&pair->law, recipe, &problem), &problem);
  find_well(pair);
}

static inline void round_pair_free(round_pair *pair)
{
  sx_round_end_free(&pair->law);
  if (!sx_is_particle(&pair->recipe.source)) sx_fibre_law_free(&pair->side);
}

typedef struct {
  double distance, offset;
} round_place;

/* At this gap: round either rim, often close to its ends, or over the face, or near the axis. */
static inline round_place random_place(const round_pair *pair, double gap, uint64_t *seed)
{
  const double away = pair->source + gap, wall = pair->outer - pair->inner;
  const double part = uniform(seed, 0, 1);
  double share = uniform(seed, 0, 1) < 0.5 ? uniform(seed, 0, 1) : log_uniform(seed, 1e-3, 1);
  if (uniform(seed, 0, 1) < 0.5) share = 1 - share;
  if (part < 0.3 && wall > 0) return (round_place){pair->outer - share * wall, away};
  const double reach = part < 0.65 || pair->inner == 0 ? away : -fmin(away, pair->inner);
  const double aside = reach * sin(share * M_PI / 2);
  return (round_place){fmax((aside > 0 ? pair->outer : pair->inner) + aside, 1e-6 * gap),
                       sqrt((away - aside) * (away + aside))};
}

/* Half of them in the well. */
static inline double random_gap(const round_pair *pair, uint64_t *seed)
{
  const double most = uniform(seed, 0, 1) < 0.5 ? 3 * pair->nearest : INFINITY;
  return log_uniform(seed, pair->nearest, fmin(most, pair->recipe.cutoff));
}

#endif
