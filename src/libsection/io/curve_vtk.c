/* Legacy VTK files: the LINES of a POLYDATA, or the cells of an UNSTRUCTURED_GRID that are lines.
 * Before version 5 each cell is its count of points and then those. From 5 on there are two arrays,
 * OFFSETS and CONNECTIVITY. */
#include "geometry/strands.h"
#include "io/curve_columns.h"
#include "io/curve_graph.h"
#include "io/curve_reader.h"
#include "io/vtk_words.h"

#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

enum { LINE_CELL = 3, POLYLINE_CELL = 4 };

typedef struct {
  sx_vtk_words words;
  sx_curves *curves;
  sx_curve_graph graph;
  bool offsets;
  long long vertex_cells; /* in a cell's data, these come before the lines */
  long long others;       /* cells that are not lines */
  bool untyped;           /* CELLS still wait for their CELL_TYPES */
  enum { OF_DATASET, OF_POINTS, OF_CELLS } data;
  long long tuples, components; /* of the data that follow; of the last array */
} vtk_reader;

static bool refuse(const vtk_reader *in, const char *cause)
{
  return sx_fail(in->words.problem, "%s: %s", sx_lines_name(in->words.lines), cause);
}

/* The next word, after any METADATA of the last array. */
static bool next_keyword(vtk_reader *in)
{
  sx_vtk_words *words = &in->words;
  return sx_vtk_next(words) &&
         (!sx_vtk_is(words, "METADATA") ||
          (sx_vtk_skip_metadata(words, in->components) && sx_vtk_next(words)));
}

static bool read_points(vtk_reader *in)
{
  sx_vtk_words *words = &in->words;
  const sx_vtk_type *type;
  long long count;
  if (in->graph.points.count)
    return refuse(in, "a second list of POINTS; save one time frame a file");
  if (!sx_vtk_next_count(words, &count) || !sx_vtk_next_type(words, &type) ||
      !sx_vtk_start_array(words))
    return false;
  if (count > SX_MOST_BEADS)
    return sx_fail(words->problem, "%lld POINTS are more than the limit of %d", count,
                   SX_MOST_BEADS);
  in->components = 3;
  for (sx_curve_point point = {0}; count > 0; count--) {
    for (int k = 0; k < 3; k++) {
      if (!sx_vtk_value(words, type, &point.position.at[k])) return false;
      if (!(fabs(point.position.at[k]) <= 1e50))
        return refuse(in, "each coordinate must be a number up to 1e50");
    }
    if (!sx_append_point(&in->graph.points, &point, sizeof point, words->problem)) return false;
  }
  return true;
}

static bool read_index(vtk_reader *in, const sx_vtk_type *type, long long *index)
{
  double value;
  if (!sx_vtk_value(&in->words, type, &value)) return false;
  if (!(value >= 0 && value <= INT32_MAX && value == floor(value)))
    return refuse(in, "each entry of a list of cells must be a whole number from 0");
  *index = (long long)value;
  return true;
}

static bool read_cell(vtk_reader *in, const sx_vtk_type *type, long long count, bool kept)
{
  sx_problem *problem = in->words.problem;
  if (!kept) return sx_vtk_skip_values(&in->words, type, count);
  if (!sx_curve_graph_begin(&in->graph, in->vertex_cells + (long long)in->graph.polylines.count,
                            problem))
    return false;
  for (long long point = 0; count > 0; count--)
    if (!read_index(in, type, &point) || !sx_curve_graph_add(&in->graph, point, problem))
      return false;
  return true;
}

static bool start_cell_array(vtk_reader *in, const char *name, const sx_vtk_type **type)
{
  return next_keyword(in) && (sx_vtk_is(&in->words, name) || sx_vtk_unexpected(&in->words, name)) &&
         sx_vtk_next_type(&in->words, type) && sx_vtk_start_array(&in->words);
}

/* Leaves in `counts` the points of each cell. */
static bool read_offsets(vtk_reader *in, long long count, sx_array *counts)
{
  const sx_vtk_type *type;
  if (!start_cell_array(in, "OFFSETS", &type)) return false;
  for (long long i = 0, last = 0, offset = 0; i < count; i++, last = offset) {
    if (!read_index(in, type, &offset)) return false;
    const int points = (int)(offset - last);
    if (points < 0 || (i == 0 && offset != 0)) return refuse(in, "OFFSETS must be rising from 0");
    if (i > 0 && !sx_append_point(counts, &points, sizeof points, in->words.problem)) return false;
  }
  return true;
}

static bool read_cells(vtk_reader *in, bool kept, long long *cells)
{
  const sx_vtk_type *type = sx_vtk_type_named("int");
  long long size;
  sx_array counts = {0};
  in->components = 1;
  bool read = sx_vtk_next_count(&in->words, cells) && sx_vtk_next_count(&in->words, &size) &&
              sx_vtk_start_array(&in->words);
  if (read && in->offsets && *cells > 0) {
    read = read_offsets(in, *cells, &counts) && start_cell_array(in, "CONNECTIVITY", &type);
    --*cells;
  }
  for (long long i = 0, count = 0; read && i < *cells && size >= 0; i++) {
    if (counts.items)
      count = ((int *)counts.items)[i];
    else
      read = read_index(in, type, &count);
    size -= count + !in->offsets;
    read = read && (size < 0 || read_cell(in, type, count, kept));
  }
  free(counts.items);
  return read && (size == 0 || refuse(in, "a list of cells has another size than the header's"));
}

static bool read_cell_types(vtk_reader *in)
{
  sx_polyline *cells = in->graph.polylines.items;
  long long count;
  if (!sx_vtk_next_count(&in->words, &count) || !sx_vtk_start_array(&in->words)) return false;
  if (count != (long long)in->graph.polylines.count)
    return refuse(in, "CELL_TYPES must be as many as CELLS");
  in->untyped = false;
  for (long long i = 0, type = 0; i < count; i++) {
    if (!read_index(in, sx_vtk_type_named("int"), &type)) return false;
    if (type == LINE_CELL || type == POLYLINE_CELL) continue;
    cells[i].count = 0;
    in->others++;
  }
  return true;
}

/* Keeps the first array of radii or diameters, and passes over any other. */
static bool read_array(vtk_reader *in, const char *name, const sx_vtk_type *type, long long tuples)
{
  const double factor = sx_radius_factor(name);
  if (!sx_vtk_start_array(&in->words)) return false;
  if (factor == 0 || in->components != 1 || in->data == OF_DATASET || type->kind > SX_VTK_REAL ||
      *in->curves->radii)
    return sx_vtk_skip_values(&in->words, type, tuples * in->components);
  snprintf(in->curves->radii, sizeof in->curves->radii, "the array '%.60s'", name);
  for (long long i = 0; i < tuples; i++) {
    double value;
    if (!sx_vtk_value(&in->words, type, &value)) return false;
    const size_t line = (size_t)(i - in->vertex_cells);
    if (in->data == OF_POINTS && (size_t)i < in->graph.points.count)
      ((sx_curve_point *)in->graph.points.items)[i].radius = factor * value;
    if (in->data == OF_CELLS && line < in->graph.polylines.count)
      ((sx_polyline *)in->graph.polylines.items)[line].radius = factor * value;
  }
  return true;
}

static bool read_field(vtk_reader *in)
{
  sx_vtk_words *words = &in->words;
  long long arrays, tuples;
  if (!sx_vtk_require(words) || !sx_vtk_next_count(words, &arrays)) return false;
  for (const sx_vtk_type *type; arrays > 0; arrays--) {
    char name[sizeof words->word];
    if (!next_keyword(in)) return false;
    if (sx_vtk_is(words, "NULL_ARRAY")) continue;
    memcpy(name, words->word, sizeof name);
    if (!sx_vtk_next_count(words, &in->components) || !sx_vtk_next_count(words, &tuples) ||
        !sx_vtk_next_type(words, &type) || !read_array(in, name, type, tuples))
      return false;
  }
  return true;
}

/* The count of components is optional. */
static bool finish_scalars_heading(vtk_reader *in)
{
  sx_vtk_words *words = &in->words;
  if (!sx_vtk_require(words)) return false;
  if (!sx_vtk_is(words, "LOOKUP_TABLE") &&
      !(sx_vtk_count(words, &in->components) && sx_vtk_require(words)))
    return false;
  return (sx_vtk_is(words, "LOOKUP_TABLE") || sx_vtk_unexpected(words, "LOOKUP_TABLE")) &&
         sx_vtk_require(words);
}

static bool read_attribute(vtk_reader *in)
{
  /* After its name, the heading gives the components if they are 0 here, and a type unless it has
   * colours. Those are bytes, or as text fractions. */
  static const struct {
    const char *keyword;
    int components;
    bool colours;
  } known[] = {
      {"SCALARS", 1, false},      {"LOOKUP_TABLE", 4, true}, {"COLOR_SCALARS", 0, true},
      {"VECTORS", 3, false},      {"NORMALS", 3, false},     {"TEXTURE_COORDINATES", 0, false},
      {"TENSORS", 9, false},      {"TENSORS6", 6, false},    {"GLOBAL_IDS", 1, false},
      {"PEDIGREE_IDS", 1, false}, {"EDGE_FLAGS", 1, false}};
  sx_vtk_words *words = &in->words;
  const sx_vtk_type *type = sx_vtk_type_named("unsigned_char");
  const bool scalars = sx_vtk_is(words, "SCALARS"), table = sx_vtk_is(words, "LOOKUP_TABLE");
  size_t i = 0;
  while (i < sizeof known / sizeof *known && !sx_vtk_is(words, known[i].keyword)) i++;
  if (i == sizeof known / sizeof *known || in->data == OF_DATASET)
    return sx_vtk_unexpected(words, "a keyword");
  char name[sizeof words->word] = "";
  long long tuples = in->tuples;
  if (!sx_vtk_require(words)) return false;
  if (scalars) memcpy(name, words->word, sizeof name);
  in->components = known[i].components;
  return (in->components || sx_vtk_next_count(words, &in->components)) &&
         (!table || sx_vtk_next_count(words, &tuples)) &&
         (known[i].colours || sx_vtk_next_type(words, &type)) &&
         (!scalars || finish_scalars_heading(in)) && read_array(in, name, type, tuples);
}

static bool read_section(vtk_reader *in)
{
  sx_vtk_words *words = &in->words;
  const bool vertices = sx_vtk_is(words, "VERTICES");
  long long cells = 0;
  if (sx_vtk_is(words, "POINTS")) return read_points(in);
  if (sx_vtk_is(words, "FIELD")) return read_field(in);
  if (sx_vtk_is(words, "CELL_TYPES")) return read_cell_types(in);
  if (sx_vtk_is(words, "#")) return refuse(in, "a second header; save one time frame a file");
  if (sx_vtk_is(words, "LINES") || sx_vtk_is(words, "CELLS")) {
    in->untyped = sx_vtk_is(words, "CELLS");
    return read_cells(in, true, &cells);
  }
  if (vertices || sx_vtk_is(words, "POLYGONS") || sx_vtk_is(words, "TRIANGLE_STRIPS")) {
    if (!read_cells(in, false, &cells)) return false;
    if (vertices) in->vertex_cells = cells;
    in->others += cells;
    return true;
  }
  if (!sx_vtk_is(words, "POINT_DATA") && !sx_vtk_is(words, "CELL_DATA")) return read_attribute(in);
  in->data = sx_vtk_is(words, "POINT_DATA") ? OF_POINTS : OF_CELLS;
  return sx_vtk_next_count(words, &in->tuples);
}

/* A line with the version, one with a title, and then words. */
static bool read_header(vtk_reader *in)
{
  sx_vtk_words *words = &in->words;
  char *line, *parts[5];
  int count = 0;
  do {
    if (!sx_lines_next(words->lines, &line, words->problem)) return false;
  } while (line && (count = sx_split_words(line, parts, 5)) == 0);
  if (count != 5 || strcasecmp(parts[1], "vtk") != 0)
    return refuse(in, "a legacy VTK file must be headed '# vtk DataFile Version N.N'");
  const double version = strtod(parts[4], NULL);
  if (!(version >= 1 && version < 6))
    return refuse(in, "the version of VTK's format must be from 1.0 to 5.1");
  in->offsets = version >= 5;
  if (!sx_lines_next(words->lines, &line, words->problem) || !sx_vtk_require(words)) return false;
  words->binary = sx_vtk_is(words, "BINARY");
  if (!words->binary && !sx_vtk_is(words, "ASCII"))
    return sx_vtk_unexpected(words, "ASCII or BINARY");
  if (!sx_vtk_require(words) ||
      !(sx_vtk_is(words, "DATASET") || sx_vtk_unexpected(words, "DATASET")) ||
      !sx_vtk_require(words))
    return false;
  return sx_vtk_is(words, "POLYDATA") || sx_vtk_is(words, "UNSTRUCTURED_GRID") ||
         sx_vtk_unexpected(words, "a POLYDATA or UNSTRUCTURED_GRID");
}

bool sx_read_vtk(sx_curves *curves, sx_lines *lines, const sx_curve_request *request,
                 sx_problem *problem)
{
  (void)request;
  vtk_reader in = {.words = {.lines = lines, .problem = problem}, .curves = curves};
  curves->by_cell = true;
  bool read = read_header(&in) && next_keyword(&in);
  while (read && *in.words.word) read = read_section(&in) && next_keyword(&in);
  read = read && (!in.untyped || refuse(&in, "CELLS have no CELL_TYPES; is it cut short?")) &&
         sx_curve_graph_trace(&in.graph, lines, curves, problem);
  if (in.others) sx_curves_note(curves, "passed over %lld cell(s) that are not lines", in.others);
  sx_curve_graph_free(&in.graph);
  return read;
}
