#include "numerics/graded_axis.h"

#include <stdlib.h>

enum { PLAIN_BITS = 7 };

/* Widths often end right on a bin's border, where rounding, and so the units, must not decide. */
static const double NUDGE = 1 + 1e-7;

sx_graded_axis sx_plain_axis(double low, double first, double last)
{
  const sx_octave_mesh mesh = sx_octave_mesh_plan(first, last, PLAIN_BITS);
  return (sx_graded_axis){.low = low, .high = last, .mesh = mesh, .bins = mesh.cells};
}

static sx_octave_mesh whole_octaves(double span, int bits)
{
  const int octaves = (int)fmax(ceil(log2(span / NUDGE)), 1);
  return (sx_octave_mesh){1, ldexp(1, octaves), bits, octaves << bits};
}

sx_graded_axis sx_plain_axis_from_zero(double first_octave, double last)
{
  sx_octave_mesh mesh = whole_octaves(1 + last / first_octave, PLAIN_BITS);
  mesh.scale = 1 / first_octave;
  /* Rounding must not put 0 before the first bin. */
  while (1 / mesh.scale * mesh.scale < 1) mesh.scale = nextafter(mesh.scale, INFINITY);
  first_octave = 1 / mesh.scale;
  mesh.most *= first_octave;
  return (sx_graded_axis){.origin = -first_octave,
                          .low = -first_octave,
                          .high = mesh.most - first_octave,
                          .mesh = mesh,
                          .bins = mesh.cells};
}

sx_graded_axis sx_folded_axis(int low, double finest, int bits)
{
  sx_octave_mesh mesh = whole_octaves(1 + 0.5 / finest, bits);
  mesh.scale = 2 * (mesh.most - 1);
  return (sx_graded_axis){.folded = true,
                          .origin = low,
                          .low = low,
                          .high = 1,
                          .mesh = mesh,
                          .bins = 2 * mesh.cells * (1 - low)};
}

static double bin_start(const sx_graded_axis *axis, int bin)
{
  const sx_octave_mesh *mesh = &axis->mesh;
  if (bin == axis->bins) return axis->high;
  if (!axis->folded) return axis->origin + sx_octave_mesh_place(mesh, bin, 0) / mesh->scale;
  const int nearest = (bin + mesh->cells) / (2 * mesh->cells);
  const int beyond = bin - nearest * 2 * mesh->cells;
  const double distance = (sx_octave_mesh_place(mesh, abs(beyond), 0) - 1) / mesh->scale;
  return axis->origin + nearest + copysign(distance, beyond);
}

/* The last bin from `low` to `high` that starts at or before `place`, or else `low`. */
static int bin_at(const sx_graded_axis *axis, double place, int low, int high)
{
  while (low < high) {
    const int middle = (low + high + 1) / 2;
    if (bin_start(axis, middle) <= place)
      low = middle;
    else
      high = middle - 1;
  }
  return low;
}

/* The error of a cubic on this cell, over what is allowed. With f'''' from five samples, it is
 * f'''' width^4 / 384. */
static double strain(const sx_probes *probes, double start, double stop)
{
  static const double difference[5] = {1, -4, 6, -4, 1};
  double sum[SX_MOST_PROBES] = {0}, least[SX_MOST_PROBES] = {0}, most = 0;
  for (int i = 0; i < 5; i++) {
    double value[SX_MOST_PROBES], allowed[SX_MOST_PROBES];
    probes->sample(probes->context, start + (stop - start) * i / 4, (start + stop) / 2, value,
                   allowed);
    for (int k = 0; k < probes->count; k++) {
      sum[k] += difference[i] * value[k];
      least[k] = i ? fmin(least[k], allowed[k]) : allowed[k];
    }
  }
  for (int k = 0; k < probes->count; k++) most = fmax(most, fabs(sum[k]) * 2 / 3 / least[k]);
  return most;
}

typedef struct {
  int count, bin[SX_AXIS_MOST_CELLS + 1];
  double slack; /* multiplies the errors allowed */
  double width; /* to try next */
} knot_list;

/* Adds knots up to the bin `stop`. Returns false if they are too many. */
static bool march(knot_list *list, const sx_graded_axis *axis, const sx_probes *probes, int stop)
{
  const double end = bin_start(axis, stop);
  while (list->bin[list->count - 1] < stop) {
    if (list->count > SX_AXIS_MOST_CELLS) return false;
    const int from = list->bin[list->count - 1];
    const double start = bin_start(axis, from), left = end - start;
    const double widest = axis->folded ? 0.25 : 0.4 * (start - axis->origin);
    double width = fmin(list->width, widest) * NUDGE;
    if (left > width && left < 2 * width) width = left / 2 * NUDGE;
    const int to = left <= width ? stop : bin_at(axis, start + width, from + 1, stop);
    width = bin_start(axis, to) - start;
    const double excess = strain(probes, start, start + width) / list->slack;
    /* A spline wants neighbours of like width. */
    const double factor = fmin(fmax(0.92 / sqrt(sqrt(excess)), 0.4), 1.4);
    const bool taken = excess <= 1 || to == from + 1;
    list->width = factor * (taken && factor > 1.2 ? fmax(width, list->width) : width);
    if (taken) list->bin[list->count++] = to;
  }
  return true;
}

static bool choose_knots(knot_list *list, sx_graded_axis *axis, const sx_probes *probes, int joints,
                         const double *joint)
{
  const int first = axis->folded ? 0 : 1;
  list->count = axis->joints = 1;
  list->width = INFINITY;
  axis->joint[0] = first;
  for (int i = 0; i <= joints; i++) {
    const int last = list->bin[list->count - 1];
    const int stop =
        i < joints ? bin_at(axis, joint[i] + 1e-14 * fabs(joint[i]), last, axis->bins) : axis->bins;
    if (stop == last) continue;
    if (!march(list, axis, probes, stop)) return false;
    axis->joint[axis->joints++] = first + list->count - 1;
  }
  return true;
}

static void fill_cells(sx_graded_axis *axis, const knot_list *list)
{
  const int first = axis->joint[0];
  axis->cell[0][SX_CELL_START] = axis->low;
  axis->cell[axis->cells][SX_CELL_START] = 2 * axis->high;
  for (int i = 0; i < list->count; i++) {
    axis->cell[first + i][SX_CELL_START] = bin_start(axis, list->bin[i]);
    for (int bin = i ? list->bin[i - 1] : 0; bin < list->bin[i]; bin++)
      axis->index[bin + 1] = first + i - 1;
  }
  axis->index[axis->bins + 1] = axis->cells - 1;
  for (int i = 0; i < axis->cells; i++) {
    axis->cell[i][SX_CELL_LENGTH] = sx_graded_knot(axis, i + 1) - sx_graded_knot(axis, i);
    axis->cell[i][SX_CELL_PER_WIDTH] = 1 / axis->cell[i][SX_CELL_LENGTH];
  }
}

bool sx_graded_axis_divide(sx_graded_axis *axis, const sx_probes *probes, int joints,
                           const double *joint, sx_problem *problem)
{
  knot_list list = {.slack = 1};
  while (!choose_knots(&list, axis, probes, joints, joint))
    if ((list.slack *= 8) > 1e6) return sx_fail(problem, "the potential is too rough to tabulate");
  axis->cells = list.count - 1 + 2 * axis->joint[0];
  axis->cell = calloc(axis->cells + 1, sizeof *axis->cell);
  axis->index = calloc(axis->bins + 2, sizeof *axis->index);
  if (!axis->cell || !axis->index) {
    sx_graded_axis_free(axis);
    return sx_fail(problem, "out of memory for a table");
  }
  fill_cells(axis, &list);
  return true;
}

void sx_graded_axis_free(sx_graded_axis *axis)
{
  free(axis->cell);
  free(axis->index);
  axis->cell = NULL;
  axis->index = NULL;
}

size_t sx_graded_axis_bytes(const sx_graded_axis *axis)
{
  return axis->cell
             ? (axis->cells + 1) * sizeof *axis->cell + (axis->bins + 2) * sizeof *axis->index
             : 0;
}
