/* A line of balls has too much material on the outside of a bend. Between two bodies that cancels
 * in the sum over both as the source, but a plug is only ever a target. So its energy takes the
 * factor (15) of docs/kernel.md. */
#ifndef SECTION_PLUG_BEND_H
#define SECTION_PLUG_BEND_H

#include "contact/simd/batch.h"

typedef struct {
  sx_vector unit[2][2], turn[2]; /* by piece: its bonds' directions, and its curvature */
  sx_real per_length[2];         /* over the mean of its bonds */
  sx_vector heading, aside;      /* the target's, and the source's place beside that */
  sx_real along, factor, factor_slope;
} plug_bend;

SX_INLINE void find_plug_bend(plug_bend *bend, const sx_interaction *with, const batch *lanes)
{
  const bond_lanes *bonds[2] = {&lanes->from, &lanes->to};
  const double strength = (1 - with->law->share[with->from]) * with->law->ball_excess;
  for (int side = 0; side < 2; side++) {
    for (int i = 0; i < 2; i++)
      bend->unit[side][i] = sx_scale(1 / bonds[side]->length[i], bonds[side]->bond[i]);
    bend->per_length[side] = 2 / (bonds[side]->length[0] + bonds[side]->length[1]);
    bend->turn[side] =
        sx_scale(bend->per_length[side], sx_minus(bend->unit[side][1], bend->unit[side][0]));
  }
  bend->heading = sx_scale(sx_all(0.5), sx_plus(bend->unit[1][0], bend->unit[1][1]));
  bend->along = sx_dot(lanes->apart, bend->heading);
  bend->aside = sx_add_scaled(lanes->apart, -bend->along, bend->heading);
  const sx_real stretch = sx_dot(sx_plus(bend->turn[0], bend->turn[1]), bend->aside);
  const sx_real damped = 1 / (1 + stretch * stretch / 8);
  bend->factor = 1 - strength * stretch * damped;
  bend->factor_slope = strength * damped * (1 - 2 * damped);
}

/* Adds to the slopes of the source and the target, but for the target's by its bead. */
SX_INLINE void pull_plug_bend(const plug_bend *bend, const batch *lanes, sx_real by_factor,
                              piece_slope slope[2])
{
  const bond_lanes *bonds[2] = {&lanes->from, &lanes->to};
  const sx_real by_stretch = by_factor * bend->factor_slope;
  const sx_vector by_turn = sx_scale(by_stretch, bend->aside);
  const sx_vector by_aside = sx_scale(by_stretch, sx_plus(bend->turn[0], bend->turn[1]));
  const sx_real by_along = -sx_dot(by_aside, bend->heading);
  const sx_vector by_heading =
      sx_add_scaled(sx_scale(by_along, lanes->apart), -bend->along, by_aside);
  slope[0].line.bead =
      sx_add_scaled(sx_plus(slope[0].line.bead, by_aside), by_along, bend->heading);
  for (int side = 0; side < 2; side++) {
    const sx_real by_length = -sx_dot(by_turn, bend->turn[side]) * bend->per_length[side] / 2;
    for (int i = 0; i < 2; i++) {
      const sx_vector unit = bend->unit[side][i];
      sx_vector by_unit = sx_scale((i ? 1.0 : -1.0) * bend->per_length[side], by_turn);
      if (side) by_unit = sx_add_scaled(by_unit, sx_all(0.5), by_heading);
      sx_vector *by_bond = i ? &slope[side].line.after : &slope[side].line.before;
      *by_bond = sx_add_scaled(sx_add_scaled(*by_bond, by_length, unit), 1 / bonds[side]->length[i],
                               sx_normal_part(by_unit, unit));
    }
  }
}

#endif
