/* What the kernel relies on in the fields of round faces and bodies. */
#include "round_cases.h"

#include <float.h>

typedef sx_field (*field_function)(const sx_round_end *law, double squared, double offset);

static sx_field tail(const sx_round_end *law, double squared, double offset)
{
  return sx_round_face_tail(law, squared, offset);
}

static sx_field excess(const sx_round_end *law, double squared, double offset)
{
  return sx_round_body_excess(law, squared, offset);
}

static sx_field moment(const sx_round_end *law, double squared, double offset)
{
  (void)offset;
  const sx_particle_side side = sx_round_particle_side(law, squared);
  return (sx_field){side.value[1], {side.slope[1], 0}, 0};
}

static bool is_fibre(const round_pair *pair)
{
  return !sx_is_particle(&pair->recipe.source);
}

static double slope_scale(const round_pair *pair, sx_field field, double distance)
{
  return fabs(2 * distance * field.by_across[0]) + fabs(field.by_offset) +
         fmax(pair->depth, fabs(field.value)) / (pair->source + pair->nearest);
}

static void check_slopes(const round_pair *pair, field_function field, round_place at, double share)
{
  const sx_round_end *law = &pair->law;
  const double step = 1e-5 * pair->recipe.core, d = at.distance, y = fmax(at.offset, step);
  const sx_field got = field(law, d * d, y);
  const double across =
      field(law, pow(d + step, 2), y).value - field(law, pow(d - step, 2), y).value;
  const double along = field(law, d * d, y + step).value - field(law, d * d, y - step).value;
  const double margin = share * slope_scale(pair, got, d);
  CHECK_NEAR(2 * d * got.by_across[0], across / (2 * step), margin);
  CHECK_NEAR(got.by_offset, along / (2 * step), margin);
}

static void check_joint(const round_pair *pair, field_function field, round_place at)
{
  const double step = 1e-10 * pair->recipe.core + 1e-14 * (at.distance + at.offset);
  const sx_field low = field(&pair->law, pow(at.distance - step, 2), at.offset - step);
  const sx_field high = field(&pair->law, pow(at.distance + step, 2), at.offset + step);
  const double scale = slope_scale(pair, low, at.distance);
  CHECK_NEAR(high.value, low.value, 10 * step * scale);
  CHECK_NEAR(2 * at.distance * (high.by_across[0] - low.by_across[0]), 0, 1e-6 * scale);
  CHECK_NEAR(high.by_offset, low.by_offset, 1e-6 * scale);
}

/* Overlaps too, but not the deepest, where cells round the rim are too small for differences. */
static double any_gap(const round_pair *pair, uint64_t *seed)
{
  return uniform(seed, 0, 1) < 0.3
             ? uniform(seed, 0.3 * pair->recipe.core - 0.7 * pair->source, pair->nearest)
             : random_gap(pair, seed);
}

static void check_smoothness(const round_pair *pair, uint64_t *seed)
{
  const double gap = any_gap(pair, seed), away = pair->source + gap;
  const round_place at = random_place(pair, gap, seed);
  check_slopes(pair, tail, at, 1e-4);
  check_slopes(pair, is_fibre(pair) ? excess : moment, at, 1e-4);
  for (int rim = 0; rim <= (pair->inner > 0); rim++) {
    const double squared =
        pow(rim ? pair->inner : pair->outer, 2) - pair->law.face.rounding_squared;
    check_joint(pair, tail, (round_place){sqrt(squared), away});
  }
  if (is_fibre(pair)) check_joint(pair, excess, (round_place){at.distance, pair->recipe.onset / 2});
}

static void check_edge(const round_pair *pair, uint64_t *seed)
{
  const double touch = pair->outer + pair->source, d = uniform(seed, 0, touch + 4 * pair->nearest);
  const sx_field edge = sx_round_face_edge(&pair->law, d * d), half = tail(&pair->law, d * d, 0);
  CHECK_NEAR(edge.value, 2 * half.value, 1e-11 * fmax(pair->depth, fabs(edge.value)));
  CHECK_NEAR(d * edge.by_across[0], 2 * d * half.by_across[0], 1e-9 * slope_scale(pair, edge, d));
  if (!is_fibre(pair)) return;
  CHECK(excess(&pair->law, d * d, 0).value == 0);
  const double across[2] = {pow(touch + random_gap(pair, seed), 2), 0};
  const double side = side_energy(&pair->side, across);
  CHECK_NEAR(sx_round_face_edge(&pair->law, across[0]).value, side,
             1e-4 * fmax(pair->depth, fabs(side)));
}

static void check_cutoff(const round_pair *pair, uint64_t *seed)
{
  const double gap = pair->recipe.cutoff * (1 + log_uniform(seed, 1e-12, 10));
  const round_place at = random_place(pair, gap, seed);
  const double squared = at.distance * at.distance;
  const sx_field face = tail(&pair->law, squared, at.offset);
  CHECK(face.value == 0 && face.by_across[0] == 0 && face.by_offset == 0);
  /* A tube's body closes its mouth. */
  if (!is_fibre(pair) || at.distance < pair->inner) return;
  const double depth = sx_plug_depth((sx_end_zone){pair->outer, pair->recipe.onset});
  CHECK(excess(&pair->law, squared, at.offset + depth).value == 0);
}

/* An overlap is higher than the well is deep, and pushes away from the wall. */
static void check_overlap(const round_pair *pair, uint64_t *seed)
{
  const double away = (pair->source + 2 * pair->recipe.core) * uniform(seed, 0.01, 1);
  const round_place at = random_place(pair, away - pair->source, seed);
  const double d = at.distance, aside = d - fmin(fmax(d, pair->inner), pair->outer);
  const sx_field field = tail(&pair->law, d * d, at.offset);
  CHECK(field.value > pair->depth);
  if (d > pair->inner) CHECK(2 * d * field.by_across[0] * aside + field.by_offset * at.offset < 0);
  const double within = uniform(seed, 0, pair->outer);
  if (pair->inner == 0) CHECK(sx_round_face_edge(&pair->law, within * within).by_across[0] < 0);
}

/* On the axis, the force across it vanishes in proportion to the distance. */
static void check_axis(const round_pair *pair, uint64_t *seed)
{
  const double away = fmax(pair->source + random_gap(pair, seed), pair->inner);
  const double y = sqrt((away - pair->inner) * (away + pair->inner));
  const sx_field on_axis = tail(&pair->law, 0, y);
  CHECK(fabs(on_axis.by_across[0]) * pow(pair->nearest, 2) <
        100 * fmax(pair->depth, fabs(on_axis.value)));
  CHECK_RELATIVE(tail(&pair->law, pow(1e-8 * pair->recipe.core, 2), y).by_across[0],
                 on_axis.by_across[0], 1e-3);
}

static void check_any_input(const round_pair *pair)
{
  static const double input[] = {0, DBL_MIN, 1, -1, 1e30, DBL_MAX, -DBL_MAX, INFINITY, NAN};
  const int count = sizeof input / sizeof *input;
  for (int i = 0; i < count * count; i++) {
    const double squared = input[i / count], y = input[i % count];
    const sx_field fields[] = {tail(&pair->law, squared, y),
                               sx_round_face_edge(&pair->law, squared),
                               (is_fibre(pair) ? excess : moment)(&pair->law, squared, y)};
    for (int k = 0; k < 3; k++)
      CHECK(isfinite(fields[k].value + fields[k].by_across[0] + fields[k].by_offset));
  }
}

/* The target's field at an offset of either sign, as the kernel has it. */
static double reflected(const round_pair *pair, bool body, double squared, double offset)
{
  const double edge = sx_round_face_edge(&pair->law, squared).value;
  const double value = (body ? excess : tail)(&pair->law, squared, fabs(offset)).value;
  if (!body) return offset < 0 ? edge - value : value;
  return edge * sx_ramp_at(-2 * offset / pair->recipe.onset).value + (offset < 0 ? -value : value);
}

/* Against a sum over the source's sections, beside the target or before it. */
static void check_parallel(const round_pair *pair, bool body, uint64_t *seed)
{
  const double half = pair->recipe.onset / 2, touch = pair->outer + pair->source;
  const double step = fmin(half / 16, pair->nearest / 4);
  const double gap = random_gap(pair, seed);
  const bool beside = uniform(seed, 0, 1) < 0.7;
  const double d = beside ? touch + gap : uniform(seed, 0, touch);
  const double y = beside ? uniform(seed, -4 * half, 4 * half)
                          : gap + half + (body ? touch + half : pair->source);
  double sum = 0;
  for (int i = 0; (i * step + y - 2 * half) < touch + pair->recipe.cutoff; i++)
    sum += step * sx_ramp_at(i * step / half - 1).value *
           reflected(pair, body, d * d, y - half + i * step);
  const field_function field = body ? sx_round_body_on_body : sx_round_face_on_body;
  CHECK_NEAR(field(&pair->law, d * d, y).value, sum, 2e-5 * fmax(pair->depth * half, fabs(sum)));
  check_slopes(pair, field, (round_place){d, y}, 5e-3);
}

static void check_range(const round_pair *pair, uint64_t *seed)
{
  const sx_round_end *law = &pair->law;
  const double y = uniform(seed, 0.7, 1.5) * law->range;
  const double left = fmin((y / law->range - 0.7) / 0.3, 1), lost = left * left * (3 - 2 * left);
  const double squared = pow(pair->outer + pair->source + random_gap(pair, seed), 2);
  CHECK_NEAR(lost * tail(law, squared, y).value, 0, 3e-5 * pair->depth);
  if (is_fibre(pair)) CHECK_NEAR(lost * excess(law, squared, y).value, 0, 3e-5 * pair->depth);
}

static void test_pair(const round_case *given, uint64_t *seed)
{
  round_pair pair;
  round_pair_create(&pair, given, true);
  const int failed = checks_failed;
  for (int n = 0; n < 500; n++) {
    check_smoothness(&pair, seed);
    check_edge(&pair, seed);
    check_cutoff(&pair, seed);
    check_overlap(&pair, seed);
    check_axis(&pair, seed);
    check_range(&pair, seed);
    if (n < 60 && is_fibre(&pair)) check_parallel(&pair, n % 2, seed);
  }
  check_any_input(&pair);
  if (checks_failed > failed) printf("  for radii %g and %g\n", pair.source, pair.outer);
  round_pair_free(&pair);
}

/* With lengths in metres, and a density that keeps the number of points. */
static void test_units(void)
{
  const double nm = 1e-9, joule = 1e-21, strength = 4 * joule / pow(nm, 6);
  const sx_point_pair si = {.powers = {2, nm, {12, 6}, {strength, -strength}}, .range = INFINITY};
  round_pair plain, scaled;
  round_pair_create(&plain, &(round_case){ROD(2), PIPE(3, 1), &LJ, 10}, true);
  round_pair_create(&scaled, &(round_case){ROD(2 * nm), PIPE(3 * nm, nm), &si, 10 * nm}, true);
  uint64_t seed = 5;
  for (int n = 0; n < 400; n++) {
    const round_place at = random_place(&plain, random_gap(&plain, &seed), &seed);
    const field_function field = n % 2 ? tail : excess;
    const double want = field(&plain.law, pow(at.distance, 2), at.offset).value;
    CHECK_NEAR(field(&scaled.law, pow(at.distance * nm, 2), at.offset * nm).value * nm / joule,
               want, 1e-6 * fmax(plain.depth, fabs(want)));
  }
  round_pair_free(&plain);
  round_pair_free(&scaled);
}

int main(void)
{
  static const sx_point_pair cut = {.powers = {2, 1, {12, 6}, {4, -4}}, .range = 2.5};
  static const round_case cases[] = {
      {ROD(2), ROD(1), &LJ, 80},         {ROD(1), ROD(500), &LJ, 10},
      {ROD(500), ROD(500), &LJ, 10},     {TUBE(2), TUBE(2), &LJ, 10},
      {PIPE(3, 2), PIPE(4, 1), &LJ, 20}, {ROD(3), ROD(3), &cut, INFINITY},
      {POINT, ROD(3), &LJ, 10},          {POINT, PIPE(20, 15), &LJ, 10},
      {POINT, TUBE(2), &cut, INFINITY},  {CAGE(1.04), TUBE(2), &LJ, 10},
      {SPHERE(15, 0), TUBE(2), &LJ, 10}};
  uint64_t seed = 4;
  for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) test_pair(&cases[i], &seed);
  test_units();
  return check_summary();
}
