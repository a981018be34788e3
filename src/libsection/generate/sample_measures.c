#include "generate/sample_measures.h"

sx_sample_measures sx_measure_sample(const sx_strands *set)
{
  sx_sample_measures of = {0};
  double total = 0, squares = 0, least_cosine = 1;
  for (size_t f = 0; f < set->strands.count; f++) {
    const sx_strand *strand = sx_strand_at(set, f);
    double length = 0;
    for (int i = 0; i < sx_strand_bonds(strand); i++) {
      const sx_vector bond = sx_strand_bond(set, strand, i);
      length += sx_norm(bond);
      least_cosine = fmin(least_cosine, fabs(sx_unit(bond).x));
    }
    total += length;
    squares += length * length;
  }
  of.mean_length = total / (double)set->strands.count;
  of.length_cv = sqrt(fmax(0, squares / (total * of.mean_length) - 1));
  of.steepest_to_x = acos(least_cosine) * 180 / M_PI;
  return of;
}
