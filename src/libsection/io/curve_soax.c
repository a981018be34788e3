/* The snakes of SOAX and TSOAX. Parameters come first, one a line. "#1" starts an open snake and
 * "#0" a closed one, whose rows hold its number, the point's, x, y, z and intensities. Junctions
 * follow in brackets. TSOAX ends each time frame with "$frame N", and the last with "Tracks". */
#include "io/curve_reader.h"
#include "words.h"

#include <ctype.h>
#include <stdlib.h>
#include <strings.h>

enum { COLUMNS = 5 };

typedef struct {
  sx_lines *lines;
  sx_curves *curves;
  sx_array frame_of; /* double, by curve */
  double frame;
  bool closed, in_snake;
  long long snake, junctions;
} soax_reader;

static bool end_snake(soax_reader *in, sx_problem *problem)
{
  const bool closing = in->in_snake && in->closed;
  in->in_snake = in->closed = false;
  if (!closing) return true;
  const sx_curve *last = (sx_curve *)in->curves->curves.items + in->curves->curves.count - 1;
  return sx_curves_add(in->curves, ((sx_curve_point *)in->curves->points.items)[last->first],
                       problem);
}

static bool read_point(soax_reader *in, char *const *words, int count, sx_problem *problem)
{
  long long snake, number;
  sx_curve_point point = {0};
  if (count < COLUMNS || !sx_word_to_long(words[0], &snake) || !sx_word_to_long(words[1], &number))
    return sx_lines_fail(in->lines, problem, "a row of SOAX is: snake, point, x, y, z");
  for (int k = 0; k < 3; k++)
    if (!sx_curve_coordinate(in->lines, words[2 + k], k, &point.position.at[k], problem))
      return false;
  if (in->in_snake && snake != in->snake && !end_snake(in, problem)) return false;
  if (!in->in_snake &&
      (!sx_curves_begin(in->curves, words[0], sx_lines_number(in->lines), problem) ||
       !sx_array_append(&in->frame_of, &in->frame, 1, sizeof in->frame, problem)))
    return false;
  in->in_snake = true;
  in->snake = snake;
  return sx_curves_add(in->curves, point, problem);
}

static bool read_snakes(soax_reader *in, sx_problem *problem)
{
  for (char *line, *words[COLUMNS];;) {
    if (!sx_lines_next(in->lines, &line, problem)) return false;
    const int count = line ? sx_split_words(line, words, COLUMNS) : 0;
    if (!line || (count == 1 && strcasecmp(words[0], "Tracks") == 0)) return end_snake(in, problem);
    if (count == 0) continue;
    const char first = *words[0];
    const bool marks = strcmp(words[0], "#0") == 0 || strcmp(words[0], "#1") == 0;
    if (marks || first == '$') {
      if (!end_snake(in, problem)) return false;
      in->closed = marks && words[0][1] == '0';
      in->frame += !marks;
    } else if (first == '[') {
      in->junctions++;
    } else if (first != '#' && (in->in_snake || isdigit((unsigned char)first))) {
      if (!read_point(in, words, count, problem)) return false;
    }
  }
}

static bool keep_frame(soax_reader *in, const char *wanted, sx_problem *problem)
{
  const double *frame_of = in->frame_of.items;
  sx_curve *curves = in->curves->curves.items;
  sx_frames frames = {0};
  double chosen;
  for (size_t i = 0; i < in->frame_of.count; i++) sx_frames_include(&frames, wanted, frame_of[i]);
  if (!sx_frames_choose(&frames, wanted, in->lines, in->curves, &chosen, problem)) return false;
  in->curves->curves.count = 0;
  for (size_t i = 0; i < in->frame_of.count; i++)
    if (frame_of[i] == chosen) curves[in->curves->curves.count++] = curves[i];
  return true;
}

bool sx_read_soax(sx_curves *curves, sx_lines *lines, const sx_curve_request *request,
                  sx_problem *problem)
{
  soax_reader in = {.lines = lines, .curves = curves};
  const bool read = read_snakes(&in, problem) && keep_frame(&in, request->frame, problem);
  if (in.junctions) sx_curves_note(curves, "the snakes are not bonded at their junctions");
  free(in.frame_of.items);
  return read;
}
