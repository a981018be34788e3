#include "contact/friction_range.h"

#include "numerics/root.h"

/* In rest gaps. Attraction peaks near 1.25, and second neighbours in a bundle lie beyond 2.5. */
static const double FULL_CONTACT = 1.5, NO_CONTACT = 2.5;
/* A push under this share of the strongest pull is a table's noise. */
static const double NOISE = 1e-6;

/* `pressure` is the line force at a gap, positive when it presses. */
static sx_contact_range range_of(gsl_function pressure, double core, double cutoff)
{
  const double growth = 1.02;
  sx_contact_range range = {.scale = 4 * core};
  double pull = 0;
  for (double gap = core; gap < cutoff;) {
    const double line_force = GSL_FN_EVAL(&pressure, gap);
    if (line_force < 0 && pull == 0 && range.reach > 0) {
      const double rest = range.rest = sx_find_root(pressure, gap / growth, gap),
                   step = rest / 1000;
      range.stiffness =
          (GSL_FN_EVAL(&pressure, rest - step) - GSL_FN_EVAL(&pressure, rest + step)) / (2 * step);
    }
    pull = fmax(pull, -line_force);
    gap *= growth;
    if (line_force > NOISE * pull) range.reach = gap;
  }
  range.none = range.rest > 0    ? fmin(NO_CONTACT * range.rest, cutoff)
               : range.reach > 0 ? fmin(range.reach, cutoff)
                                 : cutoff;
  range.full = range.rest > 0 ? fmin(FULL_CONTACT * range.rest, (range.rest + range.none) / 2)
                              : (1 - SX_FADE_WIDTH) * range.none;
  range.reach = fmax(range.reach, range.none);
  return range;
}

/* Ribbons rest at one gap side by side, and at another when stacked. The wider counts. */
static sx_contact_range wider(sx_contact_range first, sx_contact_range second)
{
  return first.none > second.none ? first : second;
}

typedef struct {
  const void *law;
  int side; /* along which the sections approach: 0 for the width, 1 for the height */
} approach;

static double fibre_pressure(double gap, void *data)
{
  const approach *way = data;
  const sx_fibre_law *law = way->law;
  double gaps[2] = {-law->touch[0], -law->touch[1]};
  gaps[way->side] = gap;
  return -sx_fibre_law_parallel(law, gaps).slope[way->side];
}

sx_contact_range sx_fibre_contact_range(const sx_fibre_law *law)
{
  sx_contact_range range = {0};
  for (int side = 0; side < law->gap_count; side++)
    range = wider(range, range_of((gsl_function){fibre_pressure, &(approach){law, side}}, law->core,
                                  law->cutoff));
  return range;
}

static double wall_pressure(double gap, void *data)
{
  const approach *way = data;
  const sx_wall_law *law = way->law;
  const double half = law->shape.half[way->side];
  sx_wall_section section = {.height = half + gap};
  section.extent_squared[way->side] = half * half;
  const sx_wall_value found = sx_wall_gap(law, &section);
  return -sx_wall_energy(law, &section, &found).by_height;
}

sx_contact_range sx_wall_contact_range(const sx_wall_law *law)
{
  sx_contact_range range = {0};
  for (int side = 0; side <= (law->shape.kind == SX_RECT); side++)
    range = wider(range, range_of((gsl_function){wall_pressure, &(approach){law, side}}, law->core,
                                  law->cutoff));
  return range;
}
