#include "generate/sample_measures.h"

#include "geometry/spine.h"

/* Adds one fibre to the sums, and returns its length. */
static double add_fibre(sx_sample_measures *of, const sx_strands *set, const sx_strand *strand,
                        double radii)
{
  double length = 0;
  for (int i = 0; i < sx_strand_bonds(strand); i++) {
    const sx_vector bond = sx_strand_bond(set, strand, i), along = sx_unit(bond);
    const double step = sx_norm(bond);
    const sx_spine_piece piece = sx_spine_piece_of(set, strand, i);
    const double curvature = sx_spine_piece_curvature(&piece);
    length += step;
    for (int k = 0; k < 3; k++) of->orientation.at[k] += bond.at[k] * along.at[k];
    of->steepest_to_x = fmax(of->steepest_to_x, 1 - fabs(along.x));
    of->rms_curvature += step * curvature * curvature;
    of->most_curvature = fmax(of->most_curvature, curvature);
    of->most_bending = fmax(of->most_bending, curvature * radii);
  }
  return length;
}

sx_sample_measures sx_measure_sample(const sx_strands *set, const sx_shape *shapes, int kinds)
{
  sx_sample_measures of = {0};
  const double largest = sx_widest_shape(shapes, kinds)->half[0];
  double total = 0, squares = 0;
  for (size_t f = 0; f < set->strands.count; f++) {
    const sx_strand *strand = sx_strand_at(set, f);
    const sx_shape *shape = &shapes[strand->kind];
    const double length = add_fibre(&of, set, strand, shape->half[0] + largest);
    of.fibres[strand->kind]++;
    of.volume += length * sx_outline_area(shape);
    total += length;
    squares += length * length;
  }
  of.mean_length = total / (double)set->strands.count;
  of.length_cv = sqrt(fmax(0, squares / (total * of.mean_length) - 1));
  of.orientation = sx_scale(1 / total, of.orientation);
  of.steepest_to_x = acos(1 - of.steepest_to_x) * 180 / M_PI;
  of.rms_curvature = sqrt(of.rms_curvature / total);
  return of;
}
