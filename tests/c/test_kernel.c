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

/* Two open chains, one of each shape. */
typedef struct {
  double at[ALL_BEADS][3];
} beads;

static void make_pieces(const beads *chains, sx_piece *piece)
{
  for (int i = 0; i < ALL_BEADS; i++) {
    const bool first = i % BEADS == 0, last = i % BEADS == BEADS - 1;
    sx_piece_through(&piece[i], first || last ? NULL : chains->at[i - 1], chains->at[i],
                     chains->at[last ? i - 1 : i + 1]);
  }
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

static bool is_chosen(const sx_interaction *interaction, const sx_piece *first,
                      const sx_piece *second, double skin)
{
  return sx_pieces_may_meet(first, second, interaction->law->reach + skin) &&
         sx_pieces_may_face(first, second, sx_blend(interaction->sections[0]), skin);
}

static sx_pair pair_of(int i, int j)
{
  return (sx_pair){i, j == BEADS ? j | SX_OWN_END : j};
}

static double plain_energy(const sx_interaction *interaction, const beads *chains)
{
  sx_piece piece[ALL_BEADS];
  make_pieces(chains, piece);
  double sum = 0;
  for (int i = 0; i < BEADS; i++)
    for (int j = BEADS; j < ALL_BEADS; j++)
      sum += sx_plain_energy(interaction, piece, pair_of(i, j));
  return sum;
}

/* With all pairs if `chosen` is NULL. */
static outcome evaluate(sx_kernel *kernel, const sx_interaction *interaction, const beads *chains,
                        const choice *chosen)
{
  sx_piece piece[ALL_BEADS];
  sx_gradient gradient[ALL_BEADS];
  sx_pair pairs[BEADS * BEADS];
  size_t count = 0;
  if (chosen) make_pieces(&chosen->chains, piece);
  for (int i = 0; i < BEADS; i++)
    for (int j = BEADS; j < ALL_BEADS; j++)
      if (!chosen || is_chosen(interaction, &piece[i], &piece[j], chosen->skin))
        pairs[count++] = pair_of(i, j);
  make_pieces(chains, piece);
  memset(gradient, 0, sizeof gradient);
  sx_tally tally = {.gradient = gradient, .least_gap = INFINITY};
  kernel(interaction, piece, pairs, count, &tally);

  outcome result = {0, tally.least_gap, {{{0}}}};
  for (int i = 0; i < ALL_BEADS; i++) {
    const int next = i % BEADS == BEADS - 1 ? i - 1 : i + 1;
    result.energy += gradient[i].energy;
    for (int k = 0; k < 3; k++) {
      const bool end = sx_piece_is_end(&piece[i]);
      const double before = end ? 0 : gradient[i].before[k];
      const double after = gradient[i].after[k] + gradient[i].before[k] - before;
      result.slope.at[i][k] += gradient[i].bead[k] + before - after;
      result.slope.at[next][k] += after;
      if (!end) result.slope.at[i - 1][k] -= before;
    }
  }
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

static void check_gradient(const sx_interaction *interaction, const beads *chains,
                           const outcome *base)
{
  const double step = 1e-6;
  for (int i = 0; i < ALL_BEADS; i++)
    for (int k = 0; k < 3; k++) {
      beads moved = *chains;
      moved.at[i][k] += step;
      const double ahead = plain_energy(interaction, &moved);
      moved.at[i][k] -= 2 * step;
      const double behind = plain_energy(interaction, &moved);
      CHECK_NEAR(base->slope.at[i][k], (ahead - behind) / (2 * step),
                 1e-6 * largest(&base->slope) + 1e-9 * fabs(base->energy));
    }
}

/* Each has the plain energy, and the gradient that check_gradient holds to its slope. */
static void check_all_kernels(const sx_interaction *interaction, const beads *chains,
                              const outcome *base)
{
  const char *const names[] = {"portable", "avx2", "avx512"};
  /* The constant, far below the adhesion, covers rounding where the law fades to nothing. */
  const double margin = 1e-11 * (largest(&base->slope) + fabs(base->energy) + 0.01);
  const double plain = plain_energy(interaction, chains);
  CHECK_NEAR(base->energy, plain, margin);
  for (int name = 0; name < 3; name++) {
    sx_kernel *kernel = sx_kernel_select(names[name], NULL);
    if (!kernel) continue;
    const outcome other = evaluate(kernel, interaction, chains, &(choice){*chains, 0});
    CHECK_NEAR(other.energy, plain, margin);
    for (int i = 0; i < ALL_BEADS; i++)
      for (int k = 0; k < 3; k++) CHECK_NEAR(other.slope.at[i][k], base->slope.at[i][k], margin);
  }
}

static void check_old_choice(sx_kernel *kernel, const sx_interaction *interaction,
                             const beads *chains, const outcome *base, uint64_t *seed)
{
  for (int trial = 0; trial < 30; trial++) {
    choice old = {*chains, uniform(seed, 0, 0.6)};
    for (int i = 0; i < ALL_BEADS; i++) {
      const double way[3] = {uniform(seed, -1, 1), uniform(seed, -1, 1), uniform(seed, -1, 1)};
      for (int k = 0; k < 3; k++)
        old.chains.at[i][k] += old.skin / 2 * way[k] / sx_norm(sx_vector_of(way));
    }
    CHECK_NEAR(evaluate(kernel, interaction, chains, &old).energy, base->energy,
               1e-11 * (largest(&base->slope) + fabs(base->energy) + 0.01));
  }
}

/* A section that the screen drops too early shows as work that the forces do not account for. */
static void check_work(sx_kernel *kernel, const sx_interaction *interaction, beads chains,
                       uint64_t *seed)
{
  const double step[3] = {uniform(seed, -5e-4, 5e-4), uniform(seed, -5e-4, 5e-4),
                          uniform(seed, -5e-4, 5e-4)};
  double energy[3] = {0}, power[3] = {0}, scale = 0;
  for (int n = 0; n < 600; n++) {
    const outcome now = evaluate(kernel, interaction, &chains, NULL);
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

static void check_shapes(sx_shape first, sx_shape second)
{
  const sx_coefficients lj = {SX_LJ, 2, {1, 1}};
  const sx_powers powers = sx_coefficients_powers(&lj);
  const sx_recipe recipe = {{first, second}, sx_powers_potential(&powers), 4, SECTION_EXACT, NULL};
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
  for (int trial = 0; trial < 400; trial++) {
    const int sections = trial % 7 ? 3 + trial % 5 : 37;
    const sx_interaction interaction = {
        &law, {sections, sections + 1}, 0.7, {0, 0.6, 0.8}, trial % 3 ? NULL : rest};
    const beads chains =
        random_chains(&seed, trial % 2 ? 1.6 : 0.2, law.family == SX_RECTANGULAR ? 0.3 : 1);
    const outcome base = evaluate(kernel, &interaction, &chains, NULL);
    CHECK(isfinite(base.energy) && isfinite(largest(&base.slope)));
    check_all_kernels(&interaction, &chains, &base);
    check_old_choice(kernel, &interaction, &chains, &base, &drift_seed);
    if (base.least_gap < 0.4 || base.least_gap > 3) continue;
    touching++;
    check_gradient(&interaction, &chains, &base);
    check_work(kernel, &interaction, chains, &seed);
  }
  CHECK(touching > 60);
  sx_fibre_law_free(&law);
}

int main(void)
{
  check_shapes((sx_shape){SX_DISK, {1, 1}, 0, 1}, (sx_shape){SX_SHELL, {0.6, 0.6}, 0, 2});
  check_shapes((sx_shape){SX_RECT, {1.2, 0.4}, 0, 1}, (sx_shape){SX_RECT, {0.5, 0.6}, 0, 2});
  return check_summary();
}
