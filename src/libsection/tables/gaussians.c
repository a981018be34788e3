#include "tables/gaussians.h"

#include "numerics/gauss.h"

#include <gsl/gsl_linalg.h>
#include <string.h>

enum { GAPS = 160 };

/* Bodies feel only integrals of the potential. The fit is to the least smooth of those, the energy
 * of a point and a plane over 2 pi. `size` is the same for the potential's absolute value. */
typedef struct {
  double gap[GAPS], energy[GAPS], size[GAPS];
} plane_law;

static void integrate(plane_law *law, const sx_potential *potential, double least, double cutoff)
{
  const bool endless = !isfinite(potential->range);
  const double most = endless ? 2 * cutoff : cutoff;
  const sx_gauss_rule rule = sx_gauss(4);
  double energy = 0, size = 0, outer = most;
  for (int n = GAPS - 1; n >= 0; outer = law->gap[n--]) {
    const double gap = least * pow(2 * cutoff / least, (double)n / GAPS);
    const double width = fmin(outer, most) - gap;
    for (int node = 0; width > 0 && node < rule.count; node++) {
      const double r = gap + width * sx_node(rule, node);
      const double term = potential->energy(potential->context, r * r) * r * width *
                          sx_weight(rule, node) * (endless ? sx_fade(r, most) : 1);
      energy += term;
      size += fabs(term);
    }
    law->gap[n] = gap;
    law->energy[n] = energy;
    law->size[n] = size;
  }
}

/* No sum can follow a size that falls much faster than the wall, or that ends at the cut-off. */
static void limit_fall(plane_law *law, double cutoff, double steepness)
{
  const double least_ratio = pow(law->gap[0] / law->gap[1], 14 * steepness);
  for (int n = 1; n < GAPS; n++)
    law->size[n] =
        fmax(law->size[n], law->size[n - 1] * (law->gap[n] < 0.8 * cutoff ? least_ratio : 1));
}

static void lay_out(sx_gaussians *sum, double narrowest, double widest, double steepness)
{
  const double span = log(widest / narrowest), step = 1.03 / sqrt(steepness);
  sum->bands = (int)fmin(ceil((span / step + 1) / SX_BAND), SX_MOST_BANDS);
  const int count = sum->bands * SX_BAND;
  for (int k = 0; k < count; k++) sum->variance[k] = widest * exp(-span * k / (count - 1));
}

/* Errors count relative to the law's size. A ridge keeps neighbouring weights
 * from cancelling, which would magnify the error of each Gaussian's integral. */
static void solve(sx_gaussians *sum, const plane_law *law)
{
  const double ridge = 0.01;
  const int count = sum->bands * SX_BAND, rows = GAPS + count;
  double matrix[GAPS + SX_MOST_GAUSSIANS][SX_MOST_GAUSSIANS] = {{0}};
  double wanted[GAPS + SX_MOST_GAUSSIANS] = {0}, left[GAPS + SX_MOST_GAUSSIANS];
  double norm[SX_MOST_GAUSSIANS] = {0}, reflectors[SX_MOST_GAUSSIANS];
  for (int n = 0; n < GAPS; n++) wanted[n] = law->energy[n] / law->size[n];
  for (int k = 0; k < count; k++) {
    for (int n = 0; n < GAPS; n++) {
      const double exponent = law->gap[n] * law->gap[n] / (2 * sum->variance[k]);
      matrix[n][k] = exponent > 500 ? 0 : exp(-exponent) * law->size[0] / law->size[n];
      norm[k] = hypot(norm[k], matrix[n][k]);
    }
    for (int n = 0; n < GAPS; n++) matrix[n][k] /= norm[k];
    matrix[GAPS + k][k] = ridge;
  }
  gsl_matrix_view system = gsl_matrix_view_array_with_tda(*matrix, rows, count, SX_MOST_GAUSSIANS);
  gsl_vector_view tau = gsl_vector_view_array(reflectors, count);
  gsl_vector_view right = gsl_vector_view_array(wanted, rows);
  gsl_vector_view residual = gsl_vector_view_array(left, rows);
  gsl_vector_view weight = gsl_vector_view_array(sum->weight, count);
  gsl_linalg_QR_decomp(&system.matrix, &tau.vector);
  gsl_linalg_QR_lssolve(&system.matrix, &tau.vector, &right.vector, &weight.vector,
                        &residual.vector);
  for (int k = 0; k < count; k++) sum->weight[k] *= law->size[0] / (norm[k] * sum->variance[k]);
}

bool sx_gaussians_fit(sx_gaussians *sum, const sx_potential *potential, double least, double cutoff,
                      double steepness, sx_problem *problem)
{
  memset(sum, 0, sizeof *sum);
  least = fmin(least, cutoff / 3);
  lay_out(sum, sx_least_variance(least, steepness), cutoff * cutoff / 10, steepness);
  plane_law law;
  integrate(&law, potential, least, cutoff);
  if (!isfinite(law.size[0]))
    return sx_fail(problem, "the energy overflows; check the potential's coefficients and units");
  limit_fall(&law, cutoff, steepness);
  if (law.size[0] > 0) solve(sum, &law);
  return true;
}
