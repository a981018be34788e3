/* Sections against end pieces: the geometry around look_up_end. */
#ifndef SECTION_END_TARGET_H
#define SECTION_END_TARGET_H

#include "contact/simd/end_law.h"

/* A section at right angles to the end still spreads over this share of its length. */
#define LEAST_SPREAD 0.03

INLINE void run_end(const job *work, const batch *runs, int longest, bool rect)
{
  const sx_fibre_law *law = work->interaction->law;
  const curve source = load_curve(work->pieces, runs->source);
  const curve target = load_curve(work->pieces, runs->target);
  const carrier line = carrier_of(&source, target.bead);
  const lanes bond = target.after_length, per_bond = 1 / bond;
  const lanes least_squared = LEAST_SPEED_SQUARED * bond * bond, half_step = load(runs->step) / 2;
  const vector inwards = scaled(per_bond, target.after);
  const double slant = LEAST_SPREAD * LEAST_SPREAD;

  carrier by_line = {0};
  vector by_inwards = {0}, by_after = {0};
  lanes by_bond = all(0), energy = all(0), closest = all(INFINITY);
  double own[LANES];
  for (int lane = 0; lane < LANES; lane++) own[lane] = runs->own[lane];
  for (int k = 0; k < longest; k++) {
    const lanes t = section_parameter(runs, k);
    const vector position = position_at(&line, t);
    const vector tangent = moved(line.position[1], 2 * t, line.position[2]);
    const lanes parallel = dot(tangent, inwards);
    const lanes extent =
        root((1 - slant) * parallel * parallel + slant * dot(tangent, tangent) + least_squared);
    frame seen;
    find_frame(&seen, position, target.after, least_squared, rect, work->interaction->axis);
    const lanes distance = rect ? magnitude(seen.distance[0]) : root(seen.distance_squared);
    const end_place place = {
        {distance - law->touch[0],
         rect ? magnitude(seen.distance[1]) - law->touch[1] : all(-law->touch[0])},
        dot(position, inwards),
        half_step * extent,
        bond};
    end_energy found;
    look_up_end(&found, law, &place, load(runs->blend), load(own));
    closest = smaller(found.gap, closest);
    const lanes length = section_weight(runs, k), by_speed = length * found.energy;
    const lanes speed = speed_at(&line, t), weight = length * speed;
    energy += speed * by_speed;

    const lanes per_distance = rect ? all(1) : 0.5 / larger(distance, all(1e-10 * law->touch[0]));
    vector by_position, by_tangent;
    frame_gradient(&seen, rect, weight * found.slope.gap[0] * per_distance,
                   weight * found.slope.gap[1], &by_position, &by_tangent);
    const lanes by_depth = weight * found.slope.depth;
    const lanes by_extent = weight * found.slope.spread * half_step / extent;
    const lanes by_parallel = by_extent * (1 - slant) * parallel;
    const vector by_own_tangent = moved(scaled(by_parallel, inwards), slant * by_extent, tangent);
    by_after = plus(by_after, by_tangent);
    by_bond += weight * found.slope.bond;
    by_inwards = moved(moved(by_inwards, by_depth, position), by_parallel, tangent);
    gather_section(&by_line, t, moved(by_position, by_depth, inwards), by_speed);
    by_line.position[1] = plus(by_line.position[1], by_own_tangent);
    by_line.position[2] = moved(by_line.position[2], 2 * t, by_own_tangent);
  }
  by_after = moved(moved(by_after, per_bond, by_inwards),
                   by_bond - per_bond * dot(by_inwards, inwards), inwards);
  const curve_gradient by_source = carrier_gradient(&source, &line, &by_line);
  record(work, runs, &by_source, (vector){0}, by_after, energy, closest);
}

#endif
