/* The faces near the pieces of a batch, and the gradient by their depths. */
#ifndef SECTION_FACE_LANES_H
#define SECTION_FACE_LANES_H

#include "contact/plug_bend.h"
#include "contact/section_energy.h"
#include "contact/simd/screen.h"

typedef struct {
  sx_real depth[2][2]; /* of the source's bead and of the target's */
  sx_real open[2];     /* 1 where the target has a face in place of a neighbour */
  bool any_open;
  plug_bend bend;
} face_lanes;

SX_INLINE void load_faces(face_lanes *faces, const kernel_call *call, const batch *lanes)
{
  const sx_pieces *pieces = call->pieces;
  sx_lanes depth[2][2], open[2];
  for (int lane = 0; lane < SX_LANES; lane++) {
    const int both[2] = {lanes->source[lane], lanes->target[lane]};
    const bool own = lanes->pairs[lane < lanes->filled ? lane : 0].marks & SX_OWN;
    for (int face = 0; face < 2; face++) {
      for (int i = 0; i < 2; i++) depth[i][face].lane[lane] = sx_depth_of(pieces, both[i], face);
      open[face].lane[lane] = !own && pieces->faces[both[1]] & SX_BACK_FACE << face;
    }
  }
  for (int face = 0; face < 2; face++) {
    faces->open[face] = open[face].real;
    for (int i = 0; i < 2; i++) faces->depth[i][face] = depth[i][face].real;
  }
  faces->any_open = sx_set_lanes(sx_less(sx_all(0), faces->open[0] + faces->open[1]));
}

SX_INLINE void no_faces(face_lanes *faces)
{
  for (int face = 0; face < 2; face++) {
    faces->open[face] = sx_all(0);
    faces->depth[0][face] = faces->depth[1][face] = sx_all(1e100);
  }
  faces->any_open = false;
}

/* Past an open plane the target takes every section, so only the other plane can drop any. */
SX_INLINE window past_faces(window closed, const screen *line, const sx_real open[2],
                            const sx_real blend[2])
{
  sx_real high = sx_all(1);
  for (int i = 0; i < 2; i++) {
    const sx_real *within = line->within[i];
    const sx_real most = within[0] + sx_abs(within[1]) / 2 + sx_abs(within[2]) / 4 + blend[i];
    high = sx_pick(sx_less(most * (1 - open[i]), sx_all(0)), sx_all(-2), high);
  }
  const sx_mask any = sx_less(sx_all(0), open[0] + open[1]);
  return (window){sx_pick(any, sx_all(-1), closed.low), sx_pick(any, high, closed.high)};
}

/* (26): an end piece is straight, and has its face half a span behind its first plane. So that
 * plane may stand where the face's field ends, `range` before it. */
SX_INLINE window up_to_end(const facing *way, sx_real open, double range, const sx_real blend[2])
{
  screen line = way->line;
  const sx_real shift = open * (range * way->target.per_span - 0.5);
  line.within[0][0] += shift;
  line.crossing[0] -= shift * sx_times_sign(line.pace[0], line.within[0][1]);
  return between_planes(&line, blend);
}

/* (27): the part of `range` in which the source has a body. */
SX_INLINE window on_body(window range, const sx_real depth[2], const sx_real length[2],
                         double radius)
{
  const sx_real per_bond = 1 / sx_min(length[0], length[1]);
  return (window){sx_max(range.low, 0.5 - (depth[0] + length[1] / 2 - radius) * per_bond),
                  sx_min(range.high, (depth[1] + length[0] / 2 - radius) * per_bond - 0.5)};
}

typedef struct {
  sx_real depth[2][2], source_length[2], plug_factor;
} depth_slope;

/* Adds a section at t, whose energy is multiplied by `factor`. Returns the derivative by its foot's
 * place along the target. */
SX_INLINE sx_real pull_depths(depth_slope *by, const weighed_energy *energy, sx_real factor,
                              sx_real t)
{
  for (int face = 0; face < 2; face++) {
    by->depth[0][face] += factor * energy->by_own_depth[face];
    by->depth[1][face] += factor * energy->field.by_depth[face];
  }
  by->plug_factor += factor * energy->by_plug_factor;
  const sx_real by_own = factor * (energy->by_own_depth[0] - energy->by_own_depth[1]) / 2;
  by->source_length[0] -= by_own * (t - 0.5) * (t - 0.5);
  by->source_length[1] += by_own * (t + 0.5) * (t + 0.5);
  return factor * (energy->field.by_depth[0] - energy->field.by_depth[1]);
}

/* Most sections are too far aside for their gap to be the least. */
SX_INLINE void lower_gap(sx_real *least, const sx_interaction *with, const section_state *at,
                         const sx_tally *tally)
{
  const sx_fibre_law *law = with->law;
  const double gap = wants_details(tally) ? INFINITY : tally->least_gap > 0 ? tally->least_gap : 0;
  const sx_mask near =
      law->family == SX_ROUND
          ? sx_less(at->across[0], sx_all((law->touch[0] + gap) * (law->touch[0] + gap)))
          : sx_less(at->across[0], sx_all(law->touch[0] + gap)) &
                sx_less(at->across[1], sx_all(law->touch[1] + gap));
  if (!sx_set_lanes(near)) return;
  const sx_real found =
      surface_gap(law, with->from, at->across, sx_min(at->depth[0], at->depth[1]));
  *least = sx_pick(sx_less(sx_all(0), at->live), sx_min(found, *least), *least);
}

#endif
