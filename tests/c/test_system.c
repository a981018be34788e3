/* A whole system of beads in C, without LAMMPS: two kinds of fibre and a wall, as one rank. */
#include "check.h"

#include "contact/bounds.h"
#include "contact/plain_energy.h"
#include "numerics/vector.h"
#include "system/inspect.h"

#include <pthread.h>
#include <stdlib.h>

enum { FIBRES = 64, LENGTH = 10, BEADS = FIBRES * LENGTH, TYPES = 2, THREADS = 3 };
#define LONGEST_BOND 4.5
static const double SKIN = 1;

typedef struct {
  sx_system system;
  sx_materials materials;
  double position[BEADS][3], force[BEADS][3], virial[6];
  double rest[BEADS], bead_energy[BEADS], bead_virial[BEADS][6];
  int type[BEADS], id[BEADS], bead[BEADS], count[BEADS], *neighbours[BEADS];
  int listed[BEADS][BEADS];
  sx_link link[BEADS];
  const sx_wall_law *wall_law[TYPES + 1];
} network;

/* Layers of wavy, uneven fibres that cross, the lowest of them on the wall. */
static void lay_out(network *net, uint64_t *seed)
{
  for (int i = 0; i < BEADS; i++) {
    const int fibre = i / LENGTH, along = i % LENGTH, layer = fibre / 8;
    net->position[i][layer % 2] = 3 * along + uniform(seed, -0.4, 0.4);
    net->position[i][1 - layer % 2] = 3.4 * (fibre % 8) + uniform(seed, -0.2, 0.2);
    net->position[i][2] = 1.8 + 2.9 * layer + uniform(seed, -0.15, 0.15);
    net->type[i] = 1 + (fibre % 3 == 0);
    net->id[i] = i + 1;
    net->rest[i] = uniform(seed, 5, 7);
    net->link[i] = along == 0            ? (sx_link){SX_NO_BEAD, i + 1}
                   : along == LENGTH - 1 ? (sx_link){SX_NO_BEAD, i - 1}
                                         : (sx_link){i - 1, i + 1};
  }
}

static double distance(const network *net, int i, int j)
{
  return sx_norm(sx_minus(sx_vector_of(net->position[i]), sx_vector_of(net->position[j])));
}

static void list_candidates(network *net)
{
  double reach = 0;
  for (int n = 0; n < net->system.pairs.count; n++)
    reach = fmax(reach, net->system.pairs.type_pairs[n].bead_reach);
  for (int i = 0; i < BEADS; i++) {
    net->bead[i] = i;
    net->neighbours[i] = net->listed[i];
    net->count[i] = 0;
    for (int j = i + 1; j < BEADS; j++)
      if (distance(net, i, j) < reach + SKIN) net->listed[i][net->count[i]++] = j;
  }
  net->system.pairs.candidates =
      (sx_candidates){BEADS, net->bead, net->count, net->neighbours, -1, 0, NULL, false};
  net->system.relinked = true;
}

static void start(network *net, uint64_t seed)
{
  static const char *const words[TYPES][7] = {{"lj", "1", "1", "radius", "1", "density", "1"},
                                              {"lj", "2", "0.9", "shell", "0.7", "density", "1.5"}};
  static const char is_fibre[TYPES + 1] = {0, 1, 1};
  static const double longest_bond[TYPES + 1] = {0, LONGEST_BOND, LONGEST_BOND};
  static const double axes[TYPES + 1][3];
  memset(net, 0, sizeof *net);
  lay_out(net, &seed);
  sx_problem problem;
  sx_entry entry;
  sx_materials *materials = &net->materials;
  materials->cutoff = 3;
  CHECK(sx_materials_start(materials, TYPES, &problem));
  for (int type = 1; type <= TYPES; type++)
    CHECK(sx_entry_parse(materials, &entry, 7, words[type - 1], &problem) &&
          sx_materials_set(materials, type, type, &entry, &problem));
  for (int low = 1; low <= TYPES; low++)
    for (int high = low; high <= TYPES; high++)
      CHECK(sx_materials_find(materials, low, high, &entry, &problem) &&
            sx_materials_make_law(materials, low, high, &entry, &problem));

  sx_system *system = &net->system;
  system->beads = (sx_beads){.owned = BEADS,
                             .known = BEADS,
                             .position = net->position,
                             .type = net->type,
                             .link = net->link,
                             .is_fibre = is_fibre,
                             .id = net->id};
  system->longest_bond = longest_bond;
  system->pairs.kernel = sx_kernel_select(NULL, NULL);
  system->pairs.displacement.widest_skin = SKIN;
  CHECK(sx_pair_list_plan(system, materials, (double[]){0, 3.5, 3.5}, &problem));
  list_candidates(net);

  system->walls.axis = axes;
  sx_wall *wall = &system->walls.wall[0];
  *wall = (sx_wall){
      .plane = {2, 1, 0}, .coefficients = {SX_LJ, 2, {1, 1}}, .cutoff = 3, .law = net->wall_law};
  for (int type = 1; type <= TYPES; type++)
    net->wall_law[type] = sx_wall_law_for(wall, sx_materials_shape(materials, type), &problem);
  system->walls.count = 1;
}

static void stop(network *net)
{
  sx_system_free(&net->system);
  sx_materials_free(&net->materials);
}

static double compute(network *net, sx_purpose purpose, bool by_bead)
{
  memset(net->force, 0, sizeof net->force);
  memset(net->virial, 0, sizeof net->virial);
  const sx_request request = {.force = net->force,
                              .virial = net->virial,
                              .bead_energy = by_bead ? net->bead_energy : NULL,
                              .bead_virial = by_bead ? net->bead_virial : NULL,
                              .purpose = purpose};
  return sx_system_compute(&net->system, &request) ? net->system.energy : NAN;
}

/* Over all pairs of pieces, with no list and no screening. Plugs have no plain statement. */
static double plain_sum(const network *net)
{
  const sx_pair_list *list = &net->system.pairs;
  const sx_pieces pieces = sx_system_pieces(&net->system);
  static sx_gradient unused[BEADS];
  double sum = 0;
  for (int i = 0; i < BEADS; i++)
    for (int j = 0; j < BEADS; j++) {
      const bool same = i / LENGTH == j / LENGTH;
      if (same && abs(j - i) < 2) continue;
      const sx_type_pair *types =
          &list->type_pairs[list->type_pair_of[net->type[i] * list->types + net->type[j]]];
      const int from = net->type[i] != types->type[0];
      const sx_pair pair = {i, j, 0};
      sx_interaction with =
          sx_list_interaction(&net->system, types, sx_list_index(SX_FACE_CONTACT, from));
      sum += sx_plain_energy(&with, &pieces, pair);
      if (same || from || (net->type[i] == net->type[j] && j < i)) continue;
      with.kind = SX_PLUG_CONTACT;
      unused[i].energy = 0;
      sx_plug_pairs(&with, &pieces, &pair, 1, &(sx_tally){.gradient = unused});
      sum += 2 * unused[i].energy;
    }
  return sum;
}

/* The beads move far enough for the engine to choose its pairs anew, several times. */
static void the_energy_is_the_plain_sum(network *net, uint64_t seed)
{
  net->system.walls.count = 0;
  for (int round = 0; round < 4; round++) {
    const double energy = compute(net, SX_ACCEPTED_STATE, false);
    CHECK(energy < -100);
    CHECK_RELATIVE(energy, plain_sum(net), 1e-11);
    for (int i = 0; i < BEADS; i++)
      net->position[i][i / LENGTH / 8 % 2] += uniform(&seed, 0.02, 0.12);
  }
  net->system.walls.count = 1;
}

/* Minus the slope of the energy as each bead moves along its `way`. */
static double work_along(network *net, double way[BEADS][3])
{
  const double step = 2e-6;
  double energy[3];
  for (int n = 0; n < 3; n++) {
    for (int i = 0; i < 3 * BEADS; i++)
      net->position[i / 3][i % 3] += (n == 1 ? -2 : 1) * step * way[i / 3][i % 3];
    energy[n] = compute(net, SX_ACCEPTED_STATE, false);
  }
  return (energy[1] - energy[0]) / (2 * step);
}

static void forces_and_virial_are_slopes(network *net, uint64_t seed)
{
  static double way[BEADS][3];
  for (int i = 0; i < 3 * BEADS; i++) way[i / 3][i % 3] = uniform(&seed, -1, 1);
  const double work = work_along(net, way);
  double sum = 0, size = 0, lift = 0;
  for (int i = 0; i < 3 * BEADS; i++) {
    sum += net->force[i / 3][i % 3] * way[i / 3][i % 3];
    size += fabs(net->force[i / 3][i % 3]);
    if (i % 3 == 2) lift += net->force[i / 3][2];
  }
  CHECK_NEAR(sum, work, 1e-8 * size);
  CHECK(fabs(lift) > 1);
  CHECK_NEAR(net->system.walls.wall[0].force, -lift, 1e-12 * size);

  const int row[6] = {0, 1, 2, 0, 0, 1}, column[6] = {0, 1, 2, 1, 2, 2};
  for (int k = 0; k < 6; k++) {
    memset(way, 0, sizeof way);
    for (int i = 0; i < BEADS; i++) way[i][row[k]] = net->position[i][column[k]];
    const double strained = work_along(net, way);
    CHECK_NEAR(net->virial[k], strained, 1e-7 * size);
  }

  const double energy = compute(net, SX_ACCEPTED_STATE, true);
  double total[7] = {0};
  for (int i = 0; i < BEADS; i++)
    for (int k = 0; k < 7; k++) total[k] += k < 6 ? net->bead_virial[i][k] : net->bead_energy[i];
  for (int k = 0; k < 7; k++) CHECK_NEAR(total[k], k < 6 ? net->virial[k] : energy, 1e-11 * size);
}

typedef struct {
  sx_work *work;
  void *job;
  sx_part part;
} task;

static void *run_task(void *data)
{
  const task *mine = data;
  mine->work(mine->job, mine->part);
  return NULL;
}

static void in_parallel(int parts, size_t count, sx_work *work, void *job)
{
  pthread_t thread[THREADS];
  task tasks[THREADS];
  for (int n = 0; n < parts; n++) {
    tasks[n] = (task){work, job, sx_part_of(n, parts, count)};
    pthread_create(&thread[n], NULL, run_task, &tasks[n]);
  }
  for (int n = 0; n < parts; n++) pthread_join(thread[n], NULL);
}

static void threads_change_nothing(network *net)
{
  static double alone[BEADS][3];
  const double energy = compute(net, SX_ACCEPTED_STATE, false);
  memcpy(alone, net->force, sizeof alone);
  net->system.host = (sx_host){.in_parallel = in_parallel, .threads = THREADS};
  net->system.relinked = true;
  for (int call = 0; call < 3; call++) {
    CHECK_RELATIVE(compute(net, SX_ACCEPTED_STATE, false), energy, 1e-12);
    for (int i = 0; i < 3 * BEADS; i++)
      CHECK_NEAR(net->force[i / 3][i % 3], alone[i / 3][i % 3], 1e-10);
  }
  CHECK(net->system.pairs.type_pairs[0].lists[sx_list_index(SX_FACE_CONTACT, 0)].plan.parts ==
        THREADS);
}

static void a_long_bond_refuses_a_trial_and_stops_a_run(network *net)
{
  const double energy = compute(net, SX_ACCEPTED_STATE, false);
  net->position[0][0] -= LONGEST_BOND;
  CHECK(compute(net, SX_TRIAL, false) == SX_REFUSED_ENERGY && net->force[0][0] == 0);
  CHECK(isnan(compute(net, SX_ACCEPTED_STATE, false)));
  const sx_fault fault = net->system.fault;
  CHECK(fault.kind == SX_BOND_TOO_LONG && fault.beads.id[0] == 1 && fault.beads.id[1] == 2);
  net->position[0][0] += LONGEST_BOND;
  CHECK_RELATIVE(compute(net, SX_TRIAL, false), energy, 1e-12);
  CHECK(sx_system_check_held_back(&net->system));
}

int main(void)
{
  static network net;
  for (uint64_t seed = 1; seed <= 2; seed++) {
    start(&net, seed);
    if (seed == 2) net.system.beads.rest = net.rest;
    the_energy_is_the_plain_sum(&net, seed);
    forces_and_virial_are_slopes(&net, seed);
    threads_change_nothing(&net);
    a_long_bond_refuses_a_trial_and_stops_a_run(&net);
    stop(&net);
  }
  return check_summary();
}
