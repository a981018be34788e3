/* Minimizes a host's whole energy by L-BFGS, preconditioned by its springs.
 * docs/minimize_section.md describes the method. No tolerance in it has a unit. */
#ifndef SECTION_MINIMIZER_H
#define SECTION_MINIMIZER_H

#include "system/spring_solver.h"

enum { SX_HISTORY = 16, SX_MINIMIZER_VECTORS = 2 * SX_HISTORY + 2 };

typedef struct sx_minimizer {
  /* The host sets these once. The callbacks are collective. */
  sx_host host;
  void *context;
  /* Finds the energy and the forces. Atoms may move between ranks, with their rows of `vector`. */
  void (*evaluate)(void *context);
  /* Adds the bonded springs or all others, and sets the positions and owners. */
  void (*add_springs)(void *context, sx_springs *springs, bool bonded);
  /* Applies the constraints on forces, such as held atoms, to a vector. NULL if there are none. */
  void (*constrain)(void *context, double (*vector)[3]);
  double length;  /* that an atom without any spring may move in a step */
  bool has_loads; /* some forces have no energy, so the line search goes by their work */

  /* The host keeps these up to date, in `evaluate`. */
  int owned, known;
  double energy;
  bool renumbered; /* set whenever the atoms' indices change */
  double (*position)[3], (*force)[3];
  double (*vector[SX_MINIMIZER_VECTORS])[3];

  /* Of the last step. */
  double force_norm, direction_size; /* the second is its largest component */
  double step_length;                /* as a share of the direction */

  sx_springs springs;
  sx_springs contacts; /* what `springs` was before the bonded ones came: only its sums are valid */
  double strain, drift; /* of the direction, and of all steps since the contacts were found */
  sx_spring_solver solver;
  sx_array freedom;
  double damping, slope, noise, rounding, lowest_norm, curvature[SX_HISTORY];
  double met_stiffness; /* along a recent step, so it shows the terms that have no springs */
  int remembered, newest, idle_steps;
} sx_minimizer;

typedef enum {
  SX_MOVING,
  SX_AT_ROUNDING, /* the forces are as small as rounding lets them get */
  SX_UPHILL,      /* no step along the forces lowers the energy */
  SX_HELD_BACK,   /* the forces that remain act where the constraints allow no move */
  SX_OUT_OF_CALLS,
  SX_NOT_A_NUMBER,
  SX_NO_MEMORY /* on this rank; the others may be left waiting */
} sx_progress;

/* Once the host has evaluated the starting state. */
sx_progress sx_minimizer_start(sx_minimizer *minimizer);
/* An iteration is these two. The first makes no force call, and the second up to `most_calls`, and
 * one more where it fails and stays where it started. */
sx_progress sx_minimizer_aim(sx_minimizer *minimizer);
sx_progress sx_minimizer_step(sx_minimizer *minimizer, int most_calls);
void sx_minimizer_free(sx_minimizer *minimizer);

#endif
