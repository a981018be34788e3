/* Where a section stands beside a target piece. The numbers are those of docs/kernel.md.
 *
 * A section feels the law of an endless fibre, taken at its foot on the centre line. The planes
 * normal to the two bonds, through their middles, decide which piece owns that foot; the hand-over
 * between pieces is a smooth step, so that the shares always sum to one. Where the two planes fan
 * out, the material opposite the section is thinned in proportion. */
#ifndef SECTION_SIDE_H
#define SECTION_SIDE_H

#include "contact/source.h"

/* The origin is the middle of the chord. */
typedef struct {
  sx_vector normal[2]; /* of the bounding planes, along the bonds */
  sx_real per_bond[2], cosine, span, per_span;
  sx_real inset[2];         /* of the origin behind each plane */
  sx_real corner;           /* the squared distance from the origin to an end of the chord */
  sx_real chord, skew, bow; /* the coefficients of (9) */
} target_shape;

/* Derivatives by those. `log_rate` is by the logarithm of the blends in a span, at each plane. */
typedef struct {
  sx_vector normal[2];
  sx_real inset[2], corner, chord, skew, bow, log_span, log_rate[2], length[2];
} target_slope;

SX_INLINE void start_target(target_shape *target, const bond_lanes *bonds)
{
  const sx_real a = bonds->length[0], b = bonds->length[1], inverse = 1 / (a * b);
  target->per_bond[0] = inverse * b;
  target->per_bond[1] = inverse * a;
  for (int i = 0; i < 2; i++) target->normal[i] = sx_scale(target->per_bond[i], bonds->bond[i]);
  const sx_real cosine = target->cosine = sx_dot(target->normal[0], target->normal[1]);
  target->span = (a + b) * (2 + cosine) * sx_all(1.0 / 6); /* (6) */
  target->per_span = 1 / target->span;
  target->inset[0] = (a + b * cosine) / 4;
  target->inset[1] = (b + a * cosine) / 4;
  target->corner = (a * target->inset[0] + b * target->inset[1]) / 4;
  target->chord = (a + b) / 2 * target->span;
  target->skew = (b - a) / 2 * target->span;
  target->bow = a * b * (1 - cosine) / 2;
}

/* `by_origin` is the derivative by the middle of the chord. */
SX_INLINE sx_bead_slope finish_target(const target_shape *target, const bond_lanes *bonds,
                                      const target_slope *by, sx_vector by_origin)
{
  const sx_real a = bonds->length[0], b = bonds->length[1], cosine = target->cosine;
  const sx_real by_span = (by->log_span + by->log_rate[0] + by->log_rate[1]) * target->per_span +
                          (by->chord * (a + b) + by->skew * (b - a)) / 2;
  const sx_real by_cosine = by_span * (a + b) * sx_all(1.0 / 6) +
                            a * b * (by->corner / 8 - by->bow / 2) +
                            (by->inset[0] * b + by->inset[1] * a) / 4;
  const sx_real by_either = by_span * (2 + cosine) * sx_all(1.0 / 6) + by->chord * target->span / 2;
  sx_vector by_bond[2];
  SX_UNROLL for (int i = 0; i < 2; i++)
  {
    const sx_number sign = i ? 1 : -1;
    const sx_real by_length =
        by_either + by->length[i] - by->log_rate[i] * target->per_bond[i] +
        (sign * by->skew * target->span + by->bow * bonds->length[1 - i] * (1 - cosine) +
         by->corner * target->inset[i] + (by->inset[i] + by->inset[1 - i] * cosine) / 2) /
            2;
    const sx_vector by_turn = sx_scale(
        target->per_bond[i], sx_add_scaled(by->normal[i], by_cosine, target->normal[1 - i]));
    by_bond[i] = sx_add_scaled(sx_add_scaled(by_turn, sx_all(sign / 4), by_origin),
                               by_length - sx_dot(by_turn, target->normal[i]), target->normal[i]);
  }
  return (sx_bead_slope){by_origin, by_bond[0], by_bond[1]};
}

/* (4): how far a point lies within each plane, in spans. */
SX_INLINE sx_real within_plane(const target_shape *target, int plane, sx_vector point)
{
  const sx_real along = sx_dot(point, target->normal[plane]);
  return (plane ? target->inset[1] - along : target->inset[0] + along) * target->per_span;
}

/* A blend in spans, at each plane. */
SX_INLINE void find_blends(const target_shape *target, const bond_lanes *bonds, double blend,
                           sx_real in_spans[2])
{
  for (int i = 0; i < 2; i++) in_spans[i] = sx_all(blend) * target->per_span * bonds->length[i];
}

/* The blends in a span, at each plane. */
SX_INLINE void find_rates(const target_shape *target, double blend, sx_real rate[2])
{
  for (int i = 0; i < 2; i++) rate[i] = target->span * sx_all(1 / blend) * target->per_bond[i];
}

/* (5): a plane's step, less a half, at a `place` in blends. */
typedef struct {
  sx_real place, value, slope;
} hand_over;

SX_INLINE hand_over hand_over_at(sx_real place)
{
  place = sx_min(sx_max(place, sx_all(-1)), sx_all(1));
  const sx_real slope = 1 - sx_abs(place);
  return (hand_over){place, place * (sx_all(0.5) + sx_all(0.5) * slope), slope};
}

typedef struct {
  sx_real opening, lead; /* (6), with the lead doubled */
  sx_real thinning, thinning_slope, foot;
} side_place;

/* (7), (8). The thinning is 1/opening near 1, but bounded and odd. At the centre of curvature the
 * opening passes through 0, and beyond it both the opening and the share are negative. */
SX_INLINE side_place place_beside(sx_real first, sx_real second)
{
  const sx_real opening = first + second, lead = first - second;
  const sx_real damped = sx_all(1.25) / (sx_all(0.25) + opening * opening);
  const sx_real ratio = damped * (sx_all(0.75) + sx_all(0.25) * damped), product = opening * damped;
  const sx_real thinning = opening * ratio;
  return (side_place){opening, lead, thinning,
                      ratio - product * product * (sx_all(1.2) + sx_all(0.8) * damped),
                      sx_all(0.5) * lead * thinning};
}

/* Derivatives by a place's members, each at fixed others. */
typedef struct {
  sx_real opening, lead, thinning, foot;
} place_slope;

/* Returns them as derivatives by the two arguments of place_beside. */
SX_INLINE void pull_place(const side_place *at, place_slope by, sx_real by_within[2])
{
  const sx_real half = sx_all(0.5) * by.foot;
  const sx_real by_opening = by.opening + (by.thinning + half * at->lead) * at->thinning_slope;
  const sx_real by_lead = by.lead + half * at->thinning;
  by_within[0] = by_opening + by_lead;
  by_within[1] = by_opening - by_lead;
}

/* (9): the squared distance from the centre line, less the mean of those from the chord's ends. */
SX_INLINE sx_real squared_shortfall(const target_shape *target, const side_place *at)
{
  const sx_real u = at->foot, w = u * u - sx_all(0.25);
  return target->chord * (at->opening * w - at->lead * u) +
         target->skew * (at->opening - 1) * (u * (1 - 2 * w)) + target->bow * w * w;
}

SX_INLINE place_slope pull_shortfall(const target_shape *target, const side_place *at,
                                     sx_real by_squared, target_slope *by)
{
  const sx_real u = at->foot, w = u * u - sx_all(0.25), odd = u * (1 - 2 * w);
  const sx_real excess = at->opening - 1;
  by->chord += by_squared * (at->opening * w - at->lead * u);
  by->skew += by_squared * excess * odd;
  by->bow += by_squared * w * w;
  const sx_real by_foot = 2 * u * (target->chord * at->opening + 2 * target->bow * w) -
                          target->chord * at->lead - 6 * target->skew * excess * w;
  return (place_slope){by_squared * (target->chord * w + target->skew * odd),
                       -(by_squared * u) * target->chord, sx_all(0), by_squared * by_foot};
}

#endif
