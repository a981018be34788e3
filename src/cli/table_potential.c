/* The options of `section table` that give the point-pair potential and its range. */
#include "table_job.h"

#include "build_options.h"
#include "io/pair_table.h"
#include "model/coefficients.h"
#include "words.h"

#include <math.h>
#include <string.h>

/* The factor with which LAMMPS converts tables between its metal and real units. */
static const double KCAL_PER_MOL_IN_EV = 23.060549;

static bool add_powers(sx_powers *sum, const sx_powers *more, double factor, sx_problem *problem)
{
  if (sum->count + more->count > SX_MOST_POWERS)
    return sx_fail(problem, "the potential has more than %d powers", SX_MOST_POWERS);
  if (sum->count == 0) sum->length = more->length;
  for (int term = 0; term < more->count; term++) {
    sum->exponent[sum->count] = more->exponent[term];
    sum->strength[sum->count++] =
        factor * more->strength[term] * pow(more->length / sum->length, more->exponent[term]);
  }
  return true;
}

/* Goes through the words of `pair_coeff`, so that both take and refuse the same numbers. */
static bool read_powers(table_job *job, options *given, const char *name, sx_problem *problem)
{
  enum { MOST = 2 * SX_MOST_POWERS };
  double number[MOST];
  int count, used;
  if (!options_numbers(given, name, 2, strcmp(name, "power") ? 2 : MOST, number, &count, problem))
    return false;
  if (count == 0) return true;
  sx_number_word text[MOST];
  const char *words[1 + MOST] = {name};
  for (int i = 0; i < count; i++) {
    text[i] = sx_exact(number[i]);
    words[1 + i] = text[i].text;
  }
  sx_coefficients coefficients;
  if (!sx_coefficients_parse(&coefficients, 1 + count, words, &used, problem)) return false;
  const sx_powers powers = sx_coefficients_powers(&coefficients);
  const double densities = job->recipe.shape[0].density * job->recipe.shape[1].density;
  return add_powers(&job->pair.powers, &powers, coefficients.kind == SX_HAMAKER ? 1 / densities : 1,
                    problem);
}

static bool read_exponentials(sx_point_pair *pair, options *given, sx_problem *problem)
{
  double morse[3] = {0}, yukawa[2] = {0};
  int count;
  if (!option_amounts(given, "morse", 3, 3, morse, &count, problem) ||
      !options_numbers(given, "yukawa", 2, 2, yukawa, &count, problem))
    return false;
  pair->morse.depth = morse[0];
  pair->morse.alpha = morse[1];
  pair->morse.rest = morse[2];
  pair->yukawa.strength = yukawa[0];
  pair->yukawa.kappa = yukawa[1];
  return yukawa[1] >= 0 || sx_fail(problem, "--yukawa's KAPPA must not be negative");
}

static bool convert_units(table_job *job, const char *theirs, sx_problem *problem)
{
  if (!theirs[0] || strcmp(theirs, job->units) == 0) return true;
  const bool to_real = strcmp(theirs, "metal") == 0 && strcmp(job->units, "real") == 0;
  if (!to_real && !(strcmp(theirs, "real") == 0 && strcmp(job->units, "metal") == 0))
    return sx_fail(problem, "%s, line 1: it has UNITS: %s, but --units is %s", job->pair_table,
                   theirs, job->units);
  job->pair.sampled_factor = to_real ? KCAL_PER_MOL_IN_EV : 1 / KCAL_PER_MOL_IN_EV;
  return true;
}

static bool read_pair_table(table_job *job, options *given, sx_problem *problem)
{
  const char *key = NULL;
  if (!options_text(given, "pair-table", &job->pair_table, problem)) return false;
  if (!job->pair_table) return true;
  if (!options_text(given, "pair-key", &key, problem)) return false;
  sx_table_header header;
  sx_lines *lines = sx_lines_open(job->pair_table, problem);
  const bool done = sx_pair_table_read(&job->pair.sampled, &header, lines, key, problem);
  sx_lines_close(lines);
  if (!done) return false;
  job->pair.sampled_factor = 1;
  if (!job->units[0]) memcpy(job->units, header.units, sizeof job->units);
  return convert_units(job, header.units, problem);
}

static bool keep_within_table(table_job *job, sx_problem *problem)
{
  sx_point_pair *pair = &job->pair;
  if (job->recipe.cutoff > 0)
    return sx_fail(problem, "a pair table has a range of its own; shorten it with --cut or "
                            "--switch in place of --cutoff");
  if (isinf(pair->range)) pair->range = pair->sampled.range;
  return pair->range <= pair->sampled.vague * (1 + 1e-9) ||
         sx_fail(problem, "the pair table ends at %.10g, short of %.10g; cut it no farther out",
                 pair->sampled.range, pair->range);
}

static bool read_range(table_job *job, options *given, sx_problem *problem)
{
  sx_point_pair *pair = &job->pair;
  double ends[2] = {0, INFINITY};
  int count;
  const bool shift = options_flag(given, "shift");
  if (!options_apart(given, "cut", "switch", problem) ||
      !options_apart(given, "cut", "cutoff", problem) ||
      !options_apart(given, "switch", "cutoff", problem) ||
      !options_apart(given, "switch", "shift", problem) ||
      !option_amounts(given, "switch", 2, 2, ends, &count, problem) ||
      !option_amount(given, "cut", &ends[1], problem) ||
      !option_amount(given, "cutoff", &job->recipe.cutoff, problem))
    return false;
  if (ends[0] >= ends[1]) return sx_fail(problem, "--switch=R1,R2 needs R1 less than R2");
  pair->switch_start = ends[0];
  pair->range = ends[1];
  if (job->pair_table && !keep_within_table(job, problem)) return false;
  if (isinf(pair->range) && shift) return sx_fail(problem, "--shift needs --cut");
  if (isinf(pair->range) && job->recipe.cutoff == 0)
    return sx_fail(problem, "a range is required: --cut, --switch or --cutoff; see --help");
  if (shift) pair->shift = sx_point_pair_energy(pair, pair->range);
  return true;
}

bool table_potential_read(table_job *job, options *given, sx_problem *problem)
{
  const sx_point_pair *pair = &job->pair;
  int form = SECTION_EXACT;
  if (!read_powers(job, given, "lj", problem) || !read_powers(job, given, "hamaker", problem) ||
      !read_powers(job, given, "power", problem) ||
      !read_exponentials(&job->pair, given, problem) || !read_pair_table(job, given, problem) ||
      !option_choice(given, "law", "exact|app|issip", &form, problem))
    return false;
  const bool others = pair->morse.depth != 0 || pair->yukawa.strength != 0 || job->pair_table;
  if (!others && pair->powers.count == 0)
    return sx_fail(problem, "a potential that is not zero is required: --lj, --hamaker, --power, "
                            "--morse, --yukawa or --pair-table; see --help");
  if (!read_range(job, given, problem)) return false;
  if (form != SECTION_EXACT && (others || isfinite(pair->range)))
    return sx_fail(problem, "--law=app and --law=issip need --cutoff, and --lj, --hamaker or "
                            "--power alone; use --law=exact");
  if (form != SECTION_EXACT &&
      (sx_is_particle(&job->recipe.shape[0]) || sx_is_particle(&job->recipe.shape[1])))
    return sx_fail(problem, "--law=app and --law=issip are for solid disks; use --law=exact");
  job->recipe.form = (section_form)form;
  job->recipe.powers = &pair->powers;
  job->recipe.potential = others || isfinite(pair->range) ? sx_point_pair_potential(pair)
                                                          : sx_powers_potential(&pair->powers);
  return true;
}
