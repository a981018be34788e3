#include "io/curves.h"

#include "geometry/strands.h"
#include "io/unicode_forms.h"
#include "words.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

void sx_curves_free(sx_curves *curves)
{
  free(curves->points.items);
  free(curves->curves.items);
}

bool sx_curves_begin(sx_curves *curves, const char *label, long long line, sx_problem *problem)
{
  sx_curve curve = {.first = curves->points.count, .line = line};
  snprintf(curve.label, sizeof curve.label, "%.*s",
           sx_whole_characters(label, sizeof curve.label - 1), label);
  return sx_append_point(&curves->curves, &curve, sizeof curve, problem);
}

bool sx_curves_add(sx_curves *curves, sx_curve_point point, sx_problem *problem)
{
  ((sx_curve *)curves->curves.items)[curves->curves.count - 1].count++;
  return sx_append_point(&curves->points, &point, sizeof point, problem);
}

bool sx_append_point(sx_array *points, const void *item, size_t size, sx_problem *problem)
{
  if (points->count < SX_MOST_BEADS) return sx_array_append(points, item, 1, size, problem);
  return sx_fail(problem, "the file has more than the limit of %d points", SX_MOST_BEADS);
}

void sx_curves_note(sx_curves *curves, const char *format, ...)
{
  char note[200];
  va_list arguments;
  va_start(arguments, format);
  // NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): misfires when files share one run
  vsnprintf(note, sizeof note, format, arguments);
  va_end(arguments);
  const size_t used = strlen(curves->notes);
  if (used + strlen(note) + 1 < sizeof curves->notes)
    snprintf(curves->notes + used, sizeof curves->notes - used, "%s\n", note);
}

bool sx_curve_coordinate(const sx_lines *lines, const char *word, int k, double *value,
                         sx_problem *problem)
{
  return (sx_word_to_double(word, value) && fabs(*value) <= 1e50) ||
         sx_lines_fail(lines, problem, "%c must be a number, not '%.60s'", 'x' + k, word);
}

void sx_frames_include(sx_frames *frames, const char *wanted, double frame)
{
  double number;
  frames->has_wanted |= wanted && sx_word_to_double(wanted, &number) && number == frame;
  frames->least = frames->any ? fmin(frames->least, frame) : frame;
  frames->greatest = frames->any ? fmax(frames->greatest, frame) : frame;
  frames->any = true;
}

bool sx_frames_choose(const sx_frames *frames, const char *wanted, const sx_lines *lines,
                      sx_curves *curves, double *chosen, sx_problem *problem)
{
  const bool several = frames->greatest > frames->least;
  const bool first = wanted && strcasecmp(wanted, "first") == 0;
  const bool last = wanted && strcasecmp(wanted, "last") == 0;
  *chosen = first ? frames->least : frames->greatest;
  if (!wanted)
    return !several || sx_fail(problem,
                               "%s holds several time frames, %g to %g; choose one with "
                               "--frame=first, last or its number",
                               sx_lines_name(lines), frames->least, frames->greatest);
  if (!first && !last && !(frames->has_wanted && sx_word_to_double(wanted, chosen)))
    return sx_fail(
        problem,
        "--frame takes first, last or the number of a frame, here from %g to %g, not '%.40s'",
        frames->least, frames->greatest, wanted);
  if (several)
    sx_curves_note(curves, "took time frame %g of %g to %g", *chosen, frames->least,
                   frames->greatest);
  return true;
}
