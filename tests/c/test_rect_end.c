/* The fields of a ribbon's face and body, on pucks and on particles. */
#include "check.h"
#include "rect_reference.h"

#include "tables/fibre_law.h"
#include "tables/rect_end.h"

#include <float.h>
#include <stdlib.h>

static const sx_powers LJ = {2, 1, {12, 6}, {4, -4}};

typedef struct {
  sx_shape shape[2];
  sx_fibre_law side; /* if the source is a ribbon */
  sx_rect_end end;
  double depth[2], rest; /* of the wells beside the target and on top of it; the narrower gap */
} pair;

static sx_shape ribbon(double width, double height)
{
  return (sx_shape){SX_RECT, {width / 2, height / 2}, 0, 1};
}

static sx_shape particle(sx_shape_kind kind, double radius, double inner)
{
  return (sx_shape){kind, {radius, radius}, inner, 1};
}

static double side_law(const pair *of, const double across[2])
{
  const double gap[2] = {across[0] - of->side.touch[0], across[1] - of->side.touch[1]};
  return sx_fibre_law_parallel(&of->side, gap).value;
}

static pair prepare(sx_shape source, sx_shape target, sx_potential potential, double cutoff)
{
  pair made = {.shape = {source, target}, .rest = INFINITY};
  const sx_recipe recipe = {{source, target}, potential, cutoff, SECTION_EXACT, NULL};
  sx_table table;
  sx_problem problem;
  bool done = sx_table_build(&table, &recipe, &problem) &&
              (sx_is_particle(&source) || sx_fibre_law_prepare(&made.side, &table, &problem));
  const sx_field_recipe field = {source,       target,     potential,
                                 table.cutoff, table.core, SX_ONSET_SPACINGS * made.side.spacing,
                                 NULL,         NULL};
  if (!done || !sx_rect_end_prepare(&made.end, &field, &problem)) {
    puts(problem.text);
    exit(1);
  }
  sx_table_free(&table);
  for (int side = 0; side < 2; side++) {
    double rest = 0, across[2] = {0, 0};
    for (int n = 0; n < 400; n++) {
      const double gap = field.core * pow(1.01, n);
      across[side] = sx_touch(made.shape, side) + gap;
      const double energy = sx_rect_face_edge(&made.end, across).value;
      if (energy < -made.depth[side]) made.depth[side] = -energy, rest = gap;
    }
    made.rest = fmin(made.rest, rest);
  }
  return made;
}

static void release(pair *of)
{
  sx_fibre_law_free(&of->side);
  sx_rect_end_free(&of->end);
}

typedef struct {
  double across[2], offset, depth;
} pose;

/* The source faces a side, an edge or a corner of the target, or its face if `before` allows. */
static pose pose_at_gap(const pair *of, uint64_t *seed, double gap, bool before)
{
  const double radius = of->shape[0].half[0], *half = of->shape[1].half;
  const int outside = 1 + (int)uniform(seed, 0, before ? 7 : 3);
  double way[3]; /* along the width, the height and the fibre */
  for (int i = 0; i < 3; i++) way[i] = outside >> i & 1 ? log_uniform(seed, 0.05, 1) : 0;
  const double in_plane = hypot(way[0], way[2]), length = hypot(in_plane, way[1]);
  double reach = radius + gap * in_plane / length, height = of->shape[0].half[1];
  if (of->end.particle) {
    reach = (radius + gap) * in_plane / length;
    height *= way[1] / length;
  }
  pose made = {.depth = of->depth[in_plane == 0]};
  made.across[0] = way[0] > 0 ? half[0] + reach * way[0] / in_plane : uniform(seed, 0, half[0]);
  made.across[1] =
      way[1] > 0 ? half[1] + height + gap * way[1] / length : uniform(seed, 0, half[1] + height);
  made.offset = way[2] > 0 ? reach * way[2] / in_plane : 0;
  if (in_plane == 0 && !of->end.particle) {
    made.across[0] = uniform(seed, 0, half[0] + radius);
    made.offset = before ? uniform(seed, 0, radius) : 0;
  }
  return made;
}

static pose random_pose(const pair *of, uint64_t *seed, bool before)
{
  const double most = uniform(seed, 0, 1) < 0.5 ? 1.3 : 10;
  return pose_at_gap(of, seed, of->rest * log_uniform(seed, 0.8, most), before);
}

static double margin(double share, double value, const pose *at)
{
  return share * fmax(fabs(value), at->depth);
}

static void fields_match_quadrature(const pair *of, double power, double share, int poses)
{
  uint64_t seed = 1;
  for (int n = 0; n < poses; n++) {
    pose at = random_pose(of, &seed, true);
    const double tail = of->end.particle
                            ? particle_tail_reference(of->shape, at.across, at.offset)
                            : puck_tail_reference(of->shape, power, at.across, at.offset);
    CHECK_NEAR(sx_rect_face_tail(&of->end, at.across, at.offset).value, tail,
               margin(share, tail, &at));
    if (of->end.particle || n % 2) continue;
    at.offset = n % 4 ? at.offset + of->shape[1].half[0] + of->end.onset / 2
                      : uniform(&seed, 0, of->end.onset);
    if (n % 4 == 0) memcpy(at.across, random_pose(of, &seed, false).across, sizeof at.across);
    const double excess = excess_reference(of->shape, power, of->end.onset, at.across, at.offset);
    CHECK_NEAR(sx_rect_body_excess(&of->end, at.across, at.offset).value, excess,
               margin(share, excess, &at));
  }
}

static void edge_is_the_side_law(const pair *of, double share)
{
  uint64_t seed = 2;
  for (int n = 0; n < 2000; n++) {
    const pose at = random_pose(of, &seed, false);
    const double side = side_law(of, at.across);
    CHECK_NEAR(sx_rect_face_edge(&of->end, at.across).value, side, margin(share, side, &at));
  }
}

/* The field of the half-infinite target or of its body at any offset, as the kernel reflects it. */
static double whole_field(const sx_rect_end *law, bool body, const double across[2], double offset)
{
  const double odd =
      (body ? sx_rect_body_excess : sx_rect_face_tail)(law, across, fabs(offset)).value;
  const double weight = body ? weight_behind(law->onset, -offset) : offset < 0;
  return (offset < 0 ? -odd : odd) + weight * sx_rect_face_edge(law, across).value;
}

static void parallel_bodies_match_sums(const pair *of)
{
  const sx_rect_end *law = &of->end;
  uint64_t seed = 3;
  for (int n = 0; n < 200; n++) {
    const bool body = n % 2;
    const double touching =
        body ? sx_touch(of->shape, 0) + law->onset : law->source[0] + law->onset / 2;
    pose at = random_pose(of, &seed, false);
    at.offset = uniform(&seed, -1.5, 1.5) * touching;
    if (n % 3 == 0) { /* head on */
      for (int i = 0; i < 2; i++) at.across[i] = uniform(&seed, 0, sx_touch(of->shape, i));
      at.offset = touching + of->rest * log_uniform(&seed, 0.8, 4);
    }
    const double start = at.offset - law->onset / 2;
    const rule along = graded_rule(start, 2 * touching + law->cutoff + fabs(start), 0.15, 4,
                                   (double[]){0, start, at.offset, touching - law->onset / 2});
    double sum = 0;
    for (int i = 0; i < along.count; i++)
      sum += along.weight[i] * weight_behind(law->onset, along.place[i] - at.offset) *
             whole_field(law, body, at.across, along.place[i]);
    CHECK_NEAR(
        (body ? sx_rect_body_on_body : sx_rect_face_on_body)(law, at.across, at.offset).value, sum,
        margin(1e-3, sum, &at));
  }
}

static sx_scalar_field edge_at(const sx_rect_end *law, const double across[2], double offset)
{
  (void)offset;
  return sx_rect_face_edge(law, across);
}

typedef sx_scalar_field look_up(const sx_rect_end *, const double[2], double);
enum { FIELDS = 5, FIRST_PARALLEL = 3 };
static look_up *const FIELD[FIELDS] = {sx_rect_face_tail, edge_at, sx_rect_body_excess,
                                       sx_rect_face_on_body, sx_rect_body_on_body};

/* Differences that straddle a seam, or the centre line, also show that the slopes are continuous.
 */
static void check_slopes(const pair *of, int field, const double place[3])
{
  const double step = 1e-7 * of->end.core;
  const sx_scalar_field middle = FIELD[field](&of->end, place, place[2]);
  const double slope[3] = {middle.by_across[0], middle.by_across[1], middle.by_offset};
  const double size = (fabs(middle.value) + of->depth[1]) / of->end.core + fabs(slope[0]) +
                      fabs(slope[1]) + fabs(slope[2]);
  for (int i = 0; i < 3; i++)
    for (int sign = -1; sign <= 1; sign += 2) {
      double moved[3] = {place[0], place[1], place[2]};
      moved[i] += sign * step;
      if (i == 2 && moved[2] < 0 && field < FIRST_PARALLEL) continue;
      if (i < 2) moved[i] = fabs(moved[i]);
      const double change = FIELD[field](&of->end, moved, moved[2]).value - middle.value;
      CHECK_NEAR(sign * change / step, slope[i], 2e-5 * size);
    }
}

static void slopes_are_exact_and_continuous(const pair *of)
{
  const sx_rect_end *law = &of->end;
  uint64_t seed = 4;
  for (int n = 0; n < 1500; n++) {
    const pose at =
        pose_at_gap(of, &seed, log_uniform(&seed, 3 * law->core, 1.1 * law->cutoff), true);
    double place[3] = {at.across[0], at.across[1], at.offset};
    for (int i = 0; i < 2; i++)
      if (place[i] < law->target[i] && n >> i & 1) place[i] = n & 4 ? law->target[i] : 0;
    if (place[2] == 0 && n & 8) place[2] = law->onset / 2;
    for (int field = 0; field < FIELDS; field++) check_slopes(of, field, place);
    if (place[2] == 0) {
      const sx_scalar_field tail = sx_rect_face_tail(law, place, 0), edge = edge_at(law, place, 0);
      const double rounding = margin(1e-11, edge.value, &at);
      CHECK_NEAR(2 * tail.value, edge.value, rounding);
      for (int i = 0; i < 2; i++)
        CHECK_NEAR(2 * tail.by_across[i], edge.by_across[i], 100 * rounding / law->core);
      CHECK(sx_rect_body_excess(law, place, 0).value == 0);
    }
    if (at.offset > 0) continue;
    place[2] = -uniform(&seed, 0, 2 * law->onset);
    for (int field = FIRST_PARALLEL; field < FIELDS; field++) check_slopes(of, field, place);
  }
}

static void nothing_beyond_the_cutoff_or_the_range(const pair *of)
{
  const sx_rect_end *law = &of->end;
  uint64_t seed = 5;
  for (int n = 0; n < 500; n++) {
    pose at = pose_at_gap(of, &seed, law->cutoff * (1 + 1e-9), true);
    const double behind[FIELDS] = {0, 0, law->target[0] + law->onset / 2, law->onset / 2,
                                   law->target[0] + law->onset};
    for (int field = 0; field < FIELDS; field++)
      if (at.offset == 0 || FIELD[field] != edge_at)
        CHECK(FIELD[field](law, at.across, at.offset + behind[field]).value == 0);
    at = random_pose(of, &seed, false);
    at.offset = law->range * uniform(&seed, 0.7, 1);
    CHECK_NEAR(sx_rect_face_tail(law, at.across, at.offset).value, 0, 3e-5 * of->depth[1]);
    CHECK_NEAR(sx_rect_body_excess(law, at.across, at.offset).value, 0, 3e-5 * of->depth[1]);
  }
}

/* On any straight way out from the middle of the face, the energy falls until the wall ends. */
static void overlap_pushes_apart(const pair *of)
{
  const double depth = fmax(of->depth[0], of->depth[1]);
  CHECK(sx_rect_face_tail(&of->end, (double[]){0, 0}, 0).value > 1000 * depth);
  uint64_t seed = 6;
  for (int n = 0; n < 300; n++) {
    const pose at = pose_at_gap(of, &seed, of->rest, true);
    double least = INFINITY;
    for (int step = 0; step < 100; step++) {
      const double share = step / 100.0, across[2] = {share * at.across[0], share * at.across[1]};
      const double energy = sx_rect_face_tail(&of->end, across, share * at.offset).value;
      if (!CHECK(energy > -depth && energy < fmax(1.01 * least, 1e-3 * depth)))
        printf("  %g after %g at %g %g %g\n", energy, least, across[0], across[1],
               share * at.offset);
      least = fmin(least, energy);
    }
  }
}

static void any_input_is_safe(const pair *of)
{
  const sx_rect_end *law = &of->end;
  const double number[] = {0,
                           DBL_TRUE_MIN,
                           1e-160,
                           law->target[0],
                           law->target[1],
                           law->onset / 2,
                           law->cutoff,
                           1e160,
                           DBL_MAX,
                           INFINITY,
                           NAN};
  enum { NUMBERS = sizeof number / sizeof *number, FINITE = NUMBERS - 2 };
  for (int n = 0; n < NUMBERS * NUMBERS * NUMBERS; n++) {
    const int i = n % NUMBERS, j = n / NUMBERS % NUMBERS, k = n / NUMBERS / NUMBERS;
    for (int field = 0; field < FIELDS; field++) {
      const sx_scalar_field got = FIELD[field](law, (double[]){number[i], number[j]}, number[k]);
      if (i < FINITE && j < FINITE && k < FINITE)
        CHECK(isfinite(got.value + got.by_across[0] + got.by_across[1] + got.by_offset));
    }
  }
}

static void check_form(const pair *of)
{
  slopes_are_exact_and_continuous(of);
  nothing_beyond_the_cutoff_or_the_range(of);
  overlap_pushes_apart(of);
  any_input_is_safe(of);
}

static void check_pair(sx_shape source, sx_shape target, double cutoff, int poses)
{
  pair made = prepare(source, target, sx_powers_potential(&LJ), cutoff);
  fields_match_quadrature(&made, 6, 3e-4, poses);
  check_form(&made);
  if (!made.end.particle) {
    edge_is_the_side_law(&made, 5e-4);
    parallel_bodies_match_sums(&made);
    CHECK(made.end.bytes < 7e6);
  }
  release(&made);
}

/* The energies are double integrals over both surfaces, to 5e-5. */
static void ends_and_particles_match_surface_integrals(void)
{
  const double gap[4] = {0.6, 0.8, 1.2, 2};
  const double on_side[2][4] = {{-3.75242, -12.1711, -5.35629, -1.43508},
                                {-3.08775, -2.32898, -1.20973, -0.459519}};
  pair made = prepare(ribbon(10, 2), ribbon(6, 3), sx_powers_potential(&LJ), 40);
  for (int n = 0; n < 8; n++) {
    const double angle = (n < 4 ? 90 : 50) * M_PI / 180, sine = sin(angle), cosine = cos(angle);
    const double away = 5 + gap[n % 4] + 3 * cosine;
    double sum = 0;
    for (int i = -300; i <= 300; i++) {
      const double across[2] = {fabs(0.1 * i * sine - away * cosine), 0.2};
      sum += 0.1 * whole_field(&made.end, false, across, 0.1 * i * cosine + away * sine);
    }
    CHECK_NEAR(sum, on_side[n / 4][n % 4], 5e-4 * (n < 4 ? 12.1711 : 3.08775));
  }
  release(&made);

  const double radius[3] = {0, 2.5, 15};
  const double at_rim[3][4] = {{3.22264, -0.817321, -0.352476, -0.0690073},
                               {-3.08293, -2.19997, -1.14047, -0.412886},
                               {-12.2784, -9.11952, -5.24326, -2.29198}};
  for (int i = 0; i < 3; i++) {
    made = prepare(particle(i ? SX_SPHERE : SX_POINT, radius[i], 0), ribbon(10, 2),
                   sx_powers_potential(&LJ), 40);
    for (int k = 0; k < 4; k++) {
      const double away = (radius[i] + gap[k]) * M_SQRT1_2;
      CHECK_NEAR(sx_rect_face_tail(&made.end, (double[]){0, 1 + away}, away).value, at_rim[i][k],
                 3e-4 * fabs(at_rim[i][0]));
    }
    release(&made);
  }
}

static void other_potentials(void)
{
  const sx_powers steep = {2, 1, {20, 10}, {4, -4}}, soft = {2, 1, {12, 4}, {4, -4}};
  sx_potential potential[3] = {sx_powers_potential(&steep), sx_powers_potential(&soft),
                               sx_powers_potential(&LJ)};
  potential[2].range = 2.5;
  for (int i = 0; i < 3; i++) {
    pair made = prepare(ribbon(4, 1), ribbon(6, 2), potential[i], i ? 5 : 20);
    if (i == 0)
      fields_match_quadrature(&made, 10, 1e-3, 20);
    else
      edge_is_the_side_law(&made, 1e-3);
    check_form(&made);
    release(&made);
    made = prepare(particle(SX_SPHERE, 2, 0), ribbon(6, 2), potential[i], 5);
    check_form(&made);
    release(&made);
  }
}

static void lengths_have_any_unit(sx_shape_kind kind)
{
  const double unit = 0x1p-30;
  const sx_powers small = {2, unit, {12, 6}, {4, -4}};
  pair one = prepare(particle(kind, 1.1, 0), ribbon(3, 1), sx_powers_potential(&LJ), 4);
  pair other = prepare(particle(kind, 1.1 * unit, 0), ribbon(3 * unit, unit),
                       sx_powers_potential(&small), 4 * unit);
  uint64_t seed = 7;
  for (int n = 0; n < 100; n++) {
    const pose at = random_pose(&one, &seed, true);
    const double across[2] = {at.across[0] * unit, at.across[1] * unit};
    for (int field = 0; field < FIELDS; field++) {
      const double want = FIELD[field](&one.end, at.across, at.offset).value;
      const double scale = pow(unit, kind == SX_RECT && field < FIRST_PARALLEL ? 5 : 6);
      CHECK_NEAR(FIELD[field](&other.end, across, at.offset * unit).value / scale, want,
                 margin(1e-9, want, &at));
    }
  }
  release(&one);
  release(&other);
}

static void widest_ribbons(void)
{
  pair made = prepare(ribbon(1e5, 2), ribbon(4e4, 300), sx_powers_potential(&LJ), 10);
  edge_is_the_side_law(&made, 3e-3);
  any_input_is_safe(&made);
  release(&made);
}

int main(void)
{
  check_pair(ribbon(3, 1), ribbon(2, 1.6), 40, 20);
  check_pair(ribbon(30, 2), ribbon(12, 3), 40, 12);
  check_pair(ribbon(6, 3), ribbon(10, 2), 3, 0);
  check_pair(particle(SX_POINT, 0, 0), ribbon(10, 2), 40, 60);
  check_pair(particle(SX_SPHERE, 15, 14), ribbon(3, 1), 40, 60);
  check_pair(particle(SX_SPHERE_SHELL, 1.5, 0), ribbon(30, 6), 40, 60);
  check_pair(particle(SX_SPHERE, 2.5, 0), ribbon(10, 2), 3, 0);
  ends_and_particles_match_surface_integrals();
  other_potentials();
  lengths_have_any_unit(SX_RECT);
  lengths_have_any_unit(SX_SPHERE);
  widest_ribbons();
  return check_summary();
}
