#include "tables/round_fill.h"

#include "numerics/smooth_step.h"
#include "tables/half_cylinder.h"

#include <stdlib.h>

enum { GAP_PROBES = 6 };

typedef struct {
  const sx_round_face *face;
  const sx_field_recipe *recipe;
  sx_half_cylinder cylinder;
  sx_law_scale scale;
  double mended_gap, mend; /* the last result of side_mend */
  int probes;
  double probe[SX_MOST_PROBES]; /* places on the other axis */
} face_filler;

typedef struct {
  double distance, offset;
  double past_axis; /* how far the cell's corner is beyond the axis, in lengths of its own */
} source_place;

static bool has_open_bore(const face_filler *filler)
{
  return filler->face->inner - filler->face->source > 2 * filler->recipe->core;
}

/* Cells round a bore's rim reach past the axis. The law is even there, so it soon meets the far
 * wall. This moves such a place back, smoothly, to within a quarter of the gap of the axis. With a
 * `share` of 0 it keeps its offset, and with 1 its distance from the rim. */
static source_place hold_near_axis(const face_filler *filler, source_place place, double share)
{
  const double inner = filler->face->inner, source = filler->face->source;
  const double past = -place.distance, y = place.offset;
  const double rise = share * past * (2 * inner + past);
  const double away = sqrt(inner * inner + y * y + rise), axis_gap = away - source;
  const double step =
      fmax(fmin(axis_gap / 4, 2 * (filler->recipe->cutoff - axis_gap)), 1e-9 * axis_gap);
  const double room = step * (2 * away - step), limit = room / (4 * inner + 2 * sqrt(room));
  const double square = past * past / (limit * limit),
               held = past / sqrt(sqrt(1 + square * square));
  return (source_place){held, sqrt(fmax(y * y + rise - share * held * (2 * inner + held), 0)),
                        past / limit};
}

static source_place place_of(const face_filler *filler, double gap, double column)
{
  const sx_round_face *face = filler->face;
  const double across = face->per_wall > 0 ? fmin(fmax(column, -1), 0) : 0, t = column - across;
  const double reach = (face->source + gap) / (1 + t * t);
  const source_place place = {face->outer + across * (face->outer - face->inner) + 2 * t * reach,
                              (1 - t) * (1 + t) * reach, 0};
  if (place.distance >= 0 || t >= 0) return place;
  if (!has_open_bore(filler)) return hold_near_axis(filler, place, 1);
  /* Rows that are near the axis in the face's plane must stay in that plane. */
  return hold_near_axis(filler, place,
                        smooth_step_at(gap / (face->inner - face->source) - 2.25).value);
}

static double faded_energy(const face_filler *filler, double gap, source_place place)
{
  return sx_half_cylinder_energy(&filler->cylinder, place.distance, place.offset) *
         sx_recipe_fade(filler->recipe, gap);
}

static double edge_energy(void *context, double gap)
{
  return 2 * faded_energy(context, gap, place_of(context, gap, 1));
}

/* The side law fades by the distance between sections, and may be an approximate one. */
static double side_mend(face_filler *filler, double gap)
{
  if (gap == filler->mended_gap) return filler->mend;
  const double distance = filler->face->outer + filler->face->source + gap;
  const double across[2] = {distance * distance - filler->face->rounding_squared, 0};
  filler->mended_gap = gap;
  filler->mend = filler->recipe->side(filler->recipe->context, across) - edge_energy(filler, gap);
  return filler->mend;
}

static double tail_at(void *context, double gap, double column)
{
  face_filler *filler = context;
  const source_place place = place_of(filler, gap, column);
  const double energy = faded_energy(filler, gap, place);
  if (column <= 0 || !filler->recipe->side) return energy;
  /* The mend falls off as the tail of a line of r^-5 does, and has gone above the rim. */
  const double sine = 2 * column / (1 + column * column), y = place.offset;
  const double width_squared = sx_excess_at_gap(filler->face->outer + filler->face->source, gap);
  const double u = y / sqrt(y * y + width_squared * sine * sine);
  return energy + side_mend(filler, gap) / 2 * (1 - u * (3 - u * u) / 2);
}

/* Far beyond the axis, no cell is used. */
static double slack_at(const face_filler *filler, double gap, double column)
{
  return 1 + pow(2 * place_of(filler, gap, column).past_axis, 4);
}

static int first_column(const sx_round_face *face)
{
  return -(face->per_wall > 0) - (face->inner > 0);
}

/* Where a row meets the axis of a bore, or else the face's plane. */
static double axis_column(const sx_round_face *face, double gap)
{
  const double sine = fmin(face->inner / (face->source + gap), 1);
  return first_column(face) + 1 - sine / (1 + sqrt(1 - sine * sine));
}

/* With a bore, the last probe of each cell crosses the axis, where both walls count. */
static void probe_row(void *context, double gap, double middle, double *value, double *allowed)
{
  face_filler *filler = context;
  if (filler->face->inner > 0)
    filler->probe[filler->probes - 1] = axis_column(filler->face, middle);
  for (int i = 0; i < filler->probes; i++) {
    value[i] = tail_at(filler, gap, filler->probe[i]);
    allowed[i] =
        sx_allowed_error(filler->scale, gap, value[i]) * slack_at(filler, gap, filler->probe[i]);
  }
}

static void probe_column(void *context, double column, double middle, double *value,
                         double *allowed)
{
  face_filler *filler = context;
  const sx_round_face *face = filler->face;
  if (face->inner > 0) {
    const double t = fmax(first_column(face) + 1 - middle, 1e-9);
    const double gap = face->inner * (1 + t * t) / (2 * t) - face->source;
    filler->probe[filler->probes - 1] =
        fmin(fmax(gap, filler->probe[0]), filler->probe[GAP_PROBES - 1]);
  }
  for (int i = 0; i < filler->probes; i++) {
    const double gap = filler->probe[i];
    value[i] = tail_at(filler, gap, column);
    allowed[i] =
        sx_allowed_error_across(filler->scale, gap, value[i]) * slack_at(filler, gap, column);
  }
}

static bool divide_rows(sx_round_face *face, face_filler *filler, sx_problem *problem)
{
  const double first = first_column(face), cutoff = filler->recipe->cutoff;
  const double columns[] = {1, 0.4, face->inner > 0 ? (first + 1) / 2 : -1, first};
  memcpy(filler->probe, columns, sizeof columns);
  filler->probes = face->inner > 0 ? 5 : 3;
  face->table.rows = sx_plain_axis(-face->source, 1.01 * filler->recipe->core,
                                   cutoff - sqrt(face->rounding_squared));
  /* A potential that jumps leaves a slope at the cut-off, which one narrow cell takes away. */
  const double last = 0.995 * cutoff;
  return sx_graded_axis_divide(&face->table.rows, &(sx_probes){filler->probes, probe_row, filler},
                               isfinite(filler->recipe->potential.range), &last, problem);
}

static bool divide_columns(sx_round_face *face, face_filler *filler, sx_problem *problem)
{
  sx_graded_axis *axis = &face->table.columns;
  const double gap = filler->recipe->core, wall = face->outer - face->inner;
  const double width = sqrt(sx_excess_at_gap(face->source, gap));
  const bool bore = face->inner > 0;
  filler->probes = GAP_PROBES + bore;
  sx_probe_gaps(filler->scale, filler->recipe, GAP_PROBES, filler->probe);
  /* Where a bore's axis crosses the nearest rows, cells are narrow far from any whole number. */
  const bool seats = face->inner < face->source + filler->recipe->cutoff;
  const double bits = fmin(fmax(ceil(log2(8 * seats * face->inner / gap + 1)), 5), 14);
  *axis =
      sx_folded_axis(first_column(face), width / fmax(2 * (face->source + gap), wall), (int)bits);
  double joints[4];
  int count = 0;
  if (bore) joints[count++] = axis_column(face, gap);
  if (bore && wall > 0) {
    joints[count++] = -1;
    joints[count++] = -0.5;
  }
  joints[count++] = 0;
  if (!sx_graded_axis_divide(axis, &(sx_probes){filler->probes, probe_column, filler}, count,
                             joints, problem))
    return false;
  for (int i = 0; i < axis->cells; i++) {
    double *cell = axis->cell[i];
    const bool flat = wall > 0 && cell[SX_CELL_START] >= -1 && cell[SX_CELL_START] < 0;
    /* At the face, d(distance) = 2 radius d(tan(angle / 2)). */
    cell[SX_CELL_TURN] = flat ? 0 : 2 * cell[SX_CELL_LENGTH];
    cell[SX_CELL_LENGTH] *= flat ? wall : 0;
  }
  return true;
}

/* Below the core, each column is one cubic that is level at the wall. All have one height there, so
 * that the rim is no singular point, and it is so great that each is monotonic. */
static void fill_core(sx_round_face *face)
{
  const sx_graded_table *table = &face->table;
  const double depth = table->rows.cell[0][SX_CELL_LENGTH], wall = face->outer - face->inner;
  double height = 0;
  for (int column = 0; column <= table->columns.cells; column++) {
    const double *node = sx_table_node(table, 1, column);
    const double needed = node[SX_NODE_VALUE] - node[SX_NODE_BY_ROW] * depth / 2;
    if (fabs(needed) > fabs(height)) height = needed;
  }
  face->crest = face->inner > 0 ? face->inner + wall / 2 : 0;
  face->per_hump = wall > 0 ? 1 / (face->outer - face->crest) : 0;
  face->hump = height * wall / (wall + depth);
  for (int column = 0; column <= table->columns.cells; column++) {
    const double place = sx_graded_knot(&table->columns, column);
    const double off_crest = face->outer + place * wall - face->crest;
    const double up = fmax(1 - fabs(off_crest) * face->per_hump, 0);
    double *node = sx_table_node(table, 0, column);
    node[SX_NODE_VALUE] = height + face->hump * up * up * (3 - 2 * up);
    node[SX_NODE_BY_COLUMN] =
        (off_crest < 0 ? 6 : -6) * face->hump * face->per_hump * up * (1 - up);
  }
}

/* It falls to 0 within the core, so that in an overlap it cannot outweigh the edge. */
static void fill_moment(const face_filler *filler, bool bore, double *curve)
{
  const sx_round_face *face = filler->face;
  const sx_graded_axis *rows = &face->table.rows;
  for (int row = 1; row < rows->cells; row++) {
    const double gap = sx_graded_knot(rows, row);
    const double away = face->source + gap;
    source_place place = {bore ? face->inner - away : face->outer + away, 0, 0};
    if (place.distance < 0) place = hold_near_axis(filler, place, 0);
    curve[2 * row] = sx_half_cylinder_moment(&filler->cylinder, place.distance) *
                     sx_recipe_fade(filler->recipe, gap);
  }
  sx_graded_curve_fit(rows, curve, 2);
  curve[2 * rows->cells - 2] = curve[2 * rows->cells - 1] = 0;
}

static bool fill_sides(sx_round_face *face, const face_filler *filler, sx_problem *problem)
{
  const sx_graded_table *table = &face->table;
  const size_t size = (size_t)2 * (table->rows.cells + 1);
  face->sides = calloc(4 * size, sizeof *face->sides);
  if (!face->sides) return sx_fail(problem, "out of memory for a table");
  for (int bore = 0; bore <= (face->inner > 0); bore++) {
    double *edge = face->sides + bore * size, *moment = edge + 2 * size;
    for (size_t i = 0; i < size; i++)
      edge[i] = 2 * sx_table_node(table, (int)i / 2, bore ? 0 : table->columns.cells)[i % 2];
    if (sx_is_particle(&filler->recipe->source) && (!bore || has_open_bore(filler)))
      fill_moment(filler, bore, moment);
  }
  return true;
}

bool sx_round_face_fill(sx_round_face *face, const sx_radial_field *field,
                        const sx_field_recipe *recipe, sx_law_scale *scale, sx_problem *problem)
{
  const double outer = recipe->target.half[0], rounding = fmin(recipe->core, outer) / 100;
  const double inner = recipe->target.kind == SX_SHELL ? outer : recipe->target.inner;
  *face = (sx_round_face){.source = field->radius,
                          .outer = outer,
                          .inner = inner,
                          .per_wall = inner < outer ? 1 / (outer - inner) : 0,
                          .rounding_squared = rounding * rounding,
                          .tiny_squared = 1e-40 * rounding * rounding};
  face_filler filler = {.face = face, .recipe = recipe};
  if (!sx_half_cylinder_create(&filler.cylinder, field, recipe, problem)) return false;
  *scale = filler.scale = sx_law_scale_of(edge_energy, &filler, recipe);
  bool done =
      divide_rows(face, &filler, problem) && divide_columns(face, &filler, problem) &&
      sx_graded_table_fill(&face->table, &(sx_surface){tail_at, &filler, face->source}, problem);
  if (done) fill_core(face);
  done = done && fill_sides(face, &filler, problem);
  sx_half_cylinder_free(&filler.cylinder);
  return done;
}
