/* The laws of round faces, bodies and particles, against plain quadrature and closed forms. */
#include "round_cases.h"
#include "round_reference.h"

#include "tables/look_up_particle_law.h"

static const sx_point_pair CUT = {.powers = {2, 1, {12, 6}, {4, -4}}, .range = 2.5};
static const sx_point_pair SWITCHED = {
    .powers = {2, 1, {12, 6}, {4, -4}}, .range = 3, .switch_start = 2.5};
static const sx_point_pair ATTRACTION = {.powers = {1, 1, {6}, {-4}}, .range = INFINITY};
static const sx_point_pair MORSE = {.morse = {1, 6, 1.1}, .range = INFINITY};
static const sx_point_pair YUKAWA = {.yukawa = {1, 1}, .range = INFINITY};

static reference exact, exact_pair;

static double fade_at(const round_pair *pair, double gap)
{
  return isfinite(pair->recipe.potential.range) ? 1 : sx_fade(gap, pair->recipe.cutoff);
}

static void check_share(const round_pair *pair, double got, double want, double share)
{
  CHECK_NEAR(got, want, share * fmax(pair->depth, fabs(want)));
}

/* Within a gap of a bore's axis, cells cross the axis and are less accurate. */
static void check_tail(const round_pair *pair, uint64_t *seed)
{
  const double gap = random_gap(pair, seed);
  const round_place at = random_place(pair, gap, seed);
  const bool on_axis = at.distance < fmin(gap, pair->inner);
  check_share(pair, sx_round_face_tail(&pair->law, at.distance * at.distance, at.offset).value,
              reference_tail(&exact, at.distance, at.offset, false) * fade_at(pair, gap),
              on_axis ? 1e-3 : 1e-4);
}

static void check_moment(const round_pair *pair, double gap, bool in_bore)
{
  const double away = pair->source + gap, d = in_bore ? pair->inner - away : pair->outer + away;
  if (d <= 0) return;
  check_share(pair, sx_round_particle_side(&pair->law, d * d).value[1],
              reference_tail(&exact, d, 0, true) / d * fade_at(pair, gap), in_bore ? 2e-3 : 1e-4);
}

static void test_faces(void)
{
  static const round_case cases[] = {
      {ROD(2), ROD(1), &LJ, 80},           {ROD(500), ROD(500), &LJ, 20},
      {ROD(1e4), ROD(0.5), &LJ, 10},       {TUBE(2), TUBE(2), &LJ, 10},
      {PIPE(3, 2), PIPE(4, 1), &LJ, 20},   {ROD(1), PIPE(3, 2.999), &LJ, 20},
      {POINT, ROD(1e4), &LJ, 10},          {POINT, TUBE(2), &LJ, 40},
      {POINT, PIPE(4, 2), &LJ, 10},        {CAGE(1.04), TUBE(2), &LJ, 10},
      {SPHERE(15, 14), TUBE(2), &LJ, 40},  {SPHERE(500, 0), TUBE(300), &LJ, 10},
      {POINT, ROD(3), &CUT, INFINITY},     {TUBE(2), TUBE(2), &SWITCHED, INFINITY},
      {ROD(3), ROD(3), &ATTRACTION, 20},   {ROD(3), ROD(3), &MORSE, 10},
      {SPHERE(1, 0), TUBE(3), &YUKAWA, 15}};
  uint64_t seed = 1;
  for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
    round_pair pair;
    round_pair_create(&pair, &cases[i], false);
    reference_prepare(&exact, &pair.recipe);
    for (int n = 0; n < 100; n++) check_tail(&pair, &seed);
    for (int n = 0; n < 20 && sx_is_particle(&cases[i].source); n++)
      check_moment(&pair, random_gap(&pair, &seed), n % 2);
    round_pair_free(&pair);
  }
}

/* From double integrals over both surfaces, for a fibre 40 long: at the rim, the particle moves out
 * at 45 degrees, and on the face it is 0.4 from the axis. */
static void test_surface_integrals(void)
{
  static const double gap[4] = {0.6, 0.8, 1.2, 2};
  static const struct {
    round_case bodies;
    bool at_rim;
    double energy[4];
  } rows[] = {{{POINT, ROD(3), &LJ, 40}, true, {3.04935, -0.701644, -0.296797, -0.0561309}},
              {{POINT, ROD(3), &LJ, 40}, false, {18.1588, -1.88027, -1.05551, -0.199119}},
              {{SPHERE(2.5, 0), ROD(3), &LJ, 40}, true, {-2.32372, -1.66087, -0.868104, -0.322101}},
              {{SPHERE(15, 0), ROD(3), &LJ, 40}, false, {-33.3388, -27.0633, -13.2197, -4.62639}},
              {{POINT, TUBE(2), &LJ, 40}, true, {50.9153, 0.174605, -0.547102, -0.072793}},
              {{SPHERE(15, 0), TUBE(2), &LJ, 40}, true, {-6.66815, -5.78823, -3.1014, -1.2577}}};
  for (size_t i = 0; i < sizeof rows / sizeof *rows; i++) {
    round_pair pair;
    round_pair_create(&pair, &rows[i].bodies, false);
    for (int k = 0; k < 4; k++) {
      const double y = (pair.source + gap[k]) * (rows[i].at_rim ? M_SQRT1_2 : 1);
      const double d = rows[i].at_rim ? pair.outer + y : 0.4;
      CHECK_RELATIVE(sx_round_face_tail(&pair.law, d * d, y).value, rows[i].energy[k], 2e-3);
    }
    round_pair_free(&pair);
  }
}

/* In eV and angstroms, by quadrature. */
static void test_fullerene_on_nanotube(void)
{
  const double densities = 0.38177 * 60 / (4 * M_PI * 3.55 * 3.55);
  const sx_point_pair carbon = {.powers = {2, 1, {12, 6}, {29000 * densities, -17.4 * densities}},
                                .range = INFINITY};
  round_pair pair;
  round_pair_create(&pair, &(round_case){CAGE(3.55), TUBE(6.785), &carbon, 40}, false);
  CHECK_NEAR(sx_round_particle_side(&pair.law, pow(13.279, 2)).value[0], -0.5355, 1e-4);
  CHECK(sx_round_particle_side(&pair.law, pow(13.278, 2)).slope[0] < 0);
  CHECK(sx_round_particle_side(&pair.law, pow(13.280, 2)).slope[0] > 0);
  round_pair_free(&pair);
}

static double source_as_potential(const void *context, double squared)
{
  return reference_field(context, sqrt(squared));
}

/* By the midpoint rule over the target's balls. */
static double reference_excess(const round_pair *pair, double distance, double offset)
{
  const double half = pair->recipe.onset / 2, step = half / 20;
  double sum = 0;
  for (int i = -4000; i < 4000; i++) {
    const double z = (i + 0.5) * step, r = hypot(distance, z);
    const double weight = sx_ramp_at((z - offset) / half).value - sx_ramp_at(-offset / half).value;
    if (weight != 0 && r < exact_pair.most) sum += weight * step * reference_field(&exact_pair, r);
  }
  return sum;
}

static void test_bodies(void)
{
  static const round_case cases[] = {
      {ROD(2), ROD(1), &LJ, 80}, {TUBE(2), PIPE(4, 3), &LJ, 10}, {ROD(1), TUBE(20), &MORSE, 10}};
  uint64_t seed = 2;
  for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
    round_pair pair;
    round_pair_create(&pair, &cases[i], true);
    reference_prepare(&exact, &pair.recipe);
    const sx_field_recipe swapped = {
        .source = cases[i].target,
        .potential = {source_as_potential, &exact, pair.source + exact.most, 0},
        .cutoff = pair.recipe.cutoff,
        .core = pair.source + pair.recipe.core};
    reference_prepare(&exact_pair, &swapped);
    for (int n = 0; n < 200; n++) {
      const double gap = random_gap(&pair, &seed), r = pair.outer + pair.source + gap;
      const double half = pair.recipe.onset / 2;
      const double y = uniform(&seed, 0, n % 2 ? 2 * half : half + r);
      const double squared = r * r - pow(fmax(y - half, 0), 2);
      check_share(&pair, sx_round_body_excess(&pair.law, squared, y).value,
                  reference_excess(&pair, sqrt(squared), y) * fade_at(&pair, gap), 1e-4);
    }
    round_pair_free(&pair);
  }
}

static double lennard_jones(double r)
{
  return 4 * (pow(r, -12) - pow(r, -6));
}

/* Hamaker's law for radii 2 and 5. */
static double hamaker(double r)
{
  const double outer = r * r - 49, inner = r * r - 9;
  return -4 * M_PI * M_PI / 6 * (20 / outer + 20 / inner + log(outer / inner));
}

/* Girifalco's law for two shells of radius 1. */
static double girifalco(double r)
{
  const double sixth = (pow(r - 2, -3) + pow(r + 2, -3) - 2 * pow(r, -3)) / 12;
  const double twelfth = (pow(r - 2, -9) + pow(r + 2, -9) - 2 * pow(r, -9)) / 90;
  return 16 * M_PI * M_PI / r * (twelfth - sixth);
}

static void check_particles(round_case bodies, double (*energy)(double r), double depth)
{
  const sx_field_recipe recipe = recipe_of(&bodies);
  const double touch = bodies.source.half[0] + bodies.target.half[0];
  const double last = (isfinite(bodies.cutoff) ? 0.6 : 0.999) * recipe.cutoff;
  sx_particle_law law;
  sx_problem problem;
  must(sx_particle_law_prepare(&law, &recipe, &problem), &problem);
  uint64_t seed = 3;
  for (int n = 0; n < 200; n++) {
    const double r = touch + log_uniform(&seed, 0.75, last), step = 1e-6;
    const double force = (energy(r + step) - energy(r - step)) / (2 * step);
    const sx_field got = sx_particle_law_at(&law, r * r);
    CHECK_NEAR(got.value, energy(r), 1e-5 * fmax(depth, fabs(energy(r))));
    CHECK_NEAR(2 * r * got.by_across[0], force, 1e-3 * fmax(depth, fabs(force)));
  }
  CHECK(sx_particle_law_at(&law, pow(touch + recipe.cutoff, 2)).value == 0);
  CHECK(isfinite(sx_particle_law_at(&law, 0).value) &&
        isfinite(sx_particle_law_at(&law, NAN).value));
  sx_particle_law_free(&law);
}

int main(void)
{
  test_faces();
  test_surface_integrals();
  test_fullerene_on_nanotube();
  test_bodies();
  check_particles((round_case){POINT, POINT, &LJ, 10}, lennard_jones, 1);
  check_particles((round_case){POINT, POINT, &CUT, INFINITY}, lennard_jones, 1);
  check_particles((round_case){SPHERE(2, 0), SPHERE(5, 0), &ATTRACTION, 20}, hamaker, 0.1);
  check_particles((round_case){CAGE(1), CAGE(1), &LJ, 10}, girifalco, 3);
  return check_summary();
}
