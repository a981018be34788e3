/* The contact of two plugs, against surface integrals, geometry and finite differences. */
#include "plug_poses.h"

static sx_plug_contact meet(const sx_plug_law *law, const double axis[3], const sx_plug plug[2],
                            bool exact_gap)
{
  sx_plug_contact contact = {.gap = INFINITY};
  sx_plugs_meet(law, axis, plug, exact_gap, &contact);
  return contact;
}

static double energy_of(const sx_plug_law *law, const sx_plug plug[2])
{
  return meet(law, UP, plug, false).energy;
}

static bool is_ribbon(const sx_plug_law *law)
{
  return law->shape[0].kind == SX_RECT;
}

/* A short rod has no body, so it is just its two plugs. */
static double rods_energy(const sx_plug_law *law, const sx_plug rod[2])
{
  double sum = 0;
  for (int ends = 0; ends < 4; ends++) {
    sx_plug plug[2] = {rod[0], rod[1]};
    for (int i = 0; i < 2; i++) {
      const sx_vector inward = sx_vector_of(rod[i].inward);
      if (ends >> i & 1)
        plug[i] = plug_at(sx_add_scaled(sx_vector_of(rod[i].face), rod[i].length, inward),
                          sx_scale(-1, inward), rod[i].length);
    }
    sum += energy_of(law, plug);
  }
  return sum;
}

static void test_short_rods(const sx_plug_law *law, uint64_t seed)
{
  for (int n = 0; n < 8; n++) {
    const bool parallel = n < 2;
    const double length[2] = {uniform(&seed, 1, 3), uniform(&seed, 1, 3)}, gap[2] = {0.7, 1};
    sx_plug rod[2] = {{.length = length[0]}, {.length = length[1]}};
    const double tilt = parallel ? 0 : log_uniform(&seed, 0.01, 3);
    const sx_vector normal = turn_at_random(&seed, rod, tilt, is_ribbon(law));
    double got[2], want[2];
    for (int k = 0; k < 2; k++) {
      set_gap(law->shape, rod, length, normal, gap[k]);
      got[k] = rods_energy(law, rod);
      want[k] = surface_energy(law->shape, rod, parallel ? 0.55 : 0.9);
    }
    const double tolerance = !parallel ? 0.2 : is_ribbon(law) ? 5e-4 : 1e-4;
    for (int k = 0; k < 2; k++)
      CHECK_NEAR(got[k], want[k], tolerance * fmax(fabs(want[0]), fabs(want[1])));
  }
}

/* Stretches without a body, with part of one and with all of it, at any tilt. */
static sx_vector random_pose(const sx_plug_law *law, uint64_t *seed, double gap, sx_plug plug[2])
{
  double length[2];
  for (int i = 0; i < 2; i++) {
    const double depth = sx_plug_depth(law->zone[i]), kind = uniform(seed, 0, 3);
    plug[i].length = kind < 1   ? 2 * depth * uniform(seed, 0.2, 1)
                     : kind < 2 ? 2 * depth + uniform(seed, 0, law->zone[i].onset)
                                : INFINITY;
    length[i] = fmin(plug[i].length / 2, depth);
  }
  const double tilt = uniform(seed, 0, 1) < 0.1 ? 0 : log_uniform(seed, 1e-3, 10);
  const sx_vector normal = turn_at_random(seed, plug, tilt, false);
  set_gap(law->shape, plug, length, normal, gap);
  return normal;
}

static double slope_size(const sx_plug_law *law, const sx_plug_contact *contact)
{
  return fabs(contact->energy) / law->size + sx_norm(sx_vector_of(contact->slope[0].face));
}

static void check_slopes(const sx_plug_law *law, const sx_plug plug[2], uint64_t *seed)
{
  const sx_plug_contact contact = meet(law, UP, plug, false);
  sx_plug move[2];
  double want = 0;
  for (int i = 0; i < 2; i++) {
    const sx_vector inward = sx_vector_of(plug[i].inward);
    const sx_vector turn =
        sx_scale(0.2 / law->size, sx_normal_part(any_direction(seed, false), inward));
    move[i] = plug_at(any_direction(seed, false), turn, uniform(seed, -1, 1));
    want += sx_dot(sx_vector_of(move[i].face), sx_vector_of(contact.slope[i].face)) +
            sx_dot(turn, sx_vector_of(contact.slope[i].inward)) +
            move[i].length * contact.slope[i].length;
  }
  /* The tables' second derivatives jump, and large plugs round off: one of two steps must serve. */
  double error = INFINITY;
  for (int size = 0; size < 2; size++) {
    const double step = size ? 3e-6 : 2e-4, weight[5] = {1, -8, 0, 8, -1};
    double got = 0;
    for (int k = 0; k < 5; k++) {
      const double t = (k - 2) * step;
      sx_plug moved[2];
      for (int i = 0; i < 2; i++)
        moved[i] = plug_at(
            sx_add_scaled(sx_vector_of(plug[i].face), t, sx_vector_of(move[i].face)),
            sx_unit(sx_add_scaled(sx_vector_of(plug[i].inward), t, sx_vector_of(move[i].inward))),
            plug[i].length + t * move[i].length);
      got += weight[k] * energy_of(law, moved) / (12 * step);
    }
    error = fmin(error, fabs(got - want));
  }
  CHECK_NEAR(error, 0, 1e-7 * slope_size(law, &contact) + 1e-14);
}

/* A third of a turn about the diagonal, and then a shift. */
static void check_symmetries(sx_plug_law *law, const sx_plug plug[2])
{
  const sx_plug_contact contact = meet(law, UP, plug, false);
  const double margin = 1e-11 * (fabs(contact.energy) + slope_size(law, &contact)) + 1e-15;
  sx_plug turned[2];
  for (int i = 0; i < 2; i++) {
    const double *face = plug[i].face, *inward = plug[i].inward;
    turned[i] = (sx_plug){
        {face[1] + 1, face[2], face[0]}, {inward[1], inward[2], inward[0]}, plug[i].length};
  }
  CHECK_NEAR(meet(law, (double[]){0, 1, 0}, turned, false).energy, contact.energy, margin);
  if (sx_shape_equal(&law->shape[0], &law->shape[1]))
    CHECK_NEAR(energy_of(law, (sx_plug[]){plug[1], plug[0]}), contact.energy, margin);
  const bool avx2 = law->avx2;
  law->avx2 = false;
  CHECK_NEAR(energy_of(law, plug), contact.energy, margin);
  law->avx2 = avx2;
}

static void test_smoothness(sx_plug_law *law, uint64_t seed)
{
  for (int n = 0; n < 200; n++) {
    sx_plug plug[2];
    const double gap = n % 8 ? log_uniform(&seed, 0.2, law->cutoff) : -uniform(&seed, 0, law->size);
    random_pose(law, &seed, gap, plug);
    check_slopes(law, plug, &seed);
    check_symmetries(law, plug);
  }
}

static void test_gap(const sx_plug_law *law, uint64_t seed)
{
  for (int n = 0; n < 200; n++) {
    const double gap = log_uniform(&seed, 0.3 * law->core, 0.9 * law->cutoff);
    const double depth[2] = {sx_plug_depth(law->zone[0]), sx_plug_depth(law->zone[1])};
    sx_plug plug[2] = {{.length = INFINITY}, {.length = INFINITY}};
    const sx_vector normal = turn_at_random(&seed, plug, log_uniform(&seed, 0.01, 10), false);
    set_gap(law->shape, plug, depth, normal, gap);
    CHECK_NEAR(meet(law, UP, plug, true).gap, gap, 1e-3 * fmax(gap, law->core));
    const double rough = meet(law, UP, plug, false).gap;
    CHECK(rough > fmin(gap, 1.5 * law->core) - 0.3 * law->core && rough < 1.1 * gap + law->core);
    if (gap < 1.5 * law->core) CHECK_NEAR(rough, gap, 0.3 * law->core);
    set_gap(law->shape, plug, depth, normal, -0.3);
    CHECK(meet(law, UP, plug, false).gap < law->core);
  }
}

static void test_range(const sx_plug_law *law, uint64_t seed)
{
  for (int n = 0; n < 200; n++) {
    sx_plug plug[2] = {{.length = INFINITY}, {.length = INFINITY}};
    const sx_vector normal = turn_at_random(&seed, plug, log_uniform(&seed, 1e-3, 10), false);
    const double whole[2] = {2 * sx_plug_depth(law->zone[0]), 2 * sx_plug_depth(law->zone[1])};
    set_gap(law->shape, plug, whole, normal, law->cutoff * (1 + 1e-9));
    CHECK(energy_of(law, plug) == 0);
    for (int i = 0; i < 3; i++)
      plug[1].face[i] = plug[0].face[i] + law->reach * (1 - 1e-9) * normal.at[i];
    CHECK_NEAR(energy_of(law, plug), 0, 1e-15);
  }
}

/* Flush faces that are pressed into each other are pushed back all the way to coincidence. */
static void test_overlap(const sx_plug_law *law, uint64_t seed)
{
  const double depth = fmin(sx_plug_depth(law->zone[0]), sx_plug_depth(law->zone[1]));
  const bool nested = sx_bore_radius(&law->shape[1]) > law->shape[0].half[0];
  for (int n = 0; n < 100; n++) {
    const sx_vector inward = any_direction(&seed, true);
    const double gap = n < 50 ? 0.01 * n : -depth * (n - 49) / 55;
    sx_plug plug[2] = {plug_at(sx_xyz(0, 0, 0), sx_scale(-1, inward), INFINITY),
                       plug_at(sx_scale(gap, inward), inward, INFINITY)};
    const sx_plug_contact contact = meet(law, UP, plug, false);
    CHECK(nested || sx_dot(sx_vector_of(contact.slope[1].face), inward) < 0);
    CHECK(nested || gap > -0.01 || contact.gap < 0);
    plug[1] = plug[0];
    const sx_plug_contact same = meet(law, UP, plug, n % 2);
    CHECK(nested || (same.energy > 0 && same.gap < 0));
    CHECK(isfinite(slope_size(law, &same) + sx_norm(sx_vector_of(same.slope[0].inward))));
  }
}

static void test_units(const sx_plug_law *law, uint64_t seed)
{
  const double unit = 0x1p-30;
  sx_shape shape[2] = {law->shape[0], law->shape[1]};
  for (int i = 0; i < 2; i++)
    shape[i] = (sx_shape){shape[i].kind,
                          {shape[i].half[0] * unit, shape[i].half[1] * unit},
                          shape[i].inner * unit,
                          pow(unit, shape[i].kind == SX_SHELL ? -2 : -3)};
  sx_fibre_law fibres;
  const sx_plug_law *small = make_law(&fibres, shape, unit, law->cutoff * unit);
  for (int n = 0; n < 40; n++) {
    sx_plug plug[2];
    random_pose(law, &seed, uniform(&seed, 1, 3), plug);
    const double want = energy_of(law, plug);
    for (int i = 0; i < 2; i++)
      plug[i] = plug_at(sx_scale(unit, sx_vector_of(plug[i].face)), sx_vector_of(plug[i].inward),
                        plug[i].length * unit);
    CHECK_RELATIVE(energy_of(small, plug), want, 1e-9);
  }
  sx_fibre_law_free(&fibres);
}

int main(void)
{
  const struct {
    sx_shape shape[2];
    double cutoff;
    bool summable; /* by the surface integral, which has no cut-off */
  } cases[] = {
      {{tube(1.5, 0), tube(2, 0)}, 30, true},     {{tube(2, 2), tube(2, 2)}, 30, true},
      {{tube(1, 0), tube(3, 3)}, 30, true},       {{tube(2, 1.2), tube(1.5, 0)}, 30, true},
      {{ribbon(4, 1.5), ribbon(3, 2)}, 20, true}, {{tube(8, 0), tube(8, 0)}, 10, false},
      {{tube(2, 2), tube(6, 6)}, 4, false},       {{tube(20, 8), tube(15, 7)}, 12, false},
      {{tube(3, 0), tube(12, 6)}, 8, false},
  };
  for (size_t n = 0; n < sizeof cases / sizeof *cases; n++) {
    sx_fibre_law fibres;
    sx_plug_law *law = make_law(&fibres, cases[n].shape, 1, cases[n].cutoff);
    const int failed = checks_failed;
    if (cases[n].summable) test_short_rods(law, n + 1);
    test_smoothness(law, n + 11);
    test_gap(law, n + 21);
    test_range(law, n + 31);
    test_overlap(law, n + 41);
    if (n < 3) test_units(law, n + 51);
    if (checks_failed > failed) printf("in case %zu\n", n);
    sx_fibre_law_free(&fibres);
  }
  return check_summary();
}
