/* Which shapes the lines of pair_coeff give to types, particles above all, and what they refuse. */
#include "check.h"

#include "io/lines.h"
#include "io/table_file.h"
#include "system/materials.h"

#include <stdlib.h>
#include <string.h>

enum { TYPES = 3, MOST_WORDS = 16 };

static sx_materials start(sx_family family)
{
  sx_materials materials = {.family = family, .cutoff = 2, .form = SECTION_EXACT};
  sx_problem problem;
  if (!sx_materials_start(&materials, TYPES, &problem)) abort();
  return materials;
}

static sx_problem said;

static bool give(sx_materials *materials, int first, int second, const char *line)
{
  char copy[200], *words[MOST_WORDS];
  snprintf(copy, sizeof copy, "%s", line);
  const int count = sx_split_words(copy, words, MOST_WORDS);
  sx_entry entry;
  return sx_entry_parse(materials, &entry, count, (const char *const *)words, &said) &&
         sx_materials_set(materials, first, second, &entry, &said);
}

static bool give_table(sx_materials *materials, int first, int second, sx_shape one, sx_shape other,
                       int version)
{
  const sx_powers powers = {2, 1, {6, 12}, {-4, 4}};
  const sx_recipe recipe = {{one, other}, sx_powers_potential(&powers), 2, SECTION_EXACT, &powers};
  sx_table table;
  void *image;
  size_t size;
  if (!sx_table_build(&table, &recipe, &said)) abort();
  table.potential.estimated = version == 1;
  if (!sx_table_pack(&table, &image, &size, &said)) abort();
  sx_entry entry;
  const bool done =
      sx_entry_from_table(materials, &entry, "table F K", (sx_friction){0}, image, size, &said) &&
      sx_materials_set(materials, first, second, &entry, &said);
  free(image);
  sx_table_free(&table);
  return done;
}

static bool make(sx_materials *materials, int first, int second)
{
  sx_entry entry;
  return sx_materials_find(materials, first, second, &entry, &said) &&
         sx_materials_make_law(materials, first, second, &entry, &said);
}

static bool refused(bool done, const char *part)
{
  return !done && strstr(said.text, part);
}

static bool has(const sx_materials *materials, int type, sx_shape want)
{
  const sx_shape shape = sx_materials_shape(materials, type);
  return sx_shape_equal(&shape, &want);
}

static const sx_shape POINT = {SX_POINT, {0, 0}, 0, 1}, SPHERE = {SX_SPHERE, {2, 2}, 0, 3};
static const sx_shape DISK = {SX_DISK, {1, 1}, 0, 1}, RIBBON = {SX_RECT, {1, 1}, 0, 1};

static void check_words(sx_family family)
{
  sx_materials materials = start(family);
  CHECK(give(&materials, 1, 1, "lj 1 1 point") && has(&materials, 1, POINT));
  CHECK(strcmp(sx_materials_at(&materials, 1, 1)->given.words->key, "lj 1 1 point") == 0);
  CHECK(give(&materials, 2, 2, "lj 4 1 sphere 2 density 3") && has(&materials, 2, SPHERE));
  CHECK(make(&materials, 1, 2));
  CHECK(give(&materials, 3, 3, "hamaker 1 1 sphere 2 inner 1"));
  CHECK(give(&materials, 1, 3, "hamaker 1 1"));
  CHECK(refused(make(&materials, 1, 3), "which a point lacks"));
  CHECK(give_table(&materials, 1, 2, SPHERE, POINT, 2));
  CHECK(give_table(&materials, 1, 2, POINT, DISK, 2) == (family == SX_ROUND));
  CHECK(give_table(&materials, 1, 2, POINT, RIBBON, 2) == (family == SX_RECTANGULAR));
  static const char *const refusals[][2] = {
      {"lj 1 1 point density 1", "takes no density"},
      {"lj 1 1 point inner 1", "needs a larger sphere"},
      {"lj 1 1 sphere 2", "needs density"},
      {"lj 1 1 sphere 2 inner 2 density 1", "use sphere/shell"},
      {"lj 1 1 sphere/shell 2 inner 1 density 1", "needs a larger sphere"},
      {"lj 1 1 sphere 2 radius 2 density 1", "no other shape"},
      {"lj 1 1 sphere 0 density 1", "positive"},
      {"hamaker 1 1 point", "Use lj or power"},
      {"hamaker 1 1 sphere/shell 2", "Use lj or power"}};
  for (size_t i = 0; i < sizeof refusals / sizeof *refusals; i++)
    if (!CHECK(refused(give(&materials, 1, 1, refusals[i][0]), refusals[i][1]))) puts(said.text);
  sx_materials_free(&materials);
}

/* Types 1 and 3 are fibres. Type 2 has no line of its own, as under pair_style hybrid. */
static void check_lent_shapes(void)
{
  sx_materials materials = start(SX_ROUND);
  CHECK(give(&materials, 1, 2, "lj 1 1 point"));
  CHECK(refused(make(&materials, 1, 2), "it is unclear which"));
  CHECK(give(&materials, 1, 1, "lj 1 1 radius 1 density 1"));
  CHECK(give(&materials, 3, 3, "hamaker 1 1 radius 1"));
  CHECK(has(&materials, 1, DISK) && has(&materials, 2, POINT));

  CHECK(give(&materials, 1, 2, "lj 1 1 sphere 2 density 3"));
  CHECK(give(&materials, 2, 3, "hamaker 1 1"));
  CHECK(has(&materials, 2, SPHERE) && make(&materials, 1, 2) && make(&materials, 2, 3));
  static const char *const conflicts[][2] = {{"lj 1 1 point", "one shape"},
                                             {"lj 1 1 sphere 2.5 density 3", "one shape"},
                                             {"lj 1 1 sphere 2 density 1", "one shape"},
                                             {"lj 1 1 radius 2 density 3", "one shape"},
                                             {"lj 1 1 sphere 2 density 3", "density of type 3"}};
  for (size_t i = 0; i < sizeof conflicts / sizeof *conflicts; i++) {
    sx_materials_unset_laws(&materials);
    CHECK(give(&materials, 2, 3, conflicts[i][0]));
    if (!CHECK(refused(make(&materials, 2, 3), conflicts[i][1]))) puts(said.text);
  }

  CHECK(give_table(&materials, 1, 2, SPHERE, DISK, 2) &&
        give_table(&materials, 2, 3, SPHERE, DISK, 2));
  CHECK(has(&materials, 2, SPHERE) && make(&materials, 1, 2) && make(&materials, 2, 3));
  CHECK(sx_materials_at(&materials, 1, 2)->swapped && !sx_materials_at(&materials, 2, 3)->swapped);
  sx_materials_unset_laws(&materials);
  CHECK(give_table(&materials, 2, 3, DISK, POINT, 2));
  CHECK(refused(make(&materials, 2, 3), "one shape"));

  CHECK(give(&materials, 2, 2, "lj 1 1 radius 2 density 1") &&
        give(&materials, 1, 2, "lj 1 1 point"));
  CHECK(refused(make(&materials, 1, 2), "it is unclear which"));
  sx_materials_free(&materials);
}

static void check_fibres(void)
{
  sx_materials materials = start(SX_ROUND);
  CHECK(give(&materials, 1, 2, "lj 1 1 radius 1 density 1") && make(&materials, 1, 2));
  CHECK(has(&materials, 2, (sx_shape){0}));
  CHECK(give_table(&materials, 1, 3, DISK, DISK, 2) && make(&materials, 1, 3));
  CHECK(!materials.doubt.text[0]);
  CHECK(give_table(&materials, 3, 3, DISK, DISK, 1) && make(&materials, 3, 3));
  CHECK(strstr(materials.doubt.text, "ends of fibres are approximate") != NULL);
  sx_materials_free(&materials);
}

int main(void)
{
  check_words(SX_ROUND);
  check_words(SX_RECTANGULAR);
  check_lent_shapes();
  check_fibres();
  return check_summary();
}
