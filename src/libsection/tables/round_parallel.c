/* A source fibre's body in the field f of a parallel face or body. At the offset y its energy is
 * the integral of f(z) m(z - y), where m is the body's weight. The pull, which is minus its slope,
 * is then the mean of f over the onset, and the energy is the pull's integral from afar.
 *
 * Since f(-z) = edge - f(z), the energy less the edge times the length of body beside the target is
 * even in y. That remainder is tabulated, by |y| and the gap across. */
#include "numerics/gauss.h"
#include "tables/look_up_round_end.h"
#include "tables/round_fill.h"

enum { NODES = 16, PROBES = 6 };

/* The integral of sx_ramp_at up to `place`. */
static double ramp_integral(double place)
{
  if (fabs(place) >= 1) return fmax(place, 0);
  const double square = place * place;
  return place / 2 +
         (31.5 +
          square * (157.5 + square * (-105 + square * (63 + square * (-22.5 + square * 3.5))))) /
             256;
}

typedef struct {
  const sx_round_end *law;
  bool of_body;
  sx_law_scale scale;
  double core, gap[PROBES];
  double head_on;
  double node[NODES], weight[NODES], weight_rate[NODES];
} parallel_filler;

static void lay_nodes(parallel_filler *filler)
{
  const double half = filler->law->body.half_onset;
  const sx_gauss_rule rule = sx_gauss(NODES);
  for (int i = 0; i < NODES; i++) {
    const double place = 2 * sx_node(rule, i) - 1;
    filler->node[i] = half * place;
    filler->weight[i] = 2 * sx_weight(rule, i) * sx_ramp_at(place).slope;
    filler->weight_rate[i] = filler->weight[i] * 8 * place / (1 - place * place) / half;
  }
}

/* Each is a value and its slope by the squared distance. */
typedef struct {
  double value[2], by_offset[2];
} pull;

static pull pull_at(const parallel_filler *filler, double squared, double offset, sx_field edge)
{
  const sx_round_end *law = filler->law;
  pull sum = {{0, 0}, {0, 0}};
  for (int i = 0; i < NODES; i++) {
    const double z = offset + filler->node[i], sign = copysign(1, z);
    const sx_field odd = filler->of_body ? sx_round_body_excess(law, squared, fabs(z))
                                         : sx_round_face_tail(law, squared, fabs(z));
    const double share = filler->of_body ? sx_ramp_at(-z / law->body.half_onset).value : sign < 0;
    const double field[2] = {sign * odd.value + share * edge.value,
                             sign * odd.by_across[0] + share * edge.by_across[0]};
    for (int k = 0; k < 2; k++) {
      sum.value[k] += filler->weight[i] * field[k];
      sum.by_offset[k] += filler->weight_rate[i] * field[k];
    }
  }
  return sum;
}

static double touch_of(const sx_round_end *law)
{
  return law->face.outer + law->face.source;
}

/* The offset at which flat-ended cylinders round the source's body and the target touch. */
static double head_on_offset(const sx_round_end *law, bool of_body)
{
  const double half = law->body.half_onset;
  return law->face.source + half + (of_body ? law->face.outer + half : 0);
}

/* Both axes are folded. A length has the place 1 if it is 0, the place 0 where those cylinders
 * touch, and -1 at infinity. */
static double place_of(double length, double touch)
{
  return (touch - length) / (touch + length);
}

static double length_at(double place, double touch)
{
  return touch * (1 - place) / fmax(1 + place, 1e-12);
}

static double length_by_place(double length, double touch)
{
  return -(touch + length) * (touch + length) / (2 * touch);
}

static void probe(const parallel_filler *filler, double distance, double offset, double *value,
                  double *allowed)
{
  const sx_round_end *law = filler->law;
  const double touch = touch_of(law), squared = distance * distance;
  const double gap = hypot(fmax(distance - touch, 0), fmax(offset - filler->head_on, 0));
  *value = 0;
  *allowed = INFINITY;
  if (gap < 0.47 * filler->core) return;
  *value = pull_at(filler, squared, offset, sx_round_face_edge(law, squared)).value[0];
  if (gap < 0.99 * filler->core) return;
  /* The pull's errors add up over about this many half onsets. */
  const double width = sqrt(sx_excess_at_gap(touch, fmin(gap, law->face.table.rows.high)));
  const double length = 1 + width / law->body.half_onset / 4;
  *allowed = sx_allowed_error(filler->scale, gap, *value) / length / 3;
}

static void probe_row(void *context, double row, double middle, double *value, double *allowed)
{
  (void)middle;
  const parallel_filler *filler = context;
  const sx_round_face *face = &filler->law->face;
  const double offset = length_at(row, filler->head_on);
  for (int i = 0; i < PROBES; i++)
    probe(filler, touch_of(filler->law) + filler->gap[i], offset, value + i, allowed + i);
  const double middle_of_wall = filler->of_body ? 0 : (face->inner + face->outer) / 2;
  probe(filler, middle_of_wall, offset, value + PROBES, allowed + PROBES);
}

static void probe_column(void *context, double column, double middle, double *value,
                         double *allowed)
{
  (void)middle;
  const parallel_filler *filler = context;
  const double half = filler->law->body.half_onset, head_on = filler->head_on, *gap = filler->gap;
  const double offset[PROBES] = {
      0, half, 3 * half, head_on + gap[0], head_on + gap[1], head_on + gap[3]};
  const double distance = length_at(column, touch_of(filler->law));
  for (int i = 0; i < PROBES; i++) probe(filler, distance, offset[i], value + i, allowed + i);
}

static void fill_column(const sx_graded_table *table, const parallel_filler *filler, int column)
{
  const sx_round_end *law = filler->law;
  const double half = law->body.half_onset, touch = touch_of(law);
  const double distance = length_at(sx_graded_knot(&table->columns, column), touch);
  const double squared = distance * distance - law->face.rounding_squared;
  const double factor[2] = {1, 2 * distance * length_by_place(distance, touch)};
  const sx_field edge = sx_round_face_edge(law, squared);
  const double side[2] = {edge.value, edge.by_across[0]};
  double energy[2] = {0, 0}, rate[2] = {0, 0}, bend[2] = {0, 0}; /* the last two by the place */
  for (int row = 1; row <= table->rows.cells; row++) {
    const double place = sx_graded_knot(&table->rows, row);
    if (place > 0 && sx_graded_knot(&table->columns, column) > 0) return;
    const double offset = length_at(place, filler->head_on);
    const double width = row > 1 ? table->rows.cell[row - 1][SX_CELL_LENGTH] : 0;
    const double by_row = length_by_place(offset, filler->head_on);
    const pull here = pull_at(filler, squared, offset, edge);
    for (int k = 0; k < 2; k++) {
      energy[k] += width / 2 * rate[k] + width * width / 12 * bend[k];
      rate[k] = -by_row * here.value[k];
      bend[k] = -by_row * by_row * here.by_offset[k] - 2 * rate[k] / (1 + place);
      energy[k] += width / 2 * rate[k] - width * width / 12 * bend[k];
      double *node = sx_table_node(table, row, column) + k * SX_NODE_BY_COLUMN;
      node[0] = factor[k] * (energy[k] - side[k] * half * ramp_integral(-offset / half));
      if (offset > 0)
        node[1] = factor[k] * (rate[k] + by_row * side[k] * sx_ramp_at(-offset / half).value);
    }
  }
}

static bool divide(sx_graded_axis *axis, const parallel_filler *filler, double touch,
                   const sx_probes *probes, sx_problem *problem)
{
  const double joints[] = {place_of(touch + filler->law->face.table.rows.high, touch), 0};
  *axis = sx_folded_axis(-1, fmin(filler->core / touch, 0.1), 6);
  return sx_graded_axis_divide(axis, probes, 2, joints, problem);
}

static bool fill(sx_graded_table *table, parallel_filler *filler, sx_problem *problem)
{
  filler->head_on = head_on_offset(filler->law, filler->of_body);
  if (!divide(&table->rows, filler, filler->head_on, &(sx_probes){PROBES + 1, probe_row, filler},
              problem) ||
      !divide(&table->columns, filler, touch_of(filler->law),
              &(sx_probes){PROBES, probe_column, filler}, problem) ||
      !sx_graded_table_allocate(table, problem))
    return false;
  for (int column = 1; column <= table->columns.cells; column++) fill_column(table, filler, column);
  return true;
}

bool sx_round_parallel_fill(sx_round_end *law, const sx_field_recipe *recipe, sx_law_scale scale,
                            sx_problem *problem)
{
  parallel_filler filler = {.law = law, .scale = scale, .core = recipe->core};
  sx_probe_gaps(scale, recipe, PROBES, filler.gap);
  lay_nodes(&filler);
  if (!fill(&law->face_on_body, &filler, problem)) return false;
  filler.of_body = true;
  return fill(&law->body_on_body, &filler, problem);
}

static sx_field on_body(const sx_round_end *law, double squared, double offset, bool of_body)
{
  const sx_graded_table *table = of_body ? &law->body_on_body : &law->face_on_body;
  const double half = law->body.half_onset, touch = touch_of(law),
               head_on = head_on_offset(law, of_body);
  const double distance = sx_place_across_wall(&law->face, squared).distance;
  sx_table_place at;
  sx_locate_folded(&table->rows, place_of(fabs(offset), head_on), &at.row);
  sx_locate_folded(&table->columns, place_of(distance, touch), &at.column);
  const sx_table_point point = sx_look_up_table(table, &at, 0);
  sx_field sum = {point.value,
                  {point.by_column / (2 * distance * length_by_place(distance, touch)), 0},
                  sx_times_sign(point.by_row, offset) / length_by_place(fabs(offset), head_on)};
  if (offset >= half) return sum;
  const sx_field edge = sx_round_face_edge(law, squared);
  const double beside = half * ramp_integral(-offset / half);
  sum.value += beside * edge.value;
  sum.by_across[0] += beside * edge.by_across[0];
  sum.by_offset -= sx_ramp_at(-offset / half).value * edge.value;
  return sum;
}

sx_field sx_round_face_on_body(const sx_round_end *law, double squared, double offset)
{
  return on_body(law, squared, offset, false);
}

sx_field sx_round_body_on_body(const sx_round_end *law, double squared, double offset)
{
  return on_body(law, squared, offset, true);
}
