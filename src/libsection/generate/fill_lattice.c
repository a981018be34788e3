/* A body cut from a cubic or face-centred cubic crystal, and the honeycomb of a nanotube. */
#include "generate/fillings.h"
#include "generate/rng.h"
#include "geometry/box.h"

#include <stdlib.h>

/* Sites are whole steps along three edges from an origin. For fcc, the steps' sum is even. */
typedef struct {
  sx_vector origin, edge[3];
  bool even_sums;
} crystal;

static int common_divisor(int a, int b)
{
  return b == 0 ? abs(a) : common_divisor(b, a % b);
}

/* The strain that fits a whole number of periods to a length. */
static double fitting_strain(double length, double period)
{
  return length / (period * fmax(1, round(length / period))) - 1;
}

/* Stretches along the body and shrinks across it, which keeps the density. */
static void fit_to_ring(crystal *sites, const int direction[3], sx_body *body)
{
  const int divisor = common_divisor(common_divisor(direction[0], direction[1]), direction[2]);
  const bool odd = (direction[0] + direction[1] + direction[2]) / divisor % 2;
  const double steps = sx_norm(sx_xyz(direction[0], direction[1], direction[2])) / divisor;
  const double period = steps * sx_norm(sites->edge[0]) * (sites->even_sums && odd ? 2 : 1);
  const double strain = fitting_strain(body->length, period);
  body->seam = fabs(strain) > SX_MOST_FITTING_STRAIN;
  if (body->seam) return;
  body->strain = strain;
  for (int k = 0; k < 3; k++) {
    const sx_vector edge = sites->edge[k];
    sites->edge[k] =
        sx_xyz(edge.x * (1 + strain), edge.y / sqrt(1 + strain), edge.z / sqrt(1 + strain));
  }
}

/* Each fibre has rng of its own, so that both passes over it roll the same. */
static uint64_t dice_for(const sx_filling *filling, const sx_body *body)
{
  return filling->seed ^ body->number * 0xd1342543de82ef95U;
}

static crystal orient(const sx_filling *filling, sx_body *body)
{
  crystal sites = {.even_sums = filling->pattern == SX_FILL_FCC};
  const double step = cbrt((sites.even_sums ? 0.5 : 1) / filling->density);
  uint64_t rng = dice_for(filling, body);
  const int *direction = filling->direction;
  const sx_vector along = filling->seeded
                              ? sx_rng_direction(&rng, 1)
                              : sx_unit(sx_xyz(direction[0], direction[1], direction[2]));
  const double spin = filling->seeded ? 2 * M_PI * sx_rng_uniform(&rng) : filling->spin;
  const sx_vector pole = along.x == 0 && along.y == 0 ? sx_xyz(0, 1, 0) : sx_xyz(0, 0, 1);
  const sx_vector level = sx_unit(sx_normal_part(pole, along));
  const sx_vector up = sx_add_scaled(sx_scale(cos(spin), level), sin(spin), sx_cross(level, along));
  const sx_vector across = sx_cross(up, along);
  for (int k = 0; k < 3; k++)
    sites.edge[k] = sx_scale(step, sx_xyz(along.at[k], across.at[k], up.at[k]));
  body->seam = body->closed;
  if (body->closed && !filling->seeded) fit_to_ring(&sites, direction, body);
  /* Unseeded, a row of sites lies on the axis, and no plane of them on an end face. */
  sites.origin.x = step * 0.4990234375;
  for (int k = 0; k < 3 && filling->seeded; k++)
    sites.origin = sx_add_scaled(sites.origin, 2 * sx_rng_uniform(&rng), sites.edge[k]);
  return sites;
}

/* Shifted by a hair, so that of two opposite faces that lie on planes of sites, one has them. */
static bool within(const sx_shape *shape, sx_vector site)
{
  const double y = site.y + 1e-9 * sx_width(shape), z = site.z + 1e-9 * sx_height(shape);
  if (shape->kind == SX_RECT)
    return 2 * fabs(y) < sx_width(shape) && 2 * fabs(z) < sx_height(shape);
  const double square = y * y + z * z;
  return square < shape->half[0] * shape->half[0] && square >= shape->inner * shape->inner;
}

/* Emits the sites of one row along the third edge that lie in a slab of the body. */
static void fill_row(const sx_filling *filling, const crystal *sites, long long i, long long j,
                     const sx_bounds *slab, sx_body *body)
{
  const sx_vector base = sx_add_scaled(sx_add_scaled(sites->origin, (double)i, sites->edge[0]),
                                       (double)j, sites->edge[1]);
  const sx_vector edge = sites->edge[2];
  const double step = sx_norm(edge);
  double first = -INFINITY, last = INFINITY;
  for (int k = 0; k < 3; k++) {
    const double low = slab->low.at[k] - step - base.at[k],
                 high = slab->high.at[k] + step - base.at[k];
    if (edge.at[k] == 0 && (low > 0 || high < 0)) return;
    if (edge.at[k] == 0) continue;
    first = fmax(first, fmin(low / edge.at[k], high / edge.at[k]));
    last = fmin(last, fmax(low / edge.at[k], high / edge.at[k]));
  }
  if (first > last) return;
  for (long long k = llround(first); k <= llround(last); k++) {
    const sx_vector site = sx_add_scaled(base, (double)k, edge);
    if ((!sites->even_sums || (i + j + k) % 2 == 0) && site.x >= slab->low.x &&
        site.x < slab->high.x && within(&filling->shape, site))
      body->emit(body->receiver, site);
  }
}

static void fill_slab(const sx_filling *filling, const crystal *sites, const sx_bounds *slab,
                      sx_body *body)
{
  const sx_box cell = {.edge = {sites->edge[0], sites->edge[1], sites->edge[2]}};
  sx_bounds steps = sx_no_bounds();
  for (int corner = 0; corner < 8; corner++) {
    sx_vector point;
    for (int k = 0; k < 3; k++) point.at[k] = corner >> k & 1 ? slab->high.at[k] : slab->low.at[k];
    sx_bounds_include(&steps, sx_box_fractions(&cell, sx_minus(point, sites->origin)));
  }
  for (long long i = llround(steps.low.x); i <= llround(steps.high.x); i++)
    for (long long j = llround(steps.low.y); j <= llround(steps.high.y); j++)
      fill_row(filling, sites, i, j, slab, body);
}

bool sx_fill_lattice(const sx_filling *filling, sx_body *body, sx_problem *problem)
{
  const sx_shape *shape = &filling->shape;
  const double spacing = 1 / cbrt(filling->density), diameter = sx_shape_diameter(shape);
  const double thinnest =
      fmin(body->length, fmin(sx_width(shape) - 2 * shape->inner, sx_height(shape)));
  if (thinnest < spacing / 2 || diameter > 1e4 * spacing)
    return sx_fail(problem,
                   "a lattice with atoms %g apart needs a body at least half that thick and "
                   "long, and at most 10000 times as wide; use --fill=even",
                   spacing);
  const crystal sites = orient(filling, body);
  const long long slabs = llround(ceil(body->length / (diameter + 4 * spacing)));
  for (long long i = 0; i < slabs; i++) {
    const sx_bounds slab = {
        sx_xyz(body->length * ((double)i / (double)slabs), -shape->half[0], -shape->half[1]),
        sx_xyz(body->length * ((double)(i + 1) / (double)slabs), shape->half[0], shape->half[1])};
    fill_slab(filling, &sites, &slab, body);
  }
  return true;
}

sx_filling sx_tube_filling(int n, int m, double bond)
{
  const double diameter = bond * sqrt(3.0 * (n * n + n * m + m * m)) / M_PI;
  return (sx_filling){.pattern = SX_FILL_TUBE,
                      .shape = {.kind = SX_SHELL, .half = {diameter / 2, diameter / 2}},
                      .density = 4 / (3 * sqrt(3) * bond * bond),
                      .chirality = {n, m}};
}

/* A tube is a stack of levels of gcd(n, m) hexagons, each a screw step from the one below. The step
 * is the lattice vector (p, q) with n q - m p = gcd(n, m); this is its part of a full turn. */
static double screw_turn(int n, int m)
{
  int p = 0;
  while ((common_divisor(n, m) + m * p) % n != 0) p++;
  const int q = (common_divisor(n, m) + m * p) / n;
  return (p * (n + m / 2.0) + q * (m + n / 2.0)) / (n * n + n * m + m * m);
}

bool sx_fill_tube(const sx_filling *filling, sx_body *body, sx_problem *problem)
{
  const int n = filling->chirality[0], m = filling->chirality[1], fold = common_divisor(n, m);
  const double square = n * n + n * m + m * m, radius = filling->shape.half[0];
  double rise = 2 * fold / (filling->density * sx_shape_area(&filling->shape));
  if (body->closed) {
    const double period = rise * 2 * square / (common_divisor(2 * n + m, 2 * m + n) * fold);
    body->strain = fitting_strain(body->length, period);
    if (fabs(body->strain) > SX_MOST_FITTING_STRAIN)
      return sx_fail(problem,
                     "a closed fibre of length %g is far from a multiple of the tube's "
                     "period, %g",
                     body->length, period);
    rise *= 1 + body->strain;
  }
  /* The hexagon's second atom is (1, 1)/3 from its first. Taken to the nearest level, it is at most
   * a third of a level above or below. */
  const double turn = screw_turn(n, m), above = (n - m) / (3.0 * fold), nearest = round(above);
  const double second_rise = above - nearest, second_turn = (n + m) / (2 * square) - nearest * turn;
  const long long levels = llround(body->length / rise);
  uint64_t rng = dice_for(filling, body);
  const double spin = filling->seeded ? 2 * M_PI * sx_rng_uniform(&rng) : filling->spin;
  /* An open tube stays centred between its ends. */
  const double slip = filling->seeded && body->closed ? rise * sx_rng_uniform(&rng) : 0;
  for (long long level = 0; level < levels; level++)
    for (int atom = 0; atom < 2 * fold; atom++) {
      const int second = atom % 2, hexagon = atom / 2;
      const double height = (double)level - (double)(levels - 1) / 2 + (second - 0.5) * second_rise;
      const double turns = (double)level * turn + (double)hexagon / fold + second * second_turn;
      const double angle = spin + 2 * M_PI * turns;
      const double along = body->length / 2 + height * rise + slip;
      body->emit(body->receiver, sx_xyz(body->closed ? fmod(along, body->length) : along,
                                        radius * cos(angle), radius * sin(angle)));
    }
  return true;
}
