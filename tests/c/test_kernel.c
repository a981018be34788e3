/* Every kernel that this processor has against the plain statement of the energy, on seeded poses.
 */
#include "check.h"

#include "contact/bounds.h"
#include "contact/plain_energy.h"
#include "model/coefficients.h"
#include "numerics/vector.h"

#include <stdlib.h>
#include <string.h>

enum { BEADS = 7, ALL_BEADS = 2 * BEADS };

static const char *const KERNELS[] = {"portable", "avx2", "avx512"};

/* Two open chains, one of each shape. */
typedef struct {
  double at[ALL_BEADS][3];
} beads;

/* With `ends`, each chain has faces at its ends or, if `steps`, in its outer bonds. Without, it is
 * a stretch of an endless fibre. The outer beads then have no piece. */
typedef struct {
  sx_interaction interaction;
  bool ends, steps, mutual;
} model;

typedef struct {
  sx_piece piece[ALL_BEADS];
  unsigned char faces[ALL_BEADS];
  sx_depths depths[ALL_BEADS];
} state;

static bool is_particle(const model *with, int i)
{
  return sx_is_particle(&with->interaction.law->shape[i / BEADS]);
}

static int margin_of(const model *with)
{
  return with->steps || !with->ends;
}

static bool takes_part(const model *with, int i)
{
  return i % BEADS >= margin_of(with) && i % BEADS < BEADS - margin_of(with);
}

/* The share of the bond after bead `bond` in the depth of bead `i` behind the chain's `end`. */
static double part_of_depth(const model *with, int i, int end, int bond)
{
  if (bond / BEADS != i / BEADS || bond % BEADS == BEADS - 1 || (bond >= i) != end) return 0;
  return with->steps && bond % BEADS == (end ? BEADS - 2 : 0) ? 0.5 : 1;
}

static sx_vector bond_after(const beads *chains, int i)
{
  return sx_minus(sx_vector_of(chains->at[i + 1]), sx_vector_of(chains->at[i]));
}

/* The last piece points backwards. */
static int face_of(int i, int end)
{
  return i % BEADS == BEADS - 1 ? 1 - end : end;
}

static sx_pieces make_pieces(const model *with, const beads *chains, state *made)
{
  memset(made, 0, sizeof *made);
  for (int i = 0; i < ALL_BEADS; i++) {
    const bool first = i % BEADS == 0, last = i % BEADS == BEADS - 1;
    sx_piece_through(&made->piece[i], first || last ? NULL : chains->at[i - 1], chains->at[i],
                     chains->at[last ? i - 1 : i + 1]);
    if (is_particle(with, i)) sx_particle_at(&made->piece[i], chains->at[i]);
    for (int end = 0; with->ends && !is_particle(with, i) && end < 2; end++) {
      const bool holds = i % BEADS == (end ? BEADS - 1 - margin_of(with) : margin_of(with));
      made->faces[i] |= (holds ? SX_BACK_NEAR | SX_BACK_FACE : SX_BACK_NEAR) << face_of(i, end);
      for (int bond = 0; bond < ALL_BEADS - 1; bond++)
        made->depths[i].behind[face_of(i, end)] +=
            part_of_depth(with, i, end, bond) * sx_norm(bond_after(chains, bond));
    }
  }
  return (sx_pieces){made->piece, made->faces, made->depths};
}

typedef struct {
  double energy, least_gap;
  beads slope;
} outcome;

/* The pairs that were chosen for `chains`, and that hold while no bead moves half the skin. */
typedef struct {
  beads chains;
  double skin;
} choice;

static bool is_chosen(const sx_interaction *interaction, const state *old, sx_pair pair,
                      double skin)
{
  const sx_piece *source = &old->piece[pair.source], *target = &old->piece[pair.target];
  const int sections = interaction->sections[1 - interaction->from];
  return sx_pieces_may_meet(source, target, interaction->law->reach + skin) &&
         sx_piece_may_face(source, target, old->faces[pair.target], sx_blend(sections), skin);
}

/* Those whose sources have the shape `from`, and all of them if `chosen` is NULL. */
static size_t list_pairs(const model *with, int from, const choice *chosen,
                         sx_interaction *interaction, sx_pair *pairs)
{
  *interaction = with->interaction;
  interaction->from = from;
  interaction->kind = interaction->law->particle_count ? SX_PARTICLE_CONTACT
                      : with->steps                    ? SX_STEP_CONTACT
                      : with->ends                     ? SX_FACE_CONTACT
                      : with->mutual                   ? SX_MUTUAL_CONTACT
                                                       : SX_SIDE_CONTACT;
  if (with->mutual && from) return 0;
  state old;
  if (chosen) make_pieces(with, &chosen->chains, &old);
  size_t count = 0;
  for (int n = 0; n < BEADS * BEADS; n++) {
    const sx_pair pair = {from * BEADS + n / BEADS, (1 - from) * BEADS + n % BEADS, 0};
    if (takes_part(with, pair.source) && takes_part(with, pair.target) &&
        !is_particle(with, pair.target) &&
        (!chosen || with->mutual || is_chosen(interaction, &old, pair, chosen->skin)))
      pairs[count++] = pair;
  }
  return count;
}

static double plain_energy(const model *given, const beads *chains)
{
  const model *with = &(model){given->interaction, given->ends, given->steps, false};
  state made;
  const sx_pieces pieces = make_pieces(with, chains, &made);
  double sum = 0;
  for (int from = 0; from < 2; from++) {
    sx_interaction interaction;
    sx_pair pairs[BEADS * BEADS];
    for (size_t n = list_pairs(with, from, NULL, &interaction, pairs); n > 0; n--)
      sum += sx_plain_energy(&interaction, &pieces, pairs[n - 1]);
  }
  return sum;
}

static void pull_bond(beads *slope, int from, int to, sx_vector by_bond)
{
  for (int k = 0; k < 3; k++)
    slope->at[to][k] += by_bond.at[k], slope->at[from][k] -= by_bond.at[k];
}

static outcome evaluate(sx_kernel *kernel, const model *with, const beads *chains,
                        const choice *chosen)
{
  state made;
  const sx_pieces pieces = make_pieces(with, chains, &made);
  sx_gradient gradient[ALL_BEADS];
  memset(gradient, 0, sizeof gradient);
  sx_tally tally = {.gradient = gradient, .least_gap = INFINITY};
  sx_outcome of_pairs = {.energy = 0};
  for (int from = 0; from < 2; from++) {
    sx_interaction interaction;
    sx_pair pairs[BEADS * BEADS];
    const size_t count = list_pairs(with, from, chosen, &interaction, pairs);
    sx_outcome by_pair[2 * BEADS * BEADS] = {{.energy = 0}};
    tally.outcome = by_pair;
    kernel(&interaction, &pieces, pairs, count, &tally);
    for (size_t n = 0; n < count * sx_ways(interaction.kind); n++) {
      const bool second = sx_way_of(pairs, interaction.kind, n).source >= BEADS;
      of_pairs.energy += by_pair[n].energy;
      of_pairs.by_shift[0] += second ? -by_pair[n].by_shift[0] : by_pair[n].by_shift[0];
    }
  }

  outcome result = {0, tally.least_gap, {{{0}}}};
  for (int i = 0; i < ALL_BEADS; i++) {
    const int next = i % BEADS == BEADS - 1 ? i - 1 : i + 1;
    const bool end = i % BEADS == 0 || next < i;
    result.energy += gradient[i].energy;
    for (int k = 0; k < 3; k++) result.slope.at[i][k] += gradient[i].bead[k];
    pull_bond(&result.slope, i, next, sx_vector_of(gradient[i].after));
    pull_bond(&result.slope, end ? i : i - 1, end ? next : i, sx_vector_of(gradient[i].before));
    for (int n = 0; n < 2 * (ALL_BEADS - 1); n++) {
      const double by_depth = face_of(i, n % 2) ? gradient[i].front_depth : gradient[i].back_depth;
      pull_bond(&result.slope, n / 2, n / 2 + 1,
                sx_scale(by_depth * part_of_depth(with, i, n % 2, n / 2),
                         sx_unit(bond_after(chains, n / 2))));
    }
  }
  double by_shift = 0, scale = 0;
  for (int i = 0; i < BEADS; i++) {
    by_shift += result.slope.at[i][0];
    scale += fabs(gradient[i].bead[0]) + fabs(gradient[i].energy);
  }
  const double rounding = (with->interaction.mixed ? 1e-6 : 1e-10) * (scale + 1);
  CHECK_NEAR(of_pairs.energy, result.energy, rounding);
  CHECK_NEAR(of_pairs.by_shift[0], by_shift, rounding);
  return result;
}

/* Random walks with uneven steps, turning by up to `turn` radians a bead. */
static beads random_chains(uint64_t *seed, double turn, double flatness)
{
  beads chains;
  for (int chain = 0; chain < 2; chain++) {
    double azimuth = uniform(seed, 0, 2 * M_PI), elevation = flatness * uniform(seed, -1, 1);
    double(*at)[3] = chains.at + chain * BEADS;
    for (int k = 0; k < 3; k++) at[0][k] = uniform(seed, -5, 5);
    for (int i = 1; i < BEADS; i++) {
      const double step = uniform(seed, 1.5, 4);
      azimuth += turn * uniform(seed, -1, 1);
      elevation += flatness * turn * uniform(seed, -0.5, 0.5);
      at[i][0] = at[i - 1][0] + step * cos(elevation) * cos(azimuth);
      at[i][1] = at[i - 1][1] + step * cos(elevation) * sin(azimuth);
      at[i][2] = at[i - 1][2] + step * sin(elevation);
    }
  }
  return chains;
}

static double largest(const beads *vectors)
{
  double most = 0;
  for (int i = 0; i < ALL_BEADS; i++) most = fmax(most, sx_norm(sx_vector_of(vectors->at[i])));
  return most;
}

static void check_gradient(const model *with, const beads *chains, const outcome *base)
{
  const double step = 1e-6;
  for (int i = 0; i < ALL_BEADS; i++)
    for (int k = 0; k < 3; k++) {
      beads moved = *chains;
      moved.at[i][k] += step;
      const double ahead = plain_energy(with, &moved);
      moved.at[i][k] -= 2 * step;
      const double behind = plain_energy(with, &moved);
      CHECK_NEAR(base->slope.at[i][k], (ahead - behind) / (2 * step),
                 1e-6 * largest(&base->slope) + 1e-9 * fabs(base->energy));
    }
}

/* Each has the plain energy, and the gradient that check_gradient holds to its slope. */
static void check_all_kernels(const model *with, const beads *chains, const outcome *base)
{
  /* The constant, far below the adhesion, covers rounding where the law fades to nothing. */
  const double margin = 1e-11 * (largest(&base->slope) + fabs(base->energy) + 0.01);
  const double plain = plain_energy(with, chains);
  CHECK_NEAR(base->energy, plain, margin);
  for (int name = 0; name < 3; name++) {
    sx_kernel *kernel = sx_kernel_select(KERNELS[name], NULL);
    if (!kernel) continue;
    const outcome other = evaluate(kernel, with, chains, &(choice){*chains, 0});
    CHECK_NEAR(other.energy, plain, margin);
    for (int i = 0; i < ALL_BEADS; i++)
      for (int k = 0; k < 3; k++) CHECK_NEAR(other.slope.at[i][k], base->slope.at[i][k], margin);
  }
}

static void check_old_choice(sx_kernel *kernel, const model *with, const beads *chains,
                             const outcome *base, uint64_t *seed)
{
  for (int trial = 0; trial < 30; trial++) {
    choice old = {*chains, uniform(seed, 0, 0.6)};
    for (int i = 0; i < ALL_BEADS; i++) {
      const double way[3] = {uniform(seed, -1, 1), uniform(seed, -1, 1), uniform(seed, -1, 1)};
      for (int k = 0; k < 3; k++)
        old.chains.at[i][k] += old.skin / 2 * way[k] / sx_norm(sx_vector_of(way));
    }
    CHECK_NEAR(evaluate(kernel, with, chains, &old).energy, base->energy,
               1e-11 * (largest(&base->slope) + fabs(base->energy) + 0.01));
  }
}

/* A section that the screen drops too early shows as work that the forces do not account for. */
static void check_work(sx_kernel *kernel, const model *with, beads chains, uint64_t *seed)
{
  const double step[3] = {uniform(seed, -5e-4, 5e-4), uniform(seed, -5e-4, 5e-4),
                          uniform(seed, -5e-4, 5e-4)};
  double energy[3] = {0}, power[3] = {0}, scale = 0;
  for (int n = 0; n < 600; n++) {
    const outcome now = evaluate(kernel, with, &chains, NULL);
    if (now.least_gap < 0.4) return;
    scale = fmax(scale, fabs(now.energy) + largest(&now.slope));
    memmove(energy, energy + 1, 2 * sizeof *energy);
    memmove(power, power + 1, 2 * sizeof *power);
    energy[2] = now.energy;
    power[2] = 0;
    for (int i = 0; i < BEADS; i++) {
      power[2] += sx_dot(sx_vector_of(now.slope.at[i]), sx_vector_of(step));
      for (int k = 0; k < 3; k++) chains.at[i][k] += step[k];
    }
    if (n >= 2)
      CHECK_NEAR(energy[2] - energy[0], (power[0] + 4 * power[1] + power[2]) / 3,
                 3e-6 * scale + 1e-10);
  }
}

/* Single precision keeps five digits of the energy and four of the greatest force. */
static void check_mixed(model with, const beads *chains, const outcome *base)
{
  with.interaction.mixed = true;
  for (int name = 1; name < 3; name++) {
    sx_kernel *kernel = sx_kernel_select(KERNELS[name], NULL);
    if (!kernel) continue;
    const outcome mixed = evaluate(kernel, &with, chains, NULL);
    const double force = largest(&base->slope);
    CHECK_NEAR(mixed.energy, base->energy, 1e-5 * (fabs(base->energy) + force));
    for (int n = 0; n < 3 * ALL_BEADS; n++)
      CHECK_NEAR(mixed.slope.at[n / 3][n % 3], base->slope.at[n / 3][n % 3], 1e-4 * force);
  }
}

static void check_shapes(sx_shape first, sx_shape second, double cutoff, int trials)
{
  const sx_coefficients lj = {SX_LJ, 2, {1, 1}};
  const sx_powers powers = sx_coefficients_powers(&lj);
  const sx_recipe recipe = {
      {first, second}, sx_powers_potential(&powers), cutoff, SECTION_EXACT, NULL};
  sx_table table;
  sx_fibre_law law;
  sx_problem problem;
  if (!CHECK(sx_table_build(&table, &recipe, &problem)) ||
      !CHECK(sx_fibre_law_prepare(&law, &table, &problem)))
    return;
  sx_table_free(&table);
  sx_kernel *kernel = sx_kernel_select(NULL, NULL);
  uint64_t seed = 7, drift_seed = 8;
  double rest[ALL_BEADS];
  for (int i = 0; i < ALL_BEADS; i++) rest[i] = 4 + 0.2 * i;
  int touching = 0;
  for (int trial = 0; trial < trials; trial++) {
    const int sections = trial % 7 ? 5 + trial % 5 : 37, one = law.particle_count;
    const model with = {{.law = &law,
                         .sections = {one ? 1 : sections, one ? 1 : sections + 1},
                         .strength = 0.7,
                         .axis = {0, 0.6, 0.8},
                         .rest = trial % 3 ? NULL : rest},
                        trial / 2 % 4 < 2,
                        trial / 2 % 4 == 1,
                        trial / 2 % 4 == 3 && law.family == SX_ROUND && !one};
    const beads chains =
        random_chains(&seed, trial % 2 ? 1.6 : 0.2, law.family == SX_RECTANGULAR ? 0.3 : 1);
    const outcome base = evaluate(kernel, &with, &chains, NULL);
    CHECK(isfinite(base.energy) && isfinite(largest(&base.slope)));
    check_all_kernels(&with, &chains, &base);
    check_old_choice(kernel, &with, &chains, &base, &drift_seed);
    if (base.least_gap < 0.4 || base.least_gap > 3) continue;
    touching++;
    check_gradient(&with, &chains, &base);
    check_work(kernel, &with, chains, &seed);
    if (base.least_gap < 2) check_mixed(with, &chains, &base);
  }
  CHECK(touching > 0.15 * trials);
  sx_fibre_law_free(&law);
}

int main(void)
{
  const sx_shape disk = {SX_DISK, {1, 1}, 0, 1}, rect = {SX_RECT, {1.2, 0.4}, 0, 1};
  const sx_shape shell = {SX_SHELL, {0.6, 0.6}, 0, 2}, sphere = {SX_SPHERE, {0.5, 0.5}, 0, 2};
  check_shapes(disk, shell, 4, 400);
  check_shapes(disk, (sx_shape){SX_DISK, {0.6, 0.6}, 0, 2}, 20, 120);
  check_shapes(rect, (sx_shape){SX_RECT, {0.5, 0.6}, 0, 2}, 4, 240);
  check_shapes(sphere, disk, 4, 200);
  check_shapes(rect, sphere, 4, 200);
  return check_summary();
}
