/* Sections against inner pieces.
 *
 * A section feels the law of an endless fibre, taken at its foot on the centre line. The planes
 * normal to the two bonds, through their middles, decide which piece owns that foot; the hand-over
 * between pieces is a smooth step, so that the shares always sum to one. Where the two planes fan
 * out, the material opposite the section is thinned in proportion. */
#ifndef SECTION_INNER_TARGET_H
#define SECTION_INNER_TARGET_H

typedef struct {
  vector heading, bend;
  vector normal[2];     /* of the planes before and after */
  lanes plane[2];       /* their distances from the bead */
  lanes per_bond[2];    /* 1 / bond length */
  lanes span, per_span; /* mean distance between the planes, on the centre line */
  lanes least_speed_squared;
} fan;

/* The gradient by a fan's members; `bond` is by the bond lengths, at fixed span. */
typedef struct {
  vector heading, bend, normal[2];
  lanes bond[2], log_span;
} fan_slope;

INLINE fan fan_of(const curve *target)
{
  const lanes before = target->before_length, after = target->after_length;
  const lanes inverse = 1 / (before * after);
  fan planes;
  planes.heading = target->heading;
  planes.bend = target->bend;
  planes.per_bond[0] = inverse * after;
  planes.per_bond[1] = inverse * before;
  planes.normal[0] = scaled(planes.per_bond[0], target->before);
  planes.normal[1] = scaled(planes.per_bond[1], target->after);
  planes.plane[0] = -0.5 * before;
  planes.plane[1] = 0.5 * after;
  planes.span = (before + after) * (2 + dot(planes.normal[0], planes.normal[1])) * (1.0 / 6);
  planes.per_span = 1 / planes.span;
  planes.least_speed_squared = LEAST_SPEED_SQUARED * before * after;
  return planes;
}

INLINE void fan_gradient(const fan *planes, const fan_slope *slope, vector by_bond[2])
{
  const lanes by_span = slope->log_span * planes->per_span * (1.0 / 6);
  const lanes by_cosine = 2 * by_span * (planes->plane[1] - planes->plane[0]);
  const lanes by_length = by_span * (2 + dot(planes->normal[0], planes->normal[1]));
  for (int i = 0; i < 2; i++) {
    const vector by_normal =
        scaled(planes->per_bond[i], moved(slope->normal[i], by_cosine, planes->normal[1 - i]));
    const lanes along = slope->bond[i] + by_length - dot(by_normal, planes->normal[i]);
    const vector by_curve =
        i ? plus(slope->heading, slope->bend) : minus(slope->heading, slope->bend);
    by_bond[i] = moved(moved(by_normal, along, planes->normal[i]), all(0.5), by_curve);
  }
}

typedef struct {
  lanes bonds, inverse;
} blend_width;

/* What one section finds on the way to its table cell. */
typedef struct {
  lanes t, share;
  vector position;
  lanes handover[2], handover_slope[2];
  lanes opening, lead, thinning, thinning_slope;
  lanes foot, foot_slope;
  frame seen;
} section_view;

/* 1/opening near 1, but bounded and odd: at the centre of curvature the opening passes through 0,
 * and beyond it both the opening and the share are negative. */
INLINE void thin(section_view *view)
{
  const lanes opening = view->opening, damped = 1.25 / (0.25 + opening * opening);
  const lanes ratio = damped * (0.75 + 0.25 * damped), product = opening * damped;
  view->thinning = opening * ratio;
  view->thinning_slope = ratio - product * product * (1.2 + 0.8 * damped);
}

/* The foot's parameter, eased to a stop half a blend past the piece. */
INLINE void find_foot(section_view *view, blend_width blend)
{
  const lanes wanted = view->lead * view->thinning;
  const lanes inside = smaller(magnitude(wanted), all(0.5));
  const lanes excess = smaller(magnitude(wanted) - inside, blend.bonds);
  view->foot_slope = 1 - excess * blend.inverse;
  view->foot = times_sign(inside + excess * (0.5 + 0.5 * view->foot_slope), wanted);
}

INLINE void view_planes(section_view *view, const fan *planes, blend_width blend)
{
  lanes ahead[2], step[2];
  for (int i = 0; i < 2; i++) {
    ahead[i] = planes->plane[i] - dot(view->position, planes->normal[i]);
    const lanes x =
        larger(smaller(ahead[i] * planes->per_bond[i] * blend.inverse, all(1)), all(-1));
    const lanes square = x * x, rest = 1 - square;
    step[i] = x * (15.0 / 16 - square * (10.0 / 16 - square * (3.0 / 16)));
    view->handover[i] = x;
    view->handover_slope[i] = rest * rest * planes->per_bond[i] * (15.0 / 16 * blend.inverse);
  }
  view->share = step[1] - step[0];
  view->opening = (ahead[1] - ahead[0]) * planes->per_span;
  view->lead = -0.5 * (ahead[0] + ahead[1]) * planes->per_span;
  thin(view);
  find_foot(view, blend);
}

INLINE void view_foot(section_view *view, const fan *planes, bool rect, const double axis[3])
{
  const lanes foot = view->foot;
  const vector separation =
      moved(moved(view->position, -foot, planes->heading), -(foot * foot + 0.25), planes->bend);
  find_frame(&view->seen, separation, moved(planes->heading, 2 * foot, planes->bend),
             planes->least_speed_squared, rect, axis);
}

INLINE lanes bent_energy(const section_view *view, const side_energy *side, bool rect)
{
  return rect ? side->energy : side->energy + (1 - view->thinning) * side->correction;
}

/* Adds the gradient of weight * share * thinning * bent_energy by the fan, and returns that by the
 * section's position. */
INLINE vector pull_back(const section_view *view, const side_energy *side, lanes weight,
                        const fan *planes, fan_slope *slope, blend_width blend, bool rect)
{
  const lanes thinning = view->thinning, lost = 1 - thinning, shared = weight * view->share;
  const lanes bent = bent_energy(view, side, rect);
  const lanes bent_slope = rect ? side->slope[0] : side->slope[0] + lost * side->correction_slope;
  vector by_position, by_tangent;
  frame_gradient(&view->seen, rect, shared * thinning * bent_slope,
                 rect ? shared * thinning * side->slope[1] : all(0), &by_position, &by_tangent);
  const lanes foot = view->foot;
  slope->heading = plus(slope->heading, moved(by_tangent, -foot, by_position));
  slope->bend = moved(moved(slope->bend, 2 * foot, by_tangent), -(foot * foot + 0.25), by_position);

  const lanes by_foot = 2 * view->foot_slope * dot(by_tangent, planes->bend);
  const lanes by_thinning =
      shared * (rect ? bent : bent - thinning * side->correction) + by_foot * view->lead;
  const lanes by_opening = by_thinning * view->thinning_slope, by_lead = by_foot * thinning;
  slope->log_span -= by_opening * view->opening + by_lead * view->lead;
  const lanes by_share = weight * thinning * bent;
  for (int i = 0; i < 2; i++) {
    const double sign = i ? 1 : -1;
    const lanes by_handover = sign * by_share * view->handover_slope[i];
    const lanes by_ahead = by_handover + (sign * by_opening - 0.5 * by_lead) * planes->per_span;
    slope->bond[i] += 0.5 * sign * by_ahead - blend.bonds * by_handover * view->handover[i];
    slope->normal[i] = moved(slope->normal[i], -by_ahead, view->position);
    by_position = moved(by_position, -by_ahead, planes->normal[i]);
  }
  return by_position;
}

/* Sections go through each stage in groups: the processor then overlaps their long chains of
 * dependent steps, and what they leave for the next stage still fits the first-level cache. */
enum { GROUP = 4 };

INLINE void run_inner(const job *work, const batch *runs, int longest, bool rect)
{
  const sx_interaction *interaction = work->interaction;
  const sx_fibre_law *law = interaction->law;
  const blend_width blend = {load(runs->blend), 1 / load(runs->blend)};
  const curve source = load_curve(work->pieces, runs->source);
  const curve target = load_curve(work->pieces, runs->target);
  const carrier line = carrier_of(&source, target.bead);
  const fan planes = fan_of(&target);

  /* Member by member: for a whole struct, compilers pick a slow string instruction. */
  const vector none = {all(0), all(0), all(0)};
  carrier by_line;
  fan_slope by_planes;
  for (int i = 0; i < 3; i++) by_line.position[i] = none, by_line.speed[i] = all(0);
  for (int i = 0; i < 2; i++) by_planes.normal[i] = none, by_planes.bond[i] = all(0);
  by_planes.heading = by_planes.bend = none;
  by_planes.log_span = all(0);
  lanes closest = all(INFINITY), energy = all(0);
  for (int start = 0; start < longest; start += GROUP) {
    const int size = longest - start < GROUP ? longest - start : GROUP;
    section_view view[GROUP];
    round_cell cell[GROUP];
    side_energy side[GROUP];
    for (int k = 0; k < size; k++) {
      view[k].t = section_parameter(runs, start + k);
      view[k].position = position_at(&line, view[k].t);
      view_planes(&view[k], &planes, blend);
    }
    for (int k = 0; k < size; k++) {
      view_foot(&view[k], &planes, rect, interaction->axis);
      if (!rect) find_round_cell(law, view[k].seen.distance_squared, &cell[k]);
      closest = pick(less(all(0), magnitude(view[k].share)),
                     smaller(closeness(&view[k].seen, rect, law), closest), closest);
    }
    for (int k = 0; k < size; k++) {
      const frame *seen = &view[k].seen;
      if (rect)
        look_up_rect(law, magnitude(seen->distance[0]), magnitude(seen->distance[1]), &side[k]);
      else
        look_up_round(law, &cell[k], &side[k]);
    }
    for (int k = 0; k < size; k++) {
      const lanes weight = section_weight(runs, start + k);
      const lanes speed = speed_at(&line, view[k].t);
      const lanes by_speed =
          weight * view[k].share * view[k].thinning * bent_energy(&view[k], &side[k], rect);
      energy += speed * by_speed;
      gather_section(
          &by_line, view[k].t,
          pull_back(&view[k], &side[k], weight * speed, &planes, &by_planes, blend, rect),
          by_speed);
    }
  }
  const curve_gradient by_source = carrier_gradient(&source, &line, &by_line);
  vector by_bond[2];
  fan_gradient(&planes, &by_planes, by_bond);
  record(work, runs, &by_source, by_bond[0], by_bond[1], energy,
         gap_from_closeness(closest, rect, law));
}

#endif
