#include "system/minimizer.h"

#include "numerics/vector.h"
#include "system/system.h"

#include <float.h>
#include <stdlib.h>

/* The rows of `vector`: then come the past steps, and the falls of the force over them. */
enum { DIRECTION, LAST_FORCE, PAST_STEP, PAST_FALL = PAST_STEP + SX_HISTORY };
enum { MOST_BACKTRACKS = 25, IDLE_AT_ROUNDING = 20, MOST_IDLE_STEPS = 500 };
/* Contacts are found anew once the steps add up to this share of the limit of one. */
static const double MOST_DRIFT = 1.0 / 3;
/* Armijo's share of the promised fall in energy. */
static const double SUFFICIENT_FALL = 1e-4;
/* Changes in energy under this share of its terms may be rounding. */
static const double ENERGY_NOISE = 1e-12;
/* A move of so many roundings of a position is long enough to measure a stiffness. */
static const double CLEAR_MOVE = 1e6;

static double product(const sx_minimizer *minimizer, double (*a)[3], double (*b)[3])
{
  return sx_total_product(&minimizer->host, minimizer->owned, a, b);
}

static void add_scaled(const sx_minimizer *minimizer, double (*sum)[3], double factor,
                       double (*term)[3])
{
  for (int i = 0; i < minimizer->owned; i++)
    for (int k = 0; k < 3; k++) sum[i][k] += factor * term[i][k];
}

static void copy(const sx_minimizer *minimizer, double (*to)[3], double (*from)[3])
{
  if (minimizer->owned) memcpy(to, from, minimizer->owned * sizeof *to);
}

static double largest(const sx_minimizer *minimizer, double (*vector)[3])
{
  double most = 0;
  for (int i = 0; i < minimizer->owned; i++)
    for (int k = 0; k < 3; k++) most = sx_max(fabs(vector[i][k]), most);
  sx_greatest(&minimizer->host, &most, 1);
  return most;
}

/* Whether the constraints would take away most of the force, had they come last. */
static bool pushes_held_atoms(const sx_minimizer *minimizer)
{
  if (!minimizer->constrain) return false;
  double(*movable)[3] = minimizer->vector[DIRECTION];
  copy(minimizer, movable, minimizer->force);
  minimizer->constrain(minimizer->context, movable);
  return sqrt(product(minimizer, movable, movable)) < minimizer->force_norm / 2;
}

sx_progress sx_minimizer_start(sx_minimizer *minimizer)
{
  minimizer->renumbered = true;
  minimizer->force_norm = minimizer->lowest_norm =
      sqrt(product(minimizer, minimizer->force, minimizer->force));
  return isfinite(minimizer->force_norm + minimizer->energy) ? SX_MOVING : SX_NOT_A_NUMBER;
}

/* How the constraints act on each atom alone, from a unit force along each axis. What is not a
 * projection is left to the constraints themselves. */
static bool find_freedom(sx_minimizer *minimizer)
{
  if (!sx_array_reserve(&minimizer->freedom, minimizer->owned, sizeof(double[3][3]))) return false;
  double(*freedom)[3][3] = minimizer->freedom.items, (*probe)[3] = minimizer->vector[DIRECTION];
  for (int k = 0; k < 3; k++) {
    for (int i = 0; i < minimizer->owned; i++)
      for (int l = 0; l < 3; l++) probe[i][l] = k == l;
    minimizer->constrain(minimizer->context, probe);
    for (int i = 0; i < minimizer->owned; i++) memcpy(freedom[i][k], probe[i], sizeof *probe);
  }
  for (int i = 0; i < minimizer->owned; i++) {
    bool projects = true;
    for (int k = 0; k < 9; k++)
      projects &= fabs(sx_dot(sx_vector_of(freedom[i][k / 3]), sx_vector_of(freedom[i][k % 3])) -
                       freedom[i][k / 3][k % 3]) < 1e-13;
    for (int k = 0; !projects && k < 9; k++) freedom[i][k / 3][k % 3] = k % 4 == 0;
  }
  minimizer->solver.freedom = freedom;
  return true;
}

/* Contacts cost most to find, and change little in the last steps. */
static void find_springs(sx_minimizer *minimizer)
{
  sx_springs *springs = &minimizer->springs;
  const sx_springs *contacts = &minimizer->contacts;
  if (minimizer->renumbered || minimizer->drift > MOST_DRIFT) {
    sx_springs_clear(springs);
    minimizer->add_springs(minimizer->context, springs, false);
    double limit = -springs->farthest_move;
    sx_greatest(&minimizer->host, &limit, 1);
    springs->farthest_move = isfinite(limit) ? -limit : minimizer->length;
    minimizer->contacts = *springs;
    minimizer->renumbered = false;
    minimizer->drift = 0;
  }
  springs->stiff.count = contacts->stiff.count;
  springs->slack.count = contacts->slack.count;
  springs->energy_scale = contacts->energy_scale;
  minimizer->add_springs(minimizer->context, springs, true);
}

static bool factorize(sx_minimizer *minimizer)
{
  sx_springs *springs = &minimizer->springs;
  find_springs(minimizer);
  sx_total(&minimizer->host, &springs->energy_scale, 1);
  minimizer->noise = ENERGY_NOISE * (fabs(minimizer->energy) + springs->energy_scale);
  minimizer->rounding = DBL_EPSILON * largest(minimizer, minimizer->position);
  if (minimizer->damping == 0)
    minimizer->damping = largest(minimizer, minimizer->force) / springs->farthest_move;

  sx_spring_solver *solver = &minimizer->solver;
  solver->host = &minimizer->host;
  solver->springs = springs;
  solver->owned = minimizer->owned;
  solver->known = minimizer->known;
  return !springs->out_of_memory && (!minimizer->constrain || find_freedom(minimizer)) &&
         sx_spring_solver_factorize(solver, minimizer->damping);
}

/* The two loops of L-BFGS, with the springs between them. */
static void find_direction(sx_minimizer *minimizer)
{
  double(**vector)[3] = minimizer->vector, (*direction)[3] = vector[DIRECTION], share[SX_HISTORY];
  copy(minimizer, direction, minimizer->force);
  for (int age = 0; age < minimizer->remembered; age++) {
    const int n = (minimizer->newest + SX_HISTORY - age) % SX_HISTORY;
    share[age] = product(minimizer, vector[PAST_STEP + n], direction) / minimizer->curvature[n];
    add_scaled(minimizer, direction, -share[age], vector[PAST_FALL + n]);
  }
  sx_spring_solver_solve(&minimizer->solver, direction);
  for (int age = minimizer->remembered - 1; age >= 0; age--) {
    const int n = (minimizer->newest + SX_HISTORY - age) % SX_HISTORY;
    const double taken =
        product(minimizer, vector[PAST_FALL + n], direction) / minimizer->curvature[n];
    add_scaled(minimizer, direction, share[age] - taken, vector[PAST_STEP + n]);
  }
  if (minimizer->constrain) minimizer->constrain(minimizer->context, direction);
  minimizer->slope = product(minimizer, minimizer->force, direction);
}

/* Rounding the positions alone leaves forces of about the stiffness times that rounding. */
static bool is_at_rounding(const sx_minimizer *minimizer)
{
  const double stiffness = fmax(minimizer->solver.diagonal_norm, minimizer->met_stiffness);
  return minimizer->force_norm < 10 * stiffness * minimizer->rounding;
}

static sx_progress why_stuck(const sx_minimizer *minimizer)
{
  if (is_at_rounding(minimizer)) return SX_AT_ROUNDING;
  return pushes_held_atoms(minimizer) ? SX_HELD_BACK : SX_UPHILL;
}

sx_progress sx_minimizer_aim(sx_minimizer *minimizer)
{
  if (minimizer->force_norm == 0) return SX_AT_ROUNDING;
  if (!factorize(minimizer)) return SX_NO_MEMORY;
  if (minimizer->idle_steps >= (is_at_rounding(minimizer) ? IDLE_AT_ROUNDING : MOST_IDLE_STEPS))
    return why_stuck(minimizer);
  double(*direction)[3] = minimizer->vector[DIRECTION];
  find_direction(minimizer);
  if (!(minimizer->slope > 0)) {
    minimizer->remembered = 0;
    find_direction(minimizer);
  }
  if (!(minimizer->slope > 0)) return why_stuck(minimizer);
  minimizer->strain = sx_spring_solver_strain(&minimizer->solver, direction);
  minimizer->step_length = 1 / fmax(minimizer->strain, 1);
  return SX_MOVING;
}

static void remember(sx_minimizer *minimizer, double curvature)
{
  /* Where the energy curves down, L-BFGS has nothing to learn. */
  if (!(curvature > 1e-3 * minimizer->step_length * minimizer->step_length * minimizer->slope))
    return;
  const int n = minimizer->newest = (minimizer->newest + 1) % SX_HISTORY;
  double(**vector)[3] = minimizer->vector;
  for (int i = 0; i < minimizer->owned; i++)
    for (int k = 0; k < 3; k++) {
      vector[PAST_STEP + n][i][k] = minimizer->step_length * vector[DIRECTION][i][k];
      vector[PAST_FALL + n][i][k] = vector[LAST_FORCE][i][k] - minimizer->force[i][k];
    }
  minimizer->curvature[n] = curvature;
  const double move = minimizer->step_length * minimizer->direction_size;
  if (move > CLEAR_MOVE * minimizer->rounding)
    minimizer->met_stiffness =
        sqrt(product(minimizer, vector[PAST_FALL + n], vector[PAST_FALL + n])) / move;
  if (minimizer->remembered < SX_HISTORY) minimizer->remembered++;
}

static void accept(sx_minimizer *minimizer, double end_slope)
{
  remember(minimizer, minimizer->step_length * (minimizer->slope - end_slope));
  minimizer->drift += minimizer->step_length * minimizer->strain;
  /* As in Levenberg's method, the damping follows how far the springs can be trusted. */
  minimizer->damping *= minimizer->step_length > 0.7 ? 0.5 : minimizer->step_length > 0.3 ? 1 : 2;
  minimizer->force_norm = sqrt(product(minimizer, minimizer->force, minimizer->force));
  minimizer->damping =
      fmax(minimizer->damping, 1e-6 * minimizer->force_norm / minimizer->springs.farthest_move);
  const bool gained = minimizer->force_norm < minimizer->lowest_norm ||
                      minimizer->step_length * minimizer->slope > minimizer->noise;
  minimizer->idle_steps = gained ? 0 : minimizer->idle_steps + 1;
  minimizer->lowest_norm = fmin(minimizer->lowest_norm, minimizer->force_norm);
}

static void move_along(sx_minimizer *minimizer, double length)
{
  add_scaled(minimizer, minimizer->position, length, minimizer->vector[DIRECTION]);
  minimizer->evaluate(minimizer->context);
}

sx_progress sx_minimizer_step(sx_minimizer *minimizer, int most_calls)
{
  const double start = minimizer->energy, slope = minimizer->slope;
  const double size = minimizer->direction_size = largest(minimizer, minimizer->vector[DIRECTION]);
  copy(minimizer, minimizer->vector[LAST_FORCE], minimizer->force);
  double length = minimizer->step_length, reached = 0;
  int calls = 0;
  for (; calls < most_calls && calls < MOST_BACKTRACKS && length * size > minimizer->rounding;
       calls++) {
    move_along(minimizer, length - reached);
    reached = length;
    const double end_slope = product(minimizer, minimizer->force, minimizer->vector[DIRECTION]);
    const double work = length * (slope + end_slope) / 2, wanted = SUFFICIENT_FALL * length * slope;
    double fall = start - minimizer->energy;
    /* Where the energy cannot tell, the work of the forces does. */
    if (fabs(fall) <= minimizer->noise ||
        (minimizer->has_loads && minimizer->energy < SX_REFUSED_ENERGY / 2))
      fall = work;
    if (fall >= wanted && isfinite(fall + work)) {
      minimizer->step_length = length;
      accept(minimizer, end_slope);
      return SX_MOVING;
    }
    /* To the lowest point of a parabola. */
    length *= sx_min(sx_max(length * slope / (2 * (length * slope - fall)), 0.1), 0.5);
  }
  /* Even if it has not moved, since the host may write this iteration's state. */
  move_along(minimizer, -reached);
  minimizer->step_length = 0;
  if (calls >= most_calls) return SX_OUT_OF_CALLS;
  /* Without its history it gets one more try. After that, the next aim gives up. */
  if (minimizer->remembered == 0) minimizer->idle_steps = MOST_IDLE_STEPS;
  minimizer->remembered = 0;
  return SX_MOVING;
}

void sx_minimizer_free(sx_minimizer *minimizer)
{
  sx_springs_free(&minimizer->springs);
  sx_spring_solver_free(&minimizer->solver);
  free(minimizer->freedom.items);
}
