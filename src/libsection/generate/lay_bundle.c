#include "generate/layouts.h"

#include <stdlib.h>

bool sx_lay_endless(sx_strands *set, int kind, const sx_fibre_size *fibre, sx_vector start,
                    double shift, sx_problem *problem)
{
  const sx_vector period = sx_xyz(fibre->length, 0, 0);
  const double offset = fmod(shift, fibre->length) / fibre->length;
  if (fibre->bonds < 3)
    return sx_fail(problem, "a periodic fibre needs 3 beads at least; lower --spacing");
  set->box.periodic[0] = true;
  set->box.origin.x = start.x;
  set->box.edge[0] = period;
  if (!sx_strands_begin(set, (sx_strand){.kind = kind, .closed = true, .winding = period}, problem))
    return false;
  for (int i = 0; i < fibre->bonds; i++) {
    const sx_vector bead = sx_add_scaled(start, offset + (i + 0.5) / fibre->bonds, period);
    if (!sx_strands_add_bead(set, bead, problem)) return false;
  }
  return true;
}

/* Rectangles lie like bricks, with the gap between their faces. */
static sx_vector lattice_steps(const sx_bundle_layout *bundle)
{
  const sx_shape *shape = &bundle->fibre.shape;
  const double squeeze = shape->kind == SX_RECT ? 1 : sqrt(3) / 2;
  return sx_xyz(0, sx_width(shape) + bundle->gap, squeeze * (sx_height(shape) + bundle->gap));
}

static bool add_place(const sx_bundle_layout *bundle, double column, double row, sx_array *places,
                      sx_problem *problem)
{
  const sx_vector step = lattice_steps(bundle), place = sx_xyz(0, column * step.y, row * step.z);
  return sx_array_append(places, &place, 1, sizeof place, problem);
}

/* Winds outwards ring by ring. Each ring starts beside a corner, so that every new fibre touches
 * two others. */
static bool place_hexagon(const sx_bundle_layout *bundle, sx_array *places, sx_problem *problem)
{
  static const double steps[6][2] = {{-0.5, 1}, {-1, 0}, {-0.5, -1}, {0.5, -1}, {1, 0}, {0.5, 1}};
  double column = 0, row = 0;
  for (int placed = 0, ring = 0, step = 0; placed < bundle->fibres; placed++) {
    if (!add_place(bundle, column, row, places, problem)) return false;
    if (step == 6 * ring) {
      column = ++ring;
      step = 0;
    }
    column += steps[step / ring][0];
    row += steps[step / ring][1];
    step++;
  }
  return true;
}

static bool place_grid(const sx_bundle_layout *bundle, int columns, int rows, sx_box *box,
                       sx_array *places, sx_problem *problem)
{
  if (bundle->periodic_sides) {
    if (rows % 2)
      return sx_fail(problem, "a bundle that is periodic sideways needs an even number of rows, "
                              "and so of fibres");
    const sx_vector step = lattice_steps(bundle);
    box->periodic[1] = box->periodic[2] = true;
    box->edge[1].y = columns * step.y;
    box->edge[2].z = rows * step.z;
  }
  for (int row = 0; row < rows; row++)
    for (int column = 0; column < columns; column++)
      if (!add_place(bundle, column + (row % 2 ? 0.75 : 0.25), row + 0.5, places, problem))
        return false;
  return true;
}

/* The even divisor that makes the grid most nearly square; 1 if there is none. */
static int best_rows(int fibres)
{
  int best = 1;
  for (int rows = 2; rows <= fibres; rows += 2)
    if (fibres % rows == 0 && (best == 1 || abs(rows - fibres / rows) <= abs(best - fibres / best)))
      best = rows;
  return best;
}

static bool find_places(const sx_bundle_layout *bundle, sx_box *box, sx_array *places,
                        sx_problem *problem)
{
  if (bundle->rows) return place_grid(bundle, bundle->columns, bundle->rows, box, places, problem);
  if (!bundle->periodic_sides) return place_hexagon(bundle, places, problem);
  const int rows = best_rows(bundle->fibres);
  return place_grid(bundle, bundle->fibres / rows, rows, box, places, problem);
}

static bool lay_parallel(const sx_bundle_layout *bundle, const sx_vector *places, int count,
                         sx_strands *set, sx_problem *problem)
{
  const sx_fibre_size *fibre = &bundle->fibre;
  const sx_vector span = sx_xyz(fibre->length, 0, 0);
  for (int i = 0; i < count; i++)
    if (bundle->periodic_axis
            ? !sx_lay_endless(set, 0, fibre, places[i], 0, problem)
            : !sx_strands_add_line(set, 0, places[i], span, fibre->bonds, problem))
      return false;
  return true;
}

bool sx_lay_bundle(const sx_bundle_layout *bundle, sx_strands *set, sx_problem *problem)
{
  const double fibres = bundle->rows ? (double)bundle->rows * bundle->columns : bundle->fibres;
  sx_array places = {0};
  const bool laid =
      sx_strands_allow(fibres * (bundle->fibre.bonds + !bundle->periodic_axis), problem) &&
      find_places(bundle, &set->box, &places, problem) &&
      (sx_is_yarn(bundle) ? sx_lay_yarn(bundle, places.items, (int)places.count, set, problem)
                          : lay_parallel(bundle, places.items, (int)places.count, set, problem));
  free(places.items);
  return laid;
}
