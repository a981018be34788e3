/* Sums the fields that the look-ups return over a parallel line of pucks, at all heights at once.
 *
 * Less the side law's part, both fields are odd in the offset s. So the source's body at the offset
 * y gives them the weight m(s - y) - m(-s - y) for s > 0, which is even in y. */
#include "tables/rect_end_fill.h"

#include "numerics/matrix_product.h"
#include "numerics/spline_rows.h"
#include "tables/rect_puck.h"

#include <stdlib.h>

/* The coefficients of a spline along the height. */
typedef struct {
  double coefficient[SX_MOST_PANELS + 4];
} column;

static void add_four_rows(const double *start, size_t stride, int count, const double weight[4],
                          double factor, column *sum)
{
  const double scaled[4] = {factor * weight[0], factor * weight[1], factor * weight[2],
                            factor * weight[3]};
  int k = 0;
  for (; k + 4 <= count; k += 4) {
    sx_row row[4];
    sx_rows_at(start + k, stride, row);
    const sx_row part = sx_mix_rows(row, scaled), before = sx_row_at(sum->coefficient + k);
    const sx_row after = {before.low + part.low, before.high + part.high};
    memcpy(sum->coefficient + k, &after, sizeof after);
  }
  for (; k < count; k++)
    for (int i = 0; i < 4; i++) sum->coefficient[k] += scaled[i] * start[i * stride + k];
}

static void add_column(const sx_spline *table, double first, double second, double factor,
                       column *sum)
{
  if (first > table->knot[0][table->count[0] - 1]) return;
  const sx_spline_basis outer = sx_spline_locate(table, 0, first);
  const sx_spline_basis inner = sx_spline_locate(table, 1, second);
  const double *start = table->coefficient + outer.first * table->stride[0];
  for (int j = 0; j < inner.count; j++)
    if (inner.value[j] != 0)
      add_four_rows(start + (inner.first + j) * table->stride[1], table->stride[0],
                    table->count[2] + 2, outer.value, factor * inner.value[j], sum);
}

static void add_corner(const sx_rect_end *law, double x, double z, double factor, column *sum)
{
  const double distance = sqrt(x * x + z * z);
  add_column(&law->corner.spline, distance, (x + z) / distance - 1, factor, sum);
}

static void add_tail(const sx_rect_end *law, double across, double offset, column *sum)
{
  const double outside = across - law->target[0];
  add_corner(law, fabs(outside), offset, outside < 0 ? -1 : 1, sum);
  if (outside < 0) add_column(&law->corner.spline, offset, 0, 2, sum);
  add_corner(law, across + law->target[0], offset, -1, sum);
  if (!law->mend.spline.coefficient) return;
  const sx_field in_plane = sx_gap_from_face(law, across, offset);
  add_column(&law->mend.spline, across, 0, sx_mend_share(law, across, offset, in_plane).value, sum);
}

/* The tail or the excess at each knot of the height. */
static void sample_field(const sx_rect_end *law, bool on_body, double across, double offset,
                         double *value)
{
  const sx_spline *table = &law->corner.spline;
  const double before = sx_positive(offset - law->onset / 2);
  const sx_field in_plane =
      on_body ? sx_gap_from_body(law, across, before) : sx_gap_from_face(law, across, offset);
  memset(value, 0, table->count[2] * sizeof(double));
  if (!sx_within_cutoff(law, in_plane)) return;
  column sum;
  memset(&sum, 0, (table->count[2] + 2) * sizeof(double));
  if (on_body)
    add_column(&law->excess.spline, sqrt(across * across + before * before), offset, 1, &sum);
  else
    add_tail(law, across, offset, &sum);
  for (int k = 0; k < table->count[2] - 1; k++) {
    const sx_field gap = sx_add_height_gap(law, in_plane, table->knot[2][k]);
    if (!sx_within_cutoff(law, gap)) break;
    const double *basis = table->cell[2][k].power[0], *near = sum.coefficient + k;
    const sx_field field = {.value = basis[0] * near[0] + basis[1] * near[1] + basis[2] * near[2]};
    value[k] = sx_faded(law, field, gap, law->fade_width).value;
  }
}

typedef struct {
  const sx_rect_end *law;
  double offset;
} line_place;

static double line_density(const void *context, double place)
{
  const line_place *line = context;
  return sx_weight_behind(line->law, place - line->offset).value -
         sx_weight_behind(line->law, -place - line->offset).value;
}

static void weigh_line(const sx_rect_end *law, const sx_lateral *grid, double offset,
                       double *weight)
{
  const line_place line = {law, offset};
  const double half = law->onset / 2;
  const double border[] = {sx_positive(offset - half), fabs(offset - half), offset + half,
                           INFINITY};
  for (int i = 0; i < 3; i++)
    sx_weigh_span(grid, border[i], border[i + 1], (sx_density){line_density, &line}, weight);
}

/* Graded from where the puck passes the face or the last puck, and from where it touches them. */
static void lay_panels(sx_lateral *grid, const sx_rect_end *law, const sx_rect_plan *plan,
                       bool on_body)
{
  const double passes = on_body ? law->onset / 2 : 0;
  const double touches = passes + law->source[0] + (on_body ? law->target[0] : 0);
  const sx_cell_rule inside = {4 * law->core, 2, (touches - passes) / 3, 0};
  const sx_cell_rule outside = {1.5 * plan->panels.first, 2 * plan->panels.rate, law->cutoff / 3,
                                0};
  sx_knot_list axis = {0, {0}};
  if (on_body) sx_knots_extend(&axis, passes, &(sx_cell_rule){passes, 0, passes, 0}, NULL);
  sx_knots_extend(&axis, touches, &inside, &inside);
  sx_knots_extend(&axis, touches + law->cutoff, &outside, NULL);
  sx_lateral_from_knots(grid, &axis);
}

static bool fill_grid(const sx_rect_end *law, const sx_lateral *panels, bool on_body, sx_grid *grid,
                      sx_problem *problem)
{
  const int offsets = grid->count[1], heights = grid->count[2], nodes = panels->count;
  double *weight = calloc((size_t)(offsets + heights) * nodes, sizeof(double));
  if (!weight) return sx_fail(problem, "out of memory for a table");
  double *field = weight + offsets * nodes;
  for (int j = 0; j < offsets; j++) weigh_line(law, panels, grid->knot[1][j], weight + j * nodes);
  const sx_product_layout layout = {offsets, nodes, heights, heights, 1};
  for (int i = 0; i < grid->count[0]; i++) {
    for (int node = 0; node < nodes; node++)
      sample_field(law, on_body, grid->knot[0][i], panels->node[node], field + node * heights);
    sx_multiply(&layout, weight, field, grid->value + (size_t)i * offsets * heights);
  }
  free(weight);
  return true;
}

bool sx_fill_puck_line(sx_rect_end *law, const sx_rect_plan *plan, const sx_puck_axes *axes,
                       sx_problem *problem)
{
  bool done = true;
  for (int on_body = 0; done && on_body < 2; on_body++) {
    sx_lateral panels;
    lay_panels(&panels, law, plan, on_body);
    sx_grid grid;
    if (!sx_grid_on_axes(&grid, &axes->width, on_body ? &axes->body_offset : &axes->face_offset,
                         &axes->height, problem))
      return false;
    sx_indexed_spline *table = on_body ? &law->body_on_body : &law->face_on_body;
    done = fill_grid(law, &panels, on_body, &grid, problem) &&
           sx_spline_fit(&table->spline, &grid, 0, NULL, problem);
    sx_grid_free(&grid);
  }
  return done;
}
