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

static void lay_out(sx_gaussians *sum, double narrowest, double widest, double steepness)
{
  const double span = log(widest / narrowest), step = 1.03 / sqrt(steepness);
  sum->bands = (int)fmin(ceil((span / step + 1) / SX_BAND), SX_MOST_BANDS);
  const int count = sum->bands * SX_BAND;
  for (int k = 0; k < count; k++) sum->variance[k] = widest * exp(-span * k / (count - 1));
}

/* A cut potential's tail is too short for Gaussians to follow. So their sum is fitted instead to
 * the next four integrals over the gap, which are the laws of contacts from a face to a corner. */
enum { CUT_ORDERS = 4, ROWS = CUT_ORDERS * GAPS / 2 };

/* Writes the rows that a function of the gap stands for, and returns their number. */
static int write_rows(const plane_law *law, const double *function, bool cut, double *row)
{
  double sum[GAPS];
  memcpy(cut ? sum : row, function, sizeof sum);
  for (int order = 0; cut && order < CUT_ORDERS; order++) {
    double outer = sum[GAPS - 1];
    sum[GAPS - 1] = 0;
    for (int n = GAPS - 2; n >= 0; n--) {
      const double inner = sum[n];
      sum[n] = sum[n + 1] + (inner + outer) / 2 * (law->gap[n + 1] - law->gap[n]) / law->gap[0];
      outer = inner;
    }
    for (int n = 0; n < GAPS; n += 2) *row++ = sum[n];
  }
  return cut ? ROWS : GAPS;
}

/* No sum can follow a size that falls much faster than the wall, or that ends at the cut-off. */
static void write_sizes(plane_law *law, bool cut, double cutoff, double steepness, double *size)
{
  const double least_ratio = pow(law->gap[0] / law->gap[1], 14 * steepness);
  for (int n = 1; !cut && n < GAPS; n++)
    law->size[n] =
        fmax(law->size[n], law->size[n - 1] * (law->gap[n] < 0.8 * cutoff ? least_ratio : 1));
  write_rows(law, law->size, cut, size);
  for (int row = 0; cut && row < ROWS; row++) {
    const int n = 2 * row % GAPS;
    const double ratio = law->gap[n] < 0.7 * cutoff ? least_ratio * least_ratio : 1;
    if (n > 0) size[row] = fmax(size[row], size[row - 1] * ratio);
  }
}

/* Errors count relative to the law's size. A ridge keeps neighbouring weights
 * from cancelling, which would magnify the error of each Gaussian's integral. */
static void solve(sx_gaussians *sum, const plane_law *law, const double *size, bool cut)
{
  const double ridge = cut ? 0.005 : 0.01;
  double matrix[ROWS + SX_MOST_GAUSSIANS][SX_MOST_GAUSSIANS] = {{0}};
  double wanted[ROWS + SX_MOST_GAUSSIANS] = {0}, left[ROWS + SX_MOST_GAUSSIANS];
  double norm[SX_MOST_GAUSSIANS] = {0}, reflectors[SX_MOST_GAUSSIANS];
  const int count = sum->bands * SX_BAND, fitted = write_rows(law, law->energy, cut, wanted);
  const int rows = fitted + count;
  for (int n = 0; n < fitted; n++) wanted[n] /= size[n];
  for (int k = 0; k < count; k++) {
    double gaussian[GAPS], column[ROWS];
    for (int n = 0; n < GAPS; n++) {
      const double exponent = law->gap[n] * law->gap[n] / (2 * sum->variance[k]);
      gaussian[n] = exponent > 500 ? 0 : exp(-exponent) * law->size[0];
    }
    write_rows(law, gaussian, cut, column);
    for (int n = 0; n < fitted; n++) norm[k] = hypot(norm[k], matrix[n][k] = column[n] / size[n]);
    for (int n = 0; n < fitted; n++) matrix[n][k] /= norm[k];
    matrix[fitted + k][k] = ridge;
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
  const bool cut = isfinite(potential->range);
  lay_out(sum, sx_least_variance(least, steepness), cutoff * cutoff / (cut ? 17 : 10), steepness);
  plane_law law;
  integrate(&law, potential, least, cutoff);
  if (!isfinite(law.size[0]))
    return sx_fail(problem, "the energy overflows; check the potential's coefficients and units");
  double size[ROWS];
  write_sizes(&law, cut, cutoff, steepness, size);
  if (law.size[0] > 0) solve(sum, &law, size, cut);
  return true;
}
