/* The contact of a rectangular section with the side of a ribbon. */
#ifndef SECTION_SIDE_RECT_H
#define SECTION_SIDE_RECT_H

#include "contact/side.h"
#include "tables/look_up_rect.h"

/* With the gap's sign, so that it grows with the gap. */
SX_INLINE sx_real rect_gap_squared(const sx_rect_frame *frame, const sx_fibre_law *law)
{
  const sx_real first = sx_abs(frame->distance[0]) - law->touch[0];
  const sx_real second = sx_abs(frame->distance[1]) - law->touch[1];
  const sx_real wider = sx_max(first, second), narrower = sx_max(sx_min(first, second), sx_all(0));
  return wider * sx_abs(wider) + narrower * narrower;
}

static inline void side_rect(const kernel_call *call, const batch *runs, int longest)
{
  const sx_fibre_law *law = call->interaction->law;
  side_sum sum;
  start_sides(&sum, call, runs);
  sx_real least_squared = sx_all(INFINITY);
  for (int start = 0; start < longest; start += GROUP) {
    const int size = longest - start < GROUP ? longest - start : GROUP;
    side_section section[GROUP];
    sx_rect_frame frame[GROUP];
    rect_entry entry[GROUP];
    for (int k = 0; k < size; k++)
      place_beside(&section[k], &sum, section_parameter(runs, start + k));
    for (int k = 0; k < size; k++) {
      frame[k] = sx_rect_frame_of(from_foot(&section[k], &sum), tangent_at_foot(&section[k], &sum),
                                  sum.least_speed_squared, sx_vector_of(call->interaction->axis));
      least_squared = lower_if_shared(&section[k], rect_gap_squared(&frame[k], law), least_squared);
    }
    for (int k = 0; k < size; k++)
      look_up_rect(law, sx_abs(frame[k].distance[0]), sx_abs(frame[k].distance[1]), &entry[k]);
    for (int k = 0; k < size; k++) {
      const sx_real weight = section_weight(runs, start + k);
      const sx_real factor = side_factor(&section[k], &sum, weight);
      add_side(
          &sum, &section[k], weight, entry[k].energy, entry[k].energy,
          sx_rect_frame_slope(&frame[k], factor * entry[k].slope[0], factor * entry[k].slope[1]));
    }
  }
  finish_sides(&sum, call, runs, sx_times_sign(sx_sqrt(sx_abs(least_squared)), least_squared));
}

#endif
