/* A fibre's cross-section or a particle, and its density of interacting points. */
#ifndef SECTION_SHAPE_H
#define SECTION_SHAPE_H

#include "problem.h"

typedef enum {
  SX_NO_SHAPE,
  SX_DISK,
  SX_SHELL,
  SX_RECT,
  SX_POINT,
  SX_SPHERE,
  SX_SPHERE_SHELL,
  SX_SHAPE_KINDS
} sx_shape_kind;
/* Shapes of one family share their tables' form, their frame and their kinds of contact. */
typedef enum { SX_ROUND, SX_RECTANGULAR, SX_FAMILIES } sx_family;

typedef struct sx_shape {
  sx_shape_kind kind;
  double half[2]; /* half the width and half the height; both the radius if round */
  double inner;   /* radius of a disk's bore or a sphere's cavity, or 0 */
  double density; /* per volume, or per area for a shell; 1 for a point; 0 if not given */
} sx_shape;

/* `radius R [inner RI]`, `shell R`, `size WIDTH HEIGHT`, `point`, `sphere R [inner RI]` or
 * `sphere/shell R`, and `density RHO`: as pair_coeff and files have them, and as the command's
 * options. */
enum {
  SX_WORD_RADIUS,
  SX_WORD_SHELL,
  SX_WORD_SIZE,
  SX_WORD_INNER,
  SX_WORD_DENSITY,
  SX_WORD_POINT,
  SX_WORD_SPHERE,
  SX_WORD_SPHERE_SHELL,
  SX_SHAPE_WORDS
};
typedef struct {
  const char *name;
  int values;
  sx_shape_kind kind; /* that it names, if any */
} sx_shape_word;
extern const sx_shape_word sx_shape_words[SX_SHAPE_WORDS];

/* What was given with each word. Messages spell a word between the prefix and the suffix. */
typedef struct {
  const char *prefix, *suffix;
  int count[SX_SHAPE_WORDS]; /* not 0 if the word was given */
  double value[SX_SHAPE_WORDS][2];
} sx_shape_values;

/* The outline and the density may each be absent. */
bool sx_shape_assemble(sx_shape *shape, const sx_shape_values *given, sx_problem *problem);
bool sx_shape_parse(sx_shape *shape, int count, const char *const *words, sx_problem *problem);
/* The word's place in sx_shape_words, or -1. */
int sx_shape_word_index(const char *word);
/* Writes the words that sx_shape_parse reads, each after a blank, without loss of digits. */
void sx_shape_format(const sx_shape *shape, char *text, int size);
bool sx_shape_equal(const sx_shape *first, const sx_shape *second);

/* In degrees. Nearer than this to the axis of its height, a ribbon has no orientation. */
#define SX_AXIS_MARGIN 15
/* A law for a thinner wall than this would be the difference of two nearly equal ones. */
#define SX_WIDEST_BORE (1 - 1e-6)

/* These two are for fibres. For a shell, they are per unit of wall thickness. */
double sx_shape_area(const sx_shape *shape);
/* The second moment of area for bending about the direction of the height. */
double sx_shape_moment(const sx_shape *shape);
/* Of the circle around it. */
double sx_shape_diameter(const sx_shape *shape);

static inline bool sx_is_particle(const sx_shape *shape)
{
  return shape->kind >= SX_POINT;
}

/* Whether its density is per area. */
static inline bool sx_is_shell(const sx_shape *shape)
{
  return shape->kind == SX_SHELL || shape->kind == SX_SPHERE_SHELL;
}

/* A particle counts as round here, but goes with fibres of either family. */
static inline sx_family sx_shape_family(const sx_shape *shape)
{
  return shape->kind == SX_RECT ? SX_RECTANGULAR : SX_ROUND;
}

static inline double sx_width(const sx_shape *shape)
{
  return 2 * shape->half[0];
}

static inline double sx_height(const sx_shape *shape)
{
  return 2 * shape->half[1];
}

static inline const sx_shape *sx_widest_shape(const sx_shape *shapes, int count)
{
  const sx_shape *widest = shapes;
  for (int i = 1; i < count; i++)
    if (shapes[i].half[0] > widest->half[0]) widest = &shapes[i];
  return widest;
}

/* The distance between centres, along the widths or the heights, at which two outlines touch. */
static inline double sx_touch(const sx_shape shape[2], int side)
{
  return shape[0].half[side] + shape[1].half[side];
}

#endif
