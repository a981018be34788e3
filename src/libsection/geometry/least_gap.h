/* The least gap between the true surfaces of pieces. */
#ifndef SECTION_LEAST_GAP_H
#define SECTION_LEAST_GAP_H

#include "geometry/swept_piece.h"

/* Parallel or flat surfaces have their least gap in many places, and rounding must not choose among
 * them. So approaches are ranked by these, in this order, with lengths in whole small steps. */
enum { SX_BY_GAP, SX_BY_CENTRES, SX_BY_FIRST_ID, SX_BY_SECOND_ID, SX_BY_PLACE, SX_RANKINGS };

typedef struct {
  double gap;       /* negative in an overlap */
  sx_vector place;  /* midway between the surfaces */
  sx_vector normal; /* from the first piece to the second */
  double degrees;   /* between the centre lines */
  double ranking[SX_RANKINGS];
} sx_approach;

/* Its gap is infinite, and it ranks after any other. */
sx_approach sx_no_approach(void);
bool sx_ranks_before(const sx_approach *one, const sx_approach *other);

typedef struct {
  sx_swept_piece piece[2];
  int64_t id[2];
  double limit;     /* gaps from here on are of no interest */
  double tolerance; /* a length; the same for all approaches that are to be compared */
} sx_piece_pair;

/* Replaces `best` if the pair has an approach that ranks before it. A round piece that is far from
 * any face may answer for a point of its neighbours. */
void sx_lower_gap(const sx_piece_pair *pair, sx_approach *best);

#endif
