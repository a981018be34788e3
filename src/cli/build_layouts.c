#include "build_layouts.h"

#include "build_options.h"
#include "generate/layouts.h"
#include "generate/mat_plan.h"
#include "generate/radius_classes.h"

#include <limits.h>

static bool count_bonds(const build_job *job, sx_fibre_size *fibre, sx_problem *problem)
{
  const double bonds = fmax(1, round(fibre->length / job->spacing));
  if (!sx_strands_allow(bonds, problem)) return false;
  fibre->bonds = (int)bonds;
  return true;
}

static bool take_fibre(options *given, build_job *job, bool endless, sx_fibre_size *fibre,
                       sx_problem *problem)
{
  long long beads = 0;
  fibre->shape = job->shape;
  if (!options_require(given, "length", problem) ||
      !option_amount(given, "length", &fibre->length, problem) ||
      !options_apart(given, "beads", "spacing", problem) ||
      !options_integer(given, "beads", 2 + endless, SX_MOST_BEADS, &beads, problem))
    return false;
  if (beads) job->spacing = fibre->length / (double)(beads - !endless);
  return count_bonds(job, fibre, problem);
}

void build_enclose(build_job *job)
{
  double diameter = 0;
  for (int kind = 0; kind < job->kinds; kind++)
    diameter = fmax(diameter, sx_shape_diameter(&job->material.shape[kind]));
  const double bond = sx_norm(sx_strand_bond(&job->set, sx_strand_at(&job->set, 0), 0));
  sx_strands_enclose(&job->set, job->margin > 0 ? job->margin : 5 * diameter + 2 * bond);
}

static bool take_pair_pose(options *given, sx_pair_layout *pair, sx_problem *problem)
{
  int bends;
  pair->angle = pair->end_on ? 90 : 0;
  if (!options_require(given, "gap", problem) ||
      !option_distance(given, "gap", &pair->gap, problem) ||
      !options_number(given, "angle", &pair->angle, problem) ||
      !options_number(given, "shift", &pair->shift, problem) ||
      !options_numbers(given, "bend", 1, 2, pair->bend, &bends, problem))
    return false;
  if (bends == 2 && pair->nested) return sx_fail(problem, "--nested takes one curvature in --bend");
  if (bends == 1) pair->bend[1] = pair->bend[0];
  int across = pair->fibre[0].shape.kind == SX_RECT && pair->angle != 0 && !pair->end_on;
  if (!option_choice(given, "across", "y|z", &across, problem)) return false;
  pair->across = across + 1;
  return true;
}

bool build_pair(options *given, build_job *job, sx_problem *problem)
{
  sx_pair_layout pair = {.end_on = options_flag(given, "end")};
  pair.nested = options_flag(given, "nested");
  int periodic = 0;
  if (!option_choice(given, "periodic", "none|x", &periodic, problem) ||
      !take_fibre(given, job, periodic, &pair.fibre[0], problem))
    return false;
  pair.periodic = periodic;
  sx_fibre_size *second = &pair.fibre[1];
  *second = pair.fibre[0];
  if (!option_shape(given, "2", &second->shape, &pair.unequal, problem) ||
      !option_amount(given, "length2", &second->length, problem) ||
      !count_bonds(job, second, problem) || !take_pair_pose(given, &pair, problem) ||
      !options_finish(given, 1, problem) || !sx_lay_pair(&pair, &job->set, problem))
    return false;
  job->material.shape[1] = second->shape;
  job->kinds += pair.unequal;
  build_enclose(job);
  return true;
}

static bool take_grid(options *given, sx_bundle_layout *bundle, sx_problem *problem)
{
  long long fibres = 7;
  double grid[2] = {0};
  int count;
  if (!options_apart(given, "fibres", "grid", problem) ||
      !options_integer(given, "fibres", 1, SX_MOST_BEADS, &fibres, problem) ||
      !option_amounts(given, "grid", 2, 2, grid, &count, problem))
    return false;
  for (int k = 0; k < count; k++)
    if (grid[k] != floor(grid[k]) || grid[k] > SX_MOST_BEADS)
      return sx_fail(problem, "--grid takes two whole numbers up to %d", SX_MOST_BEADS);
  bundle->fibres = (int)fibres;
  bundle->columns = (int)grid[0];
  bundle->rows = (int)grid[1];
  return true;
}

static bool take_cv(options *given, const char *name, double most, double *cv, sx_problem *problem)
{
  return options_number(given, name, cv, problem) &&
         ((*cv >= 0 && *cv <= most) ||
          sx_fail(problem,
                  "--%s must be from 0 to %g, not %g: it is the standard deviation over the mean",
                  name, most, *cv));
}

static bool take_seed(options *given, uint64_t *seed, sx_problem *problem)
{
  long long number = 1;
  if (!options_integer(given, "seed", 0, LLONG_MAX, &number, problem)) return false;
  *seed = (uint64_t)number;
  return true;
}

static bool take_yarn(options *given, sx_bundle_layout *bundle, sx_problem *problem)
{
  bundle->stagger = options_flag(given, "stagger");
  if (!take_cv(given, "length-cv", 2, &bundle->length_cv, problem) ||
      !options_number(given, "pitch", &bundle->pitch, problem) ||
      !option_amount(given, "yarn-length", &bundle->yarn_length, problem) ||
      !take_seed(given, &bundle->seed, problem))
    return false;
  if (options_has(given, "pitch") && !(fabs(bundle->pitch) >= 1e-50 && fabs(bundle->pitch) <= 1e50))
    return sx_fail(problem, "--pitch must be the length of one turn; leave it out for no twist");
  if (bundle->stagger) return true;
  if (bundle->yarn_length > 0) return sx_fail(problem, "--yarn-length needs --stagger");
  return bundle->length_cv == 0 || !bundle->periodic_axis ||
         sx_fail(problem,
                 "--length-cv needs --stagger here, since the fibres are otherwise endless");
}

bool build_bundle(options *given, build_job *job, sx_problem *problem)
{
  int periodic = 0;
  if (!option_choice(given, "periodic", "none|x|yz|xyz", &periodic, problem)) return false;
  sx_bundle_layout bundle = {.periodic_axis = periodic & 1, .periodic_sides = periodic & 2};
  if (!take_yarn(given, &bundle, problem) ||
      !take_fibre(given, job, bundle.periodic_axis && !bundle.stagger, &bundle.fibre, problem) ||
      !options_require(given, "gap", problem) ||
      !option_distance(given, "gap", &bundle.gap, problem) || !take_grid(given, &bundle, problem) ||
      !options_finish(given, 1, problem) || !sx_lay_bundle(&bundle, &job->set, problem))
    return false;
  job->yarn = sx_is_yarn(&bundle);
  build_enclose(job);
  return true;
}

static bool take_classes(options *given, build_job *job, sx_problem *problem)
{
  sx_material *material = &job->material;
  long long classes = SX_USUAL_CLASSES;
  double cv = 0;
  if (!take_cv(given, "radius-cv", 1, &cv, problem) ||
      !options_integer(given, "classes", 1, SX_MOST_KINDS, &classes, problem))
    return false;
  if (cv == 0)
    return options_has(given, "radius-cv") || !options_has(given, "classes") ||
           sx_fail(problem, "--classes needs --radius-cv");
  job->kinds = (int)classes;
  material->classes = true;
  return sx_log_normal_classes(material->shape, job->kinds, cv, problem);
}

static bool take_mat_count(options *given, sx_mat_layout *mat, sx_problem *problem)
{
  long long fibres = 0;
  double fraction = 0;
  if (!options_apart(given, "fibres", "fraction", problem) ||
      !options_integer(given, "fibres", 1, SX_MOST_BEADS, &fibres, problem) ||
      !option_amount(given, "fraction", &fraction, problem))
    return false;
  mat->fibres = (int)fibres;
  if (fraction == 0) return fibres > 0 || sx_fail(problem, "--fibres or --fraction is required");
  if (fraction >= 1) return sx_fail(problem, "--fraction is a part of the volume, below 1");
  return sx_mat_count_fibres(mat, fraction, problem);
}

bool build_mat(options *given, build_job *job, sx_problem *problem)
{
  const sx_shape *shape = &job->shape;
  sx_mat_layout mat = {.gap = build_usual_gap(shape)};
  int periodic_z = 1;
  mat.pack = job->packed = options_flag(given, "pack");
  if (!take_classes(given, job, problem)) return false;
  mat.shapes = job->material.shape;
  mat.classes = job->kinds;
  if (!take_cv(given, "length-cv", 2, &mat.length_cv, problem) ||
      !take_fibre(given, job, false, &mat.fibre, problem) ||
      !options_require(given, "box", problem) || !option_triple(given, "box", &mat.box, problem) ||
      !take_mat_count(given, &mat, problem) || !option_distance(given, "gap", &mat.gap, problem) ||
      !options_number(given, "tilt", &mat.tilt, problem) || !take_seed(given, &mat.seed, problem) ||
      !option_choice(given, "periodic", "xy|xyz", &periodic_z, problem) ||
      !options_finish(given, 1, problem))
    return false;
  if (mat.tilt < 0 || mat.tilt > 90) return sx_fail(problem, "--tilt must be from 0 to 90 degrees");
  if (mat.fibres < mat.classes)
    return sx_fail(problem, "each of %d classes needs a fibre; lower --classes", mat.classes);
  mat.periodic_z = periodic_z;
  job->film = periodic_z ? 0 : mat.box.z;
  job->mat = mat.pack || mat.length_cv > 0 || mat.classes > 1;
  if (!sx_lay_mat(&mat, &job->set, problem)) return false;
  build_enclose(job);
  return true;
}
