#include "system/spring_solver.h"

#include "numerics/vector.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_linalg.h>

/* An angle couples atoms two places apart. A row of the band is a column of the matrix, from its
 * diagonal down. */
enum { REACH = 2, BAND = 3 * (REACH + 1), WORK_VECTORS = 5, MOST_ITERATIONS = 30 };
/* The solution only guides a step, so its residual may keep this share. */
static const double TOLERANCE = 0.1;
/* With this share added to its diagonal, rounding cannot keep a sum of springs from being positive
 * definite. GSL would abort on a matrix that is not. */
static const double SAFE_DIAGONAL = 1e-12;

double sx_total_product(const sx_host *host, int owned, const double (*a)[3], const double (*b)[3])
{
  double sum[3] = {0};
  for (int i = 0; i < owned; i++)
    for (int k = 0; k < 3; k++) sum[k] += a[i][k] * b[i][k];
  sum[0] += sum[1] + sum[2];
  sx_total(host, sum, 1);
  return sum[0];
}

static void join(int (*partner)[2], int i, int j, int owned)
{
  if (i >= owned || j >= owned || i == j || partner[i][1] >= 0 || partner[j][1] >= 0 ||
      partner[i][0] == j)
    return;
  partner[i][partner[i][0] >= 0] = j;
  partner[j][partner[j][0] >= 0] = i;
}

/* Gives each owned atom its place in the band. Bonds with an angle join first, since cross-links
 * seldom have one. Open chains are followed from an end, and rings from anywhere. */
static void order_chains(const sx_springs *springs, int owned, int *place, int (*partner)[2])
{
  memset(place, -1, owned * sizeof *place);
  memset(partner, -1, owned * sizeof *partner);
  const sx_spring *first = springs->stiff.items;
  for (unsigned kind = SX_ANGLE_SPRING; kind <= SX_BOND_SPRING; kind++)
    for (size_t n = 0; n < springs->stiff.count; n++)
      for (int a = 1; first[n].kind == kind && a < first[n].count; a++)
        join(partner, first[n].atom[a - 1], first[n].atom[a], owned);
  int next = 0;
  for (int rings = 0; rings < 2; rings++)
    for (int start = 0; start < owned; start++)
      for (int i = rings || partner[start][1] < 0 ? start : -1; i >= 0 && place[i] < 0;) {
        place[i] = next++;
        i = partner[i][partner[i][0] >= 0 && place[partner[i][0]] >= 0];
      }
}

/* The entry (3 low + k, 3 high + l) of the symmetric matrix, which lies on or right of the
 * diagonal. */
static inline double *entry(double (*band)[BAND], int low, int k, int high, int l)
{
  return &band[3 * low + k][3 * (high - low) + l - k];
}

static inline void add_block(double (*band)[BAND], int low, int high, double factor,
                             double block[3][3])
{
  for (int k = 0; k < 3; k++)
    for (int l = low == high ? k : 0; l < 3; l++)
      *entry(band, low, k, high, l) += factor * block[k][l];
}

/* Each run of atoms that fits the band keeps its own block of the spring, so the sum stays
 * positive. A ghost keeps its diagonal, for its owner. */
static void add_spring(const sx_spring *spring, int owned, const int *place, double (*band)[BAND],
                       double (*ghost)[3][3])
{
  double block[3][3];
  for (int k = 0; k < 3; k++)
    for (int l = 0; l < 3; l++)
      block[k][l] = (spring->along - spring->across) * spring->normal[k] * spring->normal[l] +
                    (k == l) * spring->across;
  for (int n = 0, run = 0; n < spring->count; n++) {
    const int i = spring->atom[n];
    const double weight = spring->weight[n];
    if (i >= owned) {
      for (int k = 0; k < 9; k++) ghost[i][k / 3][k % 3] += weight * weight * block[k / 3][k % 3];
      run = n + 1;
      continue;
    }
    for (int m = run; m < n; m++)
      if (abs(place[spring->atom[m]] - place[i]) > REACH) run = n;
    for (int m = run; m <= n; m++) {
      const int other = place[spring->atom[m]], own = place[i];
      add_block(band, other < own ? other : own, other < own ? own : other,
                (m < n && other == own ? 2 : 1) * weight * spring->weight[m], block);
    }
  }
}

static sx_vector project(const double freedom[3][3], sx_vector v)
{
  return sx_xyz(sx_dot(sx_vector_of(freedom[0]), v), sx_dot(sx_vector_of(freedom[1]), v),
                sx_dot(sx_vector_of(freedom[2]), v));
}

static double *symmetric_entry(double (*band)[BAND], int i, int k, int j, int l)
{
  return i < j || (i == j && k <= l) ? entry(band, i, k, j, l) : entry(band, j, l, i, k);
}

/* Projects the atom's rows and columns onto its freedom, and ties the other directions firmly. */
static void constrain(double (*band)[BAND], int places, int own, const double freedom[3][3])
{
  if (freedom[0][0] + freedom[1][1] + freedom[2][2] > 2.5) return;
  for (int other = own > REACH ? own - REACH : 0; other <= own + REACH && other < places; other++) {
    sx_vector column[3];
    double size = 0;
    for (int l = 0; l < 3; l++) {
      for (int k = 0; k < 3; k++) column[l].at[k] = *symmetric_entry(band, own, k, other, l);
      size += column[l].at[l];
      column[l] = project(freedom, column[l]);
    }
    for (int k = 0; k < 3; k++) {
      const sx_vector row = sx_xyz(column[0].at[k], column[1].at[k], column[2].at[k]);
      for (int l = 0; l < 3; l++)
        *symmetric_entry(band, own, k, other, l) =
            other != own ? row.at[l]
                         : project(freedom, row).at[l] + size * ((k == l) - freedom[k][l]);
    }
  }
}

bool sx_spring_solver_factorize(sx_spring_solver *solver, double damping)
{
  const int owned = solver->owned, known = solver->known;
  if (!sx_array_reserve(&solver->order, 3L * owned, sizeof(int)) ||
      !sx_array_reserve(&solver->band, 3L * owned, sizeof(double[BAND])) ||
      !sx_array_reserve(&solver->work, (size_t)WORK_VECTORS * known + BAND, sizeof(double[3])))
    return false;
  int *place = solver->order.items;
  double(*band)[BAND] = solver->band.items, (*ghost)[3][3] = solver->work.items;
  order_chains(solver->springs, owned, place, (int(*)[2])(place + owned));
  memset(band, 0, 3L * owned * sizeof *band);
  memset(ghost, 0, known * sizeof *ghost);
  for (size_t n = 0; n < solver->springs->stiff.count; n++)
    add_spring((sx_spring *)solver->springs->stiff.items + n, owned, place, band, ghost);
  sx_to_owners(solver->host, (sx_message){9, ghost, sx_read_row, sx_add_row});
  solver->damping = damping;
  double squares = 0;
  for (int i = 0; i < owned; i++) {
    add_block(band, place[i], place[i], 1, ghost[i]);
    double(*rows)[BAND] = band + 3L * place[i];
    const double trace = rows[0][0] + rows[1][0] + rows[2][0];
    squares += trace * trace;
    for (int k = 0; k < 3; k++) rows[k][0] += damping + SAFE_DIAGONAL * trace;
  }
  sx_total(solver->host, &squares, 1);
  solver->diagonal_norm = sqrt(squares);
  for (int i = 0; solver->freedom && i < owned; i++)
    constrain(band, owned, place[i], solver->freedom[i]);
  if (owned == 0) return true;
  gsl_matrix_view matrix =
      gsl_matrix_view_array_with_tda(band[0], 3L * owned, owned < 3 ? 3 * owned : BAND, BAND);
  const double unused_corner = band[3 * owned - 1][matrix.matrix.size2 - 1];
  gsl_linalg_cholesky_band_decomp(&matrix.matrix);
  band[3 * owned - 1][matrix.matrix.size2 - 1] = unused_corner; /* where GSL leaves a norm */
  for (int row = 0; row < 3 * owned; row++) band[row][0] = 1 / band[row][0];
  return true;
}

/* As gsl_linalg_cholesky_band_svx, which takes 2.9 times as long. `line` has BAND spare entries. */
static void substitute(const sx_spring_solver *solver, const double (*load)[3], double (*move)[3],
                       double *line)
{
  const int *place = solver->order.items, rows = 3 * solver->owned;
  const double(*band)[BAND] = solver->band.items;
  for (int i = 0; i < solver->owned; i++) memcpy(line + 3L * place[i], load[i], sizeof *load);
  memset(line + rows, 0, BAND * sizeof *line);
  double ahead[BAND] = {0}; /* what the rows so far take from the next ones */
  for (int row = 0; row < rows; row++) {
    const double value = line[row] = (line[row] - ahead[0]) * band[row][0];
#pragma GCC unroll 8
    for (int k = 1; k < BAND; k++) ahead[k - 1] = ahead[k] + band[row][k] * value;
  }
  double behind[BAND] = {0};
  for (int row = rows - 1; row >= 0; row--) {
    double value = line[row];
#pragma GCC unroll 8
    for (int k = BAND - 1; k > 0; k--) value -= band[row][k] * (behind[k] = behind[k - 1]);
    line[row] = behind[0] = value * band[row][0];
  }
  for (int i = 0; i < solver->owned; i++) memcpy(move[i], line + 3L * place[i], sizeof *move);
}

static void send_to_ghosts(const sx_spring_solver *solver, double (*move)[3])
{
  memset(move + solver->owned, 0, (solver->known - solver->owned) * sizeof *move);
  sx_to_ghosts(solver->host, (sx_message){3, move, sx_read_row, sx_add_row});
}

static void multiply(const sx_spring_solver *solver, double (*move)[3], double (*load)[3])
{
  send_to_ghosts(solver, move);
  for (int i = 0; i < solver->known; i++)
    for (int k = 0; k < 3; k++) load[i][k] = i < solver->owned ? solver->damping * move[i][k] : 0;
  sx_springs_multiply(solver->springs, move, load);
  sx_to_owners(solver->host, (sx_message){3, load, sx_read_row, sx_add_row});
  for (int i = 0; solver->freedom && i < solver->owned; i++)
    memcpy(load[i], project(solver->freedom[i], sx_vector_of(load[i])).at, sizeof *load);
}

void sx_spring_solver_solve(sx_spring_solver *solver, double (*load)[3])
{
  const int owned = solver->owned, known = solver->known;
  double(*residual)[3] = solver->work.items, (*guess)[3] = residual + known;
  double(*search)[3] = guess + known, (*response)[3] = search + known, (*move)[3] = load;
  for (int i = 0; i < owned; i++)
    memcpy(residual[i],
           solver->freedom ? project(solver->freedom[i], sx_vector_of(load[i])).at : load[i],
           sizeof *load);
  memset(move, 0, owned * sizeof *move);
  memset(search, 0, owned * sizeof *search);
  double first = 0, last = 1;
  for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    substitute(solver, residual, guess, response[known]);
    const double size = sx_total_product(solver->host, owned, residual, guess);
    if (iteration == 0) first = size;
    if (!(size > TOLERANCE * TOLERANCE * first)) return;
    for (int i = 0; i < owned; i++)
      for (int k = 0; k < 3; k++)
        search[i][k] = guess[i][k] + (iteration ? size / last : 0) * search[i][k];
    multiply(solver, search, response);
    const double step = size / sx_total_product(solver->host, owned, search, response);
    if (!(step > 0 && isfinite(step))) return;
    for (int i = 0; i < owned; i++)
      for (int k = 0; k < 3; k++)
        move[i][k] += step * search[i][k], residual[i][k] -= step * response[i][k];
    last = size;
  }
}

double sx_spring_solver_strain(sx_spring_solver *solver, const double (*move)[3])
{
  double(*everywhere)[3] = solver->work.items, strain = 0;
  for (int i = 0; i < solver->owned; i++) {
    memcpy(everywhere[i], move[i], sizeof *move);
    strain = sx_max(sx_dot(sx_vector_of(move[i]), sx_vector_of(move[i])), strain);
  }
  send_to_ghosts(solver, everywhere);
  strain = sx_max(sqrt(strain) / solver->springs->farthest_move,
                  sx_springs_strain(solver->springs, everywhere));
  sx_greatest(solver->host, &strain, 1);
  return strain;
}

void sx_spring_solver_free(sx_spring_solver *solver)
{
  free(solver->order.items);
  free(solver->band.items);
  free(solver->work.items);
}
