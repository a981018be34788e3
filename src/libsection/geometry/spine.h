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
static inline sx_spine_piece sx_spine_piece_of(const sx_strands *set, const sx_strand *strand,
                                               int bead)
{
  const bool first = !strand->closed && bead == 0, last = bead == sx_strand_bonds(strand);
  const sx_vector before =
      sx_strand_bond(set, strand, first ? 0 : (bead ? bead : strand->beads) - 1);
  const sx_vector after = last ? before : sx_strand_bond(set, strand, bead);
  return (sx_spine_piece){.line =
                              sx_centre_line_of(sx_strand_bead(set, strand, bead), before, after),
                          .start = first ? 0 : -0.5,
                          .stop = last ? 0 : 0.5};
}

/* The chain rule for that: adds a piece's slope to those of its beads, in an array for the set. */
static inline void sx_spine_piece_pull(const sx_strand *strand, int bead, sx_bead_slope slope,
                                       sx_vector *by_beads)
{
  const bool first = !strand->closed && bead == 0, last = bead == sx_strand_bonds(strand);
  sx_vector *own = by_beads + strand->first + bead;
  sx_vector *before = bead > 0 ? own - 1 : own + strand->beads - 1;
  sx_vector *after = bead + 1 < strand->beads ? own + 1 : own - bead;
  const sx_vector both = sx_plus(slope.before, slope.after), none = sx_xyz(0, 0, 0);
  const sx_vector behind = first ? none : last ? both : slope.before;
  const sx_vector ahead = last ? none : first ? both : slope.after;
  *before = sx_minus(*before, behind);
  *after = sx_plus(*after, ahead);
  *own = sx_plus(*own, sx_plus(slope.bead, sx_minus(behind, ahead)));
}

/* The largest on the piece. */
double sx_spine_piece_curvature(const sx_spine_piece *piece);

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
