/* Atoms as a quadrature rule with equal weights. Across the body they lie in pairs of layers at the
 * two Gauss points of a band, which is right to the fourth order of the spacing. A band is exactly
 * as thick as its whole number of atoms asks, so the density is right everywhere. */
#include "build/fillings.h"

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

static long long bands_across(double thickness, double spacing, long long atoms)
{
  return llround(fmax(1, fmin(thickness / (2 * spacing), (double)atoms / 2)));
}

/* The shortest distance within the plane lattice that (ax, ay) and (0, by) span. */
static double closest_approach(double ax, double ay, double by)
{
  sx_point a = sx_xyz(ax, ay, 0), b = sx_xyz(0, by, 0);
  for (int i = 0; i < 64; i++) {
    const sx_point shorter = sx_along(b, -round(sx_inner(a, b) / sx_inner(a, a)), a);
    if (sx_inner(shorter, shorter) >= sx_inner(a, a)) break;
    b = a;
    a = shorter;
  }
  return sx_magnitude(a);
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

static void fill_round(const sx_profile *profile, sx_body *body, long long atoms, double spacing)
{
  const double inner = profile->bore / 2, wall = profile->width / 2 - inner;
  const double span = wall * (2 * inner + wall); /* of the radius squared */
  const long long bands = bands_across(wall, spacing, atoms);
  for (long long band = 1, from = 0; band <= bands; band++) {
    const double depth = wall * ((double)band / (double)bands);
    const long long to = share(atoms, depth * (2 * inner + depth) / span);
    for (int index = 0; index < 2; index++) {
      const layer ring = band_layer(from, to, atoms, index);
      fill_cylinder(body, sqrt(inner * inner + ring.at * span), ring.atoms,
                    (double)(2 * band + index));
    }
    from = to;
  }
}

/* Moving the end atoms out by 1/24 of a step cancels the midpoint rule's error of second order. */
static void fill_row(sx_body *body, double y, double z, long long atoms)
{
  for (long long i = 0; i < atoms; i++) {
    const double outwards = body->closed ? 0 : ((i == atoms - 1) - (i == 0)) / 24.0;
    const double along = body->length * ((double)i + 0.5 + outwards) / (double)atoms;
    body->emit(body->receiver, sx_xyz(along, y, z));
  }
}

/* Layer `index` of `2 * bands`, in bands of equal thickness. */
static layer flat_layer(long long atoms, long long bands, long long index)
{
  const long long band = index / 2;
  return band_layer(share(atoms, (double)band / (double)bands),
                    share(atoms, (double)(band + 1) / (double)bands), atoms, (int)(index % 2));
}

static void fill_prism(const sx_profile *profile, sx_body *body, long long atoms, double spacing)
{
  const long long across = bands_across(profile->width, spacing, atoms);
  for (long long i = 0; i < 2 * across; i++) {
    const layer sheet = flat_layer(atoms, across, i);
    const long long up = bands_across(profile->height, spacing, sheet.atoms);
    for (long long k = 0; k < 2 * up; k++) {
      const layer row = flat_layer(sheet.atoms, up, k);
      fill_row(body, (sheet.at - 0.5) * profile->width, (row.at - 0.5) * profile->height,
               row.atoms);
    }
  }
}

void sx_fill_even(const sx_filling *filling, sx_body *body)
{
  const sx_profile *profile = &filling->profile;
  const long long atoms = llround(filling->density * sx_profile_area(profile) * body->length);
  const double spacing = 1 / cbrt(filling->density);
  if (profile->form == SX_PROFILE_SHELL)
    fill_cylinder(body, profile->width / 2, atoms, 0);
  else if (profile->form == SX_PROFILE_ROUND)
    fill_round(profile, body, atoms, spacing);
  else
    fill_prism(profile, body, atoms, spacing);
}
