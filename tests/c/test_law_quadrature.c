/* The laws of boxes, finite or not, against a plain sum of r^-m over pairs of points. */
#include "check.h"
#include "laws/law.h"
#include "numerics/gauss.h"

enum { MOST_NODES = 1400 };

/* Coordinates along one axis, or differences of them, with quadrature weights. */
typedef struct {
  int count;
  double at[MOST_NODES], weight[MOST_NODES];
} axis;

static void add(axis *nodes, double at, double weight)
{
  nodes->at[nodes->count] = at;
  nodes->weight[nodes->count++] = weight;
}

/* From `start` over `size`: a point if that is 0, and a double-exponential rule if infinite. */
static axis side(double start, double size)
{
  axis nodes = {0};
  if (size == 0) {
    add(&nodes, start, 1);
  } else if (isinf(size)) {
    for (int i = -18; i <= 18; i++) {
      const double t = i / 5.0, x = 2 * exp(1.5 * sinh(t));
      add(&nodes, start + x, 0.3 * cosh(t) * x);
    }
  } else {
    const sx_gauss_rule rule = sx_gauss(12);
    for (int i = 0; i < rule.count; i++)
      add(&nodes, start + size * sx_node(rule, i), size * sx_weight(rule, i));
  }
  return nodes;
}

/* The distances between two sides that extend away from each other. */
static axis facing(double gap, double size1, double size2)
{
  const axis first = side(0, size1), second = side(gap, size2);
  axis nodes = {0};
  for (int i = 0; i < first.count; i++)
    for (int j = 0; j < second.count; j++)
      add(&nodes, first.at[i] + second.at[j], first.weight[i] * second.weight[j]);
  return nodes;
}

static axis centred(double shift, double size1, double size2)
{
  if (isfinite(size2)) return facing(shift - (size1 + size2) / 2, size1, size2);
  axis nodes = side(0, INFINITY);
  for (int i = 0; i < nodes.count; i++) nodes.weight[i] *= 2 * (size1 > 0 ? size1 : 1);
  return nodes;
}

static double sum_over_pairs(int m, const axis *x, const axis *y, const axis *z)
{
  double sum = 0;
  for (int i = 0; i < x->count; i++)
    for (int j = 0; j < y->count; j++)
      for (int k = 0; k < z->count; k++) {
        const double square = x->at[i] * x->at[i] + y->at[j] * y->at[j] + z->at[k] * z->at[k];
        sum += x->weight[i] * y->weight[j] * z->weight[k] * pow(square, -0.5 * m);
      }
  return sum;
}

/* The sizes of both bodies along the gap, the height and the offset. */
typedef struct {
  sx_law_call call;
  double sizes[3][2];
} boxes;

static void compare(const boxes *pair, int m)
{
  const double *at = pair->call.at;
  const axis x = facing(at[SX_GAP], pair->sizes[0][0], pair->sizes[0][1]);
  const axis y = centred(at[SX_SHIFT], pair->sizes[1][0], pair->sizes[1][1]);
  const axis z = centred(at[SX_OFFSET], pair->sizes[2][0], pair->sizes[2][1]);
  section_result law;
  sx_problem problem;
  CHECK(sx_law_power(&pair->call, m, &law, &problem) == SECTION_OK);
  /* The rule for an infinite side is the coarser one. */
  const bool finite = isfinite(pair->sizes[0][1] + pair->sizes[1][1] + pair->sizes[2][1]);
  const double sum = sum_over_pairs(m, &x, &y, &z);
  if (!CHECK_RELATIVE(law.value, sum, finite ? 1e-12 : 1e-6))
    printf("  %s, m = %d\n", pair->call.law->name, m);
}

#define CALL(law, ...)                                                                             \
  {                                                                                                \
    &sx_laws[law], SECTION_EXACT,                                                                  \
    {                                                                                              \
      __VA_ARGS__                                                                                  \
    }                                                                                              \
  }

static void compare_all(uint64_t *seed, int extra)
{
  const double gap = uniform(seed, 1.5, 2.5), offset = uniform(seed, 1.5, 2), all = INFINITY;
  const double shift = uniform(seed, -2, 2), length = uniform(seed, 0.5, 2);
  const double w1 = uniform(seed, 0.3, 1.2), w2 = uniform(seed, 0.3, 1.2);
  const double h1 = uniform(seed, 0.3, 1.2), h2 = uniform(seed, 0.3, 1.2);
#define RECTANGLES                                                                                 \
  [SX_SHIFT] = shift, [SX_WIDTH1] = w1, [SX_WIDTH2] = w2, [SX_HEIGHT1] = h1, [SX_HEIGHT2] = h2
  const boxes pairs[] = {
      {CALL(SX_POINT_POINT, gap, offset), {{0, 0}, {0, 0}, {0, 0}}},
      {CALL(SX_POINT_LINE, gap), {{0, 0}, {0, 0}, {0, all}}},
      {CALL(SX_POINT_PLANE, gap), {{0, 0}, {0, all}, {0, all}}},
      {CALL(SX_POINT_PLATE, gap, [SX_THICKNESS] = w2), {{0, w2}, {0, all}, {0, all}}},
      {CALL(SX_POINT_HALFSPACE, gap), {{0, all}, {0, all}, {0, all}}},
      {CALL(SX_PLATE_PLANE, gap, [SX_THICKNESS] = w1), {{w1, 0}, {0, all}, {0, all}}},
      {CALL(SX_PLATE_PLATE, gap, [SX_THICKNESS1] = w1, [SX_THICKNESS2] = w2),
       {{w1, w2}, {0, all}, {0, all}}},
      {CALL(SX_PLATE_HALFSPACE, gap, [SX_THICKNESS] = w1), {{w1, all}, {0, all}, {0, all}}},
      {CALL(SX_HALFSPACE_HALFSPACE, gap), {{all, all}, {0, all}, {0, all}}},
      {CALL(SX_RECT_PLANE, gap, [SX_WIDTH] = w1, [SX_HEIGHT] = h1), {{w1, 0}, {h1, all}, {0, all}}},
      {CALL(SX_RECT_PLATE, gap, [SX_WIDTH] = w1, [SX_HEIGHT] = h1, [SX_THICKNESS] = w2),
       {{w1, w2}, {h1, all}, {0, all}}},
      {CALL(SX_RECT_HALFSPACE, gap, [SX_WIDTH] = w1, [SX_HEIGHT] = h1),
       {{w1, all}, {h1, all}, {0, all}}},
      {CALL(SX_HALFSTRIP_HALFSTRIP, gap, offset, shift, [SX_HEIGHT1] = h1, [SX_HEIGHT2] = h2),
       {{all, all}, {h1, h2}, {0, 0}}},
      {CALL(SX_RECT_RECT, gap, 0, RECTANGLES), {{w1, w2}, {h1, h2}, {0, 0}}},
      {CALL(SX_RECT_RECT, -0.25, offset, RECTANGLES), {{w1, w2}, {h1, h2}, {0, 0}}},
      {CALL(SX_RECT_PRISM, gap, RECTANGLES, [SX_LENGTH] = length),
       {{w1, w2}, {h1, h2}, {0, length}}},
      {CALL(SX_RECT_PRISM, gap, RECTANGLES, [SX_LENGTH] = all), {{w1, w2}, {h1, h2}, {0, all}}},
  };
  for (unsigned i = 0; i < sizeof pairs / sizeof *pairs; i++) {
    const boxes *pair = &pairs[i];
    /* The sum over an infinite side needs a fast decay. */
    const bool finite = isfinite(pair->sizes[0][1] + pair->sizes[1][1] + pair->sizes[2][1]);
    compare(pair, pair->call.law->forms[SECTION_EXACT].least_m + extra + (finite ? 0 : 3));
  }
}

int main(void)
{
  uint64_t seed = 3;
  for (int extra = 0; extra < 6; extra++) compare_all(&seed, extra);
  return check_summary();
}
