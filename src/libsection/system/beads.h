/* The beads that one rank knows, and their order along the fibres. The host owns the arrays. */
#ifndef SECTION_BEADS_H
#define SECTION_BEADS_H

#include "system/host.h"

#include <stdbool.h>
#include <stdint.h>

/* In place of a bead's index: no such neighbour, or one that this rank has no copy of. */
enum { SX_NO_BEAD = -1, SX_ABSENT_BEAD = -2 };

/* An end bead has only `after`. */
typedef struct {
  int before, after;
} sx_link;

typedef struct {
  int owned, known; /* the ghosts follow the owned beads */
  const double (*position)[3];
  const int *type; /* from 1 */
  const sx_link *link;
  const char *is_fibre;           /* by type; other beads get no piece */
  const char *is_particle;        /* by type, or NULL. Those have no links */
  const void *id;                 /* positive, and the same on every rank */
  bool wide_ids;                  /* int64_t, not int32_t */
  const int *groups;              /* bits; for walls and lists of contacts */
  const double *mass, *type_mass; /* either; for friction and a damped minimizer */
  /* For `material rest`: the sum of the rest lengths of each piece's bond vectors. Without it, and
   * for a wall where it is 0, the material follows the present length. */
  const double *rest;
} sx_beads;

static inline int64_t sx_bead_id(const sx_beads *beads, int i)
{
  return beads->wide_ids ? ((const int64_t *)beads->id)[i] : ((const int32_t *)beads->id)[i];
}

static inline double sx_bead_mass(const sx_beads *beads, int i)
{
  return beads->mass ? beads->mass[i] : beads->type_mass[beads->type[i]];
}

static inline double sx_lighter_mass(const sx_beads *beads, const int bead[2])
{
  const double first = sx_bead_mass(beads, bead[0]), second = sx_bead_mass(beads, bead[1]);
  return first < second ? first : second;
}

/* An order of beads and their images on which all ranks agree. */
static inline bool sx_comes_first(const sx_beads *beads, int i, int j)
{
  if (sx_bead_id(beads, i) != sx_bead_id(beads, j))
    return sx_bead_id(beads, i) < sx_bead_id(beads, j);
  int k = 0;
  while (k < 2 && beads->position[i][k] == beads->position[j][k]) k++;
  return beads->position[i][k] < beads->position[j][k];
}

static inline bool sx_has_piece(const sx_beads *beads, int i)
{
  return beads->link[i].after != SX_NO_BEAD && beads->is_fibre[beads->type[i]];
}

static inline bool sx_is_particle_bead(const sx_beads *beads, int i)
{
  return beads->is_particle && beads->is_particle[beads->type[i]];
}

static inline bool sx_takes_part(const sx_beads *beads, int i)
{
  return sx_has_piece(beads, i) || sx_is_particle_bead(beads, i);
}

static inline bool sx_is_end(const sx_beads *beads, int i)
{
  return beads->link[i].before == SX_NO_BEAD;
}

/* Which link of the bead `i` leads to its neighbour: 0 for `before`, 1 for `after`. In a short
 * periodic box that may be another image of it. */
static inline int sx_link_to(const sx_beads *beads, int i, int neighbour)
{
  const int after = beads->link[i].after;
  return after == neighbour ||
         (after >= 0 && sx_bead_id(beads, after) == sx_bead_id(beads, neighbour));
}

/* Follows a fibre for at most `length` from the bead `start`, by its link `way`: 0 for `before` and
 * 1 for `after`. Returns by which of its links `other` leads back, or -1 if it was not met. */
int sx_way_back(const sx_beads *beads, int start, int way, int other, double length);
/* Writes the lowest ID on each bead's fibre. Collective; false if out of memory. */
bool sx_label_fibres(const sx_beads *beads, const sx_host *host, int64_t *label);

#endif
