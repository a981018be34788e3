#include "commands.h"

#include "io/output.h"
#include "table_job.h"

#include <string.h>

/* A round table is sampled more finely while its forces are off by more than this share. */
static const double WANTED_ERROR = 7e-5;

static void discard(table_result *result)
{
  sx_table_free(&result->table);
  sx_fibre_law_free(&result->law);
  sx_particle_probe_free(&result->particle);
}

static bool make(table_result *result, const sx_recipe *recipe, double fineness,
                 sx_problem *problem)
{
  memset(result, 0, sizeof *result);
  sx_direct direct = {0};
  const bool done = sx_table_build_finer(&result->table, recipe, fineness, problem) &&
                    sx_fibre_law_prepare_side(&result->law, &result->table, problem) &&
                    sx_direct_create(&direct, recipe, &result->table, fineness, problem);
  result->sides = result->law.gap_count;
  for (int side = 0; done && side < result->sides; side++)
    result->audit[side] = sx_table_audit(&direct, &result->table, &result->law, side);
  sx_direct_free(&direct);
  return done;
}

static bool make_for_particle(table_result *result, const sx_recipe *recipe, sx_problem *problem)
{
  if (!sx_table_build(&result->table, recipe, problem) ||
      !sx_particle_probe_prepare(&result->particle, &result->table, problem))
    return false;
  result->sides = result->particle.target.kind == SX_RECT ? 2 : 1;
  for (int side = 0; side < result->sides; side++)
    result->audit[side] = sx_particle_audit(&result->particle, side);
  return true;
}

static bool make_best(table_result *best, const sx_recipe *recipe, sx_problem *problem)
{
  if (sx_is_particle(&recipe->shape[0]) || sx_is_particle(&recipe->shape[1]))
    return make_for_particle(best, recipe, problem);
  if (!make(best, recipe, 1, problem)) return false;
  if (best->law.family != SX_ROUND || best->audit[0].force_error <= WANTED_ERROR) return true;
  table_result finer;
  const bool done = make(&finer, recipe, 2, problem);
  const bool better = done && finer.audit[0].force_error < 0.8 * best->audit[0].force_error;
  discard(better ? best : &finer);
  if (better) *best = finer;
  return done;
}

static bool run(options *given, sx_problem *problem)
{
  table_job job = {0};
  table_result result = {0};
  bool replaced = false;
  const bool done = table_job_read(&job, given, problem) &&
                    make_best(&result, &job.recipe, problem) &&
                    table_save(&job, &result, &replaced, problem);
  if (done)
    table_report(sx_output_is_standard(job.output) ? stderr : stdout, &job, &result, replaced);
  discard(&result);
  sx_sampled_free(&job.pair.sampled);
  return done;
}

const command table_command = {
    "table", "tabulate any point-pair potential for sections and particles", table_help, run};
