/* Feeds damaged files to the three readers. test_fuzz.py builds this with sanitizers.
 * Whatever a reader accepts must be safe to use, and whatever it refuses must get a reason.
 *
 *   fuzz_tables SEED ROUNDS */
#include "damage.h"

#include "contact/kernel.h"
#include "io/pair_table.h"
#include "io/table_entries.h"
#include "io/table_writer.h"
#include "model/point_pair.h"
#include "tables/particle_audit.h"
#include "tables/table_validate.h"

#include <stdlib.h>
#include <string.h>

/* Returns whether the reader took it. */
typedef bool reader(const file *input, uint64_t *seed);

/* Widens the place `at` to the run of bytes between two of the `stops`, and returns its length. */
static size_t widen(const file *text, size_t *at, const char *stops)
{
  size_t end = *at;
  while (*at > 0 && !strchr(stops, text->byte[*at - 1])) --*at;
  while (end < text->size && !strchr(stops, text->byte[end])) end++;
  return end - *at;
}

static void damage_text(file *text, uint64_t *seed)
{
  static const char *const words[] = {"0",
                                      "-0",
                                      "1",
                                      "-1",
                                      "2",
                                      "4",
                                      "0.3",
                                      "4096",
                                      "4097",
                                      "2147483648",
                                      "1e-320",
                                      "1e-140",
                                      "1e-19",
                                      "1e-7",
                                      "1e19",
                                      "9e149",
                                      "-9e149",
                                      "1e308",
                                      "nan",
                                      "-inf",
                                      "0x10",
                                      "99999999999999999999",
                                      "",
                                      "#",
                                      "\n",
                                      "\r",
                                      "\xff\xfe",
                                      "%s%n",
                                      "K",
                                      "end",
                                      "end K",
                                      "grid",
                                      "knots",
                                      "values",
                                      "shell",
                                      "size 1",
                                      "inner 1",
                                      "section-table",
                                      "N",
                                      "R",
                                      "RSQ 0 1",
                                      "BITMAP 1 2",
                                      "FPRIME",
                                      "UNITS:",
                                      "point",
                                      "sphere 1",
                                      "sphere/shell",
                                      "faded",
                                      "cut",
                                      "potential"};
  /* The first lines steer the reader, so they get half of the damage. */
  size_t at = below(seed, below(seed, 2) && text->size > 250 ? 250 : text->size);
  const size_t way = below(seed, 8);
  if (way < 4) {
    const char *word = words[below(seed, sizeof words / sizeof *words)];
    const size_t length = widen(text, &at, " \n");
    splice(text, at, length, word, strlen(word));
  } else if (way < 6) {
    static file copy;
    copy = *text;
    size_t from = below(seed, text->size);
    const size_t length = widen(text, &from, "\n"), removed = widen(text, &at, "\n");
    splice(text, at, way == 4 ? removed + 1 : 0, copy.byte + from,
           way == 4 ? 0 : length + (from + length < copy.size));
  } else {
    const char byte = (char)(way == 6 ? below(seed, 256) : '0' + below(seed, 10));
    splice(text, at, below(seed, 2), &byte, 1);
  }
}

static void damage_image(file *image, uint64_t *seed)
{
  static const double numbers[] = {0,    1,    -1,     2,     3,     4.5,      4096,
                                   1e10, 1e-7, 1e-320, 9e149, 1e308, INFINITY, NAN};
  const size_t at = below(seed, below(seed, 2) && image->size > 200 ? 200 : image->size);
  const double *number = numbers + below(seed, sizeof numbers / sizeof *numbers);
  const size_t way = below(seed, 8);
  if (way < 4)
    splice(image, at / 8 * 8, way ? 8 : 0, number, 8);
  else if (way == 4)
    splice(image, at, 1 + below(seed, 16), "", 0);
  else
    image->byte[at] = (char)(image->byte[at] ^ 1 << below(seed, 8));
}

/* An end piece and an inner one, beside two more at these gaps, so that every look-up runs. */
static void run_kernels(const sx_fibre_law *law, const double gap[2], uint64_t *seed)
{
  const double bond[3] = {law->cutoff, 0, 0};
  const double apart[3] = {uniform(seed, -2, 2) * law->cutoff, law->touch[0] + gap[0],
                           law->family == SX_ROUND ? 0 : law->touch[1] + gap[1]};
  sx_piece pieces[4];
  for (int i = 0; i < 4; i++)
    sx_piece_from_bonds(&pieces[i], i < 2 ? (double[3]){0} : apart, bond, bond,
                        i % 2 ? SX_END_PIECE : SX_INNER_PIECE);
  sx_interaction interaction = {.law = law, .sections = {8, 9}, .strength = 1, .axis = {0, 0, 1}};
  const unsigned char faces[4] = {0, SX_BACK_NEAR | SX_BACK_FACE, 0, SX_BACK_NEAR | SX_BACK_FACE};
  const sx_depths depths[4] = {{{0}}};
  const char *const names[] = {"portable", "avx2", "avx512"};
  sx_kernel *kernel = sx_kernel_select(names[below(seed, 3)], NULL);
  sx_gradient gradient[4] = {0};
  const sx_pair pairs[] = {[SX_SIDE_CONTACT] = {0, 2, 0},
                           [SX_FACE_CONTACT] = {0, 3, 0},
                           [SX_STEP_CONTACT] = {0, 3, 0},
                           [SX_PLUG_CONTACT] = {1, 3, 0}};
  for (interaction.kind = 0;
       kernel && interaction.kind <= (law->faces ? SX_PLUG_CONTACT : SX_SIDE_CONTACT);
       interaction.kind++)
    if (interaction.kind != SX_PARTICLE_CONTACT)
      kernel(&interaction, &(sx_pieces){pieces, faces, depths}, pairs + interaction.kind, 1,
             &(sx_tally){.gradient = gradient});
  for (int i = 0; i < 4; i++) CHECK(isfinite(gradient[i].energy) && isfinite(gradient[i].bead[1]));
}

static void probe_potential(const sx_table *table, uint64_t *seed)
{
  const sx_potential potential = sx_table_potential(table);
  for (int probe = 0; probe < 20; probe++) {
    const double distance =
        probe ? log_uniform(seed, table->core / 2, 20 * sx_table_span(table)) : 0;
    CHECK(isfinite(potential.energy(potential.context, distance * distance)));
  }
}

static void probe_particle(const sx_table *table, uint64_t *seed)
{
  sx_particle_probe probe;
  sx_problem problem = {""};
  if (!sx_particle_probe_prepare(&probe, table, &problem)) {
    CHECK(problem.text[0]);
    return;
  }
  const sx_approach way = sx_particle_approach(&probe, 0);
  for (int at = 0; at < 20; at++) {
    const sx_slope point = sx_approach_at(&way, uniform(seed, -way.touch, 1.2 * way.cutoff));
    CHECK(isfinite(point.value) && isfinite(point.slope));
  }
  sx_particle_probe_free(&probe);
}

/* The laws of faces and particles are dear to make, so few tables get them. */
static void use(sx_table *table, uint64_t *seed)
{
  sx_fibre_law law;
  sx_problem problem;
  probe_potential(table, seed);
  if (sx_table_has_particle(table)) {
    if (below(seed, 60) == 0) probe_particle(table, seed);
  } else if (CHECK((below(seed, 50) ? sx_fibre_law_prepare_side
                                    : sx_fibre_law_prepare)(&law, table, &problem))) {
    for (int probe = 0; probe < 20; probe++) {
      double gap[2];
      for (int side = 0; side < 2; side++)
        gap[side] = uniform(seed, -law.touch[side], 1.2 * law.cutoff);
      const sx_spline_point point = sx_fibre_law_parallel(&law, gap);
      CHECK(isfinite(point.value) && isfinite(point.slope[0]) && isfinite(point.slope[1]));
      run_kernels(&law, gap, seed);
    }
    sx_fibre_law_free(&law);
  }
  sx_table_free(table);
}

/* In a block of its exact size, so that a read past the end shows. */
static char *exact_copy(const file *input)
{
  char *bytes = malloc(input->size + !input->size);
  if (!bytes) abort();
  return memcpy(bytes, input->byte, input->size);
}

static bool read_image(const file *input, uint64_t *seed)
{
  sx_table table;
  sx_problem problem = {""};
  char *bytes = exact_copy(input);
  const bool taken = sx_table_unpack(&table, bytes, input->size, &problem);
  free(bytes);
  if (taken) use(&table, seed);
  CHECK(taken || problem.text[0]);
  return taken;
}

static bool read_text(const file *input, uint64_t *seed)
{
  sx_table table;
  sx_table_header header;
  sx_problem problem = {""};
  char *bytes = exact_copy(input);
  sx_lines *lines = sx_lines_from_memory("FILE", bytes, input->size, &problem);
  const bool taken = sx_table_read_lines(&table, &header, lines, "K", &problem);
  sx_lines_close(lines);
  free(bytes);
  if (taken) use(&table, seed);
  if (!CHECK(taken || input->size == 0 || strstr(problem.text, "FILE, line "))) puts(problem.text);
  return taken;
}

static bool read_pair_table(const file *input, uint64_t *seed)
{
  sx_point_pair pair = {.sampled_factor = 1};
  sx_table_header header;
  sx_problem problem = {""};
  char *bytes = exact_copy(input);
  sx_lines *lines = sx_lines_from_memory("FILE", bytes, input->size, &problem);
  const bool taken =
      sx_pair_table_read(&pair.sampled, &header, lines, below(seed, 4) ? "K" : NULL, &problem);
  sx_lines_close(lines);
  free(bytes);
  CHECK(taken || strstr(problem.text, "FILE"));
  if (!taken) return false;
  pair.range = pair.sampled.range;
  for (int at = 0; at < pair.sampled.count; at++) {
    const sx_sample *sample = pair.sampled.sample + at;
    CHECK(at == 0 || sample->distance > sample[-1].distance);
  }
  const sx_shape disk = {SX_DISK, {1, 1}, 0, 1};
  const sx_recipe recipe = {{disk, disk}, sx_point_pair_potential(&pair), 0, SECTION_EXACT, NULL};
  sx_table table;
  if (below(seed, 100) == 0 && sx_table_build(&table, &recipe, &problem)) use(&table, seed);
  sx_sampled_free(&pair.sampled);
  return true;
}

/* The last `spare` bytes may go unmissed. */
static void batter(reader *read, const file *whole, size_t spare, uint64_t *seed, long rounds)
{
  static file input;
  int taken = 0;
  for (input = *whole, input.size = 0; input.size + spare < whole->size; input.size++)
    if (!CHECK(!read(&input, seed))) printf("cut to %zu of %zu bytes\n", input.size, whole->size);
  for (long round = 0; round < rounds; round++) {
    input = *whole;
    for (size_t blows = 1 + below(seed, 3); blows > 0; blows--)
      (read == read_image ? damage_image : damage_text)(&input, seed);
    taken += read(&input, seed);
  }
  CHECK(taken > 0 && taken < rounds);
}

/* Two panels. It is faded for rectangles, and cut for the others. */
static void add_small_potential(sx_table *table)
{
  enum { COUNT = 2 * SX_PANEL_DEGREE + 1 };
  sx_stored_potential *potential = &table->potential;
  potential->faded = table->shape[0].kind == SX_RECT;
  potential->knee = potential->faded ? 0 : 2;
  const double last = potential->faded ? SX_TAIL_START * sx_table_span(table) : table->cutoff;
  sx_problem problem;
  if (!sx_grid_create(&potential->samples, (int[]){COUNT, 1, 1}, NULL, &problem)) abort();
  for (int at = 0; at < COUNT; at++) {
    potential->samples.knot[0][at] = table->core + (last - table->core) * at / (COUNT - 1);
    potential->samples.value[at] = COUNT - at;
  }
}

/* As few knots as are allowed, so that damage often meets the structure. */
static sx_table small_table(sx_shape first, sx_shape second, int version)
{
  sx_table table = {.shape = {first, second}, .cutoff = 3, .core = 0.5};
  table.potential.estimated = version == 1;
  if (version > 1) add_small_potential(&table);
  for (sx_grid_role role = 0; role < SX_POTENTIAL; role++) {
    if (!sx_table_has_grid(&table, role)) continue;
    double knot[SX_AXES][4] = {{-3, 1, 2, 3}, {-3, 1, 2, 3}, {0, 1, 2, 3}};
    if (first.kind != SX_RECT && role <= SX_MOMENT) knot[0][0] = table.core;
    int count[SX_AXES];
    for (int axis = 0; axis < SX_AXES; axis++)
      count[axis] = sx_table_uses_axis(&table, role, axis) ? 4 : 1;
    sx_grid *grid = sx_table_grid(&table, role);
    sx_problem problem;
    if (!sx_grid_create(grid, count, (double *[]){knot[0], count[1] > 1 ? knot[1] : NULL, knot[2]},
                        &problem))
      abort();
    for (size_t at = 0; at < sx_grid_size(grid); at++) grid->value[at] = 5 - (double)(at % 7);
  }
  return table;
}

static void batter_table(sx_shape first, sx_shape second, int version, uint64_t *seed, long rounds)
{
  static file whole;
  sx_table table = small_table(first, second, version);
  FILE *stream = fmemopen(whole.byte, MOST_BYTES, "w");
  fputs("# DATE: 2026-01-01 UNITS: lj\nOTHER\nsection-table 1\nend OTHER\n", stream);
  sx_table_write(stream, &table, "K", "origin");
  whole.size = ftell(stream);
  fclose(stream);
  CHECK(read_text(&whole, seed));
  batter(read_text, &whole, 1, seed, rounds);

  void *bytes;
  sx_problem problem;
  if (!sx_table_pack(&table, &bytes, &whole.size, &problem)) abort();
  memcpy(whole.byte, bytes, whole.size);
  free(bytes);
  sx_table_free(&table);
  CHECK(read_image(&whole, seed));
  batter(read_image, &whole, 0, seed, rounds);
}

static void batter_pair_table(const char *spacing, uint64_t *seed, long rounds)
{
  enum { ROWS = 16, FORCE_BYTES = 13 };
  static file whole;
  FILE *stream = fmemopen(whole.byte, MOST_BYTES, "w");
  fprintf(stream, "# DATE: 2026-01-01 UNITS: lj\n\nK\nN %d %s\n\n", ROWS, spacing);
  for (int row = 0; row < ROWS; row++) {
    const double r = 0.8 + 0.1 * row;
    fprintf(stream, "%d %g %.6e %.6e\n", row + 1, r, pow(r, -12) - pow(r, -6),
            12 * pow(r, -13) - 6 * pow(r, -7));
  }
  whole.size = ftell(stream);
  fclose(stream);
  CHECK(read_pair_table(&whole, seed));
  batter(read_pair_table, &whole, FORCE_BYTES, seed, rounds);
}

int main(int count, char **arguments)
{
  if (count != 3) return 2;
  uint64_t seed = strtoull(arguments[1], NULL, 10);
  const long rounds = strtol(arguments[2], NULL, 10);
  const sx_shape tube = {SX_DISK, {2, 2}, 1, 1}, shell = {SX_SHELL, {1, 1}, 0, 2};
  const sx_shape wide = {SX_RECT, {2, 1.5}, 0, 1}, narrow = {SX_RECT, {1, 1.5}, 0, 1};
  const sx_shape point = {SX_POINT, {0, 0}, 0, 1}, sphere = {SX_SPHERE, {2, 2}, 1, 1};
  for (int version = 1; version <= SX_TABLE_VERSION; version++) {
    /* Each table of version 1 that is taken costs a fit. */
    const long share = version == 1 ? 200 + rounds / 20 : rounds;
    batter_table(tube, shell, version, &seed, share);
    batter_table(wide, narrow, version, &seed, share / 4);
  }
  batter_table(wide, point, SX_TABLE_VERSION, &seed, rounds / 4);
  batter_table(sphere, shell, SX_TABLE_VERSION, &seed, rounds / 4);
  batter_table((sx_shape){SX_SPHERE_SHELL, {1, 1}, 0, 2}, sphere, SX_TABLE_VERSION, &seed,
               rounds / 4);
  const char *const spacings[] = {"", "R 0.8 2.3", "RSQ 0.8 2.3 FPRIME 1 2", "BITMAP 0.8 2.3"};
  for (int i = 0; i < 4; i++) batter_pair_table(spacings[i], &seed, rounds / 2);
  return check_summary();
}
