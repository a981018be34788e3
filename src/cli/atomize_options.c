#include "atomize_options.h"

#include "build_options.h"

#include <limits.h>

enum { MOST_INDEX = 1000 };
static const double carbon_bond = 1.421, carbon_mass = 12.011;

/* Whole numbers from `least` to MOST_INDEX, not all zero. */
static bool take_indices(options *given, const char *name, int count, int least, int *indices,
                         sx_problem *problem)
{
  double values[3];
  int found;
  if (!options_numbers(given, name, count, count, values, &found, problem)) return false;
  bool any = found == 0;
  for (int i = 0; i < found; i++) {
    if (values[i] != floor(values[i]) || values[i] < least || values[i] > MOST_INDEX)
      return sx_fail(problem, "--%s takes whole numbers from %d to %d", name, least, MOST_INDEX);
    indices[i] = (int)values[i];
    any |= indices[i] != 0;
  }
  return any || sx_fail(problem, "--%s cannot be all zeros", name);
}

static bool take_turn(options *given, sx_filling *filling, sx_problem *problem)
{
  double degrees = 0;
  long long seed = 0;
  filling->seeded = options_has(given, "seed");
  if (!options_apart(given, "seed", "spin", problem) ||
      !options_integer(given, "seed", 0, LLONG_MAX, &seed, problem) ||
      !options_number(given, "spin", &degrees, problem))
    return false;
  filling->seed = (uint64_t)seed;
  filling->spin = remainder(degrees, 360) * M_PI / 180;
  return true;
}

static bool take_tube(options *given, const char *name, sx_filling *filling, sx_problem *problem)
{
  int indices[2] = {0};
  double bond = carbon_bond;
  if (!take_indices(given, name, 2, 0, indices, problem) ||
      !option_amount(given, "bond", &bond, problem))
    return false;
  if (indices[0] < 2 || indices[1] > indices[0])
    return sx_fail(problem, "--%s=N,M needs N of 2 or more, and M no larger", name);
  *filling = sx_tube_filling(indices[0], indices[1], bond);
  return take_turn(given, filling, problem);
}

static bool take_lattice(options *given, sx_filling *filling, sx_problem *problem)
{
  filling->direction[0] = 1;
  return options_apart(given, "seed", "orient", problem) &&
         take_indices(given, "orient", 3, -MOST_INDEX, filling->direction, problem) &&
         take_turn(given, filling, problem);
}

static bool take_continuum(options *given, int kind, sx_filling *filling, double *fineness,
                           sx_problem *problem)
{
  const bool shell = filling->shape.kind == SX_SHELL;
  int pattern = shell ? SX_FILL_EVEN : SX_FILL_FCC;
  double refine = 1;
  if (!options_require(given, "density", problem) ||
      !option_amount(given, "density", &filling->density, problem) ||
      (kind == 1 && !option_amount(given, "density2", &filling->density, problem)) ||
      !option_amount(given, "refine", &refine, problem) ||
      !option_choice(given, "fill", "even|fcc|sc", &pattern, problem))
    return false;
  if (shell && pattern != SX_FILL_EVEN)
    return sx_fail(problem, "a shell takes --fill=even; for a honeycomb use --tube");
  filling->pattern = pattern;
  const double atoms = pow(refine, shell ? 2 : 3);
  if (kind == 1 && atoms != *fineness)
    return sx_fail(problem, "--refine needs two solids or two shells");
  *fineness = atoms;
  filling->density *= atoms;
  return pattern == SX_FILL_EVEN || take_lattice(given, filling, problem);
}

/* Leaves `found` false if the options give no shape for this kind of fibre. */
static bool take_filling(options *given, int kind, sx_filling *filling, bool *found,
                         double *fineness, sx_problem *problem)
{
  const char *tube = kind ? "tube2" : "tube";
  if (!option_shape(given, kind ? "2" : "", &filling->shape, found, problem) ||
      !options_apart(given, tube, "refine", problem))
    return false;
  if (!options_has(given, tube))
    return !*found || take_continuum(given, kind, filling, fineness, problem);
  if (*found) return sx_fail(problem, "--%s sets the shape, so give no other", tube);
  *found = true;
  return take_tube(given, tube, filling, problem);
}

bool atomize_options(options *given, sx_twin *twin, double *fineness, sx_problem *problem)
{
  bool found;
  *fineness = 1;
  if (!take_filling(given, 0, &twin->filling[0], &found, fineness, problem)) return false;
  if (!found) return sx_fail(problem, "a shape is required: --radius, --shell, --size or --tube");
  if (!take_filling(given, 1, &twin->filling[1], &found, fineness, problem)) return false;
  twin->kinds = 1 + found;
  twin->mass = twin->filling[0].pattern == SX_FILL_TUBE ? carbon_mass : 1;
  if (!option_amount(given, "mass", &twin->mass, problem)) return false;
  twin->mass /= *fineness;
  return option_atom_style(given, &twin->style, problem);
}
