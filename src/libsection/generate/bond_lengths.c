/* A tension t in each bond moves its beads by t along it. That shortens bond i by
 *   2 t[i] - cos(turn before) t[i-1] - cos(turn after) t[i+1],
 * a tridiagonal system. GSL's solvers would allocate for every fibre at every step. */
#include "generate/bond_lengths.h"

static double coupling(const sx_bond_work *work, int one, int other)
{
  return -sx_dot(work[one].along, work[other].along);
}

/* Solves the first `count` rows for two right-hand sides: `tension` and `response`. */
static void solve_chain(sx_bond_work *work, int count)
{
  sx_bond_work last = {0};
  double below = 0;
  for (int i = 0; i < count; i++) {
    const double pivot = 1 / (2 - below * last.ratio);
    work[i].tension = pivot * (work[i].tension - below * last.tension);
    work[i].response = pivot * (work[i].response - below * last.response);
    below = i + 1 < count ? coupling(work, i, i + 1) : 0;
    work[i].ratio = pivot * below;
    last = work[i];
  }
  for (int i = count - 1; i-- > 0;) {
    work[i].tension -= work[i].ratio * work[i + 1].tension;
    work[i].response -= work[i].ratio * work[i + 1].response;
  }
}

/* The last bond joins the two ends of the chain of the others, and is eliminated. */
static void solve_loop(sx_bond_work *work, int count)
{
  const int last = count - 1;
  const double to_head = work[0].response = coupling(work, last, 0);
  const double to_tail = work[last - 1].response = coupling(work, last, last - 1);
  solve_chain(work, last);
  const double pivot = 2 - to_head * work[0].response - to_tail * work[last - 1].response;
  /* The pivot of a straight, endless fibre is 0. Its error then waits for the next even stretch. */
  work[last].tension =
      (work[last].tension - to_head * work[0].tension - to_tail * work[last - 1].tension) /
      sx_max(pivot, 1e-3 / count);
  for (int i = 0; i < last; i++) work[i].tension -= work[last].tension * work[i].response;
}

double sx_restore_bond_lengths(sx_strands *set, const sx_strand *strand, const double *lengths,
                               sx_bond_work *work)
{
  const int bonds = sx_strand_bonds(strand);
  double strain = 0, total = 0, wanted = 0;
  for (int i = 0; i < bonds; i++) {
    const sx_vector bond = sx_strand_bond(set, strand, i);
    const double length = sx_norm(bond);
    work[i] = (sx_bond_work){.along = sx_scale(1 / length, bond), .tension = length};
    total += length;
    wanted += lengths[i];
  }
  const double stretch = sx_norm(strand->winding) > 0 ? total / wanted : 1;
  for (int i = 0; i < bonds; i++) {
    work[i].tension -= stretch * lengths[i];
    strain = sx_max(strain, fabs(work[i].tension) / lengths[i]);
  }
  (strand->closed ? solve_loop : solve_chain)(work, bonds);
  sx_vector *beads = (sx_vector *)set->beads.items + strand->first;
  for (int i = 0; i < bonds; i++) {
    sx_vector *next = &beads[i + 1 < strand->beads ? i + 1 : 0];
    beads[i] = sx_add_scaled(beads[i], work[i].tension, work[i].along);
    *next = sx_add_scaled(*next, -work[i].tension, work[i].along);
  }
  return strain;
}
