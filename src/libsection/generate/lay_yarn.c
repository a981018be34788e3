/* A yarn's fibres lie along lanes: the lines of a bundle's lattice, or the helices that twist makes
 * of them. Finite fibres have whole numbers of equal bonds, so that they share one bond type. */
#include "generate/helices.h"
#include "generate/layouts.h"
#include "generate/log_normal.h"
#include "generate/rng.h"

#include <stdlib.h>

/* A period holds so many fibres of unequal length by default, and lanes are drawn so many times. */
enum { FIBRES_IN_PERIOD = 8, DRAWS_OF_A_LANE = 32, LEAST_BONDS_IN_TURN = 8 };

typedef struct {
  const sx_bundle_layout *bundle;
  sx_strands *set;
  sx_problem *problem;
  double bond, twist;
  double length; /* along x, where lanes are filled */
  uint64_t rng;
} yarn;

typedef struct {
  sx_vector place;
  double advance;  /* of one bond, along x */
  double interval; /* the least from the end of one fibre to the start of the next, along x */
} lane;

static lane lane_at(const yarn *spun, sx_vector place)
{
  const double gap = spun->bundle->gap, radius = sx_width(&spun->bundle->fibre.shape) / 2;
  /* On a helix two end faces tilt towards each other, by their bonds' angle. */
  const double tilt = sx_helix_curvature(place, spun->twist) * (spun->bond + gap + radius);
  return (lane){place, sx_helix_advance(place, spun->twist, spun->bond),
                sx_helix_advance(place, spun->twist, gap + radius * tilt)};
}

static bool add_beads(yarn *spun, const lane *path, sx_strand strand, double start, double beads)
{
  if (!sx_strands_allow((double)spun->set->beads.count + beads, spun->problem) ||
      !sx_strands_begin(spun->set, strand, spun->problem))
    return false;
  for (int i = 0; i < beads; i++) {
    const sx_vector bead = sx_helix_point(path->place, spun->twist, start + i * path->advance);
    if (!sx_strands_add_bead(spun->set, bead, spun->problem)) return false;
  }
  return true;
}

static bool add_fibre(yarn *spun, const lane *path, double start, double bonds)
{
  return bonds < 1 || add_beads(spun, path, (sx_strand){0}, start, bonds + 1);
}

static bool add_endless(yarn *spun, lane path)
{
  const double bonds = ceil(spun->length / path.advance - 1e-9);
  path.advance = spun->length / bonds;
  const sx_strand strand = {.closed = true, .winding = sx_xyz(spun->length, 0, 0)};
  return add_beads(spun, &path, strand, path.advance / 2, bonds);
}

static double draw_bonds(const yarn *spun, uint64_t *rng)
{
  return sx_bonds_at_size(&spun->bundle->fibre, sx_log_normal_draw(rng, spun->bundle->length_cv));
}

/* Fibres follow each other from before the yarn's start, and are cut off at its two ends. */
static bool fill_open_lane(yarn *spun, const lane *path, double phase)
{
  double bonds = ceil(phase * draw_bonds(spun, &spun->rng));
  for (double start = 0; start < spun->length; bonds = draw_bonds(spun, &spun->rng)) {
    const double room = floor((spun->length - start) / path->advance + 1e-9);
    if (!add_fibre(spun, path, start, fmin(bonds, room))) return false;
    start += bonds * path->advance + path->interval;
  }
  return true;
}

/* The fibres that a state of the generator gives, until they come nearest to filling a period. */
typedef struct {
  uint64_t rng;
  double fibres, bonds, misfit;
} lane_draw;

static lane_draw draw_lane(yarn *spun, const lane *path)
{
  for (lane_draw draw = {spun->rng, 0, 0, spun->length};;) {
    const double bonds = draw_bonds(spun, &spun->rng);
    const double misfit = draw.misfit - bonds * path->advance - path->interval;
    if (draw.fibres > 0 && fabs(misfit) >= draw.misfit) return draw;
    draw = (lane_draw){draw.rng, draw.fibres + 1, draw.bonds + bonds, misfit};
  }
}

/* The draw that fits best is scaled to fit, and less than a bond is left to widen the intervals. */
static bool fill_periodic_lane(yarn *spun, const lane *path, double phase)
{
  lane_draw best = draw_lane(spun, path);
  for (int i = 1; i < DRAWS_OF_A_LANE && spun->bundle->length_cv > 0; i++) {
    const lane_draw draw = draw_lane(spun, path);
    if (fabs(draw.misfit) < fabs(best.misfit)) best = draw;
  }
  const double bonds = floor((spun->length - best.fibres * path->interval) / path->advance + 1e-9);
  if (bonds < 1)
    return sx_fail(spun->problem, "--yarn-length must be longer than a bond and a gap");
  const double interval = (spun->length - bonds * path->advance) / best.fibres;
  double drawn = 0, laid = 0;
  for (int i = 0; i < best.fibres; i++) {
    drawn += draw_bonds(spun, &best.rng);
    const double start = phase * spun->length / best.fibres + laid * path->advance + i * interval;
    const double own = round(drawn * bonds / best.bonds) - laid;
    if (!add_fibre(spun, path, start, own)) return false;
    laid += own;
  }
  return true;
}

static bool fill_lane(yarn *spun, sx_vector place, double phase, double size)
{
  const sx_bundle_layout *bundle = spun->bundle;
  const lane path = lane_at(spun, place);
  if (bundle->periodic_axis)
    return bundle->stagger ? fill_periodic_lane(spun, &path, phase) : add_endless(spun, path);
  if (bundle->yarn_length > 0) return fill_open_lane(spun, &path, phase);
  const double bonds = sx_bonds_at_size(&bundle->fibre, size);
  const double middle = bundle->fibre.length / 2 * (1 + (bundle->stagger ? phase : 0));
  return add_fibre(spun, &path, middle - bonds * path.advance / 2, bonds);
}

/* Evenly spaced phases in a random order keep the ends from gathering in one section. */
static bool fill_lanes(yarn *spun, const sx_vector *places, int count)
{
  double *phases = malloc(2 * sizeof *phases * count);
  if (!phases) return sx_fail(spun->problem, "out of memory");
  double *sizes = phases + count;
  for (int i = 0; i < count; i++) phases[i] = (i + 0.5) / count;
  sx_log_normal_sizes(spun->bundle->length_cv, count, sizes);
  sx_rng_shuffle(&spun->rng, phases, count);
  sx_rng_shuffle(&spun->rng, sizes, count);
  bool filled = true;
  for (int i = 0; filled && i < count; i++)
    filled = fill_lane(spun, places[i], phases[i], sizes[i]);
  free(phases);
  return filled && (spun->set->beads.count > 0 ||
                    sx_fail(spun->problem, "--yarn-length must be longer than a bond"));
}

/* A period holds whole turns. One that the user chose is never changed. */
static bool choose_period(yarn *spun)
{
  const sx_bundle_layout *bundle = spun->bundle;
  const bool chosen = !bundle->stagger || bundle->yarn_length > 0;
  const double pitch = fabs(bundle->pitch);
  if (!bundle->stagger) spun->length = bundle->fibre.length;
  if (!chosen)
    spun->length =
        (bundle->length_cv > 0 ? FIBRES_IN_PERIOD : 1) * (bundle->fibre.length + bundle->gap);
  if (pitch > 0) {
    const double turns = fmax(1, round(spun->length / pitch));
    if (!chosen) spun->length = turns * pitch;
    if (fabs(turns * pitch / spun->length - 1) > 1e-3)
      return sx_fail(
          spun->problem,
          "a periodic bundle needs whole turns; make --%s a multiple of --pitch, such as %g",
          bundle->stagger ? "yarn-length" : "length", turns * pitch);
    spun->twist = copysign(2 * M_PI * turns / spun->length, bundle->pitch);
  }
  spun->set->box.periodic[0] = true;
  spun->set->box.edge[0].x = spun->length;
  return spun->length > 2 * spun->bond ||
         sx_fail(spun->problem, "the box must be longer than two bonds along x; lower --spacing");
}

static bool twist_lanes(yarn *spun, sx_vector *places, int count)
{
  const sx_bundle_layout *bundle = spun->bundle;
  if (bundle->fibre.shape.kind == SX_RECT)
    return sx_fail(spun->problem, "rectangles stay in the xy plane, so they take no --pitch");
  if (bundle->periodic_sides)
    return sx_fail(spun->problem, "a twisted bundle cannot be periodic sideways; use --periodic=x");
  if (LEAST_BONDS_IN_TURN * spun->bond > fabs(bundle->pitch))
    return sx_fail(spun->problem, "a turn needs %d bonds at least; lower --spacing",
                   LEAST_BONDS_IN_TURN);
  /* A hexagon's first fibre lies on the axis already. */
  sx_vector axis = sx_xyz(0, 0, 0);
  for (int i = 0; bundle->rows && i < count; i++)
    axis = sx_add_scaled(axis, 1.0 / count, places[i]);
  for (int i = 0; i < count; i++) places[i] = sx_minus(places[i], axis);
  return sx_helices_spread(places, count, spun->twist, sx_width(&bundle->fibre.shape) + bundle->gap,
                           spun->bond, spun->problem);
}

bool sx_lay_yarn(const sx_bundle_layout *bundle, sx_vector *places, int count, sx_strands *set,
                 sx_problem *problem)
{
  yarn spun = {.bundle = bundle,
               .set = set,
               .problem = problem,
               .bond = bundle->fibre.length / bundle->fibre.bonds,
               .twist = bundle->pitch != 0 ? 2 * M_PI / bundle->pitch : 0,
               .length = bundle->yarn_length,
               .rng = bundle->seed};
  return (!bundle->periodic_axis || choose_period(&spun)) &&
         sx_strands_allow(round(count * spun.length / spun.bond), problem) &&
         (bundle->pitch == 0 || twist_lanes(&spun, places, count)) &&
         fill_lanes(&spun, places, count);
}
