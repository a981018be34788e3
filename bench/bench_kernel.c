/* The kernel alone, on the pull-off's fibres in full contact, beside the processor's limits. */
#include "contact/kernel.h"
#include "model/coefficients.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#if defined(__x86_64__)
#include <immintrin.h>
#endif

enum { BEADS = 84, SECTIONS = 14, MOST_PAIRS = 16 * BEADS, CALLS = 20, ROUNDS = 150, STREAMS = 12 };

static double seconds(void)
{
  struct timespec now;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

typedef struct {
  sx_piece piece[2 * BEADS];
  sx_gradient gradient[2 * BEADS];
  unsigned char faces[2 * BEADS]; /* none */
  sx_pair pair[MOST_PAIRS];
  size_t pairs;
} contact;

static void lay_out(contact *fibres, const sx_fibre_law *law)
{
  const double bond = 2.5 / (BEADS - 1);
  for (int i = 0; i < 2 * BEADS; i++) {
    const int along = i % BEADS;
    const double lateral = i < BEADS ? 0 : law->touch[0] + law->rest_gap;
    const double step[3] = {bond, 0, 0};
    sx_piece_from_bonds(&fibres->piece[i], (double[]){along * bond, lateral, 0}, step, step,
                        SX_INNER_PIECE);
  }
  /* In the order of their loads, as the engine has them. */
  fibres->pairs = 0;
  for (int apart = 1; apart >= 0; apart--)
    for (int i = 0; i < 2 * BEADS; i++)
      for (int j = 0; j < 2 * BEADS; j++)
        if ((law->family == SX_ROUND ? i / BEADS < j / BEADS : i / BEADS != j / BEADS) &&
            abs(i % BEADS - j % BEADS) == apart)
          fibres->pair[fibres->pairs++] = (sx_pair){i, j, 0};
}

static void time_kernel(const char *name, bool mixed, const sx_fibre_law *law, contact *fibres)
{
  sx_kernel *kernel = sx_kernel_select(name, NULL);
  if (!kernel) return;
  const sx_interaction interaction = {.law = law,
                                      .kind = law->family == SX_ROUND ? SX_MUTUAL_CONTACT
                                                                      : SX_SIDE_CONTACT,
                                      .sections = {SECTIONS, SECTIONS},
                                      .strength = 1,
                                      .axis = {0, 0, 1},
                                      .mixed = mixed};
  const sx_pieces pieces = {fibres->piece, fibres->faces, NULL};
  sx_tally tally = {0};
  tally.gradient = fibres->gradient;
  double best = INFINITY;
  for (int round = 0; round < ROUNDS; round++) {
    const double start = seconds();
    for (int call = 0; call < CALLS; call++)
      kernel(&interaction, &pieces, fibres->pair, fibres->pairs, &tally);
    best = fmin(best, (seconds() - start) / CALLS);
  }
  const double look_ups = (double)tally.sections / (ROUNDS * CALLS);
  printf("%s, %s%s: %.1f us a call, %.0f look-ups, %.1f ns a look-up\n",
         law->family == SX_ROUND ? "disk" : "rect", name, mixed ? ", mixed" : "", 1e6 * best,
         look_ups, 1e9 * best / look_ups);
}

#if defined(__x86_64__)
/* Independent multiply-adds, and loads from the first-level cache, on the widest vectors. */
#define TIME_LIMITS(name, isa, vector, multiply_add, splat)                                        \
  __attribute__((target(isa))) static void limits_##name(void)                                     \
  {                                                                                                \
    enum { REPEATS = 20000 };                                                                      \
    static volatile vector memory[STREAMS];                                                        \
    double arithmetic = INFINITY, loads = INFINITY;                                                \
    for (int round = 0; round < ROUNDS; round++) {                                                 \
      vector sum[STREAMS];                                                                         \
      for (int i = 0; i < STREAMS; i++) sum[i] = memory[i];                                        \
      const double start = seconds();                                                              \
      for (int n = 0; n < REPEATS; n++)                                                            \
        for (int i = 0; i < STREAMS; i++) sum[i] = multiply_add(sum[i], splat(0.5), splat(1));     \
      for (int i = 0; i < STREAMS; i++) memory[i] = sum[i];                                        \
      const double middle = seconds();                                                             \
      for (int n = 0; n < REPEATS; n++)                                                            \
        for (int i = 0; i < STREAMS; i++) (void)memory[i];                                         \
      arithmetic = fmin(arithmetic, middle - start);                                               \
      loads = fmin(loads, seconds() - middle);                                                     \
    }                                                                                              \
    printf("limits, " #name ": %.3f ns a vector multiply-add, %.3f ns a vector load\n",            \
           1e9 * arithmetic / (REPEATS * STREAMS), 1e9 * loads / (REPEATS * STREAMS));             \
  }
TIME_LIMITS(avx2, "avx2,fma", __m256d, _mm256_fmadd_pd, _mm256_set1_pd)
TIME_LIMITS(avx512, "avx512f", __m512d, _mm512_fmadd_pd, _mm512_set1_pd)
#endif

int main(void)
{
  const sx_coefficients lj = {SX_LJ, 2, {5e9, 1 / (200 * pow(5, 5.0 / 6))}};
  const sx_powers powers = sx_coefficients_powers(&lj);
  static contact fibres;
  for (int rect = 0; rect < 2; rect++) {
    const sx_shape shape = {rect ? SX_RECT : SX_DISK, {0.02, 0.02}, 0, 1};
    const sx_recipe recipe = {
        {shape, shape}, sx_powers_potential(&powers), 80 * lj.number[1], SECTION_EXACT, 0};
    sx_table table;
    sx_fibre_law law;
    sx_problem problem;
    const double start = seconds();
    if (!sx_table_build(&table, &recipe, &problem) || !sx_fibre_law_prepare(&law, &table, &problem))
      return puts(problem.text), EXIT_FAILURE;
    sx_table_free(&table);
    printf("%s, set-up: %.2f s, %.2f MB\n", rect ? "rect" : "disk", seconds() - start,
           1e-6 * (double)law.bytes);
    lay_out(&fibres, &law);
    for (int mixed = 0; mixed < 2 - rect; mixed++) {
      time_kernel("avx512", mixed, &law, &fibres);
      time_kernel("avx2", mixed, &law, &fibres);
    }
    time_kernel("portable", false, &law, &fibres);
    sx_fibre_law_free(&law);
  }
#if defined(__x86_64__)
  if (sx_kernel_select("avx512", NULL)) limits_avx512();
  if (sx_kernel_select("avx2", NULL)) limits_avx2();
#endif
  return EXIT_SUCCESS;
}
