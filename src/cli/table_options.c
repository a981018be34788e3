#include "table_job.h"

#include "build_options.h"
#include "io/output.h"
#include "io/pair_table.h"
#include "io/table_writer.h"
#include "model/coefficients.h"

#include <ctype.h>
#include <string.h>

static const char UNIT_STYLES[] = "lj|real|metal|si|cgs|electron|micro|nano";

static bool read_outline(options *given, const char *suffix, sx_shape *shape, sx_problem *problem)
{
  if (!option_shape_or_particle(given, suffix, shape, problem)) return false;
  return shape->inner <= SX_WIDEST_BORE * shape->half[0] ||
         sx_fail(problem, "the wall is too thin; use --%sshell%s",
                 sx_is_particle(shape) ? "sphere-" : "", suffix);
}

static bool needs_density(const options *given)
{
  static const char *const names[] = {"lj", "power", "morse", "yukawa", "pair-table"};
  for (size_t i = 0; i < sizeof names / sizeof *names; i++)
    if (options_has(given, names[i])) return true;
  return false;
}

/* --density is that of the first shape that takes one. The second inherits it, if it is of the same
 * kind: per area or per volume. */
static bool read_densities(options *given, sx_shape shape[2], sx_problem *problem)
{
  const bool point[2] = {shape[0].kind == SX_POINT, shape[1].kind == SX_POINT};
  const bool first_unused = point[0] && (point[1] || options_has(given, "density2"));
  if ((first_unused && options_has(given, "density")) ||
      (point[1] && options_has(given, "density2")))
    return sx_fail(problem, "a point is one atom, and takes no density");
  if (needs_density(given) && !first_unused && !options_require(given, "density", problem))
    return false;
  if (needs_density(given) && !point[0] && !point[1] &&
      sx_is_shell(&shape[0]) != sx_is_shell(&shape[1]) && !options_has(given, "density2"))
    return sx_fail(problem, "only a shell's density is per area, so give --density2 as well");
  double density = 1;
  if (!option_amount(given, "density", &density, problem)) return false;
  for (int i = 0; i < 2; i++) shape[i].density = point[i] ? 1 : density;
  return option_amount(given, "density2", &shape[1].density, problem);
}

static bool read_shapes(options *given, sx_shape shape[2], sx_problem *problem)
{
  if (!read_outline(given, "", &shape[0], problem)) return false;
  if (shape[0].kind == SX_NO_SHAPE)
    return sx_fail(problem, "a shape is required: --radius, --shell, --size, --point, --sphere or "
                            "--sphere-shell; see --help");
  shape[1] = shape[0];
  if (!read_outline(given, "2", &shape[1], problem)) return false;
  for (int i = 0; i < 2 && options_has(given, "hamaker"); i++)
    if (sx_coefficients_check(SX_HAMAKER, &shape[i], problem) != SX_SOUND) return false;
  return read_densities(given, shape, problem);
}

static bool read_destination(table_job *job, options *given, sx_problem *problem)
{
  int format = 0;
  job->append = options_flag(given, "append");
  if (!options_require(given, "key", problem) || !options_text(given, "key", &job->key, problem) ||
      !sx_key_check(job->key, problem) || !options_text(given, "output", &job->output, problem) ||
      !option_choice(given, "format", "section|pair", &format, problem))
    return false;
  job->pair_format = format == 1;
  const sx_shape *shape = job->recipe.shape;
  if (job->pair_format && sx_is_particle(&shape[0]) != sx_is_particle(&shape[1]))
    return sx_fail(problem, "--format=pair needs two fibres or two particles");
  if (job->append && sx_output_is_standard(job->output))
    return sx_fail(problem, "--append needs --output=FILE");
  if (job->pair_format &&
      !options_integer(given, "points", 10, SX_MOST_PAIR_ROWS, &job->points, problem))
    return false;
  return (job->append && job->pair_format) || distinct_files(job->output, job->pair_table, problem);
}

static bool read_units(table_job *job, options *given, sx_problem *problem)
{
  int index;
  const char *text = "";
  if (!option_choice(given, "units", UNIT_STYLES, &index, problem) ||
      !options_text(given, "units", &text, problem))
    return false;
  for (size_t at = 0; text[at]; at++) job->units[at] = (char)tolower((unsigned char)text[at]);
  return true;
}

/* The command without its destination, on one line. */
static void record_origin(table_job *job, const options *given)
{
  char *text = job->origin;
  const size_t size = sizeof job->origin;
  size_t length = snprintf(text, size, "section table");
  for (const option *at = given->named; at < given->named + given->named_count; at++) {
    if (length >= size || strcmp(at->name, "output") == 0 || strcmp(at->name, "append") == 0)
      continue;
    const char *value = at->value ? at->value : "", *quote = strpbrk(value, " ()") ? "'" : "";
    length += snprintf(text + length, size - length, " --%s%s%s%s%s", at->name, *value ? "=" : "",
                       quote, value, quote);
  }
  for (; *text; text++)
    if (iscntrl((unsigned char)*text)) *text = '?';
}

bool table_job_read(table_job *job, options *given, sx_problem *problem)
{
  if (!read_units(job, given, problem) || !read_shapes(given, job->recipe.shape, problem) ||
      !table_potential_read(job, given, problem) || !read_destination(job, given, problem) ||
      !options_finish(given, 0, problem))
    return false;
  record_origin(job, given);
  return job->units[0] || sx_fail(problem, "--units is required: %s", UNIT_STYLES);
}
