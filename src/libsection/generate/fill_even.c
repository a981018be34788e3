/* Atoms as a quadrature rule with equal weights. Across the body they lie in pairs of layers at the
 * two Gauss points of a band, which is right to the fourth order of the spacing. A band is exactly
 * as thick as its whole number of atoms asks, so the density is right everywhere. */
#include "generate/fillings.h"

typedef struct {
  long long atoms;
  double at; /* the fraction of the material that lies below */
} layer;

/* Layer `index` of the two in the band that holds atoms `from` to `to` of `total`. If their counts
 * differ, the layers still give the band's mean and variance. */
static layer band_layer(long long from, long long to, long long total, int index)
{
  const long long lower = (to - from) / 2, upper = to - from - lower;
  const long long own = index ? upper : lower, other = index ? lower : upper;
  if (own == 0) return (layer){0, 0};
  const double reach = (double)(to - from) * sqrt((double)other / (double)own / 12);
  return (layer){own, ((double)(from + to) / 2 + (index ? reach : -reach)) / (double)total};
}

/* How many of `total` atoms lie below a fraction of the material: even, where that can be. */
static long long share(long long total, double fraction)
{
  const long long even = 2 * llround(fraction * (double)total / 2);
  return fraction >= 1 || even > total ? total : even;
}

/* Bands are two spacings thick, but thinner under a surface: at the rest gap the repulsion comes
 * from a skin that is much thinner than one spacing. `surfaces` is 1 for the top alone, or 2. */
typedef struct {
  long long count;
  int surfaces;
} banding;

/* How deep so many bands reach below a surface, in full bands. */
static double skin_depth(long long bands)
{
  static const double depths[] = {0, 0.3, 0.9};
  return bands < 2 ? depths[bands] : depths[2] + (double)(bands - 2);
}

static banding bands_across(double thickness, int surfaces, double spacing, long long atoms)
{
  const double wanted = thickness / (2 * spacing) + surfaces * (2 - skin_depth(2));
  return (banding){llround(fmax(1, fmin(wanted, (double)atoms / 2))), surfaces};
}

/* The fraction of the thickness that the lowest bands take. */
static double band_edge(banding bands, long long below)
{
  const long long above = bands.count - below, half = bands.count / 2;
  if (bands.surfaces == 1) return 1 - skin_depth(above) / skin_depth(bands.count);
  const double whole = skin_depth(half) + skin_depth(bands.count - half);
  return below <= half ? skin_depth(below) / whole : 1 - skin_depth(above) / whole;
}

/* The shortest distance within the plane lattice that (ax, ay) and (0, by) span. */
static double closest_approach(double ax, double ay, double by)
{
  sx_vector a = sx_xyz(ax, ay, 0), b = sx_xyz(0, by, 0);
  for (int i = 0; i < 64; i++) {
    const sx_vector shorter = sx_add_scaled(b, -round(sx_dot(a, b) / sx_dot(a, a)), a);
    if (sx_dot(shorter, shorter) >= sx_dot(a, a)) break;
    b = a;
    a = shorter;
  }
  return sx_norm(a);
}

/* A helix that turns by stride/atoms of a circle from atom to atom meets itself on a closed body.
 * Among strides near the golden angle, this takes the one that keeps the atoms furthest apart. */
static long long best_stride(long long atoms, double length, double girth)
{
  const long long golden = llround(0.381966011250105 * (double)atoms);
  long long best = 1;
  double widest = 0;
  for (long long stride = golden > 50 ? golden - 50 : 1; stride <= golden + 50 && stride < atoms;
       stride++) {
    const double apart =
        closest_approach(length / (double)atoms, girth * (double)stride / (double)atoms, girth);
    if (apart <= widest * (1 + 1e-6)) continue;
    widest = apart;
    best = stride;
  }
  return best;
}

static void fill_cylinder(sx_body *body, double radius, long long atoms, double phase)
{
  const long long stride = best_stride(atoms, body->length, 2 * M_PI * radius);
  for (long long i = 0; i < atoms; i++) {
    const double angle = phase + 2 * M_PI * (double)(i * stride % atoms) / (double)atoms;
    const double along = body->length * ((double)i + 0.5) / (double)atoms;
    body->emit(body->receiver, sx_xyz(along, radius * cos(angle), radius * sin(angle)));
  }
}

static void fill_round(const sx_shape *shape, sx_body *body, long long atoms, double spacing)
{
  const double inner = shape->inner, wall = shape->half[0] - inner;
  const double span = wall * (2 * inner + wall); /* of the radius squared */
  const banding bands = bands_across(wall, inner > 0 ? 2 : 1, spacing, atoms);
  for (long long band = 1, from = 0; band <= bands.count; band++) {
    const double depth = wall * band_edge(bands, band);
    const long long to = share(atoms, depth * (2 * inner + depth) / span);
    for (int index = 0; index < 2; index++) {
      const layer ring = band_layer(from, to, atoms, index);
      fill_cylinder(body, sqrt(inner * inner + ring.at * span), ring.atoms,
                    (double)(2 * band + index));
    }
    from = to;
  }
}

static void fill_row(sx_body *body, double y, double z, long long atoms, double phase)
{
  for (long long i = 0; i < atoms; i++)
    body->emit(body->receiver, sx_xyz(body->length * ((double)i + phase) / (double)atoms, y, z));
}

/* The two rows of a band take the two Gauss points of each step along the body. Which takes which
 * varies, and differently in each fibre, or two flat faces would mesh like gears. */
static double row_phase(const sx_body *body, long long sheet, long long row)
{
  const long long band = row / 2;
  const double turns = 0.7548776662 * (double)(sheet + 1) + 0.5698402910 * (double)band;
  const bool swapped = fmod((double)body->number * turns, 1) < 0.5;
  return 0.5 + (swapped == row % 2 ? 1 : -1) / sqrt(12);
}

/* Layer `index`, at two to a band. */
static layer flat_layer(long long atoms, banding bands, long long index)
{
  return band_layer(share(atoms, band_edge(bands, index / 2)),
                    share(atoms, band_edge(bands, index / 2 + 1)), atoms, (int)(index % 2));
}

static void fill_prism(const sx_shape *shape, sx_body *body, long long atoms, double spacing)
{
  const banding across = bands_across(sx_width(shape), 2, spacing, atoms);
  for (long long i = 0; i < 2 * across.count; i++) {
    const layer sheet = flat_layer(atoms, across, i);
    const banding up = bands_across(sx_height(shape), 2, spacing, sheet.atoms);
    for (long long k = 0; k < 2 * up.count; k++) {
      const layer row = flat_layer(sheet.atoms, up, k);
      fill_row(body, (sheet.at - 0.5) * sx_width(shape), (row.at - 0.5) * sx_height(shape),
               row.atoms, row_phase(body, i, k));
    }
  }
}

void sx_fill_even(const sx_filling *filling, sx_body *body)
{
  const sx_shape *shape = &filling->shape;
  const long long atoms = llround(filling->density * sx_shape_area(shape) * body->length);
  const double spacing = 1 / cbrt(filling->density);
  if (shape->kind == SX_SHELL)
    fill_cylinder(body, shape->half[0], atoms, 0);
  else if (shape->kind == SX_DISK)
    fill_round(shape, body, atoms, spacing);
  else
    fill_prism(shape, body, atoms, spacing);
}
