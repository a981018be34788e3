/* A contact as a minimizer sees it: springs between two places. They are only estimates, since they
 * shape the steps and never the answer. */
#ifndef SECTION_STIFFNESS_H
#define SECTION_STIFFNESS_H

#include "contact/kernel.h"
#include "contact/wall.h"

typedef struct {
  double place[2];         /* the parameters on both pieces */
  double normal[3];        /* along which the first must move to open the gap */
  double stiffness;        /* never negative */
  double across;           /* likewise, in the plane at right angles to the normal */
  double closing, opening; /* how far the gap may change in one step */
} sx_contact_spring;

/* False if the pair needs none. Away from faces, one spring serves both ways of a pair of pieces,
 * and goes to the `primary` one. */
bool sx_pair_spring(sx_kernel *kernel, const sx_interaction *interaction, const sx_pieces *pieces,
                    sx_pair pair, bool primary, sx_contact_spring *spring);
/* False beyond the cut-off. */
bool sx_wall_spring(const sx_wall_plane *wall, const sx_wall_law *law, const double axis[3],
                    const sx_piece *piece, sx_contact_spring *spring);

#endif
