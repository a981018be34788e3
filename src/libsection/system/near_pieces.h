/* The pairs of pieces on different fibres that may be closer than a gap: what the lists of contacts
 * and of bundles are made from. */
#ifndef SECTION_NEAR_PIECES_H
#define SECTION_NEAR_PIECES_H

#include "geometry/least_gap.h"
#include "system/system.h"

/* The least cut-off of the laws between fibres: wider gaps are not among the candidates. INFINITY
 * if there is no such law. */
double sx_widest_gap(const sx_system *system);
/* Whether two types are fibres with a law between them. Only those are among the candidates. */
bool sx_fibres_meet(const sx_system *system, int first_type, int second_type);

typedef struct sx_nearness_query {
  double gap;
  double widest_gap; /* the least of all systems whose findings are joined; sets the tolerance */
  int group;         /* a bit of the beads' `groups`, or 0 for all beads */
  sx_array fibre;    /* the number of each known bead's fibre; free its items at last */
} sx_nearness_query;

/* Brings the system's pieces and pairs up to date, and numbers the fibres. Collective. */
bool sx_prepare_query(sx_system *system, sx_nearness_query *query);

static inline int64_t sx_fibre_of(const sx_nearness_query *query, int bead)
{
  return ((const int64_t *)query->fibre.items)[bead];
}

static inline bool sx_is_asked_for(const sx_beads *beads, const sx_nearness_query *query, int bead)
{
  return sx_has_piece(beads, bead) && (!query->group || beads->groups[bead] & query->group);
}

/* Whether both beads are asked for, and lie on different fibres. */
bool sx_is_asked_pair(const sx_beads *beads, const sx_nearness_query *query, int one, int other);
/* The bead's piece, with an outline of no size unless `shape` is given. */
sx_swept_piece sx_swept_piece_of(const sx_system *system, int bead, const sx_shape *shape);

/* The first bead is that of the lower fibre. Returns false if it is out of memory. */
typedef bool sx_near_visitor(void *context, const int bead[2], const sx_piece_pair *pair);
/* Visits each pair once over all ranks. */
bool sx_visit_near_pieces(sx_system *system, const sx_nearness_query *query, sx_near_visitor *visit,
                          void *context);

#endif
