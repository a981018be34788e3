/* A law's look-ups, whatever its shapes. Those of a particle near a ribbon go lane by lane. */
#ifndef SECTION_LOOK_UP_LAW_H
#define SECTION_LOOK_UP_LAW_H

#include "tables/face_laws.h"
#include "tables/look_up_rect.h"
#include "tables/look_up_round.h"
#include "tables/look_up_round_end.h"
#include "tables/rect_puck_look_up.h"

/* Beside an endless fibre, at a place `across` it as tables/field.h has it. */
typedef struct {
  sx_real energy, moment, slope[2], moment_slope;
} side_entry;

typedef sx_scalar_field rect_field(const sx_rect_end *law, const double across[2], double offset);

static inline sx_scalar_field rect_edge(const sx_rect_end *law, const double across[2],
                                        double offset)
{
  (void)offset;
  return sx_rect_face_edge(law, across);
}

static inline sx_field by_lanes(rect_field *field, const sx_rect_end *law, const sx_real across[2],
                                const sx_real *offset)
{
  const sx_lanes in[3] = {{across[0]}, {across[1]}, {*offset}};
  sx_lanes out[4];
  for (int lane = 0; lane < SX_LANES; lane++) {
    const sx_scalar_field one =
        field(law, (double[]){in[0].lane[lane], in[1].lane[lane]}, in[2].lane[lane]);
    out[0].lane[lane] = one.value;
    out[1].lane[lane] = one.by_across[0];
    out[2].lane[lane] = one.by_across[1];
    out[3].lane[lane] = one.by_offset;
  }
  return (sx_field){out[0].real, {out[1].real, out[2].real}, out[3].real};
}

/* `from` is the shape of the source. */
SX_INLINE sx_field face_tail(const sx_fibre_law *law, int from, const sx_real across[2],
                             sx_real offset)
{
  if (law->family == SX_ROUND)
    return sx_round_face_tail(&law->faces->round[from], across[0], offset);
  const sx_rect_end *rect = &law->faces->rect[from];
  return rect->particle ? by_lanes(sx_rect_face_tail, rect, across, &offset)
                        : sx_puck_tail(rect, across, offset);
}

SX_INLINE sx_field face_edge(const sx_fibre_law *law, int from, const sx_real across[2])
{
  if (law->family == SX_ROUND) return sx_round_face_edge(&law->faces->round[from], across[0]);
  const sx_rect_end *rect = &law->faces->rect[from];
  return rect->particle ? by_lanes(rect_edge, rect, across, across) : sx_puck_edge(rect, across);
}

SX_INLINE sx_field body_excess(const sx_fibre_law *law, int from, const sx_real across[2],
                               sx_real offset)
{
  if (law->family == SX_ROUND)
    return sx_round_body_excess(&law->faces->round[from], across[0], offset);
  const sx_rect_end *rect = &law->faces->rect[from];
  return rect->particle ? SX_NO_FIELD : sx_puck_excess(rect, across, offset);
}

SX_INLINE side_entry round_side(const sx_fibre_law *law, sx_real squared)
{
  const round_entry entry = round_table_at(&law->round, squared);
  return (side_entry){entry.value[ENERGY],
                      entry.value[MOMENT],
                      {entry.slope[ENERGY], sx_all(0)},
                      entry.slope[MOMENT]};
}

SX_INLINE side_entry ribbon_side(const sx_fibre_law *law, const sx_real across[2])
{
  const sx_real zero = sx_all(0);
  rect_entry entry;
  look_up_rect(law, across[0], across[1], &entry);
  return (side_entry){entry.energy, zero, {entry.slope[0], entry.slope[1]}, zero};
}

SX_INLINE side_entry whole_side(const sx_fibre_law *law, int from, const sx_real across[2])
{
  const sx_real zero = sx_all(0);
  const bool particle = sx_is_particle(&law->shape[from]);
  if (law->family == SX_ROUND && !particle) return round_side(law, across[0]);
  if (law->family == SX_ROUND) {
    const sx_particle_side side = sx_round_particle_side(&law->faces->round[from], across[0]);
    return (side_entry){side.value[0], side.value[1], {side.slope[0], zero}, side.slope[1]};
  }
  if (particle) {
    const sx_field edge = face_edge(law, from, across);
    return (side_entry){edge.value, zero, {edge.by_across[0], edge.by_across[1]}, zero};
  }
  return ribbon_side(law, across);
}

#endif
