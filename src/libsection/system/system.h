/* The engine: the energy, forces and virial of a whole system of beads, or of one rank's part.
 *
 * Start from zeros. Set the beads and `longest_bond`; for fibres that feel each other also the
 * candidates, and plan the pair list; and add any walls. Then compute as often as the beads move.
 */
#ifndef SECTION_SYSTEM_H
#define SECTION_SYSTEM_H

#include "system/beads.h"
#include "system/faces.h"
#include "system/friction.h"
#include "system/pair_list.h"
#include "system/walls.h"

/* The IDs of one or two beads, or zeros. */
typedef struct {
  int64_t id[2];
} sx_encounter;

/* What stops one rank. */
typedef enum {
  SX_OUT_OF_MEMORY,
  SX_NOT_FINITE,
  SX_BOND_TOO_LONG,
  SX_BEADS_COINCIDE,
  SX_FIBRES_COLLAPSE, /* they overlap under a law without repulsion */
  SX_WALL_COLLAPSE,
  SX_ALONG_AXIS, /* a ribbon, so that its sections have no orientation */
  SX_CROWDED     /* a piece has more contacts than its history can hold */
} sx_fault_kind;

typedef struct {
  sx_fault_kind kind;
  sx_encounter beads;
  int wall;
} sx_fault;

typedef struct sx_system {
  sx_host host;
  sx_beads beads;
  const double *longest_bond; /* by type: what the candidates allow for */
  bool has_steps;             /* they also allow for fibres that change their shape */
  sx_pair_list pairs;
  sx_faces faces;
  sx_walls walls;
  sx_frictions frictions; /* with the fibres or with the walls, but not both in one system */
  bool relinked; /* the host sets this when beads, links or candidates have been renumbered */

  /* What this rank has found. The encounters are those of the last call. */
  double energy;
  sx_fault fault;
  sx_encounter overlap, unresolved; /* the second: a gap too narrow for the sections' spacing */

  /* Indexed like beads. Entries of beads without a piece mean nothing. */
  sx_piece *piece;
  sx_gradient *gradient;
  int capacity, cleared; /* so many leading entries of the gradient are known to be zero */
  bool refused_trial;
  bool has_overlapped; /* at any call since the host cleared this */
} sx_system;

static inline sx_pieces sx_system_pieces(const sx_system *system)
{
  return (sx_pieces){system->piece, system->faces.flags, system->faces.depths};
}

/* NULL if those types have no law. */
static inline const sx_type_pair *sx_types_of(const sx_system *system, int i, int j)
{
  const sx_pair_list *list = &system->pairs;
  const int n = list->type_pair_of[system->beads.type[i] * list->types + system->beads.type[j]];
  return n < 0 ? NULL : &list->type_pairs[n];
}

/* Whether a link leads to another piece, which the source feels. */
static inline bool sx_may_rub(const sx_system *system, int source, int link)
{
  return link >= 0 && link != source && sx_has_piece(&system->beads, link) &&
         sx_types_of(system, source, link);
}

typedef enum {
  SX_ACCEPTED_STATE,
  /* A minimizer may turn back from this state, so a bad bond on any rank is no fault. It gives
   * SX_REFUSED_ENERGY and no forces. */
  SX_TRIAL,
  /* A minimizer that never turns back, such as FIRE, would be thrown by the force of an overlap.
   * Once there is one, forces are scaled down until no piece gains more than a small part of its
   * bond in a step. */
  SX_DAMPED_STEP
} sx_purpose;

#define SX_REFUSED_ENERGY 1e100

/* The results are added to these arrays. All but the forces may be NULL. */
typedef struct {
  double (*force)[3];
  bool host_collects; /* it will send the forces on ghosts to their owners; else they are lost */
  double *virial, *bead_energy, (*bead_virial)[6];
  double (*centroid_virial)[9]; /* as LAMMPS's cvatom: it makes the heat flux right */
  sx_purpose purpose;
  sx_clock clock; /* for friction, and for a damped step */
} sx_request;

/* Collective. On false, `fault` is set, and the other ranks may be left waiting. */
bool sx_system_compute(sx_system *system, const sx_request *request);
/* After a minimization: it is a fault if only refused trials kept a bond from getting longer. */
bool sx_system_check_held_back(sx_system *system);
/* Also frees the walls' laws. */
void sx_system_free(sx_system *system);
double sx_system_bytes(const sx_system *system);

/* Sets the fault, with the IDs of up to two beads, and returns false. */
bool sx_system_fail(sx_system *system, sx_fault_kind kind, int first, int second);

#endif
