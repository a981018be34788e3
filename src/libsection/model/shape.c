#include "model/shape.h"

#include "words.h"

#include <stdio.h>
#include <string.h>

enum { RADIUS, SHELL, SIZE, INNER, DENSITY, KEYWORDS };
static const char *const keywords[KEYWORDS] = {"radius", "shell", "size", "inner", "density"};

static int keyword_index(const char *word)
{
  for (int i = 0; i < KEYWORDS; i++)
    if (strcmp(word, keywords[i]) == 0) return i;
  return -1;
}

bool sx_shape_is_keyword(const char *word)
{
  return keyword_index(word) >= 0;
}

static bool read_values(int keyword, int count, const char *const *words, double *values,
                        sx_problem *problem)
{
  const char *name = keywords[keyword];
  const int wanted = keyword == SIZE ? 2 : 1;
  if (count < wanted)
    return sx_fail(problem, "%s needs %s", name, wanted == 2 ? "WIDTH and HEIGHT" : "a value");
  for (int i = 0; i < wanted; i++)
    if (!sx_word_to_double(words[i], &values[i]) || values[i] < 0 ||
        (values[i] == 0 && keyword != INNER))
      return sx_fail(problem, "%s must be a positive number, not '%s'", name, words[i]);
  return true;
}

bool sx_shape_parse(sx_shape *shape, int count, const char *const *words, sx_problem *problem)
{
  double values[KEYWORDS][2] = {{0}};
  bool given[KEYWORDS] = {false};
  for (int at = 0; at < count;) {
    const int keyword = keyword_index(words[at]);
    if (keyword < 0)
      return sx_fail(problem, "unknown keyword '%s'; use radius, inner, shell, size or density",
                     words[at]);
    if (given[keyword]) return sx_fail(problem, "%s is given twice", words[at]);
    if (!read_values(keyword, count - at - 1, words + at + 1, values[keyword], problem))
      return false;
    given[keyword] = true;
    at += keyword == SIZE ? 3 : 2;
  }
  if (given[RADIUS] + given[SHELL] + given[SIZE] > 1)
    return sx_fail(problem, "give only one of radius, shell and size");
  if (given[INNER] && !given[RADIUS]) return sx_fail(problem, "inner needs radius");
  if (given[INNER] && values[INNER][0] > (1 - 1e-6) * values[RADIUS][0])
    return sx_fail(problem, "inner must be less than radius; use shell for a wall of no thickness");

  *shape = (sx_shape){SX_NO_SHAPE, {0, 0}, values[INNER][0], values[DENSITY][0]};
  if (given[RADIUS] || given[SHELL]) {
    shape->kind = given[SHELL] ? SX_SHELL : SX_DISK;
    shape->half[0] = shape->half[1] = values[given[SHELL] ? SHELL : RADIUS][0];
  } else if (given[SIZE]) {
    shape->kind = SX_RECT;
    for (int side = 0; side < 2; side++) shape->half[side] = values[SIZE][side] / 2;
  }
  return true;
}

void sx_shape_format(const sx_shape *shape, char *text, int size)
{
  char outline[80] = "", inner[40] = "", density[40] = "";
  if (shape->kind == SX_RECT)
    snprintf(outline, sizeof outline, " size %s %s", sx_exact(2 * shape->half[0]).text,
             sx_exact(2 * shape->half[1]).text);
  else if (shape->kind != SX_NO_SHAPE)
    snprintf(outline, sizeof outline, " %s %s", keywords[shape->kind == SX_SHELL ? SHELL : RADIUS],
             sx_exact(shape->half[0]).text);
  if (shape->inner > 0) snprintf(inner, sizeof inner, " inner %s", sx_exact(shape->inner).text);
  if (shape->density > 0)
    snprintf(density, sizeof density, " density %s", sx_exact(shape->density).text);
  snprintf(text, size, "%s%s%s", outline, inner, density);
}

bool sx_shape_equal(const sx_shape *first, const sx_shape *second)
{
  return first->kind == second->kind && first->half[0] == second->half[0] &&
         first->half[1] == second->half[1] && first->inner == second->inner &&
         first->density == second->density;
}
