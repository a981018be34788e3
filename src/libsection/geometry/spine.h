/* A whole fibre's centre line, by arc length and with a frame for its sections. */
#ifndef SECTION_SPINE_H
#define SECTION_SPINE_H

#include "geometry/centre_line.h"
#include "geometry/strands.h"

/* The piece of one bead, in the direction of the fibre. */
typedef struct {
  sx_centre_line line;
  double start, stop; /* of its parameter */
  sx_vector up;       /* the direction of the section's height at the start */
  double before;      /* the arc length up to the start */
  double length;
} sx_spine_piece;

typedef struct {
  sx_array pieces;
  double length, most_curvature;
  bool upright; /* the height follows `axis`; otherwise the frame turns as little as it can */
  sx_vector axis;
  double twist; /* per length, so that the frame of a closed fibre meets itself */
} sx_spine;

/* Only the line, `start` and `stop` are set. */
sx_spine_piece sx_spine_piece_of(const sx_strands *set, const sx_strand *strand, int bead);

/* `spine` is zeroed or was traced before; free its `pieces.items` at last. `axis` is a unit vector.
 */
bool sx_spine_trace(sx_spine *spine, const sx_strands *set, const sx_strand *strand, sx_vector axis,
                    bool upright, sx_problem *problem);

/* A cross-section's place, and the directions of its width and its height. */
typedef struct {
  sx_vector centre, across, up;
} sx_spine_frame;

/* At the parameter `t` of one of its pieces, which lies at the arc length `along`. */
sx_spine_frame sx_spine_frame_at(const sx_spine *spine, const sx_spine_piece *piece, double t,
                                 double along);

static inline sx_vector sx_frame_point(const sx_spine_frame *frame, double across, double up)
{
  return sx_add_scaled(sx_add_scaled(frame->centre, across, frame->across), up, frame->up);
}

/* Carries a point of the straight body, with x along it from 0, y across and z up. */
sx_vector sx_spine_carry(const sx_spine *spine, sx_vector straight);

#endif
