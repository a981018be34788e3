/* The point-pair potential of a table against its formula: as built, as stored, and as estimated
 * for a table of format version 1. */
#include "check.h"

#include "io/table_entries.h"
#include "io/table_writer.h"
#include "model/point_pair.h"

#include <stdlib.h>
#include <string.h>

typedef double formula(double distance);

static double lj(double r)
{
  return 4 * (pow(r, -12) - pow(r, -6));
}

static double cut_lj(double r)
{
  return r < 2.5 ? lj(r) : 0;
}

static double carbon(double r)
{
  const double t = fmin(fmax((r - 7.344) / (10.2 - 7.344), 0), 1);
  return 0.00284 * lj(r / 3.4) * (1 - t * t * (3 - 2 * t));
}

static double morse(double r)
{
  return exp(-12 * (r - 1.1)) - 2 * exp(-6 * (r - 1.1));
}

static double steep(double r)
{
  return pow(r, -48) - pow(r, -6);
}

static double lj_in_metres(double r)
{
  return 1e-21 * lj(r / 3e-10);
}

typedef struct {
  formula *energy;
  double depth, zero, cutoff;
  sx_point_pair pair;
} law;

static const law LJ = {lj, 1, 1, 6, {.powers = {2, 1, {6, 12}, {-4, 4}}, .range = INFINITY}};
static const law CUT = {cut_lj, 1, 1, 0, {.powers = {2, 1, {6, 12}, {-4, 4}}, .range = 2.5}};
static const law CARBON = {
    carbon,
    0.00284,
    3.4,
    0,
    {.powers = {2, 3.4, {6, 12}, {-0.01136, 0.01136}}, .range = 10.2, .switch_start = 7.344}};
static const law MORSE = {morse, 1, 0.984475, 6, {.morse = {1, 6, 1.1}, .range = INFINITY}};
static const law STEEP = {
    steep, 0.65, 1, 4, {.powers = {2, 1, {6, 48}, {-1, 1}}, .range = INFINITY}};
static const law METRES = {lj_in_metres,
                           1e-21,
                           3e-10,
                           1e-8,
                           {.powers = {2, 3e-10, {6, 12}, {-4e-21, 4e-21}}, .range = INFINITY}};

static const sx_shape POINT = {SX_POINT, {0, 0}, 0, 1}, SPHERE = {SX_SPHERE, {3, 3}, 1, 0.7};
static const sx_shape DISK = {SX_DISK, {2, 2}, 0, 1.5}, TUBE = {SX_DISK, {4, 4}, 3, 1};
static const sx_shape SHELL = {SX_SHELL, {6.785, 6.785}, 0, 0.381};
static const sx_shape RIBBON = {SX_RECT, {1, 0.75}, 0, 2}, WIRE = {SX_DISK, {1e-8, 1e-8}, 0, 3e28};

static void require(bool done, const sx_problem *problem)
{
  if (done) return;
  puts(problem->text);
  exit(1);
}

static sx_table build(const law *given, sx_shape first, sx_shape second)
{
  const sx_recipe recipe = {
      {first, second}, sx_point_pair_potential(&given->pair), given->cutoff, SECTION_EXACT, NULL};
  sx_table table;
  sx_problem problem;
  require(sx_table_build(&table, &recipe, &problem), &problem);
  return table;
}

static double energy_at(const sx_table *table, double distance)
{
  const sx_potential potential = sx_table_potential(table);
  return potential.energy(potential.context, distance * distance) / table->shape[0].density /
         table->shape[1].density;
}

static sx_table through_image(const sx_table *table)
{
  void *bytes;
  size_t size;
  sx_table copy;
  sx_problem problem;
  require(sx_table_pack(table, &bytes, &size, &problem), &problem);
  require(sx_table_unpack(&copy, bytes, size, &problem), &problem);
  free(bytes);
  return copy;
}

static sx_table through_text(const sx_table *table)
{
  char *text;
  size_t size;
  FILE *stream = open_memstream(&text, &size);
  sx_table_write(stream, table, "K", "origin");
  fclose(stream);
  sx_table copy;
  sx_table_header header;
  sx_problem problem;
  sx_lines *lines = sx_lines_from_memory("FILE", text, size, &problem);
  require(sx_table_read_lines(&copy, &header, lines, "K", &problem), &problem);
  sx_lines_close(lines);
  free(text);
  return copy;
}

/* Far out, errors count against a tail of the sixth power. */
static double scale_at(const law *given, double distance)
{
  return fabs(given->energy(distance)) +
         given->depth * pow(given->zero / fmax(distance, given->zero), 6);
}

static void check_kept(const law *given, sx_shape first, sx_shape second, uint64_t *seed)
{
  sx_table table = build(given, first, second);
  sx_table copies[2] = {through_image(&table), through_text(&table)};
  CHECK(energy_at(&table, 0) == energy_at(&table, table.core));
  CHECK(sx_table_has_particle(&table) == (table.side.value == NULL));
  for (int probe = 0; probe < 2000; probe++) {
    const double distance = log_uniform(seed, table.core, (probe % 4 ? 1 : 1e3) * table.cutoff);
    const double energy = energy_at(&table, distance);
    CHECK_NEAR(energy, given->energy(distance), 3e-7 * scale_at(given, distance));
    CHECK(energy_at(&copies[0], distance) == energy && energy_at(&copies[1], distance) == energy);
  }
  for (int i = 0; i < 2; i++) {
    const sx_potential kept = sx_table_potential(&copies[i]);
    CHECK(kept.range == given->pair.range && kept.knee == given->pair.switch_start);
    CHECK(sx_shape_equal(&copies[i].shape[0], &first) &&
          sx_shape_equal(&copies[i].shape[1], &second));
    CHECK(!copies[i].potential.estimated);
    sx_table_free(&copies[i]);
  }
  sx_table_free(&table);
}

/* `error` holds from half the zero on. Nearer in, the wall must stay within a factor of two. */
static void check_estimate(const law *given, sx_shape first, sx_shape second, double error,
                           uint64_t *seed)
{
  sx_table table = build(given, first, second);
  sx_stored_potential_free(&table.potential);
  table.potential.estimated = true;
  sx_table old = through_text(&table), rewritten = through_image(&old);
  const sx_potential potential = sx_table_potential(&old);
  CHECK(old.potential.estimated && rewritten.potential.estimated);
  CHECK(potential.range == given->pair.range);
  CHECK_RELATIVE(sx_potential_zero(&potential, old.cutoff), given->zero, error / 20);
  for (int probe = 0; probe < 500; probe++) {
    const double distance = log_uniform(seed, old.core, old.cutoff), want = given->energy(distance);
    const double allowed = distance < given->zero / 2 ? 0.5 : error;
    CHECK_NEAR(energy_at(&old, distance), want, allowed * fmax(fabs(want), given->depth));
    CHECK(energy_at(&rewritten, distance) == energy_at(&old, distance));
  }
  sx_table_free(&table);
  sx_table_free(&old);
  sx_table_free(&rewritten);
}

int main(void)
{
  uint64_t seed = 1;
  check_kept(&LJ, POINT, POINT, &seed);
  check_kept(&LJ, DISK, TUBE, &seed);
  check_kept(&CUT, RIBBON, SPHERE, &seed);
  check_kept(&CARBON, (sx_shape){SX_SPHERE_SHELL, {3.55, 3.55}, 0, 0.379}, SHELL, &seed);
  check_kept(&MORSE, SPHERE, POINT, &seed);
  check_kept(&STEEP, POINT, DISK, &seed);
  check_kept(&METRES, WIRE, POINT, &seed);

  check_estimate(&LJ, DISK, DISK, 1e-3, &seed);
  check_estimate(&LJ, TUBE, DISK, 1e-3, &seed);
  check_estimate(&LJ, RIBBON, RIBBON, 1e-3, &seed);
  check_estimate(&METRES, WIRE, WIRE, 1e-3, &seed);
  check_estimate(&CARBON, SHELL, SHELL, 1e-3, &seed);
  check_estimate(&CUT, DISK, DISK, 2e-2, &seed);
  check_estimate(&MORSE, DISK, DISK, 2e-2, &seed);
  return check_summary();
}
