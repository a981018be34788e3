#include "tables/potential_fit.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_linalg.h>

enum { KNOTS = SX_FIT_UNKNOWNS - 2, PASSES = 6 };
/* The weight of smoothness against the nodes. It grows with their misses, so that nodes at odds
 * with each other, as under an approximate law, do not make the potential swing. */
static const double LEAST_STIFFNESS = 0.01, STIFFNESS_PER_MISS = 10;

double sx_fit_energy(const void *context, double distance_squared)
{
  const sx_potential_fit *fit = context;
  const double w = sx_fit_variable(fit, distance_squared);
  const sx_spline_basis along = sx_spline_locate(&fit->spline, 0, w),
                        unused = sx_spline_locate(&fit->spline, 1, 0);
  return w * sx_spline_evaluate(&fit->spline, &along, &unused, &unused).value;
}

/* Even in log(2 + log(r / inner)), so that most cells lie in the wall and the well. The last one
 * reaches from beyond the cut-off to infinity. */
bool sx_fit_start(sx_potential_fit *fit, double inner, double cutoff, sx_problem *problem)
{
  fit->inner = inner;
  const double span = 1 + log(1.2 * cutoff / inner) / 2;
  double knot[KNOTS] = {0}, zeros[KNOTS] = {0};
  for (int i = 1; i < KNOTS; i++)
    knot[i] = exp(-12 * (pow(span, (double)(KNOTS - 1 - i) / (KNOTS - 2)) - 1));
  const sx_grid grid = {{KNOTS, 1, 1}, {knot, zeros, zeros}, zeros};
  return sx_spline_fit(&fit->spline, &grid, 0, NULL, problem);
}

/* About how large c is at a distance. Errors count relative to this. A tail that dies away counts
 * only while it is a fair share of the well. */
static double size_at(const sx_potential_fit *fit, double distance)
{
  double size = 1e-100, farthest = 0;
  for (const sx_fit_node *node = fit->node; node < fit->node + fit->count; node++)
    farthest = fmax(farthest, node->distance);
  for (const sx_fit_node *node = fit->node; node < fit->node + fit->count; node++) {
    const double share = node->distance >= fmin(distance, farthest) ? 1
                         : node->mean < 0                           ? 1e-2
                                                                    : 1e-30;
    size = fmax(size, share * fabs(node->mean));
  }
  return size;
}

/* Greville's abscissa: where a straight c has the value of that coefficient. */
static double place_of(const sx_potential_fit *fit, int unknown)
{
  double sum = 0;
  for (int i = unknown - 2; i <= unknown; i++)
    sum += fit->spline.knot[0][i < 0 ? 0 : i < KNOTS ? i : KNOTS - 1];
  return sum / 3;
}

/* The fourth divided difference of the potential by w, about one coefficient. At both ends of the
 * spline, where that has no room, it is the second one of c. */
static void set_roughness(const sx_potential_fit *fit, int middle, double *row)
{
  const int half = middle > 2 && middle < SX_FIT_UNKNOWNS - 2 ? 2 : 1;
  const double unit = place_of(fit, middle);
  for (int k = middle - half; k <= middle + half; k++) {
    row[k] = fit->size[k] * (half > 1 ? place_of(fit, k) / unit : 1);
    for (int other = middle - half; other <= middle + half; other++)
      if (other != k) row[k] *= unit / (place_of(fit, k) - place_of(fit, other));
  }
  const gsl_vector_view weights = gsl_vector_view_array(row + middle - half, 2 * half + 1);
  const double norm = gsl_blas_dnrm2(&weights.vector);
  for (int k = middle - half; k <= middle + half; k++) row[k] /= norm;
}

/* Returns the number of rows. */
static int set_rows(sx_potential_fit *fit, double stiffness)
{
  memset(fit->matrix, 0, sizeof fit->matrix);
  memset(fit->wanted, 0, sizeof fit->wanted);
  int row = 0;
  for (const sx_fit_node *node = fit->node; row < fit->count; row++, node++) {
    const double weight = 1 / size_at(fit, node->distance);
    for (int k = 0; k < SX_FIT_UNKNOWNS; k++)
      fit->matrix[row][k] = weight * node->share[k] * fit->size[k];
    fit->wanted[row] = weight * node->mean;
  }
  for (int middle = 1; middle < SX_FIT_UNKNOWNS - 1; middle++, row++) {
    set_roughness(fit, middle, fit->matrix[row]);
    for (int k = 0; k < SX_FIT_UNKNOWNS; k++) fit->matrix[row][k] *= stiffness;
  }
  return row;
}

/* Sets the spline, and returns the root mean square by which it misses the nodes. */
static double solve(sx_potential_fit *fit, double stiffness)
{
  const int rows = set_rows(fit, stiffness);
  double reflectors[SX_FIT_UNKNOWNS];
  gsl_matrix_view matrix = gsl_matrix_view_array(fit->matrix[0], rows, SX_FIT_UNKNOWNS);
  gsl_vector_view tau = gsl_vector_view_array(reflectors, SX_FIT_UNKNOWNS);
  gsl_vector_view wanted = gsl_vector_view_array(fit->wanted, rows);
  gsl_vector_view found = gsl_vector_view_array(fit->spline.coefficient, SX_FIT_UNKNOWNS);
  gsl_vector_view misses = gsl_vector_view_array(fit->miss, rows);
  gsl_linalg_QR_decomp(&matrix.matrix, &tau.vector);
  gsl_linalg_QR_lssolve(&matrix.matrix, &tau.vector, &wanted.vector, &found.vector, &misses.vector);
  for (int k = 0; k < SX_FIT_UNKNOWNS; k++) fit->spline.coefficient[k] *= fit->size[k];
  misses = gsl_vector_view_array(fit->miss, fit->count);
  return gsl_blas_dnrm2(&misses.vector) / sqrt(fit->count);
}

/* A wall may be far steeper or softer than the nodes' means suggest, so each pass takes the sizes
 * from the one before. */
double sx_fit_solve(sx_potential_fit *fit)
{
  if (fit->count < 2) return NAN;
  double guess[SX_FIT_UNKNOWNS], miss = 0;
  for (int k = 0; k < SX_FIT_UNKNOWNS; k++)
    fit->size[k] = guess[k] =
        size_at(fit, k ? fit->inner * pow(place_of(fit, k), -1.0 / 6) : INFINITY);
  for (int pass = 0; pass < PASSES; pass++) {
    miss = solve(fit, fmax(LEAST_STIFFNESS, STIFFNESS_PER_MISS * miss));
    for (int k = 0; k < SX_FIT_UNKNOWNS; k++) {
      fit->size[k] = 1e-6 * guess[k];
      for (int near = k < 2 ? 0 : k - 2; near <= k + 2 && near < SX_FIT_UNKNOWNS; near++)
        fit->size[k] =
            fmax(fit->size[k], fabs(fit->spline.coefficient[near]) * pow(0.75, abs(near - k)));
    }
  }
  return miss;
}
