/* `section eval`: one law at one point, or along a range of one argument. */
#include "commands.h"
#include "eval_help.h"
#include "eval_range.h"
#include "laws/law.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
  sx_law_call call;
  int m;
  double lj[2]; /* epsilon and sigma, or zeros */
  int varied;   /* the argument that was given as a range, or -1 */
  eval_range range;
} request;

static bool read_law(const options *given, request *wanted, sx_problem *problem)
{
  if (given->word_count == 0) return sx_fail(problem, "no law given; see section eval --help");
  for (int i = 0; i < SX_LAW_COUNT; i++)
    if (strcmp(given->words[0], sx_laws[i].name) == 0) {
      wanted->call.law = &sx_laws[i];
      return true;
    }
  return sx_fail(problem, "unknown law '%s'; see section eval --help", given->words[0]);
}

static bool read_form(options *given, request *wanted, sx_problem *problem)
{
  const char *name = sx_form_names[SECTION_EXACT];
  if (!options_text(given, "form", &name, problem)) return false;
  for (int i = 0; i < SX_FORM_COUNT; i++)
    if (strcmp(name, sx_form_names[i]) == 0) {
      wanted->call.form = i;
      return true;
    }
  return sx_fail(problem, "--form must be exact, app or issip, not '%s'", name);
}

static bool read_potential(options *given, request *wanted, sx_problem *problem)
{
  long long m = 0;
  int count;
  if (!options_integer(given, "m", 1, SECTION_MOST_EXPONENT, &m, problem) ||
      !options_numbers(given, "lj", 2, 2, wanted->lj, &count, problem))
    return false;
  wanted->m = (int)m;
  if (count && (wanted->lj[0] <= 0 || wanted->lj[1] <= 0))
    return sx_fail(problem, "--lj=EPS,SIGMA takes two positive numbers, not %g,%g", wanted->lj[0],
                   wanted->lj[1]);
  if (count && m) return sx_fail(problem, "--lj replaces --m; give only one of them");
  return true;
}

static bool read_argument(options *given, int argument, request *wanted, sx_problem *problem)
{
  const char *name = sx_argument_names[argument], *text = NULL;
  if (argument == SX_LENGTH) wanted->call.at[argument] = INFINITY;
  if (!options_text(given, name, &text, problem)) return false;
  if (!text || !strchr(text, ':'))
    return options_number(given, name, &wanted->call.at[argument], problem);
  if (wanted->varied >= 0)
    return sx_fail(problem, "--%s and --%s are both ranges; only one may be",
                   sx_argument_names[wanted->varied], name);
  wanted->varied = argument;
  return eval_range_parse(name, text, &wanted->range, problem);
}

/* A misspelt option is reported before the required one that it was meant to be. */
static bool read_request(options *given, request *wanted, sx_problem *problem)
{
  if (!read_law(given, wanted, problem) || !read_form(given, wanted, problem) ||
      !read_potential(given, wanted, problem))
    return false;
  const sx_law *law = wanted->call.law;
  for (int i = 0; i < SX_ARGUMENT_COUNT; i++)
    if (sx_law_takes(law, i) && !read_argument(given, i, wanted, problem)) return false;
  if (!options_finish(given, 1, problem)) return false;
  for (int i = 0; i < SX_ARGUMENT_COUNT; i++)
    if (sx_law_takes(law, i) && !sx_argument_is_optional(i) &&
        !options_require(given, sx_argument_names[i], problem))
      return false;
  return wanted->m || wanted->lj[0] > 0 || sx_fail(problem, "give --m=EXPONENT or --lj=EPS,SIGMA");
}

static bool evaluate(const request *wanted, section_result *result, sx_problem *problem)
{
  if (wanted->m) return sx_law_power(&wanted->call, wanted->m, result, problem) == SECTION_OK;
  return sx_law_lj(&wanted->call, wanted->lj[0], wanted->lj[1], result, problem) == SECTION_OK;
}

static void print_result(section_result result, char separator)
{
  printf("%.16e%c%.16e%c%.16e\n", result.value, separator, result.d_gap, separator,
         result.d_offset);
}

/* Prints nothing unless every row succeeds. */
static bool run_range(request *wanted, sx_problem *problem)
{
  const eval_range *range = &wanted->range;
  section_result *rows = calloc(range->count, sizeof *rows);
  if (!rows) return sx_fail(problem, "out of memory; ask for fewer points");
  bool good = true;
  for (int i = 0; good && i < range->count; i++) {
    wanted->call.at[wanted->varied] = eval_range_point(range, i);
    good = evaluate(wanted, &rows[i], problem);
  }
  if (good) printf("%s,value,d_gap,d_offset\n", sx_argument_names[wanted->varied]);
  for (int i = 0; good && i < range->count; i++) {
    printf("%.16e,", eval_range_point(range, i));
    print_result(rows[i], ',');
  }
  free(rows);
  return good;
}

static bool run(options *given, sx_problem *problem)
{
  request wanted = {.varied = -1};
  if (options_flag(given, "version")) return puts("section " SECTION_VERSION) >= 0;
  if (!read_request(given, &wanted, problem)) return false;
  if (wanted.varied >= 0) return run_range(&wanted, problem);
  section_result result;
  if (!evaluate(&wanted, &result, problem)) return false;
  print_result(result, ' ');
  return true;
}

const command eval_command = {"eval", "evaluate a law and its derivatives", eval_help, run};
