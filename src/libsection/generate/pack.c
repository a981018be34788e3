/* Damped dynamics of inextensible chains with soft contacts. A force is the step that it adds to a
 * bead's velocity, so stiffnesses are pure numbers: their sum at a bead must stay below about 3.
 *
 * Fibres start stiff, which spreads their bends evenly, and soften until the contacts win. A bend
 * near its limit meets a stiffness that stays. The numbers were tuned on flat mats of 40 % solid.
 */
#include "generate/pack.h"

#include "generate/bond_lengths.h"
#include "generate/coarse_fibres.h"
#include "generate/pack_contacts.h"
#include "geometry/spine.h"

#include <stdlib.h>

enum { MOST_STEPS = 4000, STEPS_A_ROUND = 50, MOST_IDLE_ROUNDS = 12, MOST_NEWTON_STEPS = 20 };
static const double contact_stiffness = 0.35, limit_stiffness = 0.55;
static const double bend_stiffness = 0.2, tilt_stiffness = 0.2, place_stiffness = 0.02;
/* The shares of those three, and of a bead's velocity, that each step leaves. Once few faults are
 * left, swinging beads make most of them, and more damping ends it sooner. */
static const double softening = 0.988, early_inertia = 0.94, late_inertia = 0.85,
                    few_faults = 0.015;
/* In widths. */
static const double margin = 0.015, longest_step = 0.1;
/* Of a bend's limit: where the stiffness sets in, and what a bead that stays beyond it aims for, by
 * lowering that onset by `gain` of the excess each step. */
static const double onset = 0.75, aim = 0.88, gain = 0.02;
/* Fibres have jammed if a round leaves `jammed_share` of the energy, and that is over `crowded`
 * squared widths a bead. */
static const double jammed_share = 0.87, crowded = 0.003;

typedef struct {
  sx_vector velocity, rest_bend, rest_place;
  double rest_rise;
  double most_bend, strictness;
} bead_state;

typedef struct {
  sx_strands *set;
  const sx_packing *packing;
  sx_pack_contacts contacts;
  bead_state *states;
  sx_vector *forces;
  double *lengths; /* of the bond after each bead */
  sx_bond_work *work;
  double bond;   /* the mean length */
  double vigour; /* the share of their first stiffness that the fibres still have */
} packer;

/* With a turn of 2a between bonds h, the bend is h sin a and the curvature 2 sin a/(h cos^2 a).
 * Long bonds turn by 40 degrees at most. */
static double most_bend(double bond, double radii)
{
  const double most = SX_MOST_BENDING / radii * bond;
  return bond * sx_min(most / (1 + sqrt(1 + most * most)), 0.34);
}

static void measure_fibre(packer *job, const sx_strand *strand)
{
  const sx_packing *packing = job->packing;
  const double radius = packing->shapes[strand->kind].half[0];
  const double radii = radius + sx_widest_shape(packing->shapes, packing->kinds)->half[0];
  const double share = 1 / (double)job->set->beads.count;
  for (int i = 0; i < strand->beads; i++) {
    const sx_centre_line line = sx_spine_piece_of(job->set, strand, i).line;
    const double bond = sx_norm(sx_plus(line.heading, line.bend));
    job->states[strand->first + i].most_bend =
        sx_max(most_bend(bond, radii), 1.5 * sx_norm(line.bend));
    job->states[strand->first + i].rest_place = line.bead;
    job->lengths[strand->first + i] = bond;
    job->bond += share * bond;
    job->contacts.width += share * 2 * radius;
  }
}

static void take_as_rest(packer *job, const sx_strand *strand)
{
  for (int i = 0; i < strand->beads; i++) {
    const sx_centre_line line = sx_spine_piece_of(job->set, strand, i).line;
    job->states[strand->first + i].rest_bend = line.bend;
    job->states[strand->first + i].rest_rise = line.heading.z;
  }
}

static double wall_force(const packer *job, double radius, sx_vector bead, sx_pack_tally *tally)
{
  const double off = bead.z - job->packing->film / 2;
  const double beyond = fabs(off) + radius - job->packing->film / 2;
  if (beyond > 0) sx_pack_fault(tally, bead);
  return -copysign(contact_stiffness * sx_max(0, beyond + 2 * job->contacts.margin), off);
}

static void bend_fibre(packer *job, const sx_strand *strand, sx_pack_tally *tally)
{
  const double elastic = bend_stiffness * job->vigour;
  const double level = job->packing->keep_tilt ? tilt_stiffness * job->vigour : 0;
  const double tether = job->packing->keep_place ? place_stiffness * job->vigour : 0;
  for (int i = 0; i < strand->beads; i++) {
    bead_state *state = &job->states[strand->first + i];
    const sx_centre_line line = sx_spine_piece_of(job->set, strand, i).line;
    const double bend = sx_norm(line.bend), most = state->most_bend;
    state->strictness =
        sx_min(onset * most, sx_max(0, state->strictness + gain * (bend - aim * most)));
    const double excess = bend + state->strictness - onset * most;
    sx_centre_line pull = {.bead = sx_scale(tether, sx_minus(state->rest_place, line.bead)),
                           .heading.z = level * (state->rest_rise - line.heading.z),
                           .bend = sx_scale(elastic, sx_minus(state->rest_bend, line.bend))};
    if (excess > 0)
      pull.bend = sx_add_scaled(pull.bend, (elastic - limit_stiffness) * excess / bend, line.bend);
    if (!(bend <= most)) sx_pack_fault(tally, line.bead);
    if (job->packing->film > 0)
      pull.bead.z += wall_force(job, job->packing->shapes[strand->kind].half[0], line.bead, tally);
    sx_spine_piece_pull(strand, i, sx_line_bead_slope(&pull), job->forces);
  }
}

static bool refuse_stuck(sx_vector place, sx_problem *problem)
{
  return sx_fail(problem,
                 "--pack cannot part the fibres near (%g, %g, %g); lower --gap or the density, "
                 "space the beads about a diameter apart, or smooth a fold there",
                 place.x, place.y, place.z);
}

/* A fibre that folds flat has a bond without a direction, and flies off or becomes NaN. */
static bool check_beads(const packer *job, sx_problem *problem)
{
  const sx_vector *beads = job->set->beads.items;
  const double far = 1e4 * (job->bond + job->contacts.width);
  for (size_t i = 0; i < job->set->beads.count; i++) {
    const sx_vector moved = sx_minus(beads[i], job->states[i].rest_place);
    if (!(sx_dot(moved, moved) < far * far))
      return refuse_stuck(job->states[i].rest_place, problem);
  }
  return true;
}

static bool find_forces(packer *job, bool thorough, sx_pack_tally *tally, sx_problem *problem)
{
  *tally = (sx_pack_tally){0};
  if (!check_beads(job, problem)) return false;
  memset(job->forces, 0, job->set->beads.count * sizeof *job->forces);
  for (size_t f = 0; f < job->set->strands.count; f++)
    bend_fibre(job, sx_strand_at(job->set, f), tally);
  return sx_pack_contacts_push(&job->contacts, thorough, job->forces, tally, problem);
}

static double restore_lengths(packer *job, const sx_strand *strand)
{
  return sx_restore_bond_lengths(job->set, strand, job->lengths + strand->first, job->work);
}

static void make_lengths_exact(packer *job)
{
  for (size_t f = 0; f < job->set->strands.count; f++)
    for (int i = 0; i < MOST_NEWTON_STEPS; i++)
      if (restore_lengths(job, sx_strand_at(job->set, f)) < 1e-10) break;
}

static void move_fibre(packer *job, const sx_strand *strand, double inertia)
{
  sx_vector *beads = (sx_vector *)job->set->beads.items + strand->first;
  bead_state *states = job->states + strand->first;
  const double most = longest_step * sx_min(job->contacts.width, job->bond);
  for (int i = 0; i < strand->beads; i++) {
    const sx_vector step =
        sx_add_scaled(job->forces[strand->first + i], inertia, states[i].velocity);
    const double square = sx_dot(step, step);
    states[i].velocity = beads[i];
    beads[i] = sx_add_scaled(beads[i], square > most * most ? most / sqrt(square) : 1, step);
  }
  restore_lengths(job, strand);
  for (int i = 0; i < strand->beads; i++)
    states[i].velocity = sx_minus(beads[i], states[i].velocity);
}

typedef struct {
  double energy;
  double fewest_faults;
  int idle_rounds;
} progress;

static bool is_crowded(const packer *job, const sx_pack_tally *tally)
{
  const double width = job->contacts.width;
  return tally->energy > crowded * width * width * ((double)job->set->beads.count + 200);
}

static bool judge_round(const packer *job, const sx_pack_tally *tally, progress *so_far,
                        sx_problem *problem)
{
  if (is_crowded(job, tally) && tally->energy > jammed_share * so_far->energy)
    return sx_fail(problem, "the fibres jam: " SX_OUT_OF_REACH);
  so_far->energy = tally->energy;
  so_far->idle_rounds =
      (double)tally->faults < 0.9 * so_far->fewest_faults ? 0 : so_far->idle_rounds + 1;
  if (so_far->idle_rounds == 0) so_far->fewest_faults = (double)tally->faults;
  return so_far->idle_rounds < MOST_IDLE_ROUNDS || refuse_stuck(tally->place, problem);
}

static bool relax(packer *job, sx_problem *problem)
{
  progress so_far = {INFINITY, INFINITY, 0};
  sx_pack_tally tally;
  for (size_t f = 0; f < job->set->strands.count; f++) take_as_rest(job, sx_strand_at(job->set, f));
  for (int step = 0; step < MOST_STEPS; step++, job->vigour *= softening) {
    /* A local overlap may move too few capsules to renew the list. */
    const bool round = step % STEPS_A_ROUND == 0;
    if (!find_forces(job, round, &tally, problem)) return false;
    if (tally.faults == 0) {
      make_lengths_exact(job);
      if (!find_forces(job, true, &tally, problem)) return false;
    }
    if (tally.faults == 0) return true;
    if (round && !judge_round(job, &tally, &so_far, problem)) return false;
    const bool late = (double)tally.faults < few_faults * (double)job->set->beads.count;
    for (size_t f = 0; f < job->set->strands.count; f++)
      move_fibre(job, sx_strand_at(job->set, f), late ? late_inertia : early_inertia);
  }
  return refuse_stuck(tally.place, problem);
}

static bool start_packer(packer *job, sx_problem *problem)
{
  const size_t beads = job->set->beads.count;
  job->states = calloc(beads, sizeof *job->states);
  job->forces = calloc(beads, sizeof *job->forces);
  job->lengths = calloc(beads, sizeof *job->lengths);
  job->work = calloc(beads, sizeof *job->work);
  if (!job->states || !job->forces || !job->lengths || !job->work)
    return sx_fail(problem, "out of memory");
  for (size_t f = 0; f < job->set->strands.count; f++)
    measure_fibre(job, sx_strand_at(job->set, f));
  job->vigour = 1;
  job->contacts.packing = job->packing;
  job->contacts.margin = margin * job->contacts.width;
  /* Short capsules touch in larger numbers. */
  job->contacts.stiffness = contact_stiffness * sx_min(1, job->bond / job->contacts.width);
  return sx_pack_contacts_start(&job->contacts, job->set, problem);
}

static void free_packer(packer *job)
{
  sx_pack_contacts_free(&job->contacts);
  free(job->states);
  free(job->forces);
  free(job->lengths);
  free(job->work);
}

/* The steps needed grow as the square of the beads in a width, so stand-ins go first. */
static bool relax_coarsely(packer *job, sx_problem *problem)
{
  const double factor = job->contacts.width / job->bond;
  if (factor < 1.5) return true;
  sx_strands coarse = {0};
  sx_packing packing = *job->packing;
  packing.gap += job->contacts.margin / 2;
  packer guide = {.set = &coarse, .packing = &packing};
  bool relaxed = sx_coarsen(job->set, factor, &coarse, problem) && start_packer(&guide, problem);
  if (relaxed) sx_add_coarse_points(job->set, &coarse, -1);
  relaxed = relaxed && relax(&guide, problem);
  if (relaxed) {
    sx_add_coarse_points(job->set, &coarse, 1);
    make_lengths_exact(job);
  }
  free_packer(&guide);
  sx_strands_free(&coarse);
  return relaxed;
}

bool sx_pack(sx_strands *set, const sx_packing *packing, sx_problem *problem)
{
  if (packing->shapes[0].kind == SX_RECT)
    return sx_fail(problem, "rectangles stay in the xy plane, so --pack needs a round shape");
  packer job = {.set = set, .packing = packing};
  sx_pack_tally tally;
  const bool packed =
      start_packer(&job, problem) && find_forces(&job, true, &tally, problem) &&
      (tally.faults == 0 || (relax_coarsely(&job, problem) && relax(&job, problem)));
  free_packer(&job);
  return packed;
}
