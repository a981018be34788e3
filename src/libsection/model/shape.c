#include "model/shape.h"

#include "words.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

const sx_shape_word sx_shape_words[SX_SHAPE_WORDS] = {
    {"radius", 1, SX_DISK},      {"shell", 1, SX_SHELL},
    {"size", 2, SX_RECT},        {"inner", 1, SX_NO_SHAPE},
    {"density", 1, SX_NO_SHAPE}, {"point", 0, SX_POINT},
    {"sphere", 1, SX_SPHERE},    {"sphere/shell", 1, SX_SPHERE_SHELL}};

static const char *outline_word(sx_shape_kind kind)
{
  const sx_shape_word *word = sx_shape_words;
  while (word->kind != kind) word++;
  return word->name;
}

int sx_shape_word_index(const char *word)
{
  for (int i = 0; i < SX_SHAPE_WORDS; i++)
    if (strcmp(word, sx_shape_words[i].name) == 0) return i;
  return -1;
}

/* An option has a hyphen in place of a slash. */
static const char *sphere_shell_word(const sx_shape_values *given)
{
  return *given->prefix ? "sphere-shell" : "sphere/shell";
}

static bool refuse_two_outlines(const sx_shape_values *given, bool particle, sx_problem *problem)
{
  const char *prefix = given->prefix, *suffix = given->suffix;
  if (particle)
    return sx_fail(problem, "%spoint%s, %ssphere%s and %s%s%s each go with no other shape", prefix,
                   suffix, prefix, suffix, prefix, sphere_shell_word(given), suffix);
  return sx_fail(problem, "give only one of %sradius%s, %sshell%s and %ssize%s", prefix, suffix,
                 prefix, suffix, prefix, suffix);
}

static bool check_inner(const sx_shape *shape, const sx_shape_values *given, sx_problem *problem)
{
  const char *prefix = given->prefix, *suffix = given->suffix;
  const bool particle = sx_is_particle(shape);
  if ((shape->kind == SX_DISK || shape->kind == SX_SPHERE) && shape->inner < shape->half[0])
    return true;
  return sx_fail(problem, "%sinner%s needs a larger %s%s%s; use %s%s%s for a wall of no thickness",
                 prefix, suffix, prefix, particle ? "sphere" : "radius", suffix, prefix,
                 particle ? sphere_shell_word(given) : "shell", suffix);
}

bool sx_shape_assemble(sx_shape *shape, const sx_shape_values *given, sx_problem *problem)
{
  *shape = (sx_shape){.inner = given->value[SX_WORD_INNER][0],
                      .density = given->value[SX_WORD_DENSITY][0]};
  for (int i = 0; i < SX_SHAPE_WORDS; i++) {
    const sx_shape_word *word = &sx_shape_words[i];
    if (!given->count[i] || word->kind == SX_NO_SHAPE) continue;
    if (shape->kind != SX_NO_SHAPE) return refuse_two_outlines(given, i >= SX_WORD_POINT, problem);
    shape->kind = word->kind;
    for (int side = 0; side < 2; side++)
      shape->half[side] = word->kind == SX_RECT ? given->value[i][side] / 2 : given->value[i][0];
  }
  if (shape->kind == SX_POINT) {
    if (given->count[SX_WORD_DENSITY])
      return sx_fail(problem, "a point is one atom, and takes no %sdensity%s", given->prefix,
                     given->suffix);
    shape->density = 1;
  }
  return !given->count[SX_WORD_INNER] || check_inner(shape, given, problem);
}

bool sx_shape_parse(sx_shape *shape, int count, const char *const *words, sx_problem *problem)
{
  sx_shape_values given = {.prefix = "", .suffix = ""};
  for (int at = 0; at < count;) {
    const char *name = words[at++];
    const int i = sx_shape_word_index(name);
    if (i < 0)
      return sx_fail(problem,
                     "unknown keyword '%s'; use radius, inner, shell, size, point, sphere, "
                     "sphere/shell or density",
                     name);
    if (given.count[i]) return sx_fail(problem, "%s is given twice", name);
    given.count[i] = 1;
    const int values = sx_shape_words[i].values;
    if (count - at < values)
      return sx_fail(problem, "%s needs %s", name,
                     i == SX_WORD_SIZE ? "WIDTH and HEIGHT" : "a value");
    for (double *value = given.value[i]; value < given.value[i] + values; value++, at++)
      if (!sx_word_to_double(words[at], value) || *value < 0 || (*value == 0 && i != SX_WORD_INNER))
        return sx_fail(problem, "%s must be a positive number, not '%s'", name, words[at]);
  }
  return sx_shape_assemble(shape, &given, problem) &&
         (shape->inner <= SX_WIDEST_BORE * shape->half[0] ||
          sx_fail(problem, "inner must be less than radius; use %s for a wall of no thickness",
                  sx_is_particle(shape) ? "sphere/shell" : "shell"));
}

void sx_shape_format(const sx_shape *shape, char *text, int size)
{
  char outline[80] = "", inner[40] = "", density[40] = "";
  if (shape->kind == SX_RECT)
    snprintf(outline, sizeof outline, " size %s %s", sx_exact(2 * shape->half[0]).text,
             sx_exact(2 * shape->half[1]).text);
  else if (shape->kind == SX_POINT)
    snprintf(outline, sizeof outline, " point");
  else if (shape->kind != SX_NO_SHAPE)
    snprintf(outline, sizeof outline, " %s %s", outline_word(shape->kind),
             sx_exact(shape->half[0]).text);
  if (shape->inner > 0) snprintf(inner, sizeof inner, " inner %s", sx_exact(shape->inner).text);
  if (shape->density > 0 && shape->kind != SX_POINT)
    snprintf(density, sizeof density, " density %s", sx_exact(shape->density).text);
  snprintf(text, size, "%s%s%s", outline, inner, density);
}

bool sx_shape_equal(const sx_shape *first, const sx_shape *second)
{
  return first->kind == second->kind && first->half[0] == second->half[0] &&
         first->half[1] == second->half[1] && first->inner == second->inner &&
         first->density == second->density;
}

double sx_shape_area(const sx_shape *shape)
{
  if (shape->kind == SX_RECT) return sx_width(shape) * sx_height(shape);
  if (shape->kind == SX_SHELL) return M_PI * sx_width(shape);
  return M_PI * (shape->half[0] - shape->inner) * (shape->half[0] + shape->inner);
}

double sx_shape_moment(const sx_shape *shape)
{
  const double area = sx_shape_area(shape), square = shape->half[0] * shape->half[0];
  if (shape->kind == SX_RECT) return area * square / 3;
  if (shape->kind == SX_SHELL) return area * square / 2;
  return area * (square + shape->inner * shape->inner) / 4;
}

double sx_shape_diameter(const sx_shape *shape)
{
  const double width = sx_width(shape), height = sx_height(shape);
  return shape->kind == SX_RECT ? sqrt(width * width + height * height) : width;
}
