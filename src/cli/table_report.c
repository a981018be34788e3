#include "table_job.h"

#include "words.h"

static void report_pair_table(FILE *stream, const table_job *job, const sx_audit *audit)
{
  static const char *const ways[] = {"one power of r", "two powers of r", "two exponentials"};
  const sx_sampled *sampled = &job->pair.sampled;
  const double first = sampled->sample[0].distance;
  fprintf(stream, "pair table: used from r = %.6g to %.10g", first, job->pair.range);
  if (job->pair.range == sampled->range && sampled->vague > sampled->range)
    fprintf(stream, " (its zeros start at %.6g; --cut sets the exact place)", sampled->vague);
  fputc('\n', stream);
  if (sampled->forces_replaced)
    fputs("warning: the pair table's forces contradict its energies; only the energies were used\n",
          stream);
  if (job->pair.sampled_factor != 1)
    fprintf(stream, "pair table: energies converted to %s units\n", job->units);
  const double rest = sx_innermost_rest(audit);
  const double least = rest > 0 && rest < audit->least_gap ? 0.8 * rest : audit->least_gap;
  if (first <= least) return;
  fprintf(stream, "pair table: extended inwards by %s, fitted to its start\n",
          ways[sampled->inward.kind]);
  if (sampled->inward.kind == SX_ONE_POWER)
    fprintf(stream,
            "warning: results at gaps below %.6g rest on that guess; start the pair table at "
            "r = %.3g or less\n",
            first, 0.8 * least);
}

static void report_wells(FILE *stream, const sx_audit *audit, const char *depth)
{
  const bool rests = audit->rest_gap > 0;
  if (rests)
    fprintf(stream, "  rest gap         %.7g\n  %-17s%.7g\n  peak force       %.7g\n",
            audit->rest_gap, depth, audit->adhesion, audit->peak_force);
  else
    fprintf(stream, "  no rest gap: %s\n",
            audit->repels ? "they do not adhere" : "nothing stops them from overlapping");
  /* A lone well has been told above. */
  for (int n = 0; n < audit->extrema.count && (audit->extrema.count > 1 || !rests); n++) {
    const sx_extremum *at = &audit->extrema.at[n];
    fprintf(stream, "  %s          %.7g, at a gap of %.7g\n", at->minimum ? "minimum" : "barrier",
            at->energy, at->gap);
  }
}

static void report_errors(FILE *stream, const sx_audit *audit)
{
  const bool rests = audit->rest_gap > 0;
  fprintf(stream, "  interpolation error against direct integration, from a gap of %.4g:\n",
          audit->least_gap);
  fprintf(stream, "  energy error     %.1e of the %s\n", audit->energy_error,
          rests ? "adhesion energy" : "energy");
  fprintf(stream, "  force error      %.1e of the %s, at a gap of %.4g\n", audit->force_error,
          rests ? "peak force" : "force", audit->worst_gap);
  if (rests) fprintf(stream, "                   %.1e beyond the rest gap\n", audit->pull_error);
}

static void report_use(FILE *stream, const table_job *job, const table_result *result)
{
  const bool rect = result->sides == 2;
  const char *file = job->output ? job->output : "FILE";
  if (job->pair_format)
    fprintf(stream, "pair_style table spline %lld\npair_coeff I J %s %s\n", job->points, file,
            job->key);
  else
    fprintf(stream, "pair_style section/%s %s%s\npair_coeff I J table %s %s\n",
            rect ? "rect" : "disk", sx_exact(result->table.cutoff).text, rect ? " axis X Y Z" : "",
            file, job->key);
}

static const char *pose_of(const table_result *result, int side)
{
  static const char *const poses[2][3] = {
      {"parallel fibres, per length", "parallel fibres side by side, per length",
       "parallel fibres stacked along the axis, per length"},
      {"a particle beside a fibre", "a particle beside a ribbon",
       "a particle above a ribbon, along the axis"}};
  if (sx_is_particle(&result->particle.target)) return "two particles";
  return poses[sx_table_has_particle(&result->table)][result->sides - 1 + side];
}

void table_report(FILE *stream, const table_job *job, const table_result *result, bool replaced)
{
  const bool particle = sx_table_has_particle(&result->table);
  fprintf(stream, "table %s, in %s units%s\n", job->key, job->units,
          replaced ? ", replaces the one of that key" : "");
  if (job->pair_table) report_pair_table(stream, job, &result->audit[0]);
  for (int side = 0; side < (job->pair_format ? 1 : result->sides); side++) {
    fprintf(stream, "%s:\n", pose_of(result, side));
    report_wells(stream, &result->audit[side], particle ? "binding energy" : "adhesion energy");
    if (!particle) report_errors(stream, &result->audit[side]);
  }
  report_use(stream, job, result);
}
