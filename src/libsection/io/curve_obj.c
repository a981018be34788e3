/* Wavefront OBJ: `v x y z` gives a vertex, and `l` a line through vertices. Those count from 1, or
 * back from the latest if negative. A backslash continues a statement on the next line. */
#include "io/curve_graph.h"
#include "io/curve_reader.h"
#include "words.h"

#include <strings.h>

typedef struct {
  sx_lines *lines;
  sx_curve_graph graph;
  enum { VERTEX, LINE, OTHER } statement;
  int coordinates; /* of the vertex so far */
  bool continued;
  long long others; /* elements that are not lines */
} obj_reader;

static bool is_one_of(const char *word, const char *const *choices)
{
  while (*choices && strcasecmp(word, *choices) != 0) choices++;
  return *choices;
}

static bool start_statement(obj_reader *in, char *keyword, sx_problem *problem)
{
  in->statement = strcasecmp(keyword, "v") == 0   ? VERTEX
                  : strcasecmp(keyword, "l") == 0 ? LINE
                                                  : OTHER;
  in->coordinates = 0;
  in->others += is_one_of(keyword, (const char *[]){"f", "p", "curv", "curv2", "surf", NULL});
  if (in->statement == LINE)
    return sx_curve_graph_begin(&in->graph, sx_lines_number(in->lines), problem);
  if (in->statement == VERTEX)
    return sx_append_point(&in->graph.points, &(sx_curve_point){0}, sizeof(sx_curve_point),
                           problem);
  /* A vertex that was passed over would shift the numbers of all later ones. */
  const size_t length = strspn(keyword, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_");
  return keyword[length] == '\0' || strcasecmp(keyword, "curv2") == 0 ||
         sx_lines_fail(in->lines, problem, "'%.60s' is no keyword of the format OBJ", keyword);
}

static bool take_word(obj_reader *in, char *word, sx_problem *problem)
{
  const long long vertices = (long long)in->graph.points.count;
  if (in->statement == VERTEX && in->coordinates < 3) {
    double *value =
        &((sx_curve_point *)in->graph.points.items)[vertices - 1].position.at[in->coordinates];
    return sx_curve_coordinate(in->lines, word, in->coordinates++, value, problem);
  }
  if (in->statement != LINE) return true;
  long long number;
  word[strcspn(word, "/")] = '\0';
  if (!sx_word_to_long(word, &number) || number == 0)
    return sx_lines_fail(in->lines, problem,
                         "a vertex counts from 1, or back from -1, and cannot be '%.60s'", word);
  return sx_curve_graph_add(&in->graph, number > 0 ? number - 1 : vertices + number, problem);
}

static bool read_line(obj_reader *in, char *line, sx_problem *problem)
{
  char *last = line + strlen(line) - 1;
  bool keyword = !in->continued;
  in->continued = *last == '\\';
  if (in->continued) *last = '\0';
  for (char *word; (word = sx_next_word(&line)); keyword = false)
    if (!(keyword ? start_statement : take_word)(in, word, problem)) return false;
  return in->continued || in->statement != VERTEX || in->coordinates == 3 ||
         sx_lines_fail(in->lines, problem, "a vertex needs x, y and z");
}

bool sx_read_obj(sx_curves *curves, sx_lines *lines, const sx_curve_request *request,
                 sx_problem *problem)
{
  (void)request;
  obj_reader in = {.lines = lines, .statement = OTHER};
  char *line;
  bool read;
  while ((read = sx_lines_next_content(lines, &line, problem)) && line &&
         (read = read_line(&in, line, problem))) {
  }
  if (read && in.continued)
    read = sx_lines_fail(lines, problem, "a backslash ends the file; is it cut short?");
  if (read && in.others && in.graph.polylines.count == 0)
    read = sx_fail(
        problem,
        "%s has surfaces or splines, but no lines of points; export the centre lines as polylines",
        sx_lines_name(lines));
  if (in.others)
    sx_curves_note(curves, "passed over %lld element(s) that are not lines", in.others);
  read = read && sx_curve_graph_trace(&in.graph, lines, curves, problem);
  sx_curve_graph_free(&in.graph);
  return read;
}
