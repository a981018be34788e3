#include "io/curve_reader.h"

#include "words.h"

#include <strings.h>

enum { TABLE, SWC, VTK, OBJ, SOAX, FORMATS, VTK_XML, MOST_WORDS = 8 };

static const struct {
  const char *name;
  sx_curve_format *read;
} formats[FORMATS] = {{"table", sx_read_curve_table},
                      {"swc", sx_read_swc},
                      {"vtk", sx_read_vtk},
                      {"obj", sx_read_obj},
                      {"soax", sx_read_soax}};

static int format_named(const char *name)
{
  int format = 0;
  while (format < FORMATS && strcasecmp(name, formats[format].name) != 0) format++;
  return format;
}

static bool are_numbers(char *const *words, int count)
{
  double value;
  for (int i = 0; i < count; i++)
    if (!sx_word_to_double(words[i], &value)) return false;
  return true;
}

static bool begin_with(char *const *words, int count, const char *const *expected)
{
  for (int i = 0; expected[i]; i++)
    if (i == count || strcasecmp(words[i], expected[i]) != 0) return false;
  return true;
}

/* The first line with numbers in it decides, unless one before it gives the format away. */
static int format_of_content(sx_lines *start)
{
  sx_problem ignored;
  bool text = false, image = false;
  for (char *line, *words[MOST_WORDS]; sx_lines_next(start, &line, &ignored) && line;) {
    const int count = sx_split_words(line, words, MOST_WORDS);
    if (count == 0) continue;
    if (begin_with(words, count, (const char *[]){"#", "vtk", "DataFile", NULL})) return VTK;
    if (strcmp(words[0], "<?xml") == 0 || strcmp(words[0], "<VTKFile") == 0) return VTK_XML;
    if (begin_with(words, count, (const char *[]){"s", "p", "x", "y", "z", NULL}) ||
        (image && (strcmp(words[0], "#1") == 0 || strcmp(words[0], "#0") == 0)))
      return SOAX;
    image |= !text && strcasecmp(words[0], "image") == 0;
    if (*words[0] == '#') continue;
    if (count >= 4 && are_numbers(words + 1, 3)) {
      if (strcmp(words[0], "v") == 0) return OBJ;
      return !text && count == 7 && are_numbers(words, 7) && strcmp(words[6], "-1") == 0 ? SWC
                                                                                         : TABLE;
    }
    text = true;
  }
  return TABLE;
}

static bool find_format(sx_lines *lines, const sx_curve_request *request, int *format,
                        sx_problem *problem)
{
  if (request->format) {
    *format = format_named(request->format);
    if (*format == FORMATS)
      return sx_fail(problem, "--format takes table|swc|vtk|obj|soax, not '%.40s'",
                     request->format);
    return !request->columns || *format == TABLE ||
           sx_fail(problem, "--columns needs --format=table");
  }
  const char *suffix = strrchr(sx_lines_name(lines), '.');
  *format = request->columns ? TABLE : suffix ? format_named(suffix + 1) : FORMATS;
  if (*format != FORMATS) return true;
  sx_lines *start = sx_lines_preview(lines, problem);
  if (!start) return false;
  *format = format_of_content(start);
  sx_lines_close(start);
  return *format != VTK_XML ||
         sx_fail(problem, "%s is XML; save it as a legacy .vtk file or a table",
                 sx_lines_name(lines));
}

bool sx_curves_read(sx_curves *curves, sx_lines *lines, const sx_curve_request *request,
                    sx_problem *problem)
{
  int format;
  *curves = (sx_curves){0};
  if (!find_format(lines, request, &format, problem)) return false;
  if (request->frame && format != TABLE && format != SOAX)
    return sx_fail(problem, "--frame does not apply here: the format %s has one frame",
                   formats[format].name);
  return formats[format].read(curves, lines, request, problem) &&
         (curves->points.count > 0 || sx_fail(problem, "%s, read as %s, has no lines of points",
                                              sx_lines_name(lines), formats[format].name));
}
