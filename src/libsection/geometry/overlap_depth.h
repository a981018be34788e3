/* How deep two fibres lie in each other. */
#ifndef SECTION_OVERLAP_DEPTH_H
#define SECTION_OVERLAP_DEPTH_H

#include "geometry/swept_piece.h"

/* The least shift of the second fibre that parts them, if both go on straight from these parameters
 * to their faces. It tries the directions across their sides, faces and edges, and writes the best
 * to `normal`. Never negative. */
double sx_overlap_depth(const sx_swept_piece piece[2], const double parameter[2],
                        sx_vector *normal);

#endif
