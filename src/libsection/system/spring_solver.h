/* Finds the move that balances a load on the springs, roughly.
 *
 * Along a fibre the springs make a band matrix, which GSL factorizes. Conjugate gradients add the
 * coupling between fibres and between ranks, with each rank's bands as their preconditioner. */
#ifndef SECTION_SPRING_SOLVER_H
#define SECTION_SPRING_SOLVER_H

#include "system/host.h"
#include "system/springs.h"

/* Start from zeros, and set the first four before each factorization. */
typedef struct {
  const sx_host *host;
  const sx_springs *springs;
  int owned, known;
  const double (*freedom)[3][3]; /* projects each owned atom's move onto what it may do; or NULL */

  double damping, diagonal_norm;
  sx_array order, band, work;
} sx_spring_solver;

/* `damping` is a stiffness that ties each atom to its place, and must be positive. Collective;
 * false if this rank is out of memory. */
bool sx_spring_solver_factorize(sx_spring_solver *solver, double damping);
/* Replaces the load on the owned atoms by their move. Collective. */
void sx_spring_solver_solve(sx_spring_solver *solver, double (*load)[3]);
/* The factor by which this move of the owned atoms exceeds its limits. Collective. */
double sx_spring_solver_strain(sx_spring_solver *solver, const double (*move)[3]);
void sx_spring_solver_free(sx_spring_solver *solver);

/* Over the owned atoms of all ranks. */
double sx_total_product(const sx_host *host, int owned, const double (*a)[3], const double (*b)[3]);

#endif
